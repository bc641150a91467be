"""Twelve digits by the cheapest path that can vouch for them."""

from varlib import limits
from varlib.accurate.floats import FloatSolution, solve_in_floats
from varlib.accurate.precise import precise_autocovariance
from varlib.algebra.rationals import Array
from varlib.model import VARMA
from varlib.recursions import run_recursion
from varlib.verdict import require_roots_outside

# Under 1e-12 by enough for the recursion that extends the lags.
TOLERANCE = 8e-13


def accurate_autocovariance(model: VARMA, lags: int) -> Array:
    """Γ(0), …, Γ(lags), within 1e-12 of exact on the scale of correlations."""
    solution = try_floats(model)
    if solution is not None and solution.error < TOLERANCE:
        m = model.m
        return run_recursion(model.ar, solution.covariance[:, :m].reshape(-1, m, m), lags + 1)
    return precise_autocovariance(model, lags, digits=17, start=solution).floats()


def try_floats(model: VARMA) -> FloatSolution | None:
    floats = model.floats
    size = floats.m * max(floats.p, floats.q + 1)
    limits.check_memory(16 * size * size, "The state's variance", "Use a smaller model.")
    return solve_in_floats(floats)


def require_stationary(model: VARMA) -> None:
    """Raise NotStationaryError unless floats or, failing them, the exact roots prove otherwise."""
    if try_floats(model) is None:
        require_roots_outside(model)
