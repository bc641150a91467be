"""The matrices themselves: a grid of cells or a box of text for each, or equations for all."""

from contextlib import suppress
from functools import partial

import streamlit as st

from varapp.components import display
from varapp.jobs import Unfinished
from varapp.state import INTERCEPT, Offer, Session, Slot, parsing
from varlib.model import place_name

_MEANINGS = {
    "ar": "effect of the series at lag {}",
    "ma": "effect of the shocks at lag {}",
    "sigma": "covariance of the shocks",
    "intercept": "intercept",
}
# More cells than this make every edit slow, so the matrices are shown one at a time.
_MOST_CELLS = 90
_MOST_MATRICES = 10
_CHARACTERS_A_ROW = 38


def draw(state: Session) -> None:
    mode = _mode(state)
    key = state.widgets.bind("mode", mode, lambda choice: state.texts.update(mode=choice))
    st.segmented_control(
        "How to enter matrices",
        ["Cells", "Text", "Equations"],
        default=mode,
        required=True,
        key=key,
        label_visibility="collapsed",
        width="stretch",
    )
    if mode == "Equations":
        _equations(state)
        return
    for slot in _visible(state, mode):
        if mode == "Text":
            _text_box(state, slot)
        else:
            _grid(state, slot)


def typed_faults(state: Session) -> tuple[list[str], Offer | None]:
    """Refused text blocks the model only while it is on show. It may have another reading."""
    sheet = state.sheet
    if _mode(state) == "Equations":
        typed = sheet.typed_equations()
        return [typed.fault] if typed.fault else [], typed.offer
    slots = sheet.slots() if _mode(state) == "Text" else []
    offer = next(filter(None, map(sheet.offer, slots)), None)
    return [fault for slot in slots if (fault := sheet.fault(slot))], offer


def _mode(state: Session) -> str:
    return state.texts.get("mode", "Cells")


def _label(slot: Slot) -> str:
    return f"**{slot.name}** · {_MEANINGS[slot.kind].format(slot.lag)}"


def _visible(state: Session, mode: str) -> list[Slot]:
    slots = state.sheet.slots()
    cells = state.sheet.m**2 * (len(slots) - 1)
    if len(slots) <= _MOST_MATRICES and (mode == "Text" or cells <= _MOST_CELLS):
        return slots
    names = [slot.name for slot in slots]
    name = state.texts.get("matrix", "")
    at = names.index(name) if name in names else 0
    key = state.widgets.bind(
        "matrix", names[at], lambda new: state.texts.update(matrix=new), str(names)
    )
    st.selectbox("Matrix to edit", names, at, key=key)
    return [slots[at]]


def _grid(state: Session, slot: Slot) -> None:
    sheet, cells, faults = state.sheet, state.sheet.cells(slot), {}
    # A model that took too long to read has its message already.
    with suppress(Unfinished):
        faults = parsing.cell_faults(cells, slot.name)
    st.markdown(_label(slot))
    with st.grid(sheet.m, min_column_width=54, wrap=False, gap="xxsmall"):
        for i, row in enumerate(cells):
            for j, text in enumerate(row):
                index = (i,) if slot == INTERCEPT else (i, j)
                name = f"cell-{slot.key}-{i + 1}-{j + 1}"
                st.text_input(
                    place_name(slot.name, *index),
                    text,
                    key=state.widgets.bind(name, text, partial(sheet.type_cell, slot, i, j)),
                    label_visibility="collapsed",
                    icon=":material/error:" if (i, j) in faults else None,
                    autocomplete="off",
                )
    for fault in list(faults.values())[:1]:
        _complain(state, fault)


def _text_box(state: Session, slot: Slot) -> None:
    sheet, text = state.sheet, state.sheet.text(slot)
    key = state.widgets.bind(f"paste-{slot.key}", text, partial(_paste, state, slot))
    rows = 1 if slot == INTERCEPT else sheet.m
    st.text_area(_label(slot), text, height=max(98, 62 + 21 * rows), key=key)
    if fault := sheet.fault(slot):
        _complain(state, fault)


def _paste(state: Session, slot: Slot, text: str) -> None:
    state.notes = state.sheet.paste(slot, text)


def _equations(state: Session) -> None:
    typed = state.sheet.typed_equations()
    key = state.widgets.bind(
        "equations", typed.text, lambda text: state.note(state.sheet.type_equations(text))
    )
    rows = sum(1 + len(line) // _CHARACTERS_A_ROW for line in typed.text.split("\n"))
    st.text_area("The model as equations", typed.text, height=min(110 + 21 * rows, 420), key=key)
    if typed.fault:
        display.plain(st.error, typed.fault)
    st.caption(
        "Write lags as `x(t-1)`, `x_{t-1}` or with `L`, and a variance as `e(t) ~ N(0, 4)`. "
        "Ctrl+Enter applies it."
    )


def _complain(state: Session, fault: str) -> None:
    if state.offer and state.offer.is_blocking:
        st.info("The page shows how this can be read.")
    else:
        display.plain(st.error, fault)
