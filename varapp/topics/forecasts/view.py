"""Forecasts with their bands, Granger causality, and each series' univariate ARMA."""

from functools import partial

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from varapp.session import last_values, limits, result_options
from varapp.session.last_values import History
from varapp.session.state import Current
from varapp.topics.forecasts import causality, derivation, last_values_view, univariate
from varapp.topics.forecasts.figures import (
    causality_graph,
    fan_charts,
    fan_outlines,
    univariate_errors,
)
from varapp.topics.forecasts.jobs import (
    forecast,
    forecast_limit,
    granger_links,
    pinned_forecast,
    standard_errors,
    univariate_standard_errors,
)
from varapp.topics.forecasts.tables import forecasts_csv, table
from varapp.topics.responses import ghost_view
from varapp.topics.stationarity.cancel_view import smaller_model
from varapp.topics.stationarity.jobs import cancellation
from varapp.ui import components, display, settings, shared_settings, tables
from varapp.ui.figures.description import Figure
from varapp.ui.figures.style import drawable
from varapp.ui.streamlit_state import session
from varapp.ui.typesetting.blocks import Heading, Prose
from varapp.ui.typesetting.markdown import escaped
from varlib import VARMA, VarlibError
from varlib.dynamics import first_overflow

LEVELS = {level: f"{level}%" for level in result_options.LEVELS}


def show(current: Current) -> None:
    note = st.container()
    controls, picture = display.toolbar_and_picture()
    with controls:
        view = settings.switch("part", "Show", {name: title for name, (title, _) in VIEWS.items()})
    with note:
        model = smaller_model(current.model, keeps_trend=view != "causality")
    VIEWS[view][1](current, model, controls, picture)


def _steps_ahead(controls: DeltaGenerator) -> int:
    with controls:
        usual = result_options.STEPS
        return settings.integer("steps", "Steps ahead", 1, limits.MAX_LAGS, usual, width=130)


def _chosen_series(model: VARMA, controls: DeltaGenerator) -> list[int]:
    with controls:
        return shared_settings.series(model.names)


def _show_forecasts(
    current: Current, model: VARMA, controls: DeltaGenerator, picture: DeltaGenerator
) -> None:
    steps = _steps_ahead(controls)
    with controls:
        level = int(settings.menu("level", "Band", LEVELS, width=100)) / 100
    series = _chosen_series(model, controls)
    with picture:
        display.show(derivation.long_horizon_summary(model))
        chart, box = st.columns([2.9, 1])
    with box:
        values = last_values_view.ask(current, 270)
    display.echo_model(current.model)
    if values is None:
        chart.info("The forecasts come back once the last values can be read.")
        return
    with chart:
        try:
            found, cautions = forecast(model, values, steps)
        except VarlibError as error:
            display.show_escaped(st.error, str(error))
            return
        for caution in cautions:
            display.show_escaped(st.warning, str(caution))
        if not cautions and first_overflow(drawable(np.hstack(found.interval()))):
            st.warning("The later forecasts are too large to draw.")
        past, limit = np.array(values, dtype=float), forecast_limit(model)
        figure = fan_charts(past, found, level, limit, model.names, series)
        ghost = partial(_pinned_fans, model, values, steps, level, series)
        description = "Fan charts: the last values, the forecasts and their bands"
        ghost_view.show(figure, description, model, ghost)
        if _drops_unit_root(current.model):
            st.caption(
                "Before cancelling, a root on the circle would carry part of the last values on "
                "for ever. These forecasts are for the smaller model, which does not."
            )
        if found.takes_earlier_shocks_as_zero:
            st.caption("The model is not stationary, so the earliest shocks are taken as zero.")
    make_file = partial(forecasts_csv, model.names, found, level)
    tables.show(table(model.names, found, level, series), "forecasts.csv", make_file)
    display.show_or_fold(
        model,
        "The forecasts and their errors, step by step",
        partial(derivation.derivation, model, values),
    )


def _drops_unit_root(model: VARMA) -> bool:
    found = cancellation(model)
    if found is None or found.level == "trend":
        return False
    return any(root.position == "on" for root in found.determinant.roots)


def _pinned_fans(
    model: VARMA, values: History, steps: int, level: float, series: list[int], pinned: VARMA
) -> tuple[Figure, str]:
    history = last_values.of_pinned_fit(session(), model) or values
    found, cautions = pinned_forecast(pinned, history, steps)
    said = ["The pinned model starts from the same last values."]
    if history[-len(values) :] != values:
        said = ["The pinned fit starts from the end of its own sample, which is its step 0."]
    said.append("Dots outline its band.")
    said += ["Its earliest shocks are taken as zero."] * found.takes_earlier_shocks_as_zero
    said += map(str, cautions[:1])
    past, beside = (np.array(x, dtype=float) for x in (history, values))
    return fan_outlines(past, beside, found, level, model.names, series), " ".join(said)


def _show_causality(
    current: Current, model: VARMA, controls: DeltaGenerator, picture: DeltaGenerator
) -> None:
    if model.m == 1:
        picture.info("Granger causality is about one series helping another. Add a second series.")
        display.echo_model(current.model)
        return
    series = _chosen_series(model, controls)
    with picture:
        try:
            links = granger_links(model)
        except VarlibError as error:
            display.show_escaped(st.warning, str(error))
            links = None
        diagram, verdicts = (st.container(),) * 2 if links is None else st.columns([1, 1.3])
    if links is not None:
        figure = causality_graph(links, model.are_correlated, model.names, series)
        description = "Granger causality. Arrows run from a series to those it helps to forecast"
        with diagram:
            components.draw("network", description=description, **figure)
    with verdicts:
        if len(series) > 1:
            display.show([] if links is None else causality.granger(model, series))
            display.show(causality.instantaneous(model, series))
    display.echo_model(current.model)
    if links is not None:
        display.show(causality.derivation(model))
        if model.m > 2:
            _ask_about_groups(model)


def _ask_about_groups(model: VARMA) -> None:
    display.show([Heading("One group and another")])
    options = shared_settings.numbered(model.names)
    with display.toolbar():
        causes = settings.multiselect("causes", "Do these", options, ["1"], model.m, width=320)
        rest = {key: name for key, name in options.items() if key not in causes}
        effects = settings.multiselect(
            "effects", "Granger-cause these?", rest, list(rest), model.m, width=320
        )
    if causes and effects:
        groups = (tuple(int(key) - 1 for key in group) for group in (causes, effects))
        display.show(causality.between_groups(model, *groups))
    else:
        display.show([Prose("Choose at least one series for each group.", "aside")])


def _show_univariate(
    current: Current, model: VARMA, controls: DeltaGenerator, picture: DeltaGenerator
) -> None:
    steps = max(_steps_ahead(controls), 2)
    with controls:
        series = list(range(model.m)) if model.m <= 4 else [shared_settings.one_series(model.names)]
    with picture:
        display.show(univariate.table(model, series))
        own = {i: univariate_standard_errors(model, i, steps) for i in series}
        together = standard_errors(model, steps) if univariate.is_comparable(model) else None
        figure = univariate_errors(own, together, model.names)

        def ghost(pinned: VARMA) -> tuple[Figure, str]:
            errors = {i: univariate_standard_errors(pinned, i, steps) for i in series}
            remark = "The pinned model's errors are from each series' own past." * (model.m > 1)
            return univariate_errors(errors, None, model.names), remark

        description = "Each series' forecast error by step, alone and with the others"
        ghost_view.show(figure, description, model, ghost)
        for i in series:
            display.show(univariate.equation(model, i))
    display.show([Heading("From the whole model")])
    display.echo_model(current.model)
    for i in series:
        label = f"The working for {escaped(model.names[i])}"
        display.on_demand(label, partial(univariate.derivation, model, i))


VIEWS = {
    "forecasts": ("Forecasts", _show_forecasts),
    "causality": ("Granger causality", _show_causality),
    "alone": ("Each series alone", _show_univariate),
}
