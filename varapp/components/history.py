"""The box for the last values, which Forecasts and Check my answer share."""

import secrets

import streamlit as st

from varapp.components import display
from varapp.state import Current, History, last_values, results, session
from varlib import VarlibError


def ask(current: Current, height: int) -> History | None:
    """The values, or None once the box has said what is wrong with them."""
    state, (model, _, draft) = session(), current
    typed, values = last_values.text(state, model), None
    key = state.widgets.bind("last-values", typed, _keep)
    tip = "A row for each period and a column for each series. A header and dates may come along."
    st.text_area("Last values, oldest first", typed, height, key=key, help=tip)
    if st.button("Simulate new values", width="stretch"):
        _keep(last_values.simulated(model, secrets.randbelow(10**9)))
        st.rerun()
    try:
        values = last_values.history(typed, model.names)
    except VarlibError as error:
        display.plain(st.error, str(error))
    if values and (own := last_values.of_exercise(state)) and list(map(list, values)) != own:
        st.warning("These are not the exercise's last values. Empty the box to get those back.")
    linked, lost = last_values.for_link(typed, model, results.link_token(draft) or "")
    state.shown_settings[last_values.SETTING] = linked
    if lost:
        st.warning(
            f"A link has no room for the oldest {lost:,} of these {len(values or ()):,} periods."
        )
    return values


def _keep(text: str) -> None:
    session().settings[last_values.SETTING] = text
