"""Twelve digits by the cheapest path that can vouch for them."""

import numpy as np

from varlib.algebra import Array
from varlib.covariance.floats import TOLERANCE, FloatSolution, solve_in_floats
from varlib.covariance.precise import precise_autocovariance
from varlib.model import VARMA, run_recursion

_SMALL_STATE, _FEW_LAGS = 32, 31


def accurate_autocovariance(model: VARMA, lags: int) -> Array:
    """Γ(0), …, Γ(lags), within 1e-12 of exact on the scale of correlations."""
    solution = solve_in_floats(model.floats)
    if solution is not None and solution.error < TOLERANCE:
        return lags_from(solution, model.ar, lags)
    return precise_autocovariance(model, lags, digits=17, start=solution).floats()


def lags_from(solution: FloatSolution, ar: Array, lags: int) -> Array:
    """Γ(h) is the top left block of T^h P."""
    m, column = ar.shape[1], solution.covariance[:, : ar.shape[1]]
    if len(column) > _SMALL_STATE or lags > _FEW_LAGS:
        return run_recursion(ar, column.reshape(-1, m, m), lags + 1)
    # At this size each call costs more than its arithmetic, and doubling the lags makes fewest.
    rows, done, total = np.zeros(((lags + 1) * m, len(column))), m, (lags + 1) * m
    rows.ravel()[: m * len(column) : len(column) + 1] = 1
    for power in solution.powers[: lags.bit_length()]:
        rows[: min(done, total - done)].dot(power, rows[done : 2 * done])
        done *= 2
    return rows.dot(column).reshape(-1, m, m)
