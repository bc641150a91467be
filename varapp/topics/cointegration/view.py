"""Which kind of system the model is, its simulated path, and its error-correction form."""

import numpy as np
import streamlit as st

from varapp.jobs.decorator import job
from varapp.session import parsing
from varapp.session.state import Current
from varapp.topics.cointegration import derivation
from varapp.topics.cointegration.figures import (
    levels_and_combinations,
    levels_and_differences,
    levels_only,
    phase_with_attractor,
)
from varapp.topics.cointegration.jobs import cointegration
from varapp.topics.responses.jobs import simulate_path
from varapp.topics.stationarity.cancel_view import smaller_model
from varapp.ui import display, settings, shared_settings
from varapp.ui.streamlit_state import session
from varapp.ui.typesetting import model as model_latex
from varlib import VARMA, formats
from varlib.algebra import Array
from varlib.roots import Cointegration


def show(current: Current) -> None:
    model = smaller_model(current.model, keeps_trend=True)
    headline, offer = st.container(), st.container()
    picture, controls = st.container(), display.toolbar()
    with controls:
        normalise_on = None
        if 0 < cointegration(model, None).value.rank < model.m:
            options = shared_settings.numbered(model.names)
            first = str(cointegration(model, None).value.pivot_series[0] + 1)
            chosen = settings.menu("normalise", "Normalise β on", options, first, width=200)
            normalise_on = int(chosen) - 1
        n, seed = shared_settings.length_and_seed()
        series = shared_settings.series(model.names)
    found = cointegration(model, normalise_on).value
    with headline:
        display.show(
            [*derivation.verdict(model, normalise_on), *derivation.integration_summary(model)]
        )
    with offer:
        _offer_unit_roots(current)
    with picture:
        path = display.warn_of_overflow(simulate_path(model, n, seed), "path is")
        _draw(model, found, path, series)
    display.echo_model(current.model)
    display.show(
        [
            *derivation.integration_orders(model),
            *derivation.error_correction(model, normalise_on),
            *derivation.long_run(model, normalise_on),
        ]
    )


def _offer_unit_roots(current: Current) -> None:
    model = current.model
    nearby = job(formats.with_exact_unit_roots)(current.draft, model) if session().current else None
    if nearby is None:
        return
    other = parsing.model(nearby)
    words, actions = st.container(border=True).columns([1.7, 1], vertical_alignment="center")
    with words:
        display.show(derivation.nearby_unit_roots(model, other))
    with actions, display.toolbar():
        with st.popover("See it"):
            display.show(model_latex.preview(other.expressions, other.names))
        if st.button("Use that model", type="primary", key=f"exact-{hash(nearby):x}"):
            session().revise(nearby)
            st.rerun()


def _draw(model: VARMA, found: Cointegration, path: Array, series: list[int]) -> None:
    parts, names = found.long_run, model.names
    if found.case == "cointegrated" and parts:
        steady = np.array(parts.stationary_combinations, dtype=float)
        has_levels = steady.shape[1] == found.rank
        levels = np.array(parts.levels, dtype=float) if has_levels else None
        slopes = np.array(parts.slopes, dtype=float)
        has_line = model.m == 2 and not slopes.any()
        timeline, plane = st.columns([1.6, 1]) if has_line else (st.container(), None)
        with timeline:
            figure = levels_and_combinations(path, names, series, steady, levels, slopes)
            display.figure(figure, "The series wander, above the combination that stays put")
        if plane is not None:
            with plane:
                level = 0 if levels is None else levels[0]
                figure = phase_with_attractor(path, names, steady[:, 0], level)
                display.figure(figure, "One series against the other, around their attractor line")
    elif found.case in ("unrelated", "I(2)"):
        drifts = parts.drift if parts else [0] * model.m
        orders = [
            order or int(drift != 0) for order, drift in zip(found.orders, drifts, strict=True)
        ]
        figure = levels_and_differences(path, names, series, orders)
        display.figure(figure, "The series wander, above their differences, which stay put")
    else:
        display.figure(levels_only(path, names, series), "A simulated path")
