"""One method, followed with the user's numbers."""

import numpy as np
import streamlit as st

from varapp.session import results
from varapp.shell import frame
from varapp.topics.steps import derivation as steps
from varapp.topics.steps.figures import convergence, density, truncated
from varapp.ui import display, settings
from varapp.ui import model_echo as statement
from varapp.ui import shared_settings as choices
from varlib.methods import TABLE

SIZES = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 256, 512, 1024, 2048, 4096)
LAGS = 12

model = frame.current().model


def explore_truncation(method: str) -> int:
    size = settings.notch("terms", f"Number of {TABLE[method].size_counts}", SIZES, 8)
    errors = results.errors_by_size(model, LAGS, method, SIZES)
    working = results.truncated(model, LAGS, method, size)
    left, right = st.columns(2)
    with left:
        figure = convergence(method, SIZES, errors, size)
        display.chart(figure, "The worst error as the number of terms or grid points grows")
    with right:
        plot = st.container()
        entry, truth = choices.entry(model.names), results.reference(model, LAGS)
        with plot:
            figure = truncated(method, working.gamma, truth, entry)
            display.chart(figure, "The truncated sum against the true autocovariance, by lag")
    st.caption("S(h) is what the method gives for Γ(h) when it stops there.")
    if method == "spectral":
        smooth = results.truncated(model, 0, method, 512).density
        series = choices.series(model.names)
        figure = density(smooth, working.density, working.frequencies, model.names, series)
        display.chart(figure, "The spectral density of each series, with the grid's points on it")
    return size


def follow() -> None:
    titles = {name: method.title for name, method in TABLE.items()}
    method = settings.switch("method", "Method", titles, label_visibility="collapsed")
    st.caption(TABLE[method].description)
    plots = st.container()
    statement.echo(model)
    try:
        with plots:
            terms = [explore_truncation(method)] if TABLE[method].is_truncated else []
        display.show(steps.followed(model, method, *terms))
    except np.linalg.LinAlgError:
        st.error("This method's equations are singular once rounded to floats. Try another.")


if statement.requires_stationarity(model, "Every method assumes a variance that stays the same"):
    follow()
