"""A box for one answer, with its feedback. In an exercise, the true value is shown on request."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial

import streamlit as st

from varapp.topics.check import feedback
from varapp.topics.stationarity.jobs import stationarity
from varapp.topics.stationarity.verdict import AR, verdict_blocks
from varapp.ui import display, settings
from varapp.ui.streamlit_state import session
from varapp.ui.typesetting.blocks import Block, Prose
from varlib import NotStationaryError, VarlibError
from varlib.practice import Marking

ROOTS_HINT = "A list, with pairs as a ± bi, or a program's table of roots"
RESPONSES_HINT = "A row for each series, a column for each\nshock, in the model's own order"
# The prefix for an exercise's own boxes, which keeps their text apart from the other questions'.
PART = "part-"
_HEIGHT = 90
_NONE = re.compile(
    r"(?i)(?:there is |it has |it is )?"
    r"(?:none|no|no mean|n/?a|undefined|not defined|not stationary)\.?"
    r"|(?:it )?does ?n[o'’]t exist\.?"
)


def ask(
    name: str,
    label: str,
    check: Callable[[str], Marking],
    hint: str = "Type rows, or paste",
    solution: Callable[[], Iterable[Block]] | None = None,
) -> bool:
    """Whether the answer is right. `solution` is shown in place of a table of true values."""
    state = session()
    with st.container(key=f"answer-box-{name}"):
        text = settings.answer_box(f"answer-{name}", label, placeholder=hint, height=_HEIGHT)
        if not text.strip():
            return False
        if _NONE.fullmatch(text.strip()) and _kind(name) in ("mean", "gamma") and state.last_valid:
            is_right = not stationarity(state.last_valid.model).value.is_stationary
            display.show([feedback.choice_feedback(is_right, "Every stationary model has one.")])
            return is_right
        request = state.answer_key(f"shown-{name}")
        shows_truth = not state.hides_results or request in state.texts
        try:
            marking = check(text.replace("≈", "="))
        except NotStationaryError:
            nothing = "**There is nothing to find:** it exists only for a stationary model."
            display.show([Prose(nothing, "bad")])
            if shows_truth and state.last_valid:
                display.show(verdict_blocks(AR, state.last_valid.model))
            return False
        except VarlibError as error:
            display.show_escaped(st.error, str(error))
            return False
        method = feedback.HINTS.get(_kind(name), "") if state.exercise else ""
        display.show(feedback.marking(marking, shows_truth and not solution, method))
        if shows_truth and solution:
            display.show(solution())
        elif not (shows_truth or marking.is_right):
            show = state.widgets.on_click(partial(state.texts.__setitem__, request, "yes"))
            st.button("Show the answer", key=f"show-{request}", on_click=show)
    return marking.is_right


def _kind(name: str) -> str:
    return name.removeprefix(PART).rstrip("-0123456789")


def typed_answer(name: str) -> str:
    return session().texts.get(session().answer_key(f"answer-{name}"), "")


def ask_choice(name: str, label: str, options: Sequence[str], truth: Callable[[], str]) -> bool:
    """Whether the choice is right."""
    state = session()
    place, chosen = state.answer_key(f"answer-{name}"), typed_answer(name)
    value = chosen if chosen in options else None

    def store(new: str | None) -> None:
        state.texts[place] = new or ""

    with st.container():
        key = state.widgets.bind(f"answer-{name}", value, store, place)
        st.segmented_control(label, options, default=value, key=key)
        if value is None:
            return False
        display.show([feedback.choice_feedback(value == truth(), feedback.HINTS[name])])
    return value == truth()
