"""The app's name, one line on what it is for, and a short help."""

import streamlit as st

from varapp.session.page_names import TITLES
from varapp.ui import navigation

_PURPOSE = "See how a VAR or ARMA model behaves, and why."
_STEPS = """
1. **Give a model.** Choose an example, type in the cells, or paste equations or a program's output.
   A cell takes `0.8`, `1/3` or a letter, which gets a slider.
2. **Change it.** Every page follows at once. Drag a root to see what it does to the series.
   The browser's Back undoes a change.
3. **Compare two.** *Pin this model* keeps it behind the next one.
4. **Keep it.** The address holds the model and the settings, so a bookmark or a link is enough.
"""
_CONTENTS = {
    "stationarity": "roots, invertibility, common factors",
    "explore": "which coefficients are stationary",
    "autocovariances": "ACF, PACF, spectrum",
    "data": "estimate a VAR from a file",
    "paths": "impulse responses, variance shares",
    "forecasts": "bands, each series alone",
    "cointegration": "unit roots, I(1) and I(2)",
    "steps": "each method, worked out",
    "inverse": "the likelihood's matrices",
    "check": "mark your own working",
}


def draw() -> None:
    with st.container(key="introduction", gap=None):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.header("VAR Explorer", anchor=False, width="content")
            with (panel := st.popover("Help", type="tertiary", key="help", on_change="rerun")):
                if panel.open:
                    _help()
        st.caption(_PURPOSE)


def _help() -> None:
    with st.container(width=580, gap="xsmall"):
        st.markdown(_STEPS)
        for name, title in TITLES.items():
            st.page_link(navigation.page(name), label=f"**{title}:** {_CONTENTS[name]}")
