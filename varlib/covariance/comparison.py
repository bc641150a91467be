"""Every method on one model, each measured against the exact answer."""

import math
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from varlib import limits
from varlib.algebra import Array, as_floats
from varlib.covariance.autocovariances import errors_by_lag
from varlib.covariance.exact import is_exact_quick, solve_exactly
from varlib.covariance.precise import precise_autocovariance
from varlib.equality import ComparedByValue, ReadOnlyDict
from varlib.errors import LimitError
from varlib.methods import TABLE, run_method
from varlib.model import VARMA, ModelLike, as_model
from varlib.roots import require_stationary

_FLOAT_DIGITS = 16.0
REFERENCE_DIGITS = 20


@dataclass(frozen=True, eq=False)
class MethodResult(ComparedByValue):
    """One method's answer, or in `failure` why it has none."""

    gamma: Array | None = None
    errors: Array | None = None
    """The largest error at each lag, on the scale of correlations."""
    seconds: float = field(default=0.0, compare=False)
    size: int = 0
    """Unknowns, states, terms or grid points."""
    failure: str | None = None

    @property
    def digits(self) -> float:
        """Correct digits at the worst lag, from 0 to 16."""
        return 0.0 if self.errors is None else correct_digits(self.errors.max())


@dataclass(frozen=True, eq=False)
class Comparison(ComparedByValue):
    reference: Array
    """The exact answer rounded to floats, or where that is slow, one right to 20 digits."""
    is_exact: bool
    results: Mapping[str, MethodResult]


def compare_methods(model: ModelLike, lags: int) -> Comparison:
    """Run every method in METHODS. One that fails or is too large does not stop the others."""
    model = as_model(model)
    lags = limits.whole_number(lags, "lags")
    limits.check_memory(8 * (lags + 1) * model.m**2, "The comparison", "Ask for fewer lags.")
    reference, is_exact = reference_autocovariance(model, lags)
    results = {name: _run_and_measure(model, lags, name, reference) for name in TABLE}
    return Comparison(reference, is_exact, ReadOnlyDict(results))


def reference_autocovariance(model: VARMA, lags: int) -> tuple[Array, bool]:
    """The true Γ in floats, and whether it came from exact arithmetic."""
    require_stationary(model)
    if is_exact_quick(model, lags, share=0.2):
        gamma = as_floats(solve_exactly(model, lags))
        if np.isfinite(gamma).all() and (gamma[0].diagonal() >= 0).all():
            return gamma, True
    return precise_autocovariance(model, lags, REFERENCE_DIGITS).floats(), False


def convergence(model: VARMA, method: str, reference: Array, sizes: Iterable[int]) -> Array:
    """The worst error of "vma" or "spectral" at each number of terms or grid points."""
    return np.array([_largest_error(model, method, reference, size) for size in sizes])


def correct_digits(error: float) -> float:
    return min(_FLOAT_DIGITS, max(0.0, -math.log10(error))) if error else _FLOAT_DIGITS


def _largest_error(model: VARMA, method: str, reference: Array, size: int) -> float:
    errors = _run_and_measure(model, len(reference) - 1, method, reference, size).errors
    return math.inf if errors is None else errors.max()


def _run_and_measure(
    model: VARMA, lags: int, name: str, reference: Array, *options: int
) -> MethodResult:
    start = time.perf_counter()
    try:
        working = run_method(model, lags, name, *options)
    except LimitError as error:
        return MethodResult(failure=str(error))
    except np.linalg.LinAlgError:
        return MethodResult(failure="Its equations are singular once rounded to floats.")
    seconds = time.perf_counter() - start
    if not np.isfinite(working.gamma).all():
        return MethodResult(seconds=seconds, size=working.size, failure="It overflowed.")
    errors = errors_by_lag(working.gamma, reference)
    return MethodResult(working.gamma, errors, seconds, working.size)
