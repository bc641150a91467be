"""The covariance of a stretch of the series, its banded inverse, and the likelihood."""

import streamlit as st

from varapp.session import limits, results
from varapp.shell import frame
from varapp.topics.inverse import derivation as working
from varapp.ui import display, settings
from varapp.ui import model_echo as statement
from varapp.ui.figures.heatmaps import fading, heat_maps
from varapp.ui.typesetting.blocks import Heading, Prose

model = frame.current().model


def invert() -> None:
    headline = st.container()
    controls, picture = display.stage()
    statement.echo(model)
    with controls:
        tip = f"Up to the limit of n·m ≤ {limits.MAX_DRAWN}."
        most = limits.MAX_DRAWN // model.m
        n = settings.integer("n", "Periods n", 1, most, max(8, 2 * model.p + 2), help=tip)
        st.markdown(
            r"$G_n$ is the covariance of $x_1, \ldots, x_n$ stacked. Blank cells are exactly zero."
        )
    inversion = results.inversion(model, n)
    with headline:
        display.show([working.headline(model, n, inversion)])
    for column, (title, matrix) in zip(
        picture.columns(2),
        {"Covariance Gₙ": inversion.covariance, "Its inverse": inversion.inverse}.items(),
        strict=True,
    ):
        with column:
            figure = heat_maps({title: matrix}, block=model.m)
            display.chart(figure, f"{title}: a heat map with one block for each pair of periods")

    if inversion.is_by_formula:
        display.show([Heading("Wilson's formula"), *working.formula(inversion)])
        display.on_demand("M and N", lambda: working.m_and_n(model, n))
        if model.p:
            display.on_demand("The backward model", lambda: working.backward(model))
            display.on_demand("The corner that N corrects", lambda: working.corner(model, n))
    elif model.has_ma_part:
        display.show([Prose("For a VAR this curve would drop to zero after $p$ blocks.")])
        figure = fading(inversion.inverse, model.m)
        display.chart(figure, "The size of the inverse's blocks by distance from the diagonal")

    display.show([Heading("What it is for: the likelihood"), *working.LIKELIHOOD_INTRO])
    with display.toolbar():
        length = settings.integer("length", "Simulated length", 2, limits.MAX_LENGTH, 200, step=100)
        seed = settings.integer("seed", "Seed", 0, 10**9, 1)
    display.show(working.likelihood(model, *results.likelihoods(model, length, seed)))


if statement.requires_stationarity(
    model, "The formula needs a stationary covariance matrix to invert"
):
    invert()
