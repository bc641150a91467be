"""The user's own numbers, marked, with the slip that would explain wrong ones."""

from collections.abc import Callable

import streamlit as st

from varapp import shell
from varapp.components import choices, display, history, settings, statement
from varapp.state import limits, marked, session
from varapp.typesetting import Prose
from varapp.working import marks, roots
from varlib import NotStationaryError
from varlib.model import subscript
from varlib.practice import Marking

_ROOTS_HINT = "A list, with pairs as a ± bi, or a program's table of roots"

current, state = shell.current(), session()
model, topic = current.model, state.exercise.topic if state.exercise else "roots"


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
        mark(lambda: marked.gamma(model, tuple(answers.items()), is_lead))


def ask_roots() -> None:
    text = settings.kept_text("answer-roots", "Your roots of det Φ(z)", placeholder=_ROOTS_HINT)
    if text.strip():
        mark(lambda: marked.roots(model, text))


def ask_ma_roots() -> None:
    if not model.q:
        st.info("This model has no MA part, so det Θ(z) is 1 and has no roots.")
        return
    text = settings.kept_text("answer-ma-roots", "Your roots of det Θ(z)", placeholder=_ROOTS_HINT)
    if text.strip():
        mark(lambda: marked.roots(model, text, of_ma=True))


def ask_mean() -> None:
    text = settings.kept_text(
        "answer-mean", "Your mean μ", placeholder="One number for each series"
    )
    if text.strip():
        mark(lambda: marked.mean(model, text))


def answer(name: str, label: str, hint: str = "Type rows, or paste") -> str:
    text = settings.kept_text(f"answer-{name}", label, placeholder=hint)
    return text if text.strip() else ""


def ask_forecasts() -> None:
    box, answers = st.columns([1, 2.4])
    with box:
        values = history.ask(current, 200)
    with answers:
        step = settings.integer("step", "From step", 1, limits.MAX_LAGS, 1)
        hint = "A row for each step, with a number for each series"
        if (text := answer("forecasts", "Your forecasts", hint)) and values:
            mark(lambda: marked.forecasts(model, values, text, step))


def ask_mse() -> None:
    values, is_conditioned = None, model.has_ma_part
    box, answers = st.columns([1, 2.4]) if is_conditioned else (None, st.container())
    if box is not None:
        with box:
            values = history.ask(current, 200)
    with answers:
        step = settings.integer("ahead", "Steps ahead", 1, limits.MAX_LAGS, 2)
        if text := answer(f"mse{step}", f"Your MSE({step})"):
            mark(lambda: marked.mse(model, values, text, step))
        if is_conditioned:
            st.caption(
                "The true values listed are for known past shocks: V(h) on Forecasts. The larger "
                "MSE that the last values leave is right too."
            )


def ask_psi() -> None:
    lag = settings.integer("lag", "Lag", 0, limits.MAX_LAGS, 1)
    if text := answer(f"psi{lag}", f"Your Ψ{subscript(lag)}"):
        mark(lambda: marked.responses(model, lag, text, "unit", ()))


def ask_responses() -> None:
    with display.toolbar():
        lag = settings.integer("lag", "Lag", 0, limits.MAX_LAGS, 1)
        kind = choices.kind_of_shock("orthogonal")
        order = () if kind == "generalised" else choices.cholesky_order(model.names)
    if topic == "forecasts" and (kind, order) != ("orthogonal", tuple(range(model.m))):
        st.warning("The exercise asks for orthogonal shocks, in the model's own order.")
    hint = "A row for each series and a column for each shock, in the model's own order"
    if text := answer(f"responses{lag}", f"Your responses at lag {lag}", hint):
        mark(lambda: marked.responses(model, lag, text, kind, order))


def ask_cointegration() -> None:
    with st.grid(3, min_column_width=220):
        beta = answer("beta", "Your β", "Any multiple is right")
        pi = answer("pi", "Your Π")
        alpha = answer("alpha", "Your α", "For your β, or else for β = (1, …)")
    if beta:
        mark(lambda: marked.beta(model, beta))
    if pi:
        mark(lambda: marked.pi(model, pi))
    if alpha:
        mark(lambda: marked.alpha(model, alpha, beta))


QUESTIONS = {
    "gamma": ("Autocovariances", ask_gamma),
    "roots": ("Roots", ask_roots),
    "ma_roots": ("MA roots", ask_ma_roots),
    "mean": ("Mean", ask_mean),
    "forecasts": ("Forecasts", ask_forecasts),
    "mse": ("MSE", ask_mse),
    "psi": ("Ψ weights", ask_psi),
    "responses": ("Responses", ask_responses),
    "cointegration": ("Cointegration, β", ask_cointegration),
}

with st.container():
    if state.exercise:
        display.show(marks.exercise_prompt(state.exercise.number, topic))
statement.echo(model)
question = settings.switch(
    "answer",
    "What to check",
    {k: title for k, (title, _) in QUESTIONS.items()},
    default="gamma" if topic == "roots" else topic,
)
st.caption(
    "Each entry is marked at the precision that you type: a decimal stands for anything that "
    "rounds to it, and a fraction must be exact. Press Ctrl+Enter, or leave the box, to have it "
    "marked."
)
QUESTIONS[question][1]()
