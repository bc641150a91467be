"""Round a fit to few digits, keeping its stationarity verdict and nearly its residuals."""

from collections import Counter
from collections.abc import Callable, Iterator

import numpy as np

from varlib.algebra import Array, as_floats, companion_matrix, is_positive_definite
from varlib.errors import VarlibError
from varlib.estimation import ErrorCorrection, Fit, fit_error_correction
from varlib.model import VARMA
from varlib.rounding.common import count_unstable, join_lags, list_roots, round_to_digits

_DIGITS = (4, 5, 6, 7, 8, 10, 12, 14)
# The relative change allowed in the residuals, in Σ, and in the nearest root's gap to the circle.
_TOLERANCE = 0.01


def rounded_fits(fit: Fit) -> Iterator[VARMA]:
    """Yield acceptable roundings of the fitted model, fewest digits first, and last the model."""
    model, ar = fit.model, fit.model.ar
    sides, gap = _unstable_roots(model), 1 - _spectral_radius(ar)
    for short in _close_roundings(fit, model, lambda digits: round_to_digits(ar, digits)):
        keeps_gap = abs(1 - _spectral_radius(short.ar) - gap) <= _TOLERANCE * abs(gap)
        if keeps_gap and _unstable_roots(short) == sides:
            yield short
    yield model


def round_error_correction_fit(fit: Fit, rank: int) -> VARMA:
    """The error-correction fit to the same data, in short decimals, with m − rank exact unit roots.

    α, β and the Γ_k are rounded and then multiplied out, so no rounding can raise the rank of Π.
    """
    if not (fit.model.p and 0 <= rank < fit.model.m):
        raise VarlibError("An error-correction fit needs a lag, and a rank below m.")
    parts, sigma = fit_error_correction(fit.moments, rank)

    def rounded_ar(digits: int) -> Array:
        return ErrorCorrection(*(round_to_digits(part, digits) for part in parts)).ar()

    ar = rounded_ar(_DIGITS[-1] + 2)
    whole = VARMA(ar, (), sigma, _best_intercept(fit, ar), names=fit.model.names)
    sides, candidates = _unstable_roots(whole), _close_roundings(fit, whole, rounded_ar)
    return next((x for x in candidates if _unstable_roots(x) == sides), whole)


def _close_roundings(fit: Fit, model: VARMA, rounded_ar: Callable[[int], Array]) -> Iterator[VARMA]:
    """Yield the roundings whose residuals and Σ are near this model's, fewest digits first."""
    moments, k = fit.moments, model.m * model.p
    whiten = np.linalg.inv(np.linalg.cholesky(model.sigma))
    for digits in _DIGITS:
        ar, sigma = rounded_ar(digits), round_to_digits(model.sigma, digits)
        change = join_lags(as_floats(ar) - model.ar)
        # δ makes up for the rounding of Φ at the data's mean.
        best = model.intercept - change @ moments.mean[:k]
        intercept = round_to_digits(best, digits)
        errors = (
            whiten @ change @ moments.r_factor[:k, :k].T / np.sqrt(moments.rows),
            whiten @ (as_floats(intercept) - best),
            whiten @ (as_floats(sigma) - model.sigma) @ whiten.T,
        )
        if max(map(np.linalg.norm, errors)) < _TOLERANCE and is_positive_definite(as_floats(sigma)):
            yield VARMA(ar, (), sigma, intercept, names=model.names)


def _best_intercept(fit: Fit, ar: Array) -> Array:
    """The δ that gives this Φ residuals with a mean of zero."""
    mean, k = fit.moments.mean, fit.model.m * fit.model.p
    return mean[k:] - join_lags(as_floats(ar)) @ mean[:k]


def _spectral_radius(ar: Array) -> float:
    return np.abs(np.linalg.eigvals(companion_matrix(ar))).max(initial=0)


def _unstable_roots(model: VARMA) -> Counter[str]:
    return count_unstable(root.position for root in list_roots(model))
