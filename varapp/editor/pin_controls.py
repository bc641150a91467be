"""Beside the page's title: the button that pins the model, and what can be done with a pin."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from varapp.editor import sidebar
from varapp.session import parsing, pins
from varapp.session.origins import TOO_LARGE
from varapp.session.pin_labels import MAX_LENGTH
from varapp.session.pins import Pin
from varapp.session.state import Session
from varapp.ui import display, pin
from varapp.ui.typesetting import model as model_latex
from varapp.ui.typesetting.markdown import escaped
from varapp.ui.typesetting.phrases import join_with_and
from varlib.formats import Draft
from varlib.model import default_names

_ICON = ":material/keep:"
_PURPOSE = "Keep it as a pale curve behind the next model, while you edit or drag."


def draw(state: Session) -> None:
    # A label typed just before a reload is sent again, and may arrive with the panel closed.
    state.widgets.listen("pin-label", state.rename_pin)
    # Fit to data shows a fit, which is not yet the editor's model.
    subject = "the editor's model" if state.page == "data" else "this model"
    if state.pin is None:
        _button(state, f"Pin {subject}", state.pin_model, _ICON, _PURPOSE)
        return
    title = f"Pinned: {escaped(state.pin.label)}"
    with (panel := st.popover(title, icon=_ICON, key="pinned", on_change="rerun")):
        if panel.open:
            _details(state, state.pin, subject)
    _button(state, "Swap", state.swap_pin, ":material/swap_horiz:")
    on_click = state.widgets.on_click(state.clear_pin)
    st.button("Clear", icon=":material/close:", type="tertiary", on_click=on_click)


def _button(
    state: Session, label: str, action: Callable[[], None], icon: str, tip: str | None = None
) -> None:
    """A button that needs a valid model in the editor."""
    on_click = state.widgets.on_click(partial(_on_latest_model, state, action))
    is_off = state.current is None
    st.button(label, help=tip, icon=icon, type="tertiary", on_click=on_click, disabled=is_off)


def _on_latest_model(state: Session, action: Callable[[], None]) -> None:
    # The click may have come with an edit, as when it is what took the user out of a cell.
    sidebar.parse_sheet(state)
    action()


def _details(state: Session, pinned: Pin, subject: str) -> None:
    key = state.widgets.bind_text("pin-label", pinned.label, state.rename_pin)
    st.text_input("Label of the pinned model", pinned.label, MAX_LENGTH, key, autocomplete="off")
    _button(state, f"Pin {subject} instead", state.pin_model, _ICON)
    with st.container(width=460), pin.left_out_on_error():
        model = parsing.model(pinned.draft)
        display.show(model_latex.preview(model.expressions, model.names))


def draw_notes(state: Session, draft: Draft) -> None:
    """Say what keeps the pin from lying on the model series by series, or out of the link."""
    if state.pin is None:
        return
    said = [_mismatch(state.pin.draft.names, draft.names)]
    if state.link.get("pin") == TOO_LARGE:
        said.append("A link has no room for the pinned model. Swap, and save it as a file.")
    if any(said):
        st.caption(f"{_ICON} {escaped(' '.join(said))}")


def _mismatch(pinned: tuple[str, ...], names: tuple[str, ...]) -> str:
    if len(pinned) != len(names):
        return (
            f"The two have different numbers of series: the pinned model has {len(pinned)} and "
            f"this one has {len(names)}, so the pin is not drawn."
        )
    matched = [pinned[i] for i in pins.matching_order(pinned, names)]
    pairs = [f"its {a} goes with {b}" for a, b in zip(matched, names, strict=True) if a != b]
    is_moved = tuple(matched) != pinned
    if pairs and (is_moved or default_names(len(names)) not in (pinned, names)):
        return f"The pinned model's series have other names: {join_with_and(pairs)}."
    return "The pinned model's series are put in this model's order, by name." * is_moved
