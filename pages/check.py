"""The user's own numbers, marked, with the slip that would explain wrong ones."""

from functools import partial

import streamlit as st

from varapp.jobs.decorator import job
from varapp.session import limits
from varapp.shell import frame
from varapp.topics.check import answer_view, exercise_view, feedback, jobs
from varapp.topics.forecasts import last_values_view
from varapp.ui import display, model_echo, settings, shared_settings
from varapp.ui.streamlit_state import session
from varlib import VarlibError, practice
from varlib.model import subscript
from varlib.practice import Marking

current, state = frame.current(), session()
model, exercise = current.model, state.exercise
ask = answer_view.ask


def ask_gamma() -> bool:
    with display.toolbar():
        is_lead = shared_settings.uses_lead()
        lags = [*range(limits.MAX_LAGS + 1), *range(-1, -limits.MAX_LAGS - 1, -1)]
        chosen = settings.several("at", "Lags", {str(h): str(h) for h in lags}, ["0", "1"], 6)
    with st.grid(2, min_column_width=300):
        are_right = [
            ask(f"gamma{h}", f"Your Γ({h})", partial(jobs.gamma, model, int(h), is_lead))
            for h in chosen
        ]
    return any(are_right)


def ask_roots() -> bool:
    return ask(
        "roots",
        "Your roots of det Φ(z)",
        partial(job(practice.check_roots), model),
        answer_view.ROOTS_HINT,
    )


def ask_ma_roots() -> bool:
    if not model.q:
        st.info("This model has no MA part, so det Θ(z) is 1 and has no roots.")
        return False
    label = "Your roots of det Θ(z)"
    return ask(
        "ma-roots",
        label,
        lambda x: job(practice.check_roots)(model, x, True),
        answer_view.ROOTS_HINT,
    )


def ask_mean() -> bool:
    return ask(
        "mean",
        "Your mean μ",
        partial(job(practice.check_mean), model),
        "One number for each series",
    )


def ask_forecasts() -> bool:
    box, place = st.columns([1, 2.4])
    with box:
        values = last_values_view.ask(current, 200)

    def check(text: str) -> Marking:
        if not values:
            raise VarlibError("Correct the last values, and the forecasts will be marked.")
        return jobs.forecasts(model, values, text, step)

    with place:
        step = settings.integer("step", "From step", 1, limits.MAX_LAGS, 1)
        hint = "A row for each step, with a number for each series"
        return ask("forecasts", "Your forecasts", check, hint)


def ask_mse() -> bool:
    values, is_conditioned = None, model.has_ma_part
    box, place = st.columns([1, 2.4]) if is_conditioned else (None, st.container())
    if box is not None:
        with box:
            values = last_values_view.ask(current, 200)
    with place:
        step = settings.integer("ahead", "Steps ahead", 1, limits.MAX_LAGS, 2)
        is_right = ask(
            f"mse{step}", f"Your MSE({step})", lambda x: jobs.mse(model, values, x, step)
        )
        if is_conditioned:
            st.caption(
                "The true values listed are for known past shocks: V(h) on Forecasts. The larger "
                "MSE that the last values leave is right too."
            )
    return is_right


def ask_psi() -> bool:
    lag = settings.integer("lag", "Lag", 0, limits.MAX_LAGS, 1)
    label = f"Your Ψ{subscript(lag)}"
    return ask(f"psi{lag}", label, partial(jobs.responses, model, lag, "unit", ()))


def ask_responses() -> bool:
    with display.toolbar():
        lag = settings.integer("lag", "Lag", 0, limits.MAX_LAGS, 1)
        kind = shared_settings.kind_of_shock("orthogonal")
        order = () if kind == "generalised" else shared_settings.cholesky_order(model.names)
    is_asked = exercise and exercise.topic == "forecasts"
    if is_asked and (kind, order) != ("orthogonal", tuple(range(model.m))):
        st.warning("The exercise asks for orthogonal shocks, in the model's own order.")
    check = partial(jobs.responses, model, lag, kind, order)
    return ask(f"responses{lag}", f"Your responses at lag {lag}", check, answer_view.RESPONSES_HINT)


def ask_cointegration() -> bool:
    with st.grid(2, min_column_width=300):
        are_right = [*exercise_view.ask_alpha_and_beta(model)]
        return ask("pi", "Your Π", partial(job(practice.check_pi), model)) or any(are_right)


QUESTIONS = {
    "gamma": ("Autocovariances", ask_gamma),
    "roots": ("Roots", ask_roots),
    "ma_roots": ("MA roots", ask_ma_roots),
    "mean": ("Mean", ask_mean),
    "forecasts": ("Forecasts", ask_forecasts),
    "mse": ("MSE", ask_mse),
    "psi": ("Ψ weights", ask_psi),
    "responses": ("Responses", ask_responses),
    "cointegration": ("Cointegration", ask_cointegration),
}
if exercise:
    QUESTIONS = {
        "exercise": ("Exercise", partial(exercise_view.ask_all, model, exercise))
    } | QUESTIONS

prompt = st.container()
model_echo.echo(model)
question = settings.switch(
    "answer", "What to check", {name: title for name, (title, _) in QUESTIONS.items()}
)
with st.container():
    is_solved = QUESTIONS[question][1]()
if exercise:
    # A link can set the topic's own question in place of the whole exercise.
    if is_solved and question in ("exercise", exercise.topic):
        state.reveal()
    with prompt:
        display.show(feedback.exercise_prompt(exercise.number, exercise.topic, state.is_hidden))
    if is_solved and question == "exercise":
        st.success("**Every part is right.** The other pages now show the working.")
    elif state.is_hidden:
        st.button("Reveal the results", on_click=state.widgets.on_click(state.reveal))
st.caption(
    "A decimal stands for anything that rounds to it, but a fraction or a single digit must be "
    "exact. Press Ctrl+Enter, or leave the box, to have it marked."
)
