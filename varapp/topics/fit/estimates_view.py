"""Steps 2 and 3 of Fit to data: the three estimators, and the checks on their residuals."""

from functools import partial
from typing import Any

import streamlit as st

from varapp.session import last_values, limits, origins, parsing
from varapp.session.origins import FromFit
from varapp.topics.fit import (
    dependence_view,
    diagnostics,
    jobs,
    residuals,
    summary,
)
from varapp.topics.fit.figures import (
    fitted_roots,
    pinned_roots,
    residual_correlations,
)
from varapp.topics.fit.summary import coefficients_csv
from varapp.topics.stationarity.jobs import stationarity
from varapp.ui import components, display, navigation, settings, shared_settings
from varapp.ui.pin import left_out_on_error, pinned
from varapp.ui.streamlit_state import session
from varapp.ui.typesetting import model as model_latex
from varapp.ui.typesetting.blocks import Heading
from varlib.algebra import Array
from varlib.data import Sample
from varlib.estimation import ESTIMATORS, Fit
from varlib.formats import Draft

MAX_COEFFICIENTS = 120

TEST_CHOICES = "Choices for the tests"
_CHECKS = {"residuals": "Residuals", "data": "ACF", "pacf": "PACF", "periodogram": "Spectrum"}


def draw_root_layers(
    layers: list[dict[str, Any]], as_eigenvalues: bool, description: str, height: int
) -> None:
    data: dict[str, Any] = {"layers": layers, "asEigenvalues": as_eigenvalues, "height": height}
    components.draw("estimates", description=f"{description}, against the unit circle", **data)


def load_fit_button(label: str, draft: Draft, fit: FromFit, sample: Sample, page: str) -> None:
    origin = fit._replace(digest=origins.model_digest(draft))
    with st.container(horizontal=True, width="content"):
        # A click that arrives with newer settings must not load what was never shown.
        if st.button(label, type="primary", key=f"use-fit-{hash(draft):x}"):
            last_values.load_fit(session(), draft, origin, sample)
            st.switch_page(navigation.page(page))
        if st.button("Pin this fit", icon=":material/keep:", key=f"pin-fit-{hash(draft):x}"):
            last_values.pin_fit(session(), draft, origin, sample)
            st.rerun()


def offer_fit(working: dict[str, jobs.Estimate], origin: FromFit) -> Fit:
    """The choice of estimator, and the button that loads its fit."""
    method = _estimator(working)
    found = working[method].fit
    origin = origin._replace(method=method, choices={**origin.choices, "estimator": method})
    load_fit_button(
        "Use this model", jobs.fitted_draft(found), origin, found.sample, "stationarity"
    )
    return found


def successful_estimates(sample: Sample, p: int) -> dict[str, jobs.Estimate]:
    return {k: x for k, x in jobs.estimates(sample, p).items() if not isinstance(x, str)}


def show_fit(sample: Sample, p: int, criteria: Array, origin: FromFit) -> None:
    found, working = jobs.estimates(sample, p), successful_estimates(sample, p)
    words, picture = st.columns([1.2, 1])
    with picture:
        place, as_eigenvalues = st.container(), shared_settings.uses_eigenvalues()
    with place:
        layers = fitted_roots({method: each.roots for method, each in working.items()})
        model = next(iter(working.values())).fit.model
        if pin := pinned(model):
            with left_out_on_error():
                layers.insert(0, pinned_roots(stationarity(pin.model).value, pin.name))
        draw_root_layers(layers, as_eigenvalues, "The roots of each estimator's fit", 360)
        dependence_view.compare_with_pin(model)
    with words:
        display.show(summary.estimator_table(found))
        chosen = offer_fit(working, origin)
        rest = "name and σ²" if sample.m == 1 else "names and Σ"
        st.caption(f"It goes into the editor with its {rest}, rounded so as to keep its verdict.")
    draft = jobs.fitted_draft(chosen)
    display.show(model_latex.preview(parsing.model(draft).expressions, draft.names))
    display.show([Heading("Estimates and standard errors")])
    equation = shared_settings.one_series(sample.names) if sample.m > 1 else 0
    table = partial(summary.coefficients, found, equation)
    if sample.m * p <= 12:
        display.show(table())
    else:
        display.on_demand("The table", table)
    with (panel := display.expander("All equations, with t and p values")):
        if panel.open:
            file = coefficients_csv(chosen)
            st.download_button(
                "Download CSV", file, "coefficients.csv", "text/csv", on_click="ignore"
            )
            display.show(summary.t_table(chosen, MAX_COEFFICIENTS))
    display.show(summary.order_table(criteria, sample, p))


def _estimator(working: dict[str, jobs.Estimate]) -> str:
    return settings.switch("estimator", "Estimator", {x: ESTIMATORS[x] for x in working})


def show_checks(sample: Sample, p: int) -> None:
    found = successful_estimates(sample, p)
    with display.toolbar():
        plot = settings.switch("correlations", "The residuals, or the model over the data", _CHECKS)
        fit = found[_estimator(found)].fit
    answer, picture = st.container(), st.container()
    display.show([Heading("The tests in figures")])
    lm_lags, portmanteau_lags = _choose_test_lags(fit)
    test = diagnostics.whiteness(fit, lm_lags)
    with answer:
        display.show([residuals.verdict(test, fit)])
    with picture:
        if plot == "residuals":
            _show_residuals(fit)
        else:
            dependence_view.show("acf" if plot == "data" else plot, fit.sample, fit.model)
    display.show(residuals.table(test, diagnostics.portmanteau(fit, portmanteau_lags)))


def _show_residuals(fit: Fit) -> None:
    place, names = st.container(), fit.sample.names
    found, series = diagnostics.residual_correlations(fit), shared_settings.series(names)
    with place:
        figure = residual_correlations(found, fit.moments.rows, names, series)
        display.figure(figure, "The residuals' autocorrelations, with the band for white noise")


def _choose_test_lags(found: Fit) -> tuple[int | None, int]:
    """The lags of the LM test, and those of the portmanteau test."""
    with st.expander(TEST_CHOICES), display.toolbar():
        lm = lags_menu(
            "lm_lags", "LM test, to lag", "As usual", range(1, diagnostics.MAX_LM_LAGS + 1)
        )
        usual, label = diagnostics.usual_portmanteau_lags(found), "Portmanteau, to lag"
        return lm, settings.integer("portmanteau_lags", label, 1, limits.MAX_LAGS, usual)


def lags_menu(name: str, label: str, default: str, counts: range) -> int | None:
    options = {"auto": default} | {str(count): str(count) for count in counts}
    chosen = settings.menu(name, label, options, width=150)
    return None if chosen == "auto" else int(chosen)
