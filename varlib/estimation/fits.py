"""Fitting a VAR: the entry point, and what a fit holds."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import astuple, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.data import Sample, as_sample, complete
from varlib.equality import ComparedByValue
from varlib.errors import AccuracyWarning, Result, VarlibError, excerpt, warns
from varlib.estimation import least_squares
from varlib.estimation.bootstrap import Draws, residual_bootstrap
from varlib.estimation.data_checks import check_length, checked_moments
from varlib.estimation.maximum_likelihood import maximise_likelihood
from varlib.estimation.moments import Estimates, Moments, compute_residuals
from varlib.estimation.whiteness import Whiteness, whiteness_test
from varlib.estimation.yule_walker import batch_yule_walker, yule_walker
from varlib.likelihood import log_likelihood
from varlib.model import VARMA
from varlib.roots import is_stationary

ESTIMATORS = {
    "least_squares": "Least squares",
    "yule_walker": "Yule-Walker",
    "exact": "Exact likelihood",
}


@dataclass(frozen=True, eq=False, repr=False)
class Fit(ComparedByValue):
    model: VARMA
    method: str
    converged: bool
    """Only the exact fit searches, so only it can fail to."""
    # These are never handed out, only copies, so that no caller can change a later result.
    _sample_fields: tuple[Any, ...]
    _moments: Moments

    @property
    def sample(self) -> Sample:
        """A new copy of the rows that were fitted, with their names and dates."""
        return Sample(*deepcopy(self._sample_fields))

    @property
    def moments(self) -> Moments:
        """A new copy of the regression's means and cross-products."""
        return deepcopy(self._moments)

    @cached_property
    def residuals(self) -> Array:
        """For t = p + 1, …, n."""
        return self._compute_residuals()

    def _compute_residuals(self) -> Array:
        return compute_residuals(self.sample.values, self.model.ar, self.model.intercept)

    @property
    def standard_errors(self) -> Array:
        """Of Φ, in the shape of `model.ar`."""
        return least_squares.standard_errors(self._moments, self.model.sigma)[0]

    @property
    def intercept_standard_errors(self) -> Array:
        return least_squares.standard_errors(self._moments, self.model.sigma)[1]

    @cached_property
    def log_likelihood(self) -> float:
        """For least squares, given the first p values. For the others, exact, of all n."""
        if self.method == "least_squares":
            return least_squares.conditional_log_likelihood(self._moments)
        return log_likelihood(self.model, self.sample.values)

    def bootstrap(self, draws: int, seed: Any = None) -> Draws:
        """The same estimator on samples that are rebuilt from this fit and its residuals."""
        # Not `self.residuals`, which the caller may have written to.
        residuals, estimate = self._compute_residuals(), _BATCH_ESTIMATORS[self.method]
        return residual_bootstrap(self.model, residuals, self._moments, estimate, draws, seed)

    def whiteness(self, lags: int | None = None) -> Whiteness:
        """The LM test for autocorrelation that this order leaves in the least-squares residuals.

        By default it goes to lag 4, or 12 for monthly dates, and less far in a short sample.
        """
        return whiteness_test(self.sample, self._moments, lags)

    def __hash__(self) -> int:
        # Hashing the whole model would convert every entry to SymPy. Adding 0.0 turns −0.0 into it.
        return hash((self.method, (self.model.sigma + 0.0).tobytes()))

    def __repr__(self) -> str:
        return f"<Fit {self.method} m={self.model.m} p={self.model.p} n={self.sample.n}>"


@warns
def fit(data: Any, p: int, method: str = "least_squares", intercept: bool = True) -> Result[Fit]:
    """A VAR(p) for an array (n, m), oldest first, or for a DataFrame, whose names it takes.

    "least_squares" may give any roots. "yule_walker" and "exact", the maximum of the exact
    likelihood, are always stationary. Incomplete rows at the ends are trimmed, with a warning.
    """
    p = limits.whole_number(p, "p")
    if not isinstance(method, str) or method not in ESTIMATORS:
        raise VarlibError(
            f'There is no method "{excerpt(method)}". Choose from {", ".join(ESTIMATORS)}.'
        )
    if not isinstance(intercept, bool | np.bool_):
        raise VarlibError(f"intercept is {excerpt(intercept)}; give True or False.")
    sample, cautions = read_complete_sample(data)
    check_length(sample, p, bool(intercept))
    _check_estimator_memory(method, sample.m, p)
    moments, converged = checked_moments(sample, p, bool(intercept)), True
    if method == "least_squares":
        model = _build_model(least_squares.least_squares(moments), sample)
    else:
        try:
            if method == "exact":
                estimates, converged = maximise_likelihood(moments)
            else:
                estimates = yule_walker(moments)
            model = _build_model(estimates, sample)
        except (VarlibError, np.linalg.LinAlgError):
            raise _collinearity_error(method) from None
        if model.has_singular_sigma or not is_stationary(model):
            raise _collinearity_error(method)
    if not converged:
        message = (
            "The search for the exact likelihood's maximum did not converge. The model is the "
            "best stationary one that it found. The data may be far from stationary."
        )
        cautions += (AccuracyWarning(message),)
    # astuple copies the arrays, which may still be the caller's own.
    return Result(Fit(model, method, converged, astuple(sample), moments), cautions)


def read_complete_sample(data: Any) -> Result[Sample]:
    given, read = as_sample(data)
    sample, trimmed = complete(given)
    return Result(sample, read + trimmed)


def _check_estimator_memory(method: str, m: int, p: int) -> None:
    """Refuse at once what would otherwise fail only after the slow pass over the data."""
    if method == "least_squares" or not p:
        return
    # The proof that the fit is stationary holds about 16 powers of the companion matrix.
    numbers = 16 * (m * p) ** 2
    if method == "exact":
        # BFGS holds the inverse Hessian of all the entries of Φ and Σ.
        numbers = max(numbers, (m * m * p + m * (m + 1) // 2) ** 2)
    what = f"{ESTIMATORS[method]} for a VAR({p}) of {m} series"
    limits.check_memory(numbers, what, "Use a lower order, fewer series or least squares.")


def _build_model(estimates: Estimates, sample: Sample) -> VARMA:
    sigma = (estimates.sigma + estimates.sigma.T) / 2
    return VARMA(np.array(estimates.ar), (), sigma, estimates.intercept, names=sample.names)


def _collinearity_error(method: str) -> VarlibError:
    return VarlibError(
        f"{ESTIMATORS[method]} cannot be worked out: the series and their lags are so nearly "
        "collinear that rounding decides the answer. Take differences, or use least squares."
    )


def _maximise_each(moments: Moments) -> Estimates:
    each = (maximise_likelihood(moments.select_sample(k))[0] for k in range(len(moments.r_factor)))
    return Estimates(*map(np.array, zip(*each, strict=True)))


_BATCH_ESTIMATORS: dict[str, Callable[[Moments], Estimates]] = {
    "least_squares": least_squares.least_squares,
    "yule_walker": batch_yule_walker,
    "exact": _maximise_each,
}
