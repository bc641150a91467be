"""A model's partial autocorrelations, by Whittle's recursion in state-space form.

Let f and b be the forward and backward prediction errors at some order, with variances V and U, and
F and B their covariances with the state. T is the state's transition matrix, and a subscript 1
takes the first block. At order 0, F and B are the first block column of the state's variance. Then

    Δ = (TB)₁          P = Δ U⁻¹          Q = Δ' V⁻¹          V = F₁
    F ← F − TB P'      B ← TB − F Q'      U ← U − Q Δ

gives the next order, whose last coefficient is P. Each order costs the same, where `whittle`'s cost
grows with the order. The radii of balls would grow geometrically even where the error does not, so
the error is measured by a second run, with fewer bits and a perturbed start.
"""

import math
import random
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from flint import arb, arb_mat

from varlib import limits
from varlib.algebra import (
    Array,
    ball_matrix,
    ball_std_devs,
    from_flint,
    map_entries,
    precision,
    with_enough_precision,
)
from varlib.covariance import precise_autocovariance
from varlib.display import LabelledArray, labelled
from varlib.errors import LimitError, Result, VarlibError, warns
from varlib.model import VARMA, ModelLike, as_model, ldl_of_sigma
from varlib.roots import require_stationary

# The coarse run has this many bits fewer. If it is within the tolerance, the other has 17 digits.
_COARSER, _TOLERANCE = 40, 1e-6
# A coefficient this far below the coarse run's error is the fine run's error, around a true zero.
_NOISE = 1e-8
# With a singular Σ, a variance counts as singular if it is still in doubt at more bits than this.
_SINGULAR_BITS = 700


class _Order(NamedTuple):
    partial: Array
    determinant: arb
    """Of the variance that `partial` was divided by."""


@warns
def partial_autocorrelation(model: ModelLike, lags: int) -> Result[LabelledArray]:
    """The theoretical partial autocorrelations (PACF) of a stationary model, at lags 0 to `lags`.

    The one at lag h is the last coefficient P(h) in the best linear predictor from h lags:

        x_t = c + A_1 x_{t−1} + … + A_{h−1} x_{t−h+1} + P(h) x_{t−h} + error

    For one series, that is the correlation of x_t and x_{t−h} given the values between. For
    several, these are the partial autoregression matrices, as in `whittle`: regression coefficients
    that depend on the series' units, and can pass 1. A VAR(p) has P(p) = Φ_p, and zeros after it.

    The error in P_ij is under 1e-12 of its own size, or of the ratio of the standard deviations of
    series i and j if that is larger. More precision than floats is used throughout.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    lags : int
        The last lag, 0 or more.

    Returns
    -------
    ndarray, shape (lags + 1, m, m)
        Entry [h, i, j] is the coefficient of series j at time t − h in the predictor of series i.
        Lag 0 holds I. `.to_pandas()` has a row for each lag, and a column for each pair of names.

    Raises
    ------
    NotStationaryError
        If a root of det Φ(z) is on or inside the unit circle, even one that cancels.
    LimitError
        If the work is past the limit on memory or precision, or a value is too large for a float.
    VarlibError
        If `lags` is not valid, or reaches a predictor whose coefficients are not unique. A singular
        Σ makes the lagged values collinear from some lag on, and the message names it.

    See Also
    --------
    autocorrelation, whittle

    Examples
    --------
    Those of an AR(2) stop at lag 2, and those of an MA(1) never do:

    >>> import varlib
    >>> varlib.partial_autocorrelation(varlib.VARMA(ar=[0.6, 0.2]), 3).ravel().round(3).tolist()
    [1.0, 0.75, 0.2, 0.0]
    >>> varlib.partial_autocorrelation(varlib.VARMA(ma=[1]), 3).ravel().round(3).tolist()
    [1.0, 0.5, -0.333, 0.25]
    """
    model = as_model(model)
    lags = limits.check_whole_number(lags, "lags")
    limits.check_memory((lags + 1) * model.m**2, "The answer", "Ask for fewer lags.")
    partial = unique_partial_autocorrelations(model, lags)
    if (first := len(partial)) <= lags:
        raise VarlibError(
            f"The partial autocorrelation at lag {first} is not unique: Σ is singular, and some "
            f"combination of the values that predict x_t from {first} lag{'s' * (first > 1)} has "
            f"zero variance. {f'Ask for lags up to {first - 1}, or m' if first > 1 else 'M'}ake Σ "
            "positive definite."
        )
    names = {"series": model.names, "lagged": model.names}
    return Result(labelled(partial, "Partial autocorrelations.", {"lag": range(lags + 1)}, names))


def unique_partial_autocorrelations(model: VARMA, lags: int) -> Array:
    """Those at lags 0 to `lags`, or as far as they are unique. Raises NotStationaryError."""
    require_stationary(model)
    partial = np.zeros((lags + 1, model.m, model.m))
    partial[0] = np.eye(model.m)
    if model.has_singular_sigma:
        last = lags if model.has_ma_part else min(lags, model.p)
        found = _accurate_partials(_with_exactly_singular_sigma(model), last)
        return np.concatenate([partial[:1], found])
    last = lags
    if not model.has_ma_part and lags >= model.p:
        last = max(model.p - 1, 0)
        partial[last + 1 : model.p + 1] = model.ar[-1:]
    partial[1 : last + 1] = _accurate_partials(model, last)
    return partial


def _with_exactly_singular_sigma(model: VARMA) -> VARMA:
    """A Σ that was given in floats may be singular only to within rounding."""
    lower, variances = ldl_of_sigma(model)
    return VARMA(*model.given[:2], (lower * variances) @ lower.T)


def _accurate_partials(model: VARMA, lags: int) -> Array:
    """P(1), …, P(lags). With a singular Σ they may stop sooner."""

    def attempt(bits: int) -> list[Array] | None:
        found = list(islice(_agreed_partials(model, bits), lags))
        is_final = len(found) == lags or (model.has_singular_sigma and bits > _SINGULAR_BITS)
        return found if is_final else None

    partials = np.array(with_enough_precision(attempt)).reshape(-1, model.m, model.m)
    if not np.isfinite(partials).all():
        raise LimitError(
            "The partial autocorrelations are past the largest float, about 1e308. Rescale the "
            "series."
        )
    return partials


def _agreed_partials(model: VARMA, bits: int) -> Iterator[Array]:
    """P(1), P(2), … in floats, for as long as the two runs agree."""
    m, draw = model.m, random.Random(bits).random
    precise = precise_autocovariance(model, 0, math.ceil(bits * math.log10(2)))
    if len(precise.varying_series()) < m and model.has_singular_sigma:
        return
    with precision(bits):
        column, spread = precise.state[:, :m].reshape(-1, m, m), ball_std_devs(precise.gamma[0])
        noise = map_entries(lambda _: draw() - 0.5, column)
        noise[0] += noise[0].T
        perturbed = column + noise * np.outer(spread, spread) * arb(2) ** (_COARSER - bits)
        scale = spread[:, None] / spread
    ar = model.rationals.ar
    runs = _recursion(ar, column, bits), _recursion(ar, perturbed, bits - _COARSER)
    for fine, coarse in zip(*runs, strict=False):
        with precision(bits):
            size, error = abs(fine.partial), abs(fine.partial - coarse.partial)
            is_definite = abs(fine.determinant - coarse.determinant) < _TOLERANCE * fine.determinant
            if not (is_definite and (error < _TOLERANCE * (size + scale)).all()):
                return
            is_zero = size < _NOISE * error
        yield np.where(is_zero, 0.0, map_entries(float, fine.partial, float))


def _recursion(ar: Array, column: Array, bits: int) -> Iterator[_Order]:
    """Each order in turn, until a variance is singular at this precision."""
    m = column.shape[1]
    with precision(bits):
        phi = {k: ball_matrix(x).mid() for k, x in enumerate(ar) if any(x.flat)}
        forward = backward = [ball_matrix(block).mid() for block in column]
    u = forward[0]
    while True:
        with precision(bits):
            moved = [*backward[1:], arb_mat(m, m)]
            for k, coefficient in phi.items():
                moved[k] = moved[k] + coefficient * backward[0]
            delta, v = moved[0].mid(), forward[0]
            try:
                p_transposed = u.transpose().solve(delta.transpose(), algorithm="approx")
                q_transposed = v.transpose().solve(delta, algorithm="approx")
            except ZeroDivisionError:
                return
            order = _Order(from_flint(p_transposed).T, u.det().mid())
            forward, backward = (
                [(f - b * p_transposed).mid() for f, b in zip(forward, moved, strict=True)],
                [(b - f * q_transposed).mid() for f, b in zip(forward, moved, strict=True)],
            )
            u = (u - q_transposed.transpose() * delta).mid()
        yield order
