"""The exact Gaussian log-likelihood, to ten digits, in time proportional to n.

It is computed in floats where their error can be bounded, and otherwise in balls (interval
arithmetic) around the exact entries. The head is the first p values, and w the AR-filtered rest.
"""

import math
from typing import Any

import numpy as np
from flint import arb

from varlib import limits
from varlib.algebra import Array, are_accurate, as_floats, map_entries
from varlib.covariance import with_certified_gamma
from varlib.data import Observations, read_observations
from varlib.dynamics import exact_mean
from varlib.errors import LimitError, Result, warns
from varlib.likelihood.ar_filter import (
    NO_PRESAMPLE,
    apply_ar_filter,
    condition_on_presample,
    filtered_likelihood_terms,
)
from varlib.likelihood.cyclic_reduction import Conditional
from varlib.model import VARMA, ModelLike, as_model, ma_autocovariance, require_definite_sigma
from varlib.roots import ROUNDOFF, require_stationary

_TOLERANCE = 5e-11
# The share of D that the second run takes off: far above rounding error, so it can be measured.
_SHRINK = 1e-9
# Outside this range of variances, products could vanish or overflow in floats.
_MIN_VARIANCE, _MAX_VARIANCE = 1e-250, 1e250
_FLOATS_IN_A_BALL = 32


@warns
def log_likelihood(model: ModelLike, data: Any) -> Result[float]:
    """The exact Gaussian log-likelihood of data under a stationary model.

    With x the n rows stacked, μ their mean under the model and V = Var(x),

        log L = −½ [nm log 2π + log det V + (x − μ)' V⁻¹ (x − μ)].

    Nothing is conditioned on, and the MA part need not be invertible. The result has ten correct
    digits, and takes time linear in n.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    data : array_like of shape (n, m), DataFrame or Series
        The values, oldest first. A float means its binary value. A DataFrame's columns are matched
        to the series by name, or else by position, and may include others. Dates in its index, or
        in one of those other columns, give the order of the rows. A Series holds the values of a
        model's only series, or one row.

    Returns
    -------
    float

    Raises
    ------
    NotStationaryError
        If the model is not stationary.
    VarlibError
        If Σ is singular, or the data lack a series or have a missing value.
    LimitError
        If the result is past the range of floats, or the work is past the memory limit.

    Warns
    -----
    ReadingWarning
        If the rows were reordered, have a gap or a repeated date, or look like a panel; or if
        columns with other names were matched to named series by position. The rows on either side
        of a gap are taken as consecutive.

    Examples
    --------
    For an AR(1) with φ = 0.5, x_1 has variance 4/3, and x_2 given x_1 has mean x_1 / 2 and
    variance 1. So at (2, 1), log L = −log 2π − ½ log(4/3) − 3/2.

    >>> import varlib
    >>> round(varlib.log_likelihood(varlib.VARMA([0.5]), [2, 1]), 4)
    -3.4817
    """
    model = as_model(model)
    x, cautions = read_observations(data, model.names)
    require_stationary(model)
    require_definite_sigma(model)
    with np.errstate(all="ignore"):
        total = _deviance_in_floats(model, x)
    if total is None:
        numbers = _FLOATS_IN_A_BALL * x.floats.size
        limits.check_memory(numbers, "In high precision, the likelihood", "Use fewer data.")
        total = _deviance_in_balls(model, x)
    if not math.isfinite(total):
        raise LimitError(
            "The log-likelihood is past the largest float, about −1e308. Check that the data are "
            "on the scale of the model."
        )
    return Result(-total / 2, cautions)


def _deviance_in_floats(model: VARMA, data: Observations) -> float | None:
    """−2 log L, or None if rounding may have reached its tenth digit.

    Rounding moves S, the covariance of w, by at most a small multiple of a diagonal matrix D. Both
    log det S and w'S⁻¹w are monotone in S, so a second run on S − _SHRINK·D bounds the error.
    """
    floats, x, mu = model.floats, data.floats, as_floats(exact_mean(model))
    # D's diagonal adds the terms of S by size, since terms may cancel where their errors do not.
    d_diagonal = ((np.abs(floats.theta) @ np.sqrt(model.sigma.diagonal())) ** 2).sum(axis=0)
    if not _MIN_VARIANCE < d_diagonal.min() <= d_diagonal.max() < _MAX_VARIANCE:
        return None
    head, w = _head_in_floats(model, data, d_diagonal), apply_ar_filter(floats.phi, x - mu)
    gamma = ma_autocovariance(floats, 2 * model.q)
    shrunk = gamma.copy()
    shrunk[0] -= np.diag(_SHRINK * d_diagonal)
    try:
        (log_det, squares), moved = (
            filtered_likelihood_terms(w, gamma, head),
            filtered_likelihood_terms(w, shrunk, head),
        )
    except np.linalg.LinAlgError:
        return None
    # tr S⁻¹D, and u'Du for u = S⁻¹w.
    trace, u_d_u = np.abs(np.subtract(moved, (log_det, squares))) / _SHRINK
    # An error e in w adds 2u'e + e'S⁻¹e. This is the most that e'D⁻¹e can be.
    sizes = apply_ar_filter(np.abs(floats.phi), np.abs(x) + np.abs(mu))
    sizes.ravel()[: head.predicted.size] += np.abs(head.predicted[0])
    filter_error = ((_sum_error(model.m * model.p) * sizes) ** 2 / d_diagonal).sum()
    total = x.size * math.log(math.tau) + head.log_det + head.squares + log_det + squares
    error = _sum_error(model.m * (2 * model.q + 1)) * (trace + u_d_u)
    error += 2 * math.sqrt(u_d_u * filter_error) + trace * filter_error
    error += _sum_error(0) * (x.size + abs(head.log_det) + head.squares + abs(log_det) + squares)
    return float(total) if error < _TOLERANCE * abs(total) < math.inf else None


def _sum_error(terms: int) -> float:
    """A bound on the relative error of a sum of this many products of rounded factors."""
    return (terms + 4) * ROUNDOFF


def _deviance_in_balls(model: VARMA, data: Observations) -> float:
    """−2 log L, at rising precision until it is certain to a float's full accuracy."""
    mu, given = exact_mean(model), data.exact()

    def attempt(gamma: Array) -> float | None:
        balls = model.rationals.in_balls()
        x = map_entries(arb, given) - map_entries(arb, mu)
        head, w = condition_on_presample(balls, x, gamma), apply_ar_filter(balls.phi, x)
        parts = (
            *head[:2],
            *filtered_likelihood_terms(w, ma_autocovariance(balls, 2 * model.q), head),
        )
        total = sum(parts, x.size * (2 * arb.pi()).log())
        return float(total) if total.rel_accuracy_bits() > 53 else None

    return with_certified_gamma(model, max(model.p - 1, 0), attempt)


def _head_in_floats(model: VARMA, data: Observations, d_diagonal: Array) -> Conditional:
    """The head's part of the likelihood, rounded to floats.

    It is computed in balls: near a unit root, its variance is too ill-conditioned for floats.
    """
    if not model.p:
        return NO_PRESAMPLE
    start = data.rows(slice(model.p + model.q)).exact()

    def attempt(gamma: Array) -> Conditional | None:
        balls = model.rationals.in_balls()
        head = condition_on_presample(
            balls, map_entries(arb, start) - map_entries(arb, exact_mean(model)), gamma
        )
        scale = np.resize(np.sqrt(d_diagonal), len(head.explained))
        checks = (
            (np.array([head.log_det, head.squares]), 1 + abs(head.squares)),
            (head.predicted, scale + abs(head.predicted)),
            (head.explained, np.outer(scale, scale)),
        )
        if not all(are_accurate(part, scales, 17) for part, scales in checks):
            return None
        predicted, explained = (map_entries(float, part, float) for part in head[2:])
        return Conditional(float(head.log_det), float(head.squares), predicted, explained)

    return with_certified_gamma(model, model.p - 1, attempt)
