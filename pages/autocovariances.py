"""Γ(h) by every method, against the true value."""

from functools import partial

import streamlit as st

from varapp.session import limits, results
from varapp.session.options import Presentation
from varapp.shell import frame
from varapp.topics.autocovariances import derivation as working
from varapp.topics.autocovariances import nonstationary as no_autocovariances
from varapp.topics.autocovariances.figures import errors, overlay, side_by_side
from varapp.ui import display, settings, spreadsheet
from varapp.ui import model_echo as statement
from varapp.ui import shared_settings as choices
from varapp.ui.figures.time_series import over_time
from varapp.ui.typesetting.blocks import Heading

model = frame.current().model


def compare() -> None:
    headline = st.container()
    controls, picture = display.stage()
    with controls:
        views = {"panels": "Side by side", "overlay": "Overlaid"}
        # A link that leaves this out means the grid, so it is always written.
        is_grid = settings.switch("view", "Methods", views, is_always_linked=True) == "overlay"
        scales = {"covariance": "Covariance", "correlation": "Correlation"}
        is_correlation = settings.switch("scale", "Scale", scales) != "covariance"
        lags = settings.integer("lags", "Lags", 1, limits.MAX_LAGS, 12, width=130)
        series = choices.series(model.names) if is_grid else []
        entry = (0, 0) if is_grid else choices.entry(model.names)
    with (explanation := display.toolbar()):
        view = Presentation(is_correlation, choices.uses_lead())
    statement.echo(model)
    comparison = results.comparison(model, lags)
    with headline:
        display.show([working.headline(comparison)])
    with picture:
        if is_grid:
            figure = overlay(comparison, model.names, series, view)
            display.panels(figure, "Autocovariances of each pair of series by lag, by every method")
            note = "Where the methods agree, their marks nest. Click one in the legend to hide it."
        else:
            figure = side_by_side(comparison, entry, view)
            display.panels(figure, "The chosen autocovariance by lag, in one panel for each method")
            note = "All panels share their axes. Digits are counted over all entries and lags."
    if view.is_correlation and not comparison.reference[0].diagonal().all():
        note += " A series whose variance is zero, or rounds to it, has empty panels."
    meaning = (
        r"Entry $(i, j)$ of $\Gamma(h)$ is how series $i$ moves with series $j$, $h$ periods apart."
    )
    explanation.caption(f"{meaning} {note}", width=600)
    display.show([Heading("How close each method gets")])
    display.chart(errors(comparison), "Each method's error by lag, on a log scale")
    display.show(working.scores(comparison))

    display.show([Heading("The matrices")])
    with display.toolbar():
        fractions = choices.uses_fractions()
        first = settings.integer("from", "From lag", 0, lags, 0, width=130)
        table_file = partial(spreadsheet.as_csv, comparison, model.names, view)
        st.download_button(
            "Download CSV", table_file, "autocovariances.csv", "text/csv", on_click="ignore"
        )
    shown = range(first, min(lags, first + (3 if model.m <= 2 else 1)) + 1)
    display.show(working.matrices(model, comparison.reference, view, shown, fractions))


def explain_absence() -> None:
    statement.verdict(model)
    plot, words = st.columns(2)
    statement.echo(model)
    with words:
        display.show(no_autocovariances.reason(model))
    with plot:
        series = choices.series(model.names)
        variances = results.variance_from_zero(model, 40)
        figure = over_time(variances, model.names, series, "Variance", height=300)
        display.chart(figure, "The variance of each series over time, from a zero start")
    display.show([Heading("If you solved the equations blindly"), *no_autocovariances.blind(model)])


if results.stationarity(model).value.is_stationary:
    compare()
else:
    explain_absence()
