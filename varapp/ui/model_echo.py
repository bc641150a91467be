"""What most pages open with: the model as it was read, and why it may have nothing to show."""

from typing import Any

import streamlit as st

from varapp.session import results
from varapp.session.state import session
from varapp.topics.stationarity import verdict as roots
from varapp.ui import display
from varapp.ui import navigation as links
from varapp.ui.typesetting import model as model_working
from varapp.ui.typesetting import reduced_form as reduction
from varlib import VARMA


def echo(model: VARMA) -> None:
    """The model as an equation, so that a misreading is seen at once."""
    display.show(model_working.summary(model))
    if not model_working.fits_on_a_line(model.expressions):
        display.on_demand(
            "The matrices, as they were read", lambda: model_working.matrices(model.expressions)
        )
    if (reading := session().reading) and (form := reading.structure):
        display.on_demand(
            "How your equations were reduced to this", lambda: reduction.working(form)
        )


def verdict(model: VARMA) -> Any:
    """With a link to the next question after a unit root. Returns the verdict's container."""
    nearest = results.stationarity(model).value.roots[:1]
    with st.container(horizontal=True, vertical_alignment="center"):
        with (box := st.container(key="verdict")):
            display.show(roots.verdict(roots.AR, model))
        if nearest and nearest[0].position == "on":
            st.page_link(links.page("cointegration"), label="Next: **Cointegration** →")
    return box


def requires_stationarity(model: VARMA, reason: str) -> bool:
    """Whether the model is stationary. If not, say why the page has nothing more to show."""
    is_stationary = results.stationarity(model).value.is_stationary
    if not is_stationary:
        verdict(model)
        echo(model)
        st.markdown(f"{reason}, and this model has none. Change Φ, or see what happens instead:")
        st.page_link(links.page("autocovariances"), label="Why the variance has no limit →")
        st.page_link(links.page("paths"), label="What its shocks and paths do →")
    return is_stationary
