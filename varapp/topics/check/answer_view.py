"""A box for one answer, with its feedback. In an exercise, the true value is shown on request."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial

import streamlit as st

from varapp.topics.check import feedback
from varapp.topics.stationarity.jobs import stationarity, stationary_model, with_same_paths
from varapp.topics.stationarity.verdict import AR, verdict_blocks
from varapp.ui import display, settings
from varapp.ui.streamlit_state import session
from varapp.ui.typesetting.blocks import Block, Prose
from varapp.ui.typesetting.notation import Notation
from varlib import VARMA, NotStationaryError, VarlibError
from varlib.practice import Marking

ROOTS_HINT = "A list, with pairs as a ± bi, or a program's table of roots"
RESPONSES_HINT = "A row for each series, a column for each\nshock, in the model's own order"
MEAN_HINT = "One number for each series"
FORECASTS_HINT = "A row for each step, with a number for each series"
TWO_STEPS_HINT = "A number for each series.\nThe row for T + 1 may come first."
_MATRIX_HINT = "Type rows, or paste"
_SCALAR_HINTS = dict.fromkeys([_MATRIX_HINT, RESPONSES_HINT, MEAN_HINT], "A number") | {
    FORECASTS_HINT: "A number for each step",
    TWO_STEPS_HINT: "A number.\nThe one for T + 1 may come first.",
}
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
    hint: str = _MATRIX_HINT,
    solution: Callable[[], Iterable[Block]] | None = None,
) -> bool:
    """Whether the answer is right. `solution` is shown in place of a table of true values."""
    state, model = session(), _typed_model()
    notation = Notation(model.m)
    label, hint = notation.text(label), _SCALAR_HINTS.get(hint, hint) if model.m == 1 else hint
    with st.container(key=f"answer-box-{name}"):
        text = settings.answer_box(f"answer-{name}", label, placeholder=hint, height=_HEIGHT)
        if not text.strip():
            return False
        if _NONE.fullmatch(text.strip()) and _kind(name) in ("mean", "gamma"):
            # Around a trend, a series has autocovariances and yet no mean.
            is_right = stationary_model(model) is None or (
                _kind(name) == "mean" and not stationarity(with_same_paths(model)).value
            )
            display.show([feedback.choice_feedback(is_right, "Every stationary model has one.")])
            return is_right
        request = state.answer_key(f"shown-{name}")
        shows_truth = not state.hides_results or request in state.texts
        try:
            marking = check(text.replace("≈", "="))
        except NotStationaryError:
            nothing = "**There is nothing to find:** it exists only for a stationary model."
            display.show([Prose(nothing, "bad")])
            if shows_truth:
                display.show(verdict_blocks(AR, model))
            return False
        except VarlibError as error:
            display.show_escaped(st.error, str(error))
            return False
        method = feedback.hint(_kind(name), notation) if state.exercise else ""
        display.show(feedback.marking(marking, shows_truth and not solution, method, notation))
        if shows_truth and solution:
            display.show(solution())
        elif not (shows_truth or marking.is_right):
            show = state.widgets.on_click(partial(state.texts.__setitem__, request, "yes"))
            st.button("Show the answer", key=f"show-{request}", on_click=show)
    return marking.is_right


def _typed_model() -> VARMA:
    current = session().last_valid
    assert current is not None, "the shell runs a page only when it has a valid model"
    return current.model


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
        display.show(
            [
                feedback.choice_feedback(
                    value == truth(), feedback.hint(name, Notation(_typed_model().m))
                )
            ]
        )
    return value == truth()
