"""The verdict, the determinant, and the AR and MA roots against the unit circle."""

from functools import partial

import streamlit as st

from varapp.session.state import Current
from varapp.topics.stationarity import factors, live_view, series_view
from varapp.topics.stationarity.cancel_view import offer_twin
from varapp.topics.stationarity.factors import determinant_in_letters, values_line
from varapp.topics.stationarity.figures import POLYNOMIALS, Part, as_ar, symbol_of
from varapp.topics.stationarity.verdict import AR, MA, LagPolynomial, verdict_blocks
from varapp.topics.stationarity.verdict_view import show_verdict
from varapp.ui import display, shared_settings
from varapp.ui.pin import pinned
from varapp.ui.typesetting import model as model_latex
from varapp.ui.typesetting.blocks import Formula, Heading, Prose
from varapp.ui.typesetting.notation import Notation
from varlib import VARMA
from varlib.letters import ParametricAR
from varlib.typesetting import Mode

ROWS_SHOWN = 6


def show(current: Current) -> None:
    model, family, _ = current
    verdict = show_verdict(model, offers_twin=True)
    with st.container():
        display.show(factors.common_factor_note(model))

    picture, working = st.columns([1.05, 1])
    with picture:
        circle = st.container()
        as_eigenvalues = shared_settings.uses_eigenvalues()
    # A pure MA has nothing to say about Φ, so Θ takes its place beside the circle.
    first = AR if model.p or not model.q else MA
    beside = [AR, MA] if model.m == 1 and model.p and model.q else [first]
    size = model.m * (model.p if first is AR else model.q)
    with working:
        with st.container(gap=None, key="followers"):
            has_spectrum, plots = series_view.shows_spectrum(), st.container(gap=None)
        with st.container(key="formulas"):
            live_view.readout()
            model_box, formulas = st.container(), st.container()
            mode: Mode = "fractions" if shared_settings.uses_fractions() else "decimals"
        for part in beside:
            with formulas.container(key=f"factors-{_key(part)}"):
                display.show(factors.determinant(model, part, mode))
        if first is MA:
            _show_invertibility(model)
    if first is MA:
        offer_twin(model)
    _draw_table(model, mode, first)
    display.show([factors.glossary(model)])
    # A small model fits beside the circle. A larger one lets the determinant go first.
    with model_box if model.m <= 2 and size <= 4 else st.container():
        display.echo_model(model)
        matrix = partial(factors.polynomial_matrix, model, first, mode)
        if model.m == 1 or size <= 4:
            display.show(matrix())
        else:
            name = symbol_of(_key(first), model.m)
            display.on_demand(f"{name}(z), the matrix whose determinant this is", matrix)

    # The browser typesets the formulas while these are worked out.
    with verdict:
        live_view.enable_preview(current, has_spectrum)
    with circle:
        pin = pinned(model)
        live_view.draggable_roots(current, pin, as_eigenvalues, 460)
    with plots:
        if has_spectrum:
            series_view.draw_three(model, pin, 110)
        else:
            series_view.draw(series_view.PATH, model, pin, 100)

    if family.parameters:
        _show_letters(current, mode)
    if model.q and first is AR:
        display.show([Heading("Invertibility")])
        _show_invertibility(model)
        offer_twin(model)
        if MA not in beside:
            with st.container(key="factors-ma"):
                display.show(factors.polynomial_matrix(model, MA, mode))
                display.show(factors.determinant(model, MA, mode))
        _draw_table(model, mode, MA)


def _key(part: LagPolynomial) -> Part:
    return "ar" if part is AR else "ma"


def _show_letters(current: Current, mode: Mode) -> None:
    family, values = current.family, current.letter_values()
    display.show([Heading("In the letters"), Formula(model_latex.equation(family.expressions))])
    for key, part in POLYNOMIALS.items():
        if (lags := ParametricAR.of(as_ar(family.expressions, key))).letters:
            display.show(determinant_in_letters(lags, mode, part))
    display.show([Prose(f"The rest of this page is at ${values_line(values)}$.", "aside")])


def _show_invertibility(model: VARMA) -> None:
    meaning = "Invertible means that the shocks can be recovered from the series' past."
    display.show([*verdict_blocks(MA, model), Prose(meaning, "aside")])


def _draw_table(model: VARMA, mode: Mode, part: LagPolynomial) -> None:
    result = part.analyse(model).value
    name = Notation(model.m).plain_determinant(part.letter)
    with st.container(key=f"table-{_key(part)}"):
        display.show(factors.factor_table(model, part, mode, ROWS_SHOWN))
        if len(result.coefficients) - 1 > ROWS_SHOWN:
            display.on_demand(
                f"The whole of {name}, and all {len(result.roots)} roots",
                lambda: [
                    *factors.determinant(model, part, mode, in_full=True),
                    *factors.factor_table(model, part, mode),
                ],
            )
