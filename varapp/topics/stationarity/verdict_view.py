"""The verdict at the top of a page."""

from typing import Any

import streamlit as st

from varapp.topics.stationarity.jobs import stationarity
from varapp.topics.stationarity.verdict import AR, verdict_blocks
from varapp.ui import display, navigation
from varlib import VARMA


def show_verdict(model: VARMA) -> Any:
    """Show the verdict, and a link to Cointegration for a unit root. Returns its container."""
    nearest = stationarity(model).value.roots[:1]
    with st.container(horizontal=True, vertical_alignment="center"):
        with (box := st.container(key="verdict")):
            display.show(verdict_blocks(AR, model))
        if nearest and nearest[0].position == "on":
            st.page_link(navigation.page("cointegration"), label="Next: **Cointegration** →")
    return box


def requires_stationarity(model: VARMA, reason: str) -> bool:
    """Whether the model is stationary. If not, say why the page has nothing more to show."""
    is_stationary = stationarity(model).value.is_stationary
    if not is_stationary:
        show_verdict(model)
        display.echo_model(model)
        st.markdown(f"{reason}, and this model has none. Change Φ, or see what happens instead:")
        st.page_link(navigation.page("autocovariances"), label="Why the variance has no limit →")
        st.page_link(navigation.page("paths"), label="What its shocks and paths do →")
    return is_stationary
