"""Ψ weights, impulse responses, variance decompositions and simulated paths."""

import varlib
from varapp.jobs.cost import cost_by_lags, cost_by_length
from varapp.jobs.decorator import job
from varapp.topics.stationarity.jobs import stationarity
from varlib import VARMA, dynamics
from varlib.algebra import Array, as_floats

psi_weights = job(varlib.psi_weights.result, cost=cost_by_lags)
impulse_responses = job(varlib.impulse_responses.result, cost=cost_by_lags)
variance_decomposition = job(varlib.variance_decomposition.result, cost=cost_by_lags)
_cost_of_path = cost_by_length(5000)
simulate_path = job(varlib.simulate.result, cost=_cost_of_path)


@job(cost=lambda model, _, *sizes: _cost_of_path(model, *sizes))
def path_alongside(model: VARMA, leader: VARMA, n: int, seed: int) -> Array:
    return dynamics.simulate_alongside(model, leader, n, seed)


@job
def total_responses(model: VARMA, kind: str, order: tuple[int, ...]) -> Array | None:
    """The responses summed over all lags, or None if the model is not stationary."""
    if not stationarity(model).value.is_stationary:
        return None
    start = dynamics.identify_shocks(model, kind, list(order)).rationals()
    return as_floats(dynamics.total_response(model) @ start)
