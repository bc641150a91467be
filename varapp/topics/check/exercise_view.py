"""A box for each part of an exercise, set up for that part whatever the page's settings are."""

from collections.abc import Iterator
from functools import partial

import streamlit as st

from varapp.jobs.decorator import job
from varapp.session.origins import FromExercise
from varapp.session.state import Current
from varapp.topics.check import jobs
from varapp.topics.check.answer_view import (
    PART,
    RESPONSES_HINT,
    TWO_STEPS_HINT,
    ask,
    ask_choice,
    typed_answer,
)
from varapp.topics.cointegration.jobs import cointegration
from varapp.topics.stationarity import factors
from varapp.topics.stationarity.jobs import stationarity
from varapp.topics.stationarity.verdict import AR
from varlib import VARMA, practice
from varlib.practice import exercise_history


def ask_all(exercise: FromExercise, current: Current) -> bool:
    """Whether every part is right."""
    model = current.model
    with st.grid(2, min_column_width=300):
        if exercise.topic == "forecasts":
            return all([*_forecasts(model, exercise.number)])
        return all([*(_roots if exercise.topic == "roots" else _cointegration)(model)])


def _roots(model: VARMA) -> Iterator[bool]:
    is_stationary = stationarity(model).value.is_stationary
    hint = "A product, such as (1 - 0.3z)(1 + 0.7z)"
    yield ask(
        f"{PART}determinant",
        "Your det Φ(z), factored",
        partial(job(practice.check_determinant), model),
        hint,
        partial(factors.determinant, model, AR, "decimals"),
    )
    yield ask(
        f"{PART}roots",
        "Your roots of det Φ(z)",
        partial(job(practice.check_roots), model),
        "A list",
    )
    yield ask_choice(
        "stationary", "Is it stationary?", ["Yes", "No"], lambda: "Yes" if is_stationary else "No"
    )
    # These are asked even if the model is not stationary, so as not to give that away.
    for name, label, check in (
        (f"{PART}mean", "Your mean μ", partial(job(practice.check_mean), model)),
        (f"{PART}gamma0", "Your Γ(0)", partial(jobs.check_gamma, model, 0, False)),
    ):
        is_right = ask(name, label, check, "Leave it empty if the model is not stationary")
        yield is_right or not (is_stationary or typed_answer(name).strip())


def _forecasts(model: VARMA, number: int) -> Iterator[bool]:
    history, order = tuple(map(tuple, exercise_history(number))), tuple(range(model.m))
    hint = TWO_STEPS_HINT
    ahead = partial(jobs.check_forecasts, model, history)
    yield ask(f"{PART}forecasts2", "Your forecasts for T + 2", lambda x: ahead(x, 2, True), hint)
    yield ask(f"{PART}psi1", "Your Ψ₁", partial(jobs.check_responses, model, 1, "unit", ()))
    yield ask(f"{PART}mse2", "Your MSE(2)", lambda x: jobs.check_mse(model, None, x, 2))
    for lag in (0, 1):
        check = partial(jobs.check_responses, model, lag, "orthogonal", order)
        yield ask(f"{PART}responses{lag}", f"Your responses at lag {lag}", check, RESPONSES_HINT)


def _cointegration(model: VARMA) -> Iterator[bool]:
    yield ask(f"{PART}pi", "Your Π", partial(job(practice.check_pi), model))
    if model.p > 1:
        yield ask(
            f"{PART}short", "Your Γ₁, of Δx(t−1)", partial(job(practice.check_short_run), model)
        )
    ranks = list(map(str, range(model.m + 1)))
    yield ask_choice(
        "rank", "The rank of Π", ranks, lambda: str(cointegration(model, None).value.rank)
    )
    yield from ask_alpha_and_beta(model, PART)


def ask_alpha_and_beta(model: VARMA, prefix: str = "") -> Iterator[bool]:
    yield ask(
        f"{prefix}beta", "Your β", partial(job(practice.check_beta), model), "Any multiple is right"
    )
    hint = "For your β, or else for β = (1, …)"
    beta = typed_answer(f"{prefix}beta").replace("≈", "=")
    yield ask(f"{prefix}alpha", "Your α", lambda x: job(practice.check_alpha)(model, x, beta), hint)
