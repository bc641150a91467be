"""The exact Gaussian log-likelihood, to ten digits, in time proportional to n.

Floats answer where they can bound their error, and balls around the exact entries do the rest.
"""

import math
from typing import Any

import numpy as np
from flint import arb

from varlib import limits
from varlib.algebra import Array, are_sharp, as_floats, each
from varlib.covariance import certified
from varlib.data import Observations, read_observations
from varlib.dynamics import exact_mean
from varlib.errors import LimitError, Result, warns
from varlib.likelihood.ar_filter import NO_HEAD, filtered, take_head, take_rest
from varlib.likelihood.cyclic_reduction import Taken
from varlib.model import VARMA, ModelLike, as_model, ma_autocovariance, require_definite_sigma
from varlib.roots import ROUNDOFF, require_stationary

_TOLERANCE = 5e-11
# Far above rounding error, so that its effect can be measured.
_SHRINK = 1e-9
# Outside this range of variances, products could vanish or overflow in floats.
_MIN_VARIANCE, _MAX_VARIANCE = 1e-250, 1e250
_FLOATS_IN_A_BALL = 32


@warns
def log_likelihood(model: ModelLike, data: Any) -> Result[float]:
    """The log density of an array (n, m) under the stationary model, mean included."""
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

    Rounding moves S, the covariance of w, by at most a small multiple of a diagonal D. Both log det
    S and w'S⁻¹w are monotone in S, so a second run, with a share of D taken off, bounds the harm.
    """
    floats, x, mu = model.floats, data.floats, as_floats(exact_mean(model))
    # D adds the sizes of terms that may cancel in S; their errors need not.
    reach = ((np.abs(floats.theta) @ np.sqrt(model.sigma.diagonal())) ** 2).sum(axis=0)
    if not _MIN_VARIANCE < reach.min() <= reach.max() < _MAX_VARIANCE:
        return None
    head, w = _head_in_floats(model, data, reach), filtered(floats.phi, x - mu)
    gamma = ma_autocovariance(floats, 2 * model.q)
    shrunk = gamma.copy()
    shrunk[0] -= np.diag(_SHRINK * reach)
    try:
        (log_det, squares), moved = take_rest(w, gamma, head), take_rest(w, shrunk, head)
    except np.linalg.LinAlgError:
        return None
    # tr S⁻¹D, and u'Du for u = S⁻¹w.
    trace, pull = np.abs(np.subtract(moved, (log_det, squares))) / _SHRINK
    # An error e in w adds 2u'e + e'S⁻¹e. This is the most that e'D⁻¹e can be.
    sizes = filtered(np.abs(floats.phi), np.abs(x) + np.abs(mu))
    sizes.ravel()[: head.predicted.size] += np.abs(head.predicted[0])
    slip = ((_sum_error(model.m * model.p) * sizes) ** 2 / reach).sum()
    total = x.size * math.log(math.tau) + head.log_det + head.squares + log_det + squares
    error = _sum_error(model.m * (2 * model.q + 1)) * (trace + pull)
    error += 2 * math.sqrt(pull * slip) + trace * slip
    error += _sum_error(0) * (x.size + abs(head.log_det) + head.squares + abs(log_det) + squares)
    return float(total) if error < _TOLERANCE * abs(total) < math.inf else None


def _sum_error(terms: int) -> float:
    """The relative error of a sum of this many products, with their rounded factors."""
    return (terms + 4) * ROUNDOFF


def _deviance_in_balls(model: VARMA, data: Observations) -> float:
    mu, given = exact_mean(model), data.exact()

    def attempt(gamma: Array) -> float | None:
        balls = model.rationals.in_balls()
        x = each(arb, given) - each(arb, mu)
        head, w = take_head(balls, x, gamma), filtered(balls.phi, x)
        parts = *head[:2], *take_rest(w, ma_autocovariance(balls, 2 * model.q), head)
        total = sum(parts, x.size * (2 * arb.pi()).log())
        return float(total) if total.rel_accuracy_bits() > 53 else None

    return certified(model, max(model.p - 1, 0), attempt)


def _head_in_floats(model: VARMA, data: Observations, reach: Array) -> Taken:
    """Near a unit root their variance is too ill-conditioned for floats, so it runs in balls."""
    if not model.p:
        return NO_HEAD
    start = data.rows(slice(model.p + model.q)).exact()

    def attempt(gamma: Array) -> Taken | None:
        balls = model.rationals.in_balls()
        head = take_head(balls, each(arb, start) - each(arb, exact_mean(model)), gamma)
        scale = np.resize(np.sqrt(reach), len(head.explained))
        checks = (
            (np.array([head.log_det, head.squares]), 1 + abs(head.squares)),
            (head.predicted, scale + abs(head.predicted)),
            (head.explained, np.outer(scale, scale)),
        )
        if not all(are_sharp(part, scales, 17) for part, scales in checks):
            return None
        predicted, explained = (each(float, part, float) for part in head[2:])
        return Taken(float(head.log_det), float(head.squares), predicted, explained)

    return certified(model, model.p - 1, attempt)
