"""The buttons that cancel a common factor, and that take the invertible twin."""

from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from varapp.topics.stationarity import cancel, cancel_drafts
from varapp.topics.stationarity.cancel_drafts import Revision
from varapp.topics.stationarity.jobs import cancellation, invertibility, with_same_paths
from varapp.topics.stationarity.twin import twin_offer
from varapp.ui import display
from varapp.ui.streamlit_state import session
from varlib import VARMA, VarlibError
from varlib.formats import Draft


def with_button(name: str, border: bool = False) -> DeltaGenerator:
    """A row for a sentence and its button, which goes under it on a phone."""
    key = f"with-button-{name}"
    return st.container(horizontal=True, vertical_alignment="center", border=border, key=key)


def offer_cancelling(model: VARMA) -> None:
    """The button, and the working if a sentence cannot hold it. Nothing if nothing cancels."""
    if found := cancellation(model):
        with st.container(width="content", gap="xsmall"):
            _revise_button(model, "Cancel the common factor", cancel_drafts.cancelled)
            if not cancel.is_inline(found):
                with st.popover("See what is left", type="tertiary"):
                    display.show(cancel.working(model))


def smaller_model(model: VARMA, keeps_trend: bool = False) -> VARMA:
    """The model for a page to work on. If a factor cancels, the page says so here.

    A page that shows levels sets `keeps_trend`, and gets the model as typed if cancelling would
    leave a trend out.
    """
    if (found := cancellation(model)) is None:
        return model
    with with_button("factor"):
        with st.container():
            display.show([cancel.page_note(found, keeps_trend)])
        offer_cancelling(model)
    return with_same_paths(model) if keeps_trend else found.model


def offer_twin(model: VARMA) -> None:
    """For one series with an MA root inside the unit circle, offer the invertible twin."""
    if model.m == 1 and model.has_ma_part and (blocks := twin_offer(model)):
        with with_button("twin", border=True):
            with st.container():
                display.show(blocks)
            _revise_button(model, "Use the invertible twin", cancel_drafts.twinned)


def twin_shortcut(model: VARMA) -> None:
    """The twin's button alone, to be in sight with the plots that it leaves as they are."""
    roots = invertibility(model).value.roots if model.m == 1 and model.q else ()
    # With a root on the circle, the twin would not be invertible either.
    if {root.position for root in roots} - {"outside"} == {"inside"}:
        tip = "An MA root is inside the circle. The invertible twin, below, has it outside."
        _revise_button(model, "Make it invertible", cancel_drafts.twinned, tip)


def _revise_button(
    model: VARMA, label: str, revise: Callable[[Draft], Revision], tip: str | None = None
) -> None:
    state = session()
    current = state.current if state.current and state.current.model == model else None
    # With the model in the key, a click that arrives after an edit is dropped.
    key = f"{label}-{hash(model):x}"
    if st.button(label, key=key, help=tip, disabled=current is None) and current:
        try:
            draft, notes = revise(current.draft)
            state.revise(draft)
        except VarlibError as error:
            notes = (str(error),)
        state.notes = notes
        st.rerun()
