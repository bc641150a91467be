"""The editor's three modes: a grid of cells, a text box for each matrix, or equations."""

from functools import partial

import streamlit as st

from varapp.editor import grid
from varapp.session.alternatives import ReadingChoice
from varapp.session.slots import INTERCEPT, Slot
from varapp.session.state import Session
from varapp.ui import display

# Past these, the matrices are shown one at a time.
_MAX_CELLS = 150
_MAX_MATRICES = 10
_CHARACTERS_PER_ROW = 38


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
        _equations_box(state)
        return
    slots = _visible_slots(state, mode)
    if mode == "Cells":
        grid.draw(state, slots)
    else:
        for slot in slots:
            _text_box(state, slot)


def typed_faults(state: Session) -> tuple[list[str], ReadingChoice | None]:
    """The errors in the current mode's text, and any other way to read that text."""
    sheet = state.sheet
    if _mode(state) == "Equations":
        typed = sheet.typed_equations()
        return [typed.fault] if typed.fault else [], typed.offer
    in_cells = _mode(state) == "Cells"
    slots = [slot for slot in sheet.slots() if sheet.fault(slot, in_cells) == sheet.fault(slot)]
    offer = next(filter(None, map(sheet.offer, slots)), None)
    return [fault for slot in slots if (fault := sheet.fault(slot))], offer


def _mode(state: Session) -> str:
    return state.texts.get("mode", "Cells")


def _label(slot: Slot, m: int) -> str:
    name, meaning = slot.title(m)
    return f"**{name}** · {meaning}"


def _visible_slots(state: Session, mode: str) -> list[Slot]:
    slots = state.sheet.slots()
    cells = state.sheet.m**2 * (len(slots) - 1)
    if cells <= _MAX_CELLS if mode == "Cells" else len(slots) <= _MAX_MATRICES:
        return slots
    names = [slot.title(state.sheet.m)[0] for slot in slots]
    name = state.texts.get("matrix", "")
    at = names.index(name) if name in names else 0
    key = state.widgets.bind(
        "matrix", names[at], lambda new: state.texts.update(matrix=new), str(names)
    )
    st.selectbox("Matrix to edit", names, at, key=key)
    return [slots[at]]


def _text_box(state: Session, slot: Slot) -> None:
    sheet, text = state.sheet, state.sheet.text(slot)
    key = state.widgets.bind_text(f"paste-{slot.key}", text, partial(_on_paste, state, slot))
    rows = 1 if slot == INTERCEPT else sheet.m
    st.text_area(_label(slot, sheet.m), text, height=max(98, 62 + 21 * rows), key=key)
    if (fault := sheet.fault(slot)) and state.offer and state.offer.is_blocking:
        st.info("The page shows how this can be read.")
    elif fault:
        display.show_escaped(st.error, fault)


def _on_paste(state: Session, slot: Slot, text: str) -> None:
    state.notes = state.sheet.paste(slot, text)


def _equations_box(state: Session) -> None:
    typed = state.sheet.typed_equations()
    key = state.widgets.bind_text(
        "equations", typed.text, lambda text: state.note(state.sheet.type_equations(text))
    )
    rows = sum(1 + len(line) // _CHARACTERS_PER_ROW for line in typed.text.split("\n"))
    st.text_area("The model as equations", typed.text, height=min(110 + 21 * rows, 420), key=key)
    if typed.fault:
        display.show_escaped(st.error, typed.fault)
    st.caption(
        "Write lags as `x(t-1)`, `x_{t-1}` or with `L`, and a variance as `e(t) ~ N(0, 4)`. "
        "Ctrl+Enter applies it."
    )
