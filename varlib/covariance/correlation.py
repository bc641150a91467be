"""The scale of correlations, on which Γ is compared and its errors are measured."""

import numpy as np

from varlib.algebra import Array

HALF_THE_DIGITS = 1e-8


def to_correlation(gamma: Array) -> Array:
    """Scale by Γ(0)'s diagonal. A series whose variance is not positive gets NaN."""
    variances = gamma[0].diagonal()
    scale = np.sqrt(np.where(variances > 0, variances, np.nan))
    with np.errstate(all="ignore"):
        correlation = gamma / scale[:, None] / scale
    np.fill_diagonal(correlation[0], np.where(np.isfinite(scale), 1, np.nan))
    return correlation


def errors_by_lag(gamma: Array, reference: Array) -> Array:
    """The largest error at each lag on the scale of correlations; infinite where it is NaN."""
    scale = np.sqrt(reference[0].diagonal())
    # A constant series has no scale of its own.
    scale = np.where(scale > 0, scale, scale.max() or 1.0)
    with np.errstate(all="ignore"):
        errors = (np.abs(gamma - reference) / scale[:, None] / scale).max(axis=(1, 2))
    return np.where(np.isnan(errors), np.inf, errors)
