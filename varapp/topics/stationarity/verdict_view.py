"""The verdict at the top of a page."""

from typing import Any

import streamlit as st

from varapp.topics.stationarity.cancel_view import (
    offer_cancelling,
    smaller_model,
    twin_shortcut,
    with_button,
)
from varapp.topics.stationarity.jobs import cancellation, stationarity, stationary_model
from varapp.topics.stationarity.verdict import AR, verdict_blocks
from varapp.ui import display, navigation
from varapp.ui.typesetting.notation import Notation
from varlib import VARMA


def show_verdict(model: VARMA, offers_twin: bool = False) -> Any:
    """Show the verdict, and beside it what to do next. Returns the verdict's container."""
    nearest = stationarity(model).value.roots[:1]
    with with_button("verdict"):
        with (box := st.container(key="verdict")):
            display.show(verdict_blocks(AR, model))
        if cancellation(model):
            offer_cancelling(model)
        elif nearest and nearest[0].position == "on":
            st.page_link(navigation.page("cointegration"), label="Next: **Cointegration** →")
        elif offers_twin:
            twin_shortcut(model)
    return box


def stationary_form(model: VARMA) -> VARMA | None:
    """`stationary_model`. If that is the cancelled form, the page says so here."""
    found = stationary_model(model)
    return found if found is None or found is model else smaller_model(model)


def explain_absence(model: VARMA, reason: str) -> None:
    """Say why the page has nothing to show for a model with no stationary form."""
    show_verdict(model)
    display.echo_model(model)
    st.markdown(
        f"{reason}, and this model has none. Change {Notation(model.m).plain('Phi')}, or see what "
        "happens instead:"
    )
    st.page_link(navigation.page("autocovariances"), label="Why the variance has no limit →")
    st.page_link(navigation.page("paths"), label="What its shocks and paths do →")
