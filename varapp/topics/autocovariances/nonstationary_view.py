"""What Autocovariances shows for a model that is not stationary."""

import streamlit as st

from varapp.jobs.decorator import job
from varapp.topics.autocovariances.nonstationary import formal_solution, why_none_exist
from varapp.topics.stationarity.jobs import without_common_factor
from varapp.topics.stationarity.verdict_view import show_verdict
from varapp.ui import display, shared_settings
from varapp.ui.figures.time_series import time_plot
from varapp.ui.typesetting.blocks import Heading
from varlib import VARMA, dynamics


def show(model: VARMA) -> None:
    show_verdict(model)
    plot, words = st.columns(2)
    display.echo_model(model)
    with words:
        display.show(why_none_exist(model))
    with plot:
        series = shared_settings.series(model.names)
        variances = job(dynamics.variance_from_zero)(without_common_factor(model), 40)
        figure = time_plot(variances, model.names, series, "Variance", height=300)
        display.figure(figure, "The variance of each series over time, from a zero start")
    display.show([Heading("If you solved the equations blindly"), *formal_solution(model)])
