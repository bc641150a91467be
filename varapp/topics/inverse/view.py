"""The covariance of a stretch of the series, its banded inverse, and the likelihood."""

import streamlit as st

from varapp.session import limits
from varapp.session.state import Current
from varapp.topics.inverse import derivation
from varapp.topics.inverse.figures import off_diagonal_decay
from varapp.topics.inverse.jobs import invert_covariance, time_likelihoods
from varapp.topics.stationarity.cancel_view import smaller_model
from varapp.topics.stationarity.jobs import stationary_model
from varapp.topics.stationarity.verdict_view import explain_absence
from varapp.ui import display, settings
from varapp.ui.figures.description import HeatMaps
from varapp.ui.typesetting.blocks import Heading, Prose
from varlib import VARMA


def show(current: Current) -> None:
    typed = current.model
    if stationary_model(typed):
        _invert(smaller_model(typed), typed)
    else:
        explain_absence(typed, "The formula needs a stationary covariance matrix to invert")


def _invert(model: VARMA, typed: VARMA) -> None:
    headline = st.container()
    controls, picture = display.toolbar_and_picture()
    display.echo_model(typed)
    with controls:
        tip = f"Up to the limit of n·m ≤ {limits.MAX_HEAT_MAP_ROWS}."
        most = limits.MAX_HEAT_MAP_ROWS // model.m
        n = settings.integer("n", "Periods n", 1, most, max(8, 2 * model.p + 2), help=tip)
        st.markdown(
            r"$G_n$ is the covariance of $x_1, \ldots, x_n$ stacked. Blank cells are exactly zero."
        )
    inversion = invert_covariance(model, n)
    with headline:
        display.show([derivation.headline(model, n, inversion)])
    for column, (title, matrix) in zip(
        picture.columns(2),
        {"Covariance Gₙ": inversion.covariance, "Its inverse": inversion.inverse}.items(),
        strict=True,
    ):
        with column:
            figure = HeatMaps({title: matrix}, block=model.m)
            what = "covariance matrix" if matrix is inversion.covariance else "inverse covariance"
            display.figure(figure, f"Heat map of the {what}. Each pair of periods has a block")

    if inversion.is_by_formula:
        display.show([Heading("Wilson's formula"), *derivation.formula(model, inversion)])
        display.on_demand("M and N", lambda: derivation.wilson_matrices(model, n))
        if model.p:
            display.on_demand("The backward model", lambda: derivation.backward(model))
            display.on_demand("The corner that N corrects", lambda: derivation.corner(model, n))
    elif model.has_ma_part:
        kind, unit = ("an AR", "steps") if model.m == 1 else ("a VAR", "blocks")
        display.show([Prose(f"For {kind} this curve would drop to zero after $p$ {unit}.")])
        decay = off_diagonal_decay(inversion.inverse, model.m)
        display.figure(decay, "The size of the inverse's blocks by distance from the diagonal")

    display.show([Heading("What it is for: the likelihood"), *derivation.likelihood_intro(model)])
    with display.toolbar():
        length = settings.integer("length", "Simulated length", 2, limits.MAX_LENGTH, 200, step=100)
        seed = settings.integer("seed", "Seed", 0, 10**9, 1)
    display.show(derivation.likelihood(model, *time_likelihoods(model, length, seed)))
