"""Running every method on one model, and measuring each against the true autocovariances."""

import math
import time
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from varlib import limits
from varlib.algebra import Array, as_floats
from varlib.covariance.autocovariances import errors_by_lag
from varlib.covariance.exact import is_exact_quick, rational_autocovariance
from varlib.covariance.precise import precise_autocovariance
from varlib.display import Displayed, Formula, Line, Table
from varlib.equality import ComparedByValue, ReadOnlyDict
from varlib.errors import LimitError
from varlib.formatting import format_number
from varlib.methods import METHOD_REGISTRY, run_method
from varlib.model import VARMA, ModelLike, as_model
from varlib.roots import require_stationary
from varlib.typesetting import Typesetter

_FLOAT_DIGITS = 16.0
REFERENCE_DIGITS = 20


@dataclass(frozen=True, eq=False, repr=False)
class MethodResult(Displayed, ComparedByValue):
    """One method's autocovariances, accuracy and running time, or the reason that it failed.

    Attributes
    ----------
    gamma : ndarray (lags + 1, m, m) or None
        The method's Γ(0), …, Γ(lags). None if it failed.
    errors : ndarray (lags + 1,) or None
        The largest error at each lag, relative to the series' standard deviations. None if it
        failed.
    digits : float
        The number of correct digits at the worst lag, from 0 to 16.
    seconds : float
        The time that it took. `==` ignores this.
    size : int
        The number of unknowns that it solved for, or of states ("companion"), terms ("vma") or grid
        points ("spectral").
    failure : str or None
        Why it gave no answer.
    """

    gamma: Array | None = None
    errors: Array | None = None
    seconds: float = field(default=0.0, compare=False)
    size: int = 0
    failure: str | None = None

    @property
    def digits(self) -> float:
        """Correct digits at the worst lag, −log₁₀(error), from 0 to 16. A failure has 0."""
        return 0.0 if self.errors is None else correct_digits(self.errors.max())

    def _lines(self, writer: Typesetter) -> Iterator[Line]:
        if self.failure:
            yield f"Failed. {self.failure}"
        else:
            digits, seconds = format_number(self.digits, 3), format_number(self.seconds, 2)
            after = f" in about {seconds} s, size {self.size:,}"
            yield Formula(rf"\approx {digits}", "Correct digits ", after)


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Displayed, ComparedByValue):
    """The result of `compare_methods`.

    Attributes
    ----------
    reference : ndarray (lags + 1, m, m)
        The true Γ(0), …, Γ(lags), rounded to floats.
    is_exact : bool
        Whether the reference was computed in fractions. If not, it was computed to 20 digits.
    results : mapping from str to MethodResult
        The result of each method, in the order of `METHODS`.
    """

    reference: Array
    is_exact: bool
    results: Mapping[str, MethodResult]

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each method: `digits`, `seconds`, `size` and `failure`."""
        return self._table(with_failures=True).to_pandas()

    def _table(self, with_failures: bool = False) -> Table:
        results = self.results.values()
        with_failures |= any(result.failure for result in results)
        columns = ["digits", "seconds", "size"] + ["failure"] * with_failures
        values = np.array([[getattr(result, x) for x in columns] for result in results], object)
        reference = "the exact answer" if self.is_exact else f"a {REFERENCE_DIGITS}-digit answer"
        title = f"Autocovariances to lag {len(self.reference) - 1:,}, against {reference}."
        return Table(title, values, {"method": list(self.results)}, {"": columns}, digits=3)


def compare_methods(model: ModelLike, lags: int) -> Comparison:
    """Compute the autocovariances by all six methods, and measure each one's accuracy and speed.

    Each method in `METHODS` runs in floats, and is compared with a reference that is exact, or has
    20 digits. Its error at lag h is the largest of

        |computed Γ_ij(h) − Γ_ij(h)| / √(Γ_ii(0) Γ_jj(0))

    A method that fails, or needs too much memory, does not stop the others.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    lags : int
        The last lag, 0 or more.

    Returns
    -------
    Comparison
        With `.reference`, `.is_exact`, and `.results` by method name. Each result has `.gamma`,
        `.errors`, `.digits`, `.seconds`, `.size` and `.failure`. `.to_pandas()` has a row for each.

    Raises
    ------
    NotStationaryError
        If a root of det Φ(z) is on or inside the unit circle.
    LimitError
        If the reference is past the limit on memory or precision, or too large for floats.
    VarlibError
        If `lags` is not valid.

    Examples
    --------
    >>> import varlib
    >>> comparison = varlib.compare_methods(varlib.VARMA(ar=[0.5], sigma=3), 2)
    >>> comparison.is_exact, comparison.reference.ravel().tolist()
    (True, [4.0, 2.0, 1.0])
    >>> all(result.digits > 12 for result in comparison.results.values())
    True
    """
    model = as_model(model)
    lags = limits.check_whole_number(lags, "lags")
    limits.check_memory(8 * (lags + 1) * model.m**2, "The comparison", "Ask for fewer lags.")
    reference, is_exact = reference_autocovariance(model, lags)
    results = {name: _run_and_measure(model, lags, name, reference) for name in METHOD_REGISTRY}
    return Comparison(reference, is_exact, ReadOnlyDict(results))


def reference_autocovariance(model: VARMA, lags: int) -> tuple[Array, bool]:
    """The true Γ in floats, and whether it came from exact arithmetic."""
    require_stationary(model)
    if is_exact_quick(model, lags, share=0.2):
        gamma = as_floats(rational_autocovariance(model, lags))
        if np.isfinite(gamma).all() and (gamma[0].diagonal() >= 0).all():
            return gamma, True
    return _without_noise(precise_autocovariance(model, lags, REFERENCE_DIGITS).floats()), False


def _without_noise(gamma: Array) -> Array:
    """Put 0 for an entry that is past the last digit of the others at its lag and the one before.

    Otherwise a wave's zero is shown as some 10⁻³⁹. A Γ that only fades keeps its small values.
    """
    spread = np.sqrt(gamma[0].diagonal())
    spread = np.where(spread > 0, spread, 1)
    sizes = np.abs(gamma / spread[:, None] / spread)
    largest = sizes.max(axis=(1, 2))
    nearby = np.maximum(largest, np.append(0, largest[:-1]))[:, None, None]
    return np.where(sizes < nearby * 10.0**-REFERENCE_DIGITS, 0.0, gamma)


def truncation_errors(model: VARMA, method: str, reference: Array, sizes: Iterable[int]) -> Array:
    """The worst error of "vma" or "spectral" at each number of terms or grid points."""
    return np.array([_largest_error(model, method, reference, size) for size in sizes])


def correct_digits(error: float) -> float:
    """−log₁₀(error), kept between 0 and 16."""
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
