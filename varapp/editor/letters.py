"""A slider for each letter, with its exact value and its range beside it."""

from functools import partial

import streamlit as st

from varapp.session import parsing
from varapp.session.slider_range import Scale
from varapp.session.state import Session
from varapp.ui import display, sliders
from varapp.ui.typesetting.markdown import escaped
from varlib import VarlibError
from varlib.algebra import to_float

_PARTS = {"low": "from", "value": "exactly", "high": "to"}


def draw(state: Session, letter: str) -> None:
    sheet, slider = state.sheet, state.sheet.slider(letter)
    name = escaped(letter)
    with st.container(border=True):
        try:
            on_move = partial(sheet.adjust, letter, "value")
            value = to_float(parsing.number(slider))
            address = sliders.letter_address(letter)
            sliders.draw(sliders.Knob(address, letter, value, Scale.of(slider), on_move), "editor")
        except VarlibError as error:
            display.plain(st.error, str(error))
        with st.grid(3, min_column_width=50, gap="xxsmall"):
            for part, word in _PARTS.items():
                text = getattr(slider, part)
                on_edit = partial(sheet.adjust, letter, part)
                key = state.widgets.bind_text(f"letter-{letter}-{part}", text, on_edit)
                st.text_input(f"{name} {word}", text, key=key, autocomplete="off")
