"""Widgets for a page's settings. Each is remembered across pages and carried in the link.

A setting's name and option keys appear in links, so they must never change; labels may.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from varapp.ui import display
from varapp.ui.streamlit_state import session
from varlib.errors import excerpt

_LONGEST_LINE = 40


def switch(
    name: str,
    label: str,
    options: Mapping[str, str],
    is_always_linked: bool = False,
    default: str = "",
    **style: Any,
) -> str:
    """A few options side by side; links usually leave out the default, normally the first."""
    value = _one_of(name, label, options, default or next(iter(options)))
    if is_always_linked:
        session().settings.shown[name] = value
    key = _widget_key(name, value, str)
    style = {"wrap": True, **style}
    st.segmented_control(
        label,
        list(options),
        default=value,
        required=True,
        format_func=options.__getitem__,
        key=key,
        **style,
    )
    return value


def menu(name: str, label: str, options: Mapping[str, str], default: str = "", **style: Any) -> str:
    """Many options in a drop-down list. The default is the first, unless another is given."""
    keys = list(options)
    value = _one_of(name, label, options, default or keys[0])
    key = _widget_key(name, value, str, options)
    st.selectbox(label, keys, keys.index(value), format_func=options.__getitem__, key=key, **style)
    return value


def select_slider(name: str, label: str, sizes: Sequence[int], default: int) -> int:
    """A slider over given whole numbers."""
    value = int(_one_of(name, label, list(map(str, sizes)), str(default)))
    st.select_slider(label, sizes, value, key=_widget_key(name, value, str, sizes))
    return value


def integer(name: str, label: str, low: int, high: int, default: int, **style: Any) -> int:
    def is_valid(text: str) -> bool:
        return bool(re.fullmatch(r"-?[0-9]{1,10}", text)) and low <= int(text) <= high

    allowed = f"a whole number within the limits of {low:,} and {high:,}"
    value = int(_validated(name, label, str(min(default, high)), is_valid, allowed))
    key = _widget_key(name, value, str)
    st.number_input(label, low, high, value, key=key, **{"width": 150, **style})
    return value


def multiselect(
    name: str,
    label: str,
    options: Mapping[str, str],
    default: Sequence[str],
    most: int,
    **style: Any,
) -> list[str]:
    def is_valid(text: str) -> bool:
        parts = text.split(",") if text else []
        return len(set(parts)) == len(parts) <= most and all(part in options for part in parts)

    text = _validated(name, label, ",".join(default), is_valid, f"up to {most} of its options")
    value = text.split(",") if text else []
    key = _widget_key(name, value, ",".join, options)
    st.multiselect(
        label,
        list(options),
        value,
        options.__getitem__,
        key,
        max_selections=most,
        select_all=False,
        **style,
    )
    return value


def text_input(name: str, label: str, **style: Any) -> str:
    value = _validated(name, label, "", lambda text: len(text) <= _LONGEST_LINE, "shorter")
    st.text_input(label, value, _LONGEST_LINE, _widget_key(name, value, str), **style)
    return value


def answer_box(name: str, label: str, **style: Any) -> str:
    """A box for an answer, which outlives the page but stays out of the link."""
    state, place = session(), session().answer_key(name)
    value = state.texts.get(place, "")
    key = state.widgets.bind_text(name, value, partial(state.texts.__setitem__, place), place)
    st.text_area(label, value, key=key, **style)
    return value


def _one_of(name: str, label: str, options: Any, default: str) -> str:
    return _validated(name, label, default, lambda text: text in options, "one of its options")


def _validated(
    name: str, label: str, default: str, is_valid: Callable[[str], bool], allowed: str
) -> str:
    stored = session().settings
    key = stored.key(session().page, name)
    text = stored.values.get(key, default)
    if not is_valid(text):
        if key in stored.unchecked:
            display.show_escaped(
                st.warning,
                f'The link sets "{label}" to {excerpt(text)}, but it must be {allowed}. '
                "The default is used instead.",
            )
        text = default
    stored.unchecked.discard(key)
    if text != default:
        stored.shown[name] = text
    return text


def _widget_key(name: str, value: Any, write: Callable[[Any], str], options: Any = ()) -> str:
    state = session()
    key = state.settings.key(state.page, name)

    def store(new: Any) -> None:
        state.settings.values[key] = write(new)

    return state.widgets.bind(f"set-{name}", value, store, f"{key} {options}")
