"""The verdict, the determinant, and its roots against the unit circle."""

from typing import Any

import streamlit as st

from varapp.topics.stationarity import verdict as roots
from varapp.topics.stationarity.jobs import stationarity
from varapp.ui import display, navigation
from varapp.ui.model_echo import echo
from varlib import VARMA


def show_verdict(model: VARMA) -> Any:
    """With a link to the next question after a unit root. Returns the verdict's container."""
    nearest = stationarity(model).value.roots[:1]
    with st.container(horizontal=True, vertical_alignment="center"):
        with (box := st.container(key="verdict")):
            display.show(roots.verdict(roots.AR, model))
        if nearest and nearest[0].position == "on":
            st.page_link(navigation.page("cointegration"), label="Next: **Cointegration** →")
    return box


def requires_stationarity(model: VARMA, reason: str) -> bool:
    """Whether the model is stationary. If not, say why the page has nothing more to show."""
    is_stationary = stationarity(model).value.is_stationary
    if not is_stationary:
        show_verdict(model)
        echo(model)
        st.markdown(f"{reason}, and this model has none. Change Φ, or see what happens instead:")
        st.page_link(navigation.page("autocovariances"), label="Why the variance has no limit →")
        st.page_link(navigation.page("paths"), label="What its shocks and paths do →")
    return is_stationary
