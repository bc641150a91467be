"""The Ψ weights, which are the responses to a shock, and the variance that they add up to."""

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.dynamics.overflow import blank_overflow, overflow_cautions
from varlib.errors import Result, warns
from varlib.model import VARMA, trusted_recursion, variance_terms

TOLERANCE = 1e-12


@warns
def psi_weights(model: VARMA, lags: int) -> Result[Array]:
    """Ψ_0, …, Ψ_lags in Ψ(z) = Φ(z)⁻¹Θ(z), as an array (lags + 1, m, m), for any model.

    Each entry is right to 12 digits of the largest that it has been, up to two lags on. If an
    explosive model overflows, the weights from there on are NaN, with an AccuracyWarning.
    """
    lags = limits.whole_number(lags, "lags")
    limits.check_memory(4 * (lags + 1) * model.m**2, "The answer", "Ask for fewer lags.")
    theta = model.rationals.theta if model.q else model.floats.theta
    psi = blank_overflow(trusted_recursion(model, theta, lags + 1, TOLERANCE))
    message = "The Ψ weights overflow at lag {}, and are NaN from there on."
    return Result(psi, overflow_cautions(psi, message, first=0))


def variance_from_zero(model: VARMA, steps: int) -> Array:
    """Var x_t for t = 1, …, steps from a zero start, as an array (steps, m)."""
    with np.errstate(all="ignore"):
        added = variance_terms(psi_weights.result(model, steps - 1).value, model.sigma)
        return blank_overflow(added.cumsum(axis=0))
