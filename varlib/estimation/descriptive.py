"""What data show before any model is fitted: the sample PACF and the periodogram, with bands."""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_triangular
from scipy.linalg.lapack import dpotrf

from varlib.algebra import Array, symmetric_toeplitz
from varlib.dynamics import sample_autocorrelation

# A value is collinear with those before it if they leave less than this share of its variance.
_COLLINEAR = 1e-9


class SamplePartials(NamedTuple):
    """Both are (lags + 1, m, m)."""

    values: Array
    standard_errors: Array
    """At each lag h, those of a long sample from a VAR(h − 1). For one series they are 1/√n."""


def sample_partial_autocorrelation(data: Array, lags: int) -> SamplePartials:
    """The last coefficients of the Yule-Walker fits of order 0 to `lags`, as in R's `pacf`.

    They stop before the first order that is collinear. Let LL' be the correlation matrix of
    x_1, …, x_{lags+1}, and C_h the first block in row h of L⁻¹. That row is the scaled error in
    predicting from h lags, so the last coefficient is −L_hh C_h. The variance of its entry (i, j)
    is V_ii (U⁻¹)_jj / df, with the forward and backward error variances from h − 1 lags:

        V = L_{h−1,h−1} L_{h−1,h−1}'          U⁻¹ = Σ_{k<h} C_k' C_k

    The fit is a regression on mh lags over n + h rows padded with zeros, so df = n + h − mh.
    """
    n, m = data.shape
    correlations = np.nan_to_num(sample_autocorrelation(data, lags))
    lower, failed_row = dpotrf(symmetric_toeplitz(correlations, lags + 1), lower=True)
    is_clear = lower.diagonal()[: failed_row - 1 if failed_row else None] ** 2 > _COLLINEAR
    count = int(np.cumprod(is_clear).sum()) // m
    values, errors = np.zeros((2, max(count, 1), m, m))
    values[0] = np.eye(m)
    if count > 1:
        lower = lower[: count * m, : count * m]
        first = solve_triangular(lower, np.eye(count * m, m), lower=True).reshape(count, m, m)
        own = lower.reshape(count, m, count, m)[range(count), :, range(count)]
        forward, backward = (own**2).sum(axis=2), (first**2).sum(axis=1).cumsum(axis=0)
        df = n - (m - 1) * np.arange(1, count)[:, None, None]
        spread = _standard_deviations(data)
        with np.errstate(all="ignore"):
            units = spread[:, None] / spread
            values[1:] = -(own @ first)[1:] * units
            errors[1:] = np.sqrt(forward[:-1, :, None] * backward[:-1, None] / df) * units
    return SamplePartials(values, errors)


class Periodogram(NamedTuple):
    cycles: Array
    """The Fourier frequencies k/n in cycles per period, for k = 1, …, n // 2."""
    values: Array
    """With a column for each series, on the scale of `spectral_density`."""
    flat: Array
    """For each series, the spectrum of white noise with the same variance."""


def periodogram(data: Array) -> Periodogram:
    """|Σ_t (x_t − mean) e^{−iωt}|² / 2πn for each series: no taper, detrending or smoothing."""
    n = len(data)
    with np.errstate(all="ignore"):
        # Taking the first value away first leaves a constant series exactly zero.
        centred = data - data[0]
        centred -= centred.mean(axis=0)
        values = np.abs(np.fft.rfft(centred, axis=0)[1:] / math.sqrt(math.tau * n)) ** 2
        flat = _standard_deviations(centred) ** 2 / math.tau
    return Periodogram(np.arange(1, n // 2 + 1) / n, values, flat)


def periodogram_band(level: float) -> tuple[float, float]:
    """The multiples of the spectrum that hold this share of a long sample's periodogram.

    Their ratio tends to an exponential variable, χ²₂/2, at each frequency but 0 and π.
    """
    return -math.log((1 + level) / 2), -math.log((1 - level) / 2)


def _standard_deviations(data: Array) -> Array:
    """Scaled first, so that no square overflows."""
    size = np.abs(data).max(axis=0)
    return size * (data / np.where(size > 0, size, 1)).std(axis=0)
