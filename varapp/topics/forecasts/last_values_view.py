"""The box for the last values, which Forecasts and Check my answer share."""

import secrets
from functools import partial

import streamlit as st

from varapp.session import last_values
from varapp.session.last_values import History
from varapp.session.settings import LAST_VALUES, START
from varapp.session.state import Current
from varapp.topics.forecasts.derivation import last_values_note
from varapp.ui import display
from varapp.ui.streamlit_state import session
from varlib import VarlibError


def ask(current: Current, height: int) -> History | None:
    """Draw the box. Returns its values, or None after saying what is wrong with them."""
    state, model = session(), current.model
    last, values = last_values.current(state, model), None
    said = last_values_note(last, state.fit)
    with st.container():
        if said.tone == "caution":
            st.warning(said.text)
            height -= 100
    key = state.widgets.bind_text("last-values", last.text, partial(last_values.set_typed, state))
    tip = "A row for each period and a column for each series. A header and dates may come along."
    st.text_area("Last values, oldest first", last.text, height, key=key, help=tip)
    if st.button("Simulate new values", width="stretch"):
        last_values.simulate(state, model, secrets.randbelow(10**9))
        st.rerun()
    try:
        values = last_values.parse_history(last.text, model.names)
    except VarlibError as error:
        display.show_escaped(st.error, str(error))
    if values and (own := last_values.exercise_values(state)) and list(map(list, values)) != own:
        st.warning("These are not the exercise's last values. Empty the box to get those back.")
    if said.tone != "caution":
        display.show([said])
    if not last.is_linked:
        return values
    linked, lost = last_values.for_link(state, last.text, current)
    state.settings.shown[LAST_VALUES] = linked
    if last.source == "simulated":
        state.settings.shown[START] = last.source
    if lost:
        st.warning(
            f"A link has no room for the oldest {lost:,} of these {len(values or ()):,} periods."
        )
    return values
