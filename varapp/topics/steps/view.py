"""One method, followed with the user's numbers."""

import numpy as np
import streamlit as st

from varapp.jobs.decorator import job
from varapp.session.state import Current
from varapp.topics.autocovariances.jobs import reference_gamma
from varapp.topics.stationarity.verdict_view import explain_absence, stationary_form
from varapp.topics.steps import derivation
from varapp.topics.steps.derivation import errors_by_size
from varapp.topics.steps.figures import convergence, spectral_density, truncated_gamma
from varapp.ui import display, settings, shared_settings
from varapp.ui.typesetting.notation import Notation
from varlib import VARMA
from varlib.methods import METHOD_REGISTRY, run_method

SIZES = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 256, 512, 1024, 2048, 4096)
LAGS = 12


def show(current: Current) -> None:
    if model := stationary_form(current.model):
        _show_method(model, current.model)
    else:
        explain_absence(current.model, "Every method assumes a variance that stays the same")


def _explore_truncation(model: VARMA, method: str) -> int:
    size = settings.select_slider(
        "terms", f"Number of {METHOD_REGISTRY[method].size_unit}", SIZES, 8
    )
    errors = errors_by_size(model, LAGS, method, SIZES)
    working = job(run_method)(model, LAGS, method, size)
    left, right = st.columns(2)
    with left:
        figure = convergence(method, SIZES, errors, size)
        display.figure(figure, "The worst error as the number of terms or grid points grows")
    with right:
        plot = st.container()
        entry, truth = shared_settings.entry(model.names), reference_gamma(model, LAGS)
        with plot:
            figure = truncated_gamma(method, working.gamma, truth, entry)
            display.figure(figure, "The truncated sum against the true autocovariance, by lag")
    st.caption(
        Notation(model.m).text("S(h) is what the method gives for Γ(h) when it stops there.")
    )
    if method == "spectral":
        smooth = job(run_method)(model, 0, method, 512).density
        series = shared_settings.series(model.names)
        figure = spectral_density(smooth, working.density, working.frequencies, model.names, series)
        display.figure(figure, "The spectral density of each series, with the grid's points on it")
    return size


def _show_method(model: VARMA, typed: VARMA) -> None:
    titles = {name: method.title for name, method in METHOD_REGISTRY.items()}
    method = settings.switch("method", "Method", titles, label_visibility="collapsed")
    st.caption(Notation(model.m).text(METHOD_REGISTRY[method].description))
    plots = st.container()
    display.echo_model(typed)
    try:
        with plots:
            terms = (
                [_explore_truncation(model, method)] if METHOD_REGISTRY[method].is_truncated else []
            )
        display.show(derivation.derivation(model, method, *terms))
    except np.linalg.LinAlgError:
        st.error("This method's equations are singular once rounded to floats. Try another.")
