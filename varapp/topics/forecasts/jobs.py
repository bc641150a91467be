"""Forecasts and their standard errors, from the whole model and from each series alone."""

import numpy as np

import varlib
from varapp.jobs.cost import cost_by_history, cost_by_lags
from varapp.jobs.decorator import job
from varapp.session.last_values import History
from varapp.topics.stationarity.jobs import stationarity
from varlib import VARMA, dynamics
from varlib.algebra import Array
from varlib.errors import Result

forecast = job(varlib.forecast.result, cost=cost_by_history, is_private=True)
univariate_form = job(dynamics.derive_univariate)
granger_links = job(dynamics.granger_links)


@job(cost=cost_by_history, is_private=True)
def pinned_forecast(model: VARMA, history: History, steps: int) -> Result[dynamics.Forecast]:
    """Apart from `forecast`, as a private job keeps only its last value."""
    return varlib.forecast.result(model, history, steps)


@job
def forecast_limit(model: VARMA) -> dynamics.Forecast | None:
    if not stationarity(model).value.is_stationary:
        return None
    variance = varlib.autocovariance.result(model, 0).value
    return dynamics.Forecast(varlib.mean(model)[None], variance)


@job(cost=cost_by_lags)
def standard_errors(model: VARMA, steps: int) -> Array:
    """The standard errors of forecasts from the infinite past, by step and series."""
    return np.sqrt(dynamics.mse_given_past_shocks(model, steps).diagonal(0, 1, 2))


def univariate_standard_errors(model: VARMA, series: int, steps: int) -> Array:
    return standard_errors(univariate_form(model, series).model, steps)[:, 0]
