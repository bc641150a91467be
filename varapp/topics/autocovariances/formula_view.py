"""The formula for Γ(h) on the page: at the sliders' values, and in the letters."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from varapp.session.state import Current
from varapp.topics.autocovariances import formula, formula_working
from varapp.topics.autocovariances.formula_parts import Choice
from varapp.topics.autocovariances.jobs import family_for
from varapp.topics.stationarity.factors import values_line
from varapp.ui import display
from varapp.ui.typesetting.blocks import Block, Heading, Prose
from varapp.ui.typesetting.notation import Notation
from varlib import VARMA, VarlibError

# For several series with a larger m·p, the formula would slow every edit, so it opens on demand.
_MAX_STATE_OPEN = 8
_MAX_ROWS_OPEN = 6


def title(model: VARMA, choice: Choice) -> str:
    letter = Notation(model.m).plain("Gamma")
    return f"{'ρ' if choice.view.is_correlation and model.m == 1 else letter}(h) as a formula"


def show_in_letters(current: Current, choice: Choice) -> bool:
    """Returns whether there was anything to show."""
    if not current.family.parameters:
        return False
    try:
        family = family_for(current.family, current.model)
        blocks = formula.in_letters(family, choice)
    except VarlibError as error:
        _leave_out(error)
        return False
    if blocks:
        display.show([Heading("In the letters"), *blocks])
    if blocks and formula.has_terms(family):
        display.on_demand(
            "The terms and their constants, in the letters",
            lambda: [
                *formula_working.term_table(family, choice),
                *formula_working.constants(family, choice),
            ],
        )
    return bool(blocks)


def show(current: Current, model: VARMA, choice: Choice) -> Callable[[], None]:
    """Show the formula. Returns what shows its working, which goes after the values."""
    with st.container():
        has_letters = show_in_letters(current, choice)
    choice = choice._replace(letters=current.family.parameters)
    heading: list[Block] = [Heading(title(model, choice))]
    if has_letters:
        heading = [Heading("At the sliders' values"), _values_note(current)]
    if model.m > 1 and model.m * model.p > _MAX_STATE_OPEN:
        display.show(heading * has_letters)
        with (panel := display.expander(title(model, choice))):
            if panel.open and _show_statement(model, choice):
                _show_working(model, choice)
        return lambda: None
    display.show(heading)
    with st.container():
        has_formula = _show_statement(model, choice)
    return partial(_show_working, model, choice) if has_formula else lambda: None


def _values_note(current: Current) -> Prose:
    (model, family, _), values = current, current.letter_values()
    said = f"Here ${values_line(values)}$."
    if formula.fails_at(family_for(family, model), values):
        said += " **The formula in letters fails at this point,** and this one takes its place."
    return Prose(said)


def _show_statement(model: VARMA, choice: Choice) -> bool:
    try:
        display.show(formula.statement(model, choice))
    except VarlibError as error:
        _leave_out(error)
        return False
    return True


def _leave_out(error: VarlibError) -> None:
    """A limit on the formula never costs the rest of the page."""
    display.show_escaped(st.caption, f"{str(error).split('. ')[0].rstrip('.')}.")


def _show_working(model: VARMA, choice: Choice) -> None:
    for table in formula_working.term_table(model, choice):
        display.show([Heading("Each term comes from a root")])
        if len(table.rows) <= _MAX_ROWS_OPEN:
            display.show([table])
        else:
            display.on_demand("The terms, with their roots and factors", partial(list, [table]))
        constants = partial(formula_working.constants, model, choice)
        display.on_demand("How the constants are found", constants)
