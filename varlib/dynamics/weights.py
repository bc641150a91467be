"""The Ψ weights, which are the responses to a shock, and the variance that they add up to."""

import warnings

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.dynamics.overflow import blank_overflow, first_overflow
from varlib.errors import AccuracyWarning
from varlib.model import VARMA, trusted_recursion, variance_terms


def psi_weights(model: VARMA, lags: int) -> Array:
    """Ψ_0, …, Ψ_lags in Ψ(z) = Φ(z)⁻¹Θ(z), as an array (lags + 1, m, m), for any model.

    If an explosive model overflows, the weights from there on are NaN, with an AccuracyWarning.
    """
    psi = responses(model, limits.whole_number(lags, "lags"))
    if (lag := first_overflow(psi)) is not None:
        message = f"The Ψ weights overflow at lag {lag}, and are NaN from there on."
        warnings.warn(message, AccuracyWarning, stacklevel=2)
    return psi


def responses(model: VARMA, lags: int) -> Array:
    """`psi_weights` without the warning."""
    limits.check_memory(4 * (lags + 1) * model.m**2, "The answer", "Ask for fewer lags.")
    theta = model.rationals.theta if model.q else model.floats.theta
    return blank_overflow(trusted_recursion(model, theta, lags + 1, 1e-12))


def variance_from_zero(model: VARMA, steps: int) -> Array:
    """Var x_t for t = 1, …, steps from a zero start, as an array (steps, m)."""
    with np.errstate(all="ignore"):
        added = variance_terms(responses(model, steps - 1), model.sigma)
        return blank_overflow(added.cumsum(axis=0))
