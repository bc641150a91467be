"""Drawing a figure with the pinned model behind it, here and on Forecasts."""

from collections.abc import Callable

import streamlit as st

from varapp.topics.stationarity.jobs import stationarity, with_same_paths
from varapp.ui import display, pin
from varapp.ui.figures import ghosts
from varapp.ui.figures.description import Figure
from varlib import VARMA

Ghost = Callable[[VARMA], tuple[Figure, str]]
"""From the pinned model to its curves, in the same panels, and any sentence about them."""

_CUT_OFF = "The pinned model is explosive, so it is drawn only until it dwarfs the rest."


def show(figure: Figure, description: str, model: VARMA, ghost: Ghost) -> None:
    """Draw `model`'s figure. If `ghost` raises VarlibError, a caption gives the reason."""
    place = st.container()
    if pinned := pin.pinned(model):
        with pin.left_out_on_error():
            other, remark = ghost(smaller := with_same_paths(pinned.model))
            cut = ghosts.cut_off(other, figure)
            if cut and _is_explosive(smaller):
                other, remark = cut, f"{remark} {_CUT_OFF}"
            figure = ghosts.behind(figure, other, pinned.name)
            description += ", with the pinned model behind"
            if remark:
                display.show_escaped(st.caption, remark)
    with place:
        display.figure(figure, description)


def _is_explosive(model: VARMA) -> bool:
    return any(root.position == "inside" for root in stationarity(model).value.roots)
