"""From data to a model in the editor, and how sure its roots are."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from varapp.jobs.cache import SHARED, keeping_on
from varapp.jobs.decorator import job
from varapp.session import last_values, origins, parsing, samples
from varapp.session.origins import FromFit
from varapp.session.samples import Selection, select_sample, trim_sample
from varapp.shell import frame
from varapp.topics.autocovariances.figures import sample_correlations
from varapp.topics.fit import (
    data_view,
    diagnostics,
    diagnostics_view,
    evidence,
    evidence_tables,
    jobs,
    provenance,
    refits,
    residuals,
    summary,
)
from varapp.topics.fit.figures import (
    bands,
    cloud,
    fitted_roots,
    moduli,
    refitted_roots,
    residual_correlations,
    series_apart,
)
from varapp.topics.fit.summary import coefficients_csv
from varapp.topics.stationarity.jobs import stationarity
from varapp.ui import components, display, model_echo, navigation, settings, shared_settings
from varapp.ui.streamlit_state import session
from varapp.ui.typesetting import model as model_working
from varapp.ui.typesetting.blocks import Heading, Prose
from varapp.ui.typesetting.markdown import escaped
from varlib import VarlibError
from varlib.algebra import Array
from varlib.data import Sample
from varlib.estimation import CRITERIA, ESTIMATORS, Fit
from varlib.formats import Draft, Table
from varlib.roots import with_roots_scaled

STAGES = {
    "data": "1 Data",
    "fit": "2 Fit",
    "check": "3 Check",
    "sure": "4 How sure?",
    "refits": "Known truth",
}
MOST_COEFFICIENTS = 120
MODULI = {"own": "As it is"} | {modulus: f"At {modulus}" for modulus in ("1.1", "1.02", "1.005")}

current, state = frame.current(), session()


def circle(
    layers: list[dict[str, Any]], as_eigenvalues: bool, description: str, height: int
) -> None:
    data: dict[str, Any] = {"layers": layers, "asEigenvalues": as_eigenvalues, "height": height}
    components.draw("estimates", description=f"{description}, against the unit circle", **data)


def use_button(label: str, draft: Draft, fit: FromFit, sample: Sample, page: str) -> None:
    # A click that arrives with newer settings must not load what was never shown.
    if st.button(label, type="primary", key=f"use-fit-{hash(draft):x}"):
        origin = fit._replace(digest=origins.model_digest(draft))
        last_values.start_fit(state, draft, origin, sample)
        st.switch_page(navigation.page(page))


def offer_fit(working: dict[str, jobs.Estimate], origin: FromFit) -> Fit:
    """The choice of estimator, and the button that loads its fit."""
    method = estimator(working)
    found = working[method].fit
    origin = origin._replace(method=method, choices={**origin.choices, "estimator": method})
    use_button("Use this model", jobs.draft(found), origin, found.sample, "stationarity")
    return found


def usable(sample: Sample, p: int) -> dict[str, jobs.Estimate]:
    return {k: x for k, x in jobs.estimates(sample, p).items() if not isinstance(x, str)}


def show_data(source: str, table: Table, shown: Sample) -> None:
    display.chart(series_apart(shown), f"The chosen series, {shown.span()}")
    if source in samples.DATASETS:
        st.caption(samples.DATASETS[source].credit)
    elif source == "file":
        st.caption(f"The table has {table.sample.m} series, over {summary.extent(table.sample)}.")
    title = "The true model" if is_simulated else "The editor's model, which a fit will replace"
    display.show([Heading(title)])
    model_echo.echo(model)


def show_fit(sample: Sample, p: int, criteria: Array, origin: FromFit) -> None:
    found, working = jobs.estimates(sample, p), usable(sample, p)
    words, picture = st.columns([1.2, 1])
    with picture:
        place, as_eigenvalues = st.container(), shared_settings.uses_eigenvalues()
    with place:
        layers = fitted_roots({method: each.roots for method, each in working.items()})
        circle(layers, as_eigenvalues, "The roots of each estimator's fit", 360)
    with words:
        display.show(summary.comparison(found))
        chosen = offer_fit(working, origin)
        st.caption(
            "It goes into the editor with its names and Σ, rounded so as to keep its verdict."
        )
    draft = jobs.draft(chosen)
    display.show(model_working.preview(parsing.model(draft).expressions, draft.names))
    display.show([Heading("Estimates and standard errors")])
    equation = shared_settings.one_series(sample.names) if sample.m > 1 else 0
    table = partial(summary.coefficients, found, equation)
    if sample.m * p <= 12:
        display.show(table())
    else:
        display.on_demand("The table", table)
    with (panel := display.folded("All equations, with t and p values")):
        if panel.open:
            file = coefficients_csv(chosen)
            st.download_button(
                "Download CSV", file, "coefficients.csv", "text/csv", on_click="ignore"
            )
            display.show(summary.significance(chosen, MOST_COEFFICIENTS))
    display.show(summary.orders(criteria, sample, p))


def estimator(working: dict[str, jobs.Estimate]) -> str:
    return settings.switch("estimator", "Estimator", {x: ESTIMATORS[x] for x in working})


def show_checks(sample: Sample, p: int) -> None:
    found = usable(sample, p)
    with display.toolbar():
        options = {"residuals": "The residuals", "data": "The data and the model"}
        of_residuals = settings.switch("correlations", "Correlations of", options) == "residuals"
        fit = found[estimator(found)].fit
        series = shared_settings.series(sample.names)
    answer, picture = st.container(), st.container()
    display.show([Heading("The tests in figures")])
    lm_lags, portmanteau_lags = diagnostics_view.of_residuals(fit)
    test = diagnostics.whiteness(fit, lm_lags)
    with answer:
        display.show([residuals.verdict(test, fit)])
    with picture:
        show_correlations(fit, series, of_residuals)
    display.show(residuals.table(test, diagnostics.portmanteau(fit, portmanteau_lags)))


def show_correlations(fit: Fit, series: Sequence[int], of_residuals: bool) -> None:
    checks, sample = diagnostics.checks(fit), fit.sample
    if of_residuals:
        figure = residual_correlations(checks.of_residuals, fit.moments.rows, sample.names, series)
        display.panels(figure, "The residuals' autocorrelations, with the band for white noise")
        return
    if checks.of_model is None:
        st.info(
            "This fit is not stationary, so it has no autocorrelations to set beside the data's."
        )
    titles = ("Data", "Model")
    figure = sample_correlations(checks.of_data, checks.of_model, sample.names, series, titles)
    display.panels(figure, "The data's autocorrelations over the model's, by lag")


def show_evidence(found: jobs.Estimate, origin: FromFit) -> None:
    fit, weighed = found.fit, diagnostics.evidence(found.fit)
    display.show([evidence.headline(found, weighed, "season" in origin.choices)])
    (words, picture), close_up = st.columns([1.2, 1]), st.container()
    display.show([Heading("The tests in figures")])
    tests = diagnostics.tests(fit, diagnostics_view.of_roots(fit.model.m))
    causality = diagnostics.causality(fit, weighed.extra_lags if weighed else 0)
    with words:
        display.show(evidence.sentences(fit, weighed, tests, causality))
        display.show(evidence.caveats(tests.forms, diagnostics.whiteness(fit, None)))
        if fit.model.p:
            offer_reduced_rank(fit, evidence.suggested_rank(tests), origin)
    try:
        draws = jobs.bootstrap(fit) if fit.model.p else None
    except VarlibError as error:
        display.plain(picture.warning, str(error))
        draws = None
    if draws:
        with picture:
            place, as_eigenvalues = st.container(), shared_settings.uses_eigenvalues()
        with place:
            layers = cloud(found.roots, draws.roots)
            circle(layers, as_eigenvalues, "A bootstrap cloud of roots", 330)
        with words:
            display.show([refits.of_cloud(draws.roots)])
        with close_up:
            show_bootstrap(found, draws, as_eigenvalues)
    display.show(evidence_tables.tables(fit, weighed, tests, causality))


def offer_reduced_rank(fit: Fit, suggested: int | None, origin: FromFit) -> None:
    m = fit.model.m
    options = {str(r): f"{r}" + ", as tested" * (r == suggested) for r in range(m + 1)}
    with display.toolbar():
        default = str(m if suggested is None else suggested)
        rank = int(settings.menu("rank", "Rank of Π", options, default, width=140))
        if rank == m:
            offer_fit(usable(fit.sample, fit.model.p), origin)
            if "estimator" in state.settings.shown:
                st.caption("The tests and the cloud are of the least-squares fit.")
            return
        draft, case = jobs.with_rank(fit, rank)
        chosen = {**origin.choices, "rank": str(rank)}
        origin = origin._replace(method=origins.JOHANSEN, choices=chosen)
        use_button("Use the error-correction fit", draft, origin, fit.sample, "cointegration")
    display.show([evidence.of_reduced_rank(m, rank, case)])


def show_bootstrap(found: jobs.Estimate, draws: jobs.Bootstrap, as_eigenvalues: bool) -> None:
    names = found.fit.model.names
    method = (
        "Each refit is by least squares, to a sample that is rebuilt from the fit, with its "
        "residuals drawn at random as the shocks."
    )
    display.show([Heading("The bootstrap, close up"), Prose(method)])
    radii, rate = {"least_squares": draws.roots.radii}, found.roots.decay_rate
    figure = moduli(radii, rate, "The fit", as_eigenvalues, 240)
    display.chart(figure, "A histogram of the nearest root's modulus in the refits")
    meaning = (
        "The shocks are orthogonal, in the order in which the series were chosen. Each band holds "
        "the middle 95% of the refits at that lag, and shares the cloud's bias."
    )
    display.show([Heading("Responses, with bands"), Prose(meaning)])
    figure = bands(draws, names, shared_settings.series(names))
    display.panels(figure, "The response of each series to each shock, with bootstrap bands")


def show_refits() -> None:
    with controls:
        n, seed = shared_settings.length_and_seed()
        tip = "Scales every root of the editor's model alike, for this view only."
        modulus = settings.menu("nearest", "Nearest root", MODULI, width=130, help=tip)
    known = model if modulus == "own" else job(with_roots_scaled)(model, float(modulus))
    truth, found = stationarity(known).value, jobs.refits(known, n, seed)
    whose = simulated_from + " with its roots scaled" * (modulus != "own")
    display.show([refits.lesson(truth, found, n, whose)])
    left, right = st.columns([1.2, 1])
    with right:
        place, as_eigenvalues = st.container(), shared_settings.uses_eigenvalues()
    with place:
        layers = refitted_roots(truth, found)
        circle(layers, as_eigenvalues, "The fitted roots round the true ones", 330)
    with left:
        radii = {method: each.radii for method, each in found.items()}
        rate = truth.decay_rate if truth.roots else 0
        figure = moduli(radii, rate, "The truth", as_eigenvalues, 370)
        display.chart(figure, "Histograms of the nearest root's modulus, for each estimator")
    display.show(refits.bias(known, truth, found))
    model_echo.echo(known)


def order(sample: Sample, criteria: Array) -> int:
    picks = dict(zip(CRITERIA, criteria.argmin(axis=0).tolist(), strict=True))
    options = {x: f"{picks[x]}, by {title}" for x, title in summary.CRITERION_TITLES.items()}
    options |= {str(p): str(p) for p in range(jobs.most_lags(sample) + 1)}
    with controls:
        chosen = settings.menu("p", "Lags p", options, width=130)
    return picks[chosen] if chosen in picks else int(chosen)


def origin_of(source: str, selection: Selection, sample: Sample, p: int) -> FromFit:
    """For a fit to this sample, whose method and digest are yet to be filled in."""
    chosen = {"source": source, **selection.as_settings(), "p": str(p)}
    if is_simulated:
        chosen |= shared_settings.simulation_settings()
    digest = origins.sample_digest(sample)
    return FromFit(
        "", chosen, "", summary.extent(sample), digest, simulated if is_simulated else None
    )


def show_stage(source: str, table: Table, selection: Selection) -> None:
    shown, opening_box = select_sample(table.sample, selection), st.container()
    notes = list(table.notes)
    if stage == "data":
        show_data(source, table, shown)
    with opening_box:
        try:
            sample, trimmed = trim_sample(shown)
            notes += map(str, trimmed)
            criteria = jobs.criteria(sample)
            p = order(sample, criteria)
            found = jobs.least_squares(sample, p)
            notes += summary.shortness(sample)
        except VarlibError as error:
            display.plain(st.error, str(error))
            data_view.offer_longest_stretch(table.sample, selection)
            found = None
        if found:
            origin = origin_of(source, selection, sample, p)
            remark = provenance.of_sample(state.fit, origin.sample, state.is_edited)
            opening = summary.first_look if stage == "data" else summary.subject
            display.show([opening(found, data_view.title(source, simulated_from), remark)])
        if notes and (stage == "data" or not found):
            st.caption(" ".join(map(escaped, notes)))
    if found is None:
        return
    state.settings.keep_apart("fit", (origin.sample, p), [state.settings.key("data", "rank")])
    if state.fit and state.fit.sample == origin.sample:
        # The same data have been given again, so forecasts can start from them.
        state.holdings.keep_tail(origin.sample, last_values.tail_of(sample))
    if stage == "fit":
        show_fit(sample, p, criteria, origin)
    elif stage == "check":
        show_checks(sample, p)
    elif stage == "sure":
        show_evidence(found, origin)
    if notes and stage != "data":
        st.caption(" ".join(map(escaped, notes)))


def show_chosen_data() -> None:
    """In a function, as the page's globals would keep the data until a full garbage collection."""
    # Past the first step, the choice of data folds away to leave room for the answer.
    panel = st.container() if stage == "data" else controls.popover("Change the data")
    with panel, (sources := display.toolbar()):
        source = data_view.source()
    with keeping_on(SHARED if source in samples.DATASETS else state.holdings.shelf):
        table = data_view.table(source, model, sources, st.container())
        with panel:
            selection = table and data_view.selection(source, table.sample)
        if table and selection:
            show_stage(source, table, selection)
        elif table:
            st.info("Choose at least one series.")


controls = display.toolbar()
with controls:
    stage = settings.switch("stage", "Step", STAGES)
is_simulated = stage == "refits" or state.settings.source == "simulate"
simulated = data_view.truth(current) if is_simulated else current.draft
model = parsing.model(simulated)
simulated_from = "the editor's model" if simulated == current.draft else "the model before your fit"
(show_refits if stage == "refits" else show_chosen_data)()
