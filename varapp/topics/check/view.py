"""The user's own numbers, marked, with the common mistake that would explain wrong ones."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from varapp.jobs.decorator import job
from varapp.session import limits
from varapp.session.state import Current
from varapp.topics.check import answer_view, exercise_view, feedback, jobs
from varapp.topics.check.answer_view import ask
from varapp.topics.forecasts import last_values_view
from varapp.topics.stationarity.jobs import (
    stationarity,
    stationary_model,
    with_same_paths,
)
from varapp.ui import display, settings, shared_settings
from varapp.ui.streamlit_state import session
from varapp.ui.typesetting.notation import Notation
from varlib import VARMA, VarlibError, practice
from varlib.model import subscript
from varlib.practice import Marking


def show(current: Current) -> None:
    state = session()
    model, exercise, questions = current.model, state.exercise, QUESTIONS
    if exercise:
        ask_all = partial(exercise_view.ask_all, exercise)
        questions = {"exercise": ("Exercise", ask_all)} | QUESTIONS

    prompt, notation = st.container(), Notation(model.m)
    display.echo_model(model)
    question = settings.switch(
        "answer",
        "What to check",
        {name: notation.text(title) for name, (title, _) in questions.items()},
    )
    with st.container():
        is_solved = questions[question][1](current)
    if exercise:
        # A link can set the topic's own question in place of the whole exercise.
        if is_solved and question in ("exercise", exercise.topic):
            state.reveal()
        with prompt:
            display.show(
                feedback.exercise_prompt(exercise.number, exercise.topic, state.hides_results)
            )
        if is_solved and question == "exercise":
            st.success("**Every part is right.** The other pages now show the working.")
        elif state.hides_results:
            st.button("Reveal the results", on_click=state.widgets.on_click(state.reveal))
    if not exercise and _for_levels(model) != model:
        st.caption(
            "A factor cancels. Moments and forecasts are marked against the model that is left, "
            "and roots against the polynomials as typed."
        )
    st.caption(
        "A decimal stands for anything that rounds to it, but a fraction or a single digit must be "
        "exact. Press Ctrl+Enter, or leave the box, to have it marked."
    )


def _for_levels(model: VARMA) -> VARMA:
    """The model that Forecasts works on, or the typed one if its answers are the same.

    Mistakes are best diagnosed in the numbers that the user worked from.
    """
    return model if stationarity(model).value.is_stationary else with_same_paths(model)


def _ask_gamma(current: Current) -> bool:
    model = stationary_model(current.model) or current.model
    with display.toolbar():
        is_lead = shared_settings.uses_lead()
        lags = [*range(limits.MAX_LAGS + 1), *range(-1, -limits.MAX_LAGS - 1, -1)]
        chosen = settings.multiselect("at", "Lags", {str(h): str(h) for h in lags}, ["0", "1"], 6)
    with st.grid(2, min_column_width=300):
        are_right = [
            ask(f"gamma{h}", f"Your Γ({h})", partial(jobs.check_gamma, model, int(h), is_lead))
            for h in chosen
        ]
    return any(are_right)


def _ask_roots(current: Current) -> bool:
    check = partial(job(practice.check_roots), current.model)
    return ask("roots", "Your roots of det Φ(z)", check, answer_view.ROOTS_HINT)


def _ask_ma_roots(current: Current) -> bool:
    if not current.model.q:
        theta = Notation(current.model.m).plain_determinant("Theta")
        st.info(f"This model has no MA part, so {theta} is 1 and has no roots.")
        return False
    check = partial(job(practice.check_roots), current.model, of_ma=True)
    return ask("ma-roots", "Your roots of det Θ(z)", check, answer_view.ROOTS_HINT)


def _ask_mean(current: Current) -> bool:
    check = partial(job(practice.check_mean), _for_levels(current.model))
    return ask("mean", "Your mean μ", check, answer_view.MEAN_HINT)


def _ask_forecasts(current: Current) -> bool:
    model = _for_levels(current.model)
    box, place = st.columns([1, 2.4])
    with box:
        values = last_values_view.ask(current, 200)

    def check(text: str) -> Marking:
        if not values:
            raise VarlibError("Correct the last values, and the forecasts will be marked.")
        return jobs.check_forecasts(model, values, text, step)

    with place:
        step = settings.integer("step", "From step", 1, limits.MAX_LAGS, 1)
        return ask("forecasts", "Your forecasts", check, answer_view.FORECASTS_HINT)


def _ask_mse(current: Current) -> bool:
    model = _for_levels(current.model)
    values, is_conditioned = None, model.has_ma_part
    box, place = st.columns([1, 2.4]) if is_conditioned else (None, st.container())
    if box is not None:
        with box:
            values = last_values_view.ask(current, 200)
    with place:
        step = settings.integer("ahead", "Steps ahead", 1, limits.MAX_LAGS, 2)
        is_right = ask(
            f"mse{step}", f"Your MSE({step})", lambda x: jobs.check_mse(model, values, x, step)
        )
        if is_conditioned:
            st.caption(
                "The true values listed are for known past shocks: V(h) on Forecasts. The MSE "
                "given only the last values, which is larger, is right too."
            )
    return is_right


def _ask_psi(current: Current) -> bool:
    model = current.model
    lag = settings.integer("lag", "Lag", 0, limits.MAX_LAGS, 1)
    label = f"Your Ψ{subscript(lag)}"
    return ask(f"psi{lag}", label, partial(jobs.check_responses, model, lag, "unit", ()))


def _ask_responses(current: Current) -> bool:
    model = stationary_model(current.model) or current.model
    with display.toolbar():
        lag = settings.integer("lag", "Lag", 0, limits.MAX_LAGS, 1)
        kind = shared_settings.kind_of_shock("orthogonal")
        order = () if kind == "generalised" else shared_settings.cholesky_order(model.names)
    is_asked = (exercise := session().exercise) and exercise.topic == "forecasts"
    if is_asked and (kind, order) != ("orthogonal", tuple(range(model.m))):
        st.warning("The exercise asks for orthogonal shocks, in the model's own order.")
    check = partial(jobs.check_responses, model, lag, kind, order)
    return ask(f"responses{lag}", f"Your responses at lag {lag}", check, answer_view.RESPONSES_HINT)


def _ask_cointegration(current: Current) -> bool:
    model = current.model
    with st.grid(2, min_column_width=300):
        are_right = [*exercise_view.ask_alpha_and_beta(model)]
        return ask("pi", "Your Π", partial(job(practice.check_pi), model)) or any(are_right)


QUESTIONS: dict[str, tuple[str, Callable[[Current], bool]]] = {
    "gamma": ("Autocovariances", _ask_gamma),
    "roots": ("Roots", _ask_roots),
    "ma_roots": ("MA roots", _ask_ma_roots),
    "mean": ("Mean", _ask_mean),
    "forecasts": ("Forecasts", _ask_forecasts),
    "mse": ("MSE", _ask_mse),
    "psi": ("Ψ weights", _ask_psi),
    "responses": ("Responses", _ask_responses),
    "cointegration": ("Cointegration", _ask_cointegration),
}
