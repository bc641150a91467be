"""Responses to shocks of each kind, and each shock's share of a forecast's variance."""

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.dynamics.identification import impact
from varlib.dynamics.overflow import nan_after_overflow, overflow_cautions
from varlib.errors import AccuracyWarning, Result, warns
from varlib.model import (
    VARMA,
    ModelLike,
    Series,
    as_model,
    series_order,
    trusted_recursion,
    variance_terms,
)

TOLERANCE = 1e-12


@warns
def psi_weights(model: ModelLike, lags: int) -> Result[Array]:
    """Ψ_0, …, Ψ_lags in Ψ(z) = Φ(z)⁻¹Θ(z), as an array (lags + 1, m, m), for any model.

    Each entry is right to 12 digits of the largest that it has been, up to two lags on. If an
    explosive model overflows, the weights from there on are NaN, with an AccuracyWarning.
    """
    model = as_model(model)
    lags = limits.whole_number(lags, "lags")
    limits.check_memory(4 * (lags + 1) * model.m**2, "The answer", "Ask for fewer lags.")
    theta = model.rationals.theta if model.q else model.floats.theta
    psi = nan_after_overflow(trusted_recursion(model, theta, lags + 1, TOLERANCE))
    message = "The Ψ weights overflow at lag {}, and are NaN from there on."
    return Result(psi, overflow_cautions(psi, message, first=0))


def variance_from_zero(model: VARMA, steps: int) -> Array:
    """Var x_t for t = 1, …, steps from a zero start, as an array (steps, m)."""
    with np.errstate(all="ignore"):
        added = variance_terms(psi_weights.result(model, steps - 1).value, model.sigma)
        return nan_after_overflow(added.cumsum(axis=0))


@warns
def impulse_responses(
    model: ModelLike,
    lags: int,
    kind: str = "orthogonal",
    order: Series | None = None,
    cumulative: bool = False,
) -> Result[Array]:
    """Ψ_h B for h = 0, …, lags, as an array [lag, response, shock] in the model's own order.

    "unit": B = I. "orthogonal": BB' = Σ, with B lower triangular in `order`. "generalised":
    column j of B is Σe_j/√Σ_jj. "long_run": BB' = Σ, with Ψ(1)B lower triangular in `order`.
    Series that `order` leaves out follow those that it lists.
    """
    model = as_model(model)
    lags = limits.whole_number(lags, "lags")
    limits.check_memory(4 * (lags + 1) * model.m**2, "The answer", "Ask for fewer lags.")
    impact_matrix = impact(model, kind, series_order(model.names, order, "order")).rationals()
    responses = trusted_recursion(model, model.rationals.theta @ impact_matrix, lags + 1, TOLERANCE)
    with np.errstate(all="ignore"):
        responses = nan_after_overflow(responses.cumsum(axis=0) if cumulative else responses + 0.0)
    message = "The responses overflow at lag {}, and are NaN from there on."
    return Result(responses, overflow_cautions(responses, message, first=0))


@warns
def variance_decomposition(
    model: ModelLike, steps: int, order: Series | None = None
) -> Result[Array]:
    """Each orthogonal shock's share of the h-step error variance, as [h − 1, series, shock].

    Where a series has no error to share out, its shares are NaN, with an AccuracyWarning.
    """
    model = as_model(model)
    steps = limits.whole_number(steps, "steps", least=1)
    limits.check_memory(4 * steps * model.m**2, "The answer", "Ask for fewer steps.")
    responses, cautions = impulse_responses.result(model, steps - 1, order=order)
    with np.errstate(all="ignore"):
        # The squares themselves could leave the range of floats.
        parts = np.hypot.accumulate(np.abs(responses), axis=0)
        largest = parts.max(axis=2, keepdims=True)
        squares = (parts / largest) ** 2
        shares = squares / squares.sum(axis=2, keepdims=True)
    is_certain = largest[:, :, 0] == 0
    undefined = tuple(
        AccuracyWarning(
            f"No shock moves series {i + 1} within {count} step{'s' * (count > 1)}, so its "
            "forecast has no error to share out. Its shares are NaN up to there."
        )
        for i, count in enumerate(is_certain.sum(axis=0).tolist())
        if count
    )
    return Result(shares, undefined + cautions)
