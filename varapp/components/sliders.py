"""A slider whose positions are short decimals, so that it can land on a boundary."""

from collections.abc import Callable

import streamlit as st

from varapp.state import Scale, Session


def decimal_slider(
    state: Session,
    name: str,
    label: str,
    value: float,
    scale: Scale,
    on_move: Callable[[str], None],
) -> None:
    """A slider that reports its position as exact decimal text."""
    step = scale.fine_step
    low, *_, high = scale.ticks(step)
    shown = min(max(value, low), high)
    key = state.widgets.bind(
        f"slider-{name}", shown, lambda x: on_move(scale.snapped(x)), str(scale)
    )
    places = -step.adjusted()
    style = f"%.{places}f" if 0 <= places <= 12 else "%.3e"
    st.slider(label, low, high, shown, float(step), style, key)
