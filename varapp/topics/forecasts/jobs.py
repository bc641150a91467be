"""Forecasts and their standard errors, from the whole model and from each series alone."""

import numpy as np

import varlib
from varapp.jobs.cost import cost_by_history, cost_by_lags
from varapp.jobs.decorator import job
from varapp.session.last_values import History
from varapp.topics.responses.jobs import model_mean
from varapp.topics.stationarity.jobs import stationarity
from varlib import VARMA, dynamics
from varlib.algebra import Array
from varlib.errors import Result


@job(cost_by_history, is_private=True)
def forecast(model: VARMA, history: History, steps: int) -> Result[dynamics.Forecast]:
    return varlib.forecast.result(model, history, steps)


@job()
def forecast_limit(model: VARMA) -> dynamics.Forecast | None:
    if not stationarity(model).value.is_stationary:
        return None
    return dynamics.Forecast(model_mean(model)[None], varlib.autocovariance.result(model, 0).value)


@job(cost_by_lags)
def standard_errors(model: VARMA, steps: int) -> Array:
    """Of forecasts from all of the past, by step and series."""
    return np.sqrt(dynamics.known_past_errors(model, steps).diagonal(0, 1, 2))


@job()
def univariate_form(model: VARMA, series: int) -> dynamics.Alone:
    return dynamics.work_alone(model, series)


def univariate_standard_errors(model: VARMA, series: int, steps: int) -> Array:
    return standard_errors(univariate_form(model, series).model, steps)[:, 0]


@job()
def granger_links(model: VARMA) -> list[dynamics.Link]:
    return dynamics.links(model)
