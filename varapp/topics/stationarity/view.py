"""The verdict, the determinant, and its roots against the unit circle."""

from functools import partial

import streamlit as st

from varapp.session import parsing
from varapp.session.state import Current
from varapp.topics.stationarity import factors, live_view
from varapp.topics.stationarity.factors import determinant_in_letters, values_line
from varapp.topics.stationarity.jobs import invertibility, stationarity
from varapp.topics.stationarity.verdict import AR, MA, LagPolynomial, verdict_blocks
from varapp.topics.stationarity.verdict_view import show_verdict
from varapp.ui import display, shared_settings
from varapp.ui.typesetting import model as model_latex
from varapp.ui.typesetting.blocks import Formula, Heading, Prose
from varlib import VARMA
from varlib.letters import ParametricAR
from varlib.roots import RootAnalysis
from varlib.typesetting import Mode

ROWS_SHOWN = 6


def show(current: Current) -> None:
    model, family, _ = current
    analysis = stationarity(model).value
    verdict = show_verdict(model)
    with st.container():
        display.show(factors.common_factor_note(model))

    picture, working = st.columns([1.05, 1])
    with picture:
        circle = st.container()
        as_eigenvalues = shared_settings.uses_eigenvalues()
    # A small model fits beside the circle. A larger one lets the determinant go first.
    is_small = model.m <= 2 and model.m * model.p <= 4
    with working:
        path = st.container()
        with st.container(key="formulas"):
            live_view.readout()
            model_box, formulas = st.container(), st.container(key="factors-ar")
            mode: Mode = "fractions" if shared_settings.uses_fractions() else "decimals"
        with formulas:
            display.show(factors.determinant(model, AR, mode))
    _draw_table(model, mode, "Φ", AR, analysis)
    display.show([factors.glossary(model)])
    with model_box if is_small else st.container():
        display.echo_model(model)
        matrix = partial(factors.polynomial_matrix, model, AR, mode)
        if model.m == 1 or model.m * model.p <= 4:
            display.show(matrix())
        else:
            display.on_demand("Φ(z), the matrix whose determinant this is", matrix)

    # The browser typesets the formulas while these are worked out.
    with verdict:
        live_view.enable_preview(current)
    with circle:
        live_view.draggable_roots(current, as_eigenvalues, 460)
    with path:
        live_view.path(model, 100)

    if family.parameters:
        _show_letters(current, mode)
    if model.q:
        _show_invertibility(model, mode, as_eigenvalues)


def _show_letters(current: Current, mode: Mode) -> None:
    _, family, draft = current
    values = tuple((x, parsing.number(draft.slider(x.name))) for x in family.parameters)
    display.show(
        [
            Heading("In the letters"),
            Formula(model_latex.equation(family.expressions)),
            *determinant_in_letters(ParametricAR.of(family.expressions.ar), mode),
            Prose(f"The rest of this page is at ${values_line(values)}$.", "aside"),
        ]
    )


def _show_invertibility(model: VARMA, mode: Mode, as_eigenvalues: bool) -> None:
    ma_analysis = invertibility(model).value
    display.show([Heading("Invertibility"), *verdict_blocks(MA, model)])
    picture, working = st.columns([1.05, 1])
    with working, st.container(key="factors-ma"):
        display.show(
            [
                Prose("Invertible means that the shocks can be recovered from the series' past."),
                *factors.polynomial_matrix(model, MA, mode),
                *factors.determinant(model, MA, mode),
            ]
        )
    with picture:
        live_view.roots(ma_analysis, as_eigenvalues, 380, "ma")
    _draw_table(model, mode, "Θ", MA, ma_analysis)


def _draw_table(
    model: VARMA, mode: Mode, name: str, part: LagPolynomial, result: RootAnalysis
) -> None:
    with st.container(key=f"table-{part.name.lower()}"):
        display.show(factors.factor_table(model, part, mode, ROWS_SHOWN))
        if len(result.coefficients) - 1 > ROWS_SHOWN:
            display.on_demand(
                f"The whole of det {name}(z), and all {len(result.roots)} roots",
                lambda: [
                    *factors.determinant(model, part, mode, in_full=True),
                    *factors.factor_table(model, part, mode),
                ],
            )
