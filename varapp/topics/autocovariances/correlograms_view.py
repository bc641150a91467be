"""The autocorrelations and the partial autocorrelations of a stationary model."""

from functools import partial

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from varapp.jobs.cost import cost_by_lags
from varapp.jobs.decorator import job
from varapp.session import limits
from varapp.session.result_options import GammaView
from varapp.topics.autocovariances import correlograms_text
from varapp.topics.autocovariances.correlograms import ACF, PACF, Correlogram, of_model, stems
from varapp.topics.autocovariances.pinned_view import Ghost, of_pin
from varapp.ui import display, settings, shared_settings, tables
from varapp.ui.figures.description import Curve
from varapp.ui.typesetting.blocks import Heading
from varlib import VARMA
from varlib.algebra import Array

_USUAL_LAGS = 12
_of_model = job(of_model, cost=cost_by_lags)


def show_acf(model: VARMA, controls: DeltaGenerator, picture: DeltaGenerator) -> None:
    _show(model, ACF, controls, picture)


def show_pacf(model: VARMA, controls: DeltaGenerator, picture: DeltaGenerator) -> None:
    _show(model, PACF, controls, picture)


def pinned_values(model: VARMA, kind: Correlogram, lags: int) -> Ghost[Array] | None:
    """The pin's values from lag 0 on, with a note if some are missing."""
    ghost = of_pin(model, kind.name, lambda pin: _of_model(pin, lags, kind))
    if ghost and len(ghost.value) <= lags:
        st.caption(f"From lag {len(ghost.value)} on, the pinned model has no unique values.")
    elif ghost and np.isnan(ghost.value).any():
        st.caption("The pinned model has a series of zero variance, which has no correlations.")
    return ghost


def _show(
    model: VARMA, kind: Correlogram, controls: DeltaGenerator, picture: DeltaGenerator
) -> None:
    with controls:
        usual = max(_USUAL_LAGS, 2 * model.p, 2 * model.q)
        last = settings.integer("lags", "Lags", 1, limits.MAX_LAGS, usual, width=130)
    answer, place = picture.container(), picture.container()
    with (below := display.toolbar()):
        series = shared_settings.series(model.names)
        has_direction = model.m > 1 and not kind.is_partial
        view = GammaView(is_lead=has_direction and shared_settings.uses_lead())
    found = view.apply(_of_model(model, last, kind))
    below.caption(correlograms_text.caption(model, kind, found), width=520)
    ghost, lags = pinned_values(model, kind, last), kind.lags(last)

    def layers(i: int, j: int) -> list[Curve]:
        def curve(values: Array) -> Curve:
            return stems("This model", lags, kind.values(values, last)[:, i, j], i, len(series))

        behind = [curve(view.apply(ghost.value)).as_ghost(ghost.name)] if ghost else []
        return [*behind, curve(found)._replace(in_legend=bool(ghost))]

    with answer:
        display.show([correlograms_text.headline(model, kind, found, last)])
    with place:
        figure = kind.figure(layers, model.names, series, view)
        display.figure(figure, f"The {kind.name} by lag, as a correlogram")
    display.echo_model(model)
    display.show([Heading("The values"), *correlograms_text.definition(model, kind, view)])
    if len(found) > kind.is_partial:
        tables.show(
            correlograms_text.table(model.names, kind, found, series, view),
            f"{kind.name.replace(' ', '-')}.csv",
            partial(correlograms_text.file, model.names, kind, found, view),
        )
