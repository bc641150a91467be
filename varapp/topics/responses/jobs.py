"""Ψ weights, impulse responses, variance decompositions and simulated paths."""

import varlib
from varapp.jobs.cost import cost_by_lags, cost_by_length
from varapp.jobs.decorator import job
from varapp.topics.stationarity.jobs import stationarity
from varlib import VARMA, dynamics
from varlib.algebra import Array, as_floats
from varlib.errors import Result


@job()
def model_mean(model: VARMA) -> Array:
    return varlib.mean(model)


@job(cost_by_lags)
def psi_weights(model: VARMA, lags: int) -> Result[Array]:
    return varlib.psi_weights.result(model, lags)


@job(cost_by_lags)
def impulse_responses(
    model: VARMA, lags: int, kind: str, order: tuple[int, ...], is_cumulative: bool
) -> Result[Array]:
    return varlib.impulse_responses.result(model, lags, kind, order, is_cumulative)


@job()
def total_responses(model: VARMA, kind: str, order: tuple[int, ...]) -> Array | None:
    if not stationarity(model).value.is_stationary:
        return None
    start = dynamics.impact(model, kind, list(order)).rationals()
    return as_floats(dynamics.total_response(model) @ start)


@job(cost_by_lags)
def variance_decomposition(model: VARMA, steps: int, order: tuple[int, ...]) -> Result[Array]:
    return varlib.variance_decomposition.result(model, steps, order)


@job(cost_by_length(5000))
def simulate_path(model: VARMA, n: int, seed: int) -> Result[Array]:
    return varlib.simulate.result(model, n, seed)
