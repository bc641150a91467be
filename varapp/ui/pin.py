"""The pinned model, for a page that draws it behind its own."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import streamlit as st

from varapp.session import parsing, pins
from varapp.ui import display
from varapp.ui.figures.style import pinned_name
from varapp.ui.streamlit_state import session
from varlib import VARMA, VarlibError


class Pinned(NamedTuple):
    model: VARMA
    """With its series in the order of their namesakes in the page's model."""
    label: str

    @property
    def name(self) -> str:
        """For its curves, and so for the legend."""
        return pinned_name(self.label)


def is_comparable(model: VARMA) -> bool:
    """Whether there is a pin with as many series as this model."""
    pin = session().pin
    return pin is not None and pin.draft.m == model.m


def pinned(model: VARMA) -> Pinned | None:
    """The pin, unless there is none or it has another number of series, as the frame then says."""
    pin = session().pin
    if pin is None or not is_comparable(model):
        return None
    with left_out_on_error():
        return Pinned(parsing.model(pins.aligned(pin.draft, model.names)), pin.label)
    return None


@contextmanager
def left_out_on_error() -> Iterator[None]:
    """Around work on the pin, so that its failure or a time limit never costs the page."""
    try:
        yield
    except VarlibError as error:
        display.show_escaped(st.caption, f"The pinned model is not drawn. {error}")
