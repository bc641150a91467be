"""The user's own numbers, marked, with the slip that would explain wrong ones."""

from collections.abc import Callable

import streamlit as st

from varapp import shell
from varapp.components import choices, display, settings, statement
from varapp.state import limits, results, session
from varapp.typesetting import Prose
from varapp.working import marks, roots
from varlib import NotStationaryError
from varlib.practice import Marking

_ROOTS_HINT = "A list, with pairs as a ± bi, or a program's table of roots"

model, state = shell.current().model, session()


def mark(check: Callable[[], Marking]) -> None:
    try:
        display.show(marks.marking(check()))
    except NotStationaryError:
        display.show(
            [Prose("**There is nothing to find:** it exists only for a stationary model.", "bad")]
        )
        display.show(roots.verdict(roots.AR, model))
    state.reveal()


def ask_gamma() -> None:
    with display.toolbar():
        is_lead = choices.uses_lead()
        lags = [*range(limits.MAX_LAGS + 1), *range(-1, -limits.MAX_LAGS - 1, -1)]
        chosen = settings.several("at", "Lags", {str(h): str(h) for h in lags}, ["0", "1"], 6)
    answers = {}
    with st.grid(3, min_column_width=220):
        for lag in chosen:
            hint = "Type rows, or paste"
            if (
                text := settings.kept_text(f"answer-gamma{lag}", f"Your Γ({lag})", placeholder=hint)
            ).strip():
                answers[int(lag)] = text
    if answers:
        mark(lambda: results.marked_gamma(model, tuple(answers.items()), is_lead))


def ask_roots() -> None:
    text = settings.kept_text("answer-roots", "Your roots of det Φ(z)", placeholder=_ROOTS_HINT)
    if text.strip():
        mark(lambda: results.marked_roots(model, text))


def ask_ma_roots() -> None:
    if not model.q:
        st.info("This model has no MA part, so det Θ(z) is 1 and has no roots.")
        return
    text = settings.kept_text("answer-ma-roots", "Your roots of det Θ(z)", placeholder=_ROOTS_HINT)
    if text.strip():
        mark(lambda: results.marked_roots(model, text, of_ma=True))


def ask_mean() -> None:
    text = settings.kept_text(
        "answer-mean", "Your mean μ", placeholder="One number for each series"
    )
    if text.strip():
        mark(lambda: results.marked_mean(model, text))


QUESTIONS = {
    "gamma": ("Autocovariances", ask_gamma),
    "roots": ("Roots", ask_roots),
    "ma_roots": ("MA roots", ask_ma_roots),
    "mean": ("Mean", ask_mean),
}

with st.container():
    if state.exercise is not None:
        display.show(marks.exercise_prompt(state.exercise))
statement.echo(model)
question = settings.switch(
    "answer", "What to check", {k: title for k, (title, _) in QUESTIONS.items()}
)
st.caption(
    "Each entry is marked at the precision that you type: a decimal stands for anything that "
    "rounds to it, and a fraction must be exact. Press Ctrl+Enter, or leave the box, to have it "
    "marked."
)
QUESTIONS[question][1]()
