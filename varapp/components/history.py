"""The box for the last values, which Forecasts and Check my answer share."""

import secrets
from functools import partial

import streamlit as st

from varapp.components import display
from varapp.state import Current, History, last_values, results, session
from varlib import VarlibError


def ask(current: Current, height: int) -> History | None:
    """The values, or None once the box has said what is wrong with them."""
    state, (model, _, draft) = session(), current
    typed, values = last_values.text(state, model), None
    key = state.widgets.bind("last-values", typed, partial(last_values.keep, state))
    tip = "A row for each period and a column for each series. A header and dates may come along."
    st.text_area("Last values, oldest first", typed, height, key=key, help=tip)
    if st.button("Simulate new values", width="stretch"):
        last_values.keep(state, last_values.simulated(model, secrets.randbelow(10**9)), False)
        st.rerun()
    try:
        values = last_values.history(typed, model.names)
    except VarlibError as error:
        display.plain(st.error, str(error))
    if values and (own := last_values.of_exercise(state)) and list(map(list, values)) != own:
        st.warning("These are not the exercise's last values. Empty the box to get those back.")
    if last_values.are_from_data(state):
        st.caption("These come from the data, so they stay out of links.")
        return values
    if state.starts_from_data:
        st.warning("These are simulated. The data's own were not in the link: fit them again.")
        return values
    linked, lost = last_values.for_link(typed, model, results.link_token(draft) or "")
    state.shown_settings[last_values.SETTING] = linked
    if lost:
        st.warning(
            f"A link has no room for the oldest {lost:,} of these {len(values or ()):,} periods."
        )
    return values
