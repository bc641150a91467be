"""Checks that data can be fitted. Each refusal names the series at fault and the cause."""

import numpy as np
from scipy.linalg import solve_triangular

from varlib import limits
from varlib.algebra import Array
from varlib.data import Sample
from varlib.errors import LimitError, VarlibError, excerpt
from varlib.estimation.moments import Moments, compute_moments, qr_input_size
from varlib.formatting import format_number

# A column is collinear if the columns before it explain all but this share of its size.
_ROUNDING_SHARE = 1e-13
# The same for a shock. Its variance has the square of this share, which a float Σ cannot resolve.
_COLLINEAR_SHOCKS = 1e-6
# Outside this range, a variance could vanish or overflow.
_SMALLEST, _LARGEST = 1e-140, 1e140


def checked_moments(sample: Sample, p: int, has_intercept: bool = True) -> Moments:
    """The moments of a sample with no missing values, for a VAR(p).

    Raises VarlibError unless they determine the coefficients and a positive definite Σ.
    """
    check_length(sample, p, has_intercept)
    limits.check_memory(
        qr_input_size(sample.n, sample.m, p),
        f"Fitting a VAR({p}) to {sample.m} series",
        "Use a lower order or fewer series.",
    )
    _check_scale_and_variation(sample)
    moments = compute_moments(sample.values, p, has_intercept)
    r, k = moments.r_factor, moments.state_size
    sizes = np.hypot(np.linalg.norm(r, axis=0), np.sqrt(moments.rows) * moments.mean)
    is_dependent = r.diagonal() <= _ROUNDING_SHARE * sizes
    is_dependent[k:] |= r.diagonal()[k:] <= _COLLINEAR_SHOCKS * np.linalg.norm(r[k:, k:], axis=0)
    for column in np.flatnonzero(is_dependent).tolist():
        raise VarlibError(_explain_collinearity(sample, moments, column, sizes[column]))
    return moments


def max_order(n: int, m: int, has_intercept: bool = True) -> int:
    """The highest order that n rows can fit.

    Each lag costs one row and adds m coefficients, and a positive definite Σ takes m rows more.
    """
    return (n - m - has_intercept) // (m + 1)


def check_length(sample: Sample, p: int, has_intercept: bool) -> None:
    n, m = sample.n, sample.m
    if p > (highest := max_order(n, m, has_intercept)):
        remedies = [f"an order of at most {highest}"] * (highest >= 0) + ["fewer series"] * (m > 1)
        remedy = f"{', '.join(remedies)} or " * bool(remedies)
        model, each, sigma = f"a VAR({p}) for {m} series", "each equation's", "Σ"
        if m == 1:
            model, each, sigma = f"an AR({p})", "the", "σ²"
        raise VarlibError(
            f"Too few rows: {model} needs at least "
            f"{p + m * p + has_intercept + m}, and the data have {n}. That is {p} to start the "
            f"lags, {m * p + has_intercept} for {each} coefficients, and {m} for {sigma}. "
            f"Use {remedy}a longer sample."
        )


def _check_scale_and_variation(sample: Sample) -> None:
    for name, column in zip(map(excerpt, sample.names), sample.values.T, strict=True):
        size = np.abs(column).max()
        if size and not _SMALLEST < size < _LARGEST:
            raise LimitError(
                f"The largest value of {name} is {format_number(size, 3)}, so its variance is past "
                f"the range of floats. Rescale it to between {format_number(_SMALLEST, 1)} and "
                f"{format_number(_LARGEST, 1)}."
            )
        if np.ptp(column) <= _ROUNDING_SHARE * size:
            raise VarlibError(
                f"{name} is constant, at {format_number(column[0], 6)}, so there is nothing in it "
                "to explain. Leave it out; the intercept stands for any constant."
            )


def _explain_collinearity(sample: Sample, moments: Moments, column: int, size: float) -> str:
    """The message for a column of the regression that the columns before it determine."""
    m, p, r = sample.m, moments.p, moments.r_factor
    lags = [*np.repeat(np.arange(1, p + 1), m).tolist(), *[0] * m]
    parts: Array = np.zeros(0)
    if column:
        weights = solve_triangular(r[:column, :column], r[:column, column])
        parts = np.abs(weights) * np.linalg.norm(r[:, :column], axis=0)
    others = np.flatnonzero(parts > max(1e-4 * parts.max(initial=0), 10 * _ROUNDING_SHARE * size))
    name = excerpt(sample.names[column % m])
    if not len(others):
        rows = sample.span(p - lags[column], sample.n - 1 - lags[column])
        return (
            f"{name} is constant from {rows}, which is all that a VAR({p}) uses of it at lag "
            f"{lags[column]}. Leave it out, or use a longer sample."
        )
    partners = [excerpt(sample.names[i]) for i in sorted({j % m for j in others} - {column % m})]
    listed = " and ".join(filter(None, [", ".join(partners[:-1]), *partners[-1:]]))
    if _grows_explosively(sample.values[:, column % m]):
        return (
            f"{name} grows so fast that rounding swamps its shocks, and its values are collinear "
            "with the past. Use a shorter sample, or take logs."
        )
    if all(lags[j] == lags[column] for j in others):
        return (
            f"{name} is collinear with {listed}: it is a linear function of "
            f"{'them' if len(partners) > 1 else 'that series'}, so their effects cannot be told "
            "apart, and Σ would be singular. Leave one of them out."
        )
    if partners:
        return (
            f"{name} is collinear with {listed}, once lags are counted, as a series is with its "
            "own differences or a shifted copy. Σ would be singular. Leave one of them out."
        )
    return (
        f"{name} is collinear with its own past, as a trend, a row number or a seasonal dummy is. "
        "It has no shocks, so Σ would be singular. Leave it out."
    )


def _grows_explosively(column: Array) -> bool:
    return np.abs(column[-10:]).max() > 1e9 * np.abs(column[:10]).max() > 0
