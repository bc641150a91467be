"""`spectral_density` and `coherence`."""

import math
import sys
from collections.abc import Iterable, Sequence
from fractions import Fraction
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.covariance import precise_autocovariance
from varlib.display import LabelledArray, labelled
from varlib.errors import AccuracyWarning, LimitError, Result, VarlibError, excerpt, warns
from varlib.formatting import format_number
from varlib.model import VARMA, ModelLike, as_model
from varlib.roots import require_stationary
from varlib.spectra.floats import TOLERANCE, spectrum_in_floats
from varlib.spectra.precise import Frequency, precise_spectrum

# Frequencies are taken in batches of about this many entries, which stay in the processor's cache.
_BATCH = 2**13


class Spectrum(NamedTuple):
    """2π f_ij = values_ij × 2^(exponents_i + exponents_j), so that f may be past floats' range."""

    frequencies: Array
    """In radians."""
    values: Array
    exponents: Array

    def density(self) -> Result[Array]:
        """f, with a warning if it underflows. Raises LimitError if it overflows."""
        density = self.values * (1 / math.tau)
        if not self.exponents.any():
            return Result(density)
        powers = self.exponents[:, :, None] + self.exponents[:, None]
        with np.errstate(all="ignore"):
            for part in (density.real, density.imag):
                np.ldexp(part, powers, out=part)
        own = density.diagonal(0, 1, 2).real
        for k, i in np.argwhere(np.isinf(own)):
            raise LimitError(
                f"{self._place(k, i)} is past the largest float, about 1e308. Rescale the series."
            )
        for k, i in np.argwhere((own < sys.float_info.min) & (self._power() > 0)):
            message = (
                f"{self._place(k, i)} is not zero, but is below 1e-308, where floats lose their "
                "digits. Rescale the series."
            )
            return Result(density, (AccuracyWarning(message),))
        return Result(density)

    def coherence(self) -> Result[Array]:
        """The squared coherence, with a warning if a spectrum of zero leaves some of it NaN."""
        power = self._power()
        with np.errstate(all="ignore"):
            squared = np.abs(self.values) ** 2 / (power[:, :, None] * power[:, None])
        squared = np.minimum(squared, 1)
        for k, i in np.argwhere(power == 0):
            message = (
                f"{self._place(k, i)} is zero. Coherence is undefined, and so NaN, wherever one of "
                "its two series has a spectrum of zero."
            )
            return Result(squared, (AccuracyWarning(message),))
        return Result(squared)

    def coherency(self) -> Array:
        """f_ij / √(f_ii f_jj), which has the phase too. NaN where a spectrum is zero."""
        size = np.sqrt(self._power())
        with np.errstate(all="ignore"):
            return self.values / (size[:, :, None] * size[:, None])

    def _power(self) -> Array:
        return self.values.diagonal(0, 1, 2).real

    def _place(self, k: int, i: int) -> str:
        return f"The spectrum of series {i + 1} at ω = {format_number(self.frequencies[k], 6)}"


@warns
def spectral_density(model: ModelLike, frequencies: Any) -> Result[LabelledArray]:
    """The spectral density matrix f(ω) of a stationary model, at frequencies in radians.

        f(ω) = (1/2π) Σ_h Γ(h) e^{−iωh} = H Σ H* / 2π,        H = Φ(e^{−iω})⁻¹ Θ(e^{−iω})

    Its integral from −π to π is Γ(0). Books that count ν = ω/2π cycles per period have the density
    2π f, and those that define Γ(h) as Cov(x_t, x_{t+h}) have its complex conjugate.

    The error in f_ij is under 1e-10 of √(f_ii f_jj) at that frequency, so each series' own spectrum
    has 10 digits, even in a trough. More precision than floats is used where it must be. Σ may be
    singular, and the MA part need not be invertible.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    frequencies : array_like of shape (n,), or one number
        ω, in radians per period, usually from 0 to π. Each means its binary value, and so `np.pi`
        is 1e-16 short of π.

    Returns
    -------
    complex ndarray, shape (n, m, m)
        Each matrix is Hermitian. Entry [k, i, i] is real, and is the spectrum of series i. The
        angle of entry [k, i, j] is the phase: it is −ωd if series i repeats series j, d periods
        later. `.to_pandas()` has a row for each frequency, and a column for each pair of names.

    Raises
    ------
    NotStationaryError
        If a root of det Φ(z) is on or inside the unit circle, even one that cancels.
    LimitError
        If the work is past the limit on memory or precision, or a value is too large for a float.
    VarlibError
        If `frequencies` is not a list of finite real numbers.

    Warns
    -----
    AccuracyWarning
        If a spectrum is too small for a float, but is not zero.

    See Also
    --------
    coherence, autocovariance

    Examples
    --------
    An AR(1) has 2π f(ω) = σ² / (1 − 2φ cos ω + φ²):

    >>> import numpy as np, varlib
    >>> f = varlib.spectral_density(varlib.VARMA(ar=[0.5]), [0, np.pi / 2, np.pi])
    >>> (2 * np.pi * f[:, 0, 0].real).round(3).tolist()
    [4.0, 0.8, 0.444]

    Here the first series follows the second's last shock, so the phase is −ω:

    >>> model = varlib.VARMA(ma=[[[0, 0.5], [0, 0]]])
    >>> np.angle(varlib.spectral_density(model, [0.3, 1.2])[:, 0, 1]).round(3).tolist()
    [-0.3, -1.2]
    """
    model, radians = as_model(model), _read_frequencies(frequencies)
    values, cautions = _spectrum(model, radians).density()
    return Result(_by_frequency(values, "Spectral density.", model, radians), cautions)


@warns
def coherence(model: ModelLike, frequencies: Any) -> Result[LabelledArray]:
    """The squared coherence of each pair of series of a stationary model, by frequency.

        K²_ij(ω) = |f_ij(ω)|² / (f_ii(ω) f_jj(ω))

    It is the share of one series' spectrum at ω that a linear filter of the other, over past and
    future, can explain. Its error is under 1e-10, whatever the series' scales.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    frequencies : array_like of shape (n,), or one number
        ω, in radians per period, as for `spectral_density`.

    Returns
    -------
    ndarray, shape (n, m, m)
        Symmetric matrices with entries from 0 to 1, and 1 on the diagonal. `.to_pandas()` has a row
        for each frequency, and a column for each pair of names.

    Raises
    ------
    NotStationaryError
        If a root of det Φ(z) is on or inside the unit circle, even one that cancels.
    LimitError
        If the work is past the limit on memory or precision.
    VarlibError
        If `frequencies` is not a list of finite real numbers.

    Warns
    -----
    AccuracyWarning
        If a series' spectrum is zero at one of the frequencies, as it is for a constant series, or
        can be at a root of det Θ(z) on the unit circle. Its row and column are NaN there.

    See Also
    --------
    spectral_density

    Examples
    --------
    Half of the first series' variance comes from the second, at every frequency:

    >>> import varlib
    >>> model = varlib.VARMA(ar=[[[0, 1], [0, 0]]])
    >>> varlib.coherence(model, [0, 1, 2])[:, 0, 1].round(3).tolist()
    [0.5, 0.5, 0.5]
    """
    model, radians = as_model(model), _read_frequencies(frequencies)
    values, cautions = _spectrum(model, radians).coherence()
    return Result(_by_frequency(values, "Squared coherence.", model, radians), cautions)


def spectrum_at_cycles(model: VARMA, cycles: Sequence[Fraction]) -> Spectrum:
    """The spectrum at exact frequencies, in cycles per period. Raises NotStationaryError."""
    return _spectrum(model, math.tau * np.array(cycles, float), cycles)


def _spectrum(model: VARMA, radians: Array, exact: Sequence[Frequency] = ()) -> Spectrum:
    n, m = len(radians), model.m
    limits.check_memory(2 * n * m * m, "The answer", "Ask for fewer frequencies.")
    require_stationary(model)
    values, errors = np.empty((n, m, m), complex), np.empty((n, m))
    exponents, step = np.zeros((n, m), np.int32), max(_BATCH // m**2, 1)
    for part in (slice(k, k + step) for k in range(0, n, step)):
        found, errors[part] = spectrum_in_floats(model.floats, radians[part])
        _hermitian_part(found, values[part])
    is_accurate, varies = errors < TOLERANCE, np.ones(m, bool)
    # Balls take many bits to show a zero, so find the constant series once for all frequencies.
    if not is_accurate.any(axis=0).all() and model.has_singular_sigma:
        varies = np.isin(range(m), precise_autocovariance(model, 0).varying_series())
        values[:, ~varies] = values[:, :, ~varies] = 0
    if len(failed := np.flatnonzero((varies & ~is_accurate).any(axis=1))):
        at = precise_spectrum(model, np.flatnonzero(varies))
        for k in failed.tolist():
            found, exponents[k] = at(exact[k] if exact else float(radians[k]))
            _hermitian_part(found, values[k])
    return Spectrum(radians, values, exponents)


def _hermitian_part(matrices: Array, out: Array) -> None:
    with np.errstate(all="ignore"):
        np.conjugate(matrices.mT, out)
        out += matrices
        out *= 0.5


def _by_frequency(values: Array, title: str, model: VARMA, radians: Array) -> LabelledArray:
    names = model.names
    return labelled(values, title, {"frequency": radians}, {"series": names, "with": names})


def _read_frequencies(given: Any) -> Array:
    remedy = "Give a list of real numbers, in radians, such as np.linspace(0, np.pi, 200)."
    if isinstance(given, Integral) and abs(int(given)) > math.tau:
        raise VarlibError(f"frequencies is {excerpt(given)}, which looks like a count. {remedy}")
    if getattr(given, "ndim", 1) > 1:
        raise VarlibError(f"frequencies has the shape {given.shape}. {remedy}")
    if type(given) is np.ndarray and given.dtype.kind in "fiu" and np.isfinite(given).all():
        return given.astype(float).reshape(-1)
    is_list = np.iterable(given) and not isinstance(given, str | bytes | dict | set)
    items: list[Any] = list(given) if is_list else [given]
    radians = np.array(list(map(_real_or_nan, items)), float)
    for k in np.flatnonzero(~np.isfinite(radians)):
        place = f"frequencies[{k}]" if is_list else "frequencies"
        raise VarlibError(f"{place} is {excerpt(items[k])}. {remedy}")
    return radians


def _real_or_nan(value: Any) -> float:
    if isinstance(value, Iterable | bool | np.bool_ | complex | np.complexfloating):
        return math.nan
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan
