"""Step 4 of Fit to data, and Known truth: tests for unit roots, the bootstrap, and the bias."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from varapp.jobs.decorator import job
from varapp.session import origins
from varapp.session.origins import FromFit
from varapp.topics.fit import diagnostics, evidence, evidence_tables, jobs, refits
from varapp.topics.fit.diagnostics import TestOptions
from varapp.topics.fit.estimates_view import (
    TEST_CHOICES,
    draw_root_layers,
    lags_menu,
    load_fit_button,
    offer_fit,
    successful_estimates,
)
from varapp.topics.fit.figures import (
    bootstrap_roots,
    modulus_histogram,
    refitted_roots,
    response_bands,
)
from varapp.topics.stationarity.jobs import stationarity
from varapp.ui import display, settings, shared_settings
from varapp.ui.streamlit_state import session
from varapp.ui.typesetting.blocks import Heading, Prose
from varlib import VARMA, VarlibError
from varlib.estimation import MAX_ADF_LAGS, Fit
from varlib.roots import scale_roots

MODULI = {"own": "As it is"} | {modulus: f"At {modulus}" for modulus in ("1.1", "1.02", "1.005")}


def show_evidence(found: jobs.Estimate, origin: FromFit) -> None:
    fit, combined = found.fit, diagnostics.evidence(found.fit)
    display.show([evidence.headline(found, combined, "season" in origin.choices)])
    (words, picture), close_up = st.columns([1.2, 1]), st.container()
    display.show([Heading("The tests in figures")])
    tests = diagnostics.unit_root_tests(fit, _choose_test_forms(fit.model.m))
    causality = diagnostics.causality(fit, combined.extra_lags if combined else 0)
    with words:
        display.show(evidence.sentences(fit, combined, tests, causality))
        display.show(evidence.caveats(tests.options, diagnostics.whiteness(fit, None)))
        if fit.model.p:
            _offer_reduced_rank(fit, evidence.suggested_rank(tests), origin)
    try:
        draws = jobs.bootstrap(fit) if fit.model.p else None
    except VarlibError as error:
        display.show_escaped(picture.warning, str(error))
        draws = None
    if draws:
        with picture:
            place, as_eigenvalues = st.container(), shared_settings.uses_eigenvalues()
        with place:
            layers = bootstrap_roots(found.roots, draws.roots)
            draw_root_layers(layers, as_eigenvalues, "A bootstrap cloud of roots", 330)
        with words:
            display.show([refits.bootstrap_note(draws.roots)])
        with close_up:
            _show_bootstrap(found, draws, as_eigenvalues)
    display.show(evidence_tables.tables(fit, combined, tests, causality))


def _offer_reduced_rank(fit: Fit, suggested: int | None, origin: FromFit) -> None:
    m = fit.model.m
    options = {str(r): f"{r}" + ", as tested" * (r == suggested) for r in range(m + 1)}
    with display.toolbar():
        default = str(m if suggested is None else suggested)
        rank = int(settings.menu("rank", "Rank of Π", options, default, width=140))
        if rank == m:
            offer_fit(successful_estimates(fit.sample, fit.model.p), origin)
            if "estimator" in session().settings.shown:
                st.caption("The tests and the cloud are of the least-squares fit.")
            return
        draft, case = jobs.vecm_fit(fit, rank)
        chosen = {**origin.choices, "rank": str(rank)}
        origin = origin._replace(method=origins.JOHANSEN, choices=chosen)
        load_fit_button("Use the error-correction fit", draft, origin, fit.sample, "cointegration")
    display.show([evidence.reduced_rank_note(m, rank, case)])


def _show_bootstrap(found: jobs.Estimate, draws: jobs.Bootstrap, as_eigenvalues: bool) -> None:
    names = found.fit.model.names
    method = (
        "Each refit is by least squares, to a sample that is rebuilt from the fit, with its "
        "residuals drawn at random as the shocks."
    )
    display.show([Heading("The bootstrap, close up"), Prose(method)])
    radii, rate = {"least_squares": draws.roots.radii}, found.roots.decay_rate
    figure = modulus_histogram(radii, rate, "The fit", as_eigenvalues, 240)
    display.figure(figure, "A histogram of the nearest root's modulus in the refits")
    meaning = (
        "The shocks are orthogonal, in the order in which the series were chosen. Each band holds "
        "the middle 95% of the refits at that lag, and shares the cloud's bias."
    )
    display.show([Heading("Responses, with bands"), Prose(meaning)])
    figure = response_bands(draws, names, shared_settings.series(names))
    display.figure(figure, "The response of each series to each shock, with bootstrap bands")


def show_refits(model: VARMA, model_title: str, controls: DeltaGenerator) -> None:
    """Fits to many samples from a known model, against its true roots."""
    with controls:
        n, seed = shared_settings.length_and_seed()
        tip = "Scales every root of the editor's model alike, for this view only."
        modulus = settings.menu("nearest", "Nearest root", MODULI, width=130, help=tip)
    known = model if modulus == "own" else job(scale_roots)(model, float(modulus))
    truth, found = stationarity(known).value, jobs.refits(known, n, seed)
    whose = model_title + " with its roots scaled" * (modulus != "own")
    display.show([refits.monte_carlo_summary(truth, found, n, whose)])
    left, right = st.columns([1.2, 1])
    with right:
        place, as_eigenvalues = st.container(), shared_settings.uses_eigenvalues()
    with place:
        layers = refitted_roots(truth, found)
        draw_root_layers(layers, as_eigenvalues, "The fitted roots round the true ones", 330)
    with left:
        radii = {method: each.radii for method, each in found.items()}
        rate = truth.decay_rate if truth.roots else 0
        figure = modulus_histogram(radii, rate, "The truth", as_eigenvalues, 370)
        display.figure(figure, "Histograms of the nearest root's modulus, for each estimator")
    display.show(refits.bias(known, truth, found))
    display.echo_model(known)


def _choose_test_forms(m: int) -> TestOptions:
    terms = {name: title.capitalize() for name, title in evidence.TERM_TITLES.items()}
    with st.expander(TEST_CHOICES), display.toolbar():
        options = TestOptions(
            settings.menu("adf_terms", "ADF and KPSS terms", terms, width=220),
            lags_menu("adf_lags", "ADF lags", "By AIC", range(MAX_ADF_LAGS + 1)),
        )
        if m == 1:
            return options
        chosen = settings.menu("johansen_terms", "Johansen's terms", terms, width=220)
        return options._replace(johansen_terms=chosen)
