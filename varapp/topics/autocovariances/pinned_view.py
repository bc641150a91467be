"""A result for the pinned model, of the kind that only a stationary model has."""

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

import streamlit as st

from varapp.topics.stationarity.jobs import stationary_model
from varapp.ui import display
from varapp.ui.pin import left_out_on_error, pinned
from varlib import VARMA

Value = TypeVar("Value")


class Ghost(NamedTuple, Generic[Value]):
    name: str
    value: Value


def of_pin(model: VARMA, what: str, compute: Callable[[VARMA], Value]) -> Ghost[Value] | None:
    """The pin's result, to draw behind the model's. If the pin has none, this says why."""
    if (pin := pinned(model)) is None:
        return None
    with left_out_on_error():
        if (form := stationary_model(pin.model)) is not None:
            return Ghost(pin.name, compute(form))
        said = f"The pinned model ({pin.label}) is not stationary, so it has no {what} to draw."
        display.show_escaped(st.caption, said)
    return None
