"""varlib's calculations as jobs: cached for all users, and sent to a worker if they may be long."""

import time
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import sympy

import varlib
from varapp.jobs.decorator import job
from varapp.session import limits
from varlib import VARMA, LimitError, dynamics
from varlib.algebra import Array, as_floats
from varlib.covariance import (
    Comparison,
    convergence,
    is_exact_quick,
    reference_autocovariance,
    solve_exactly,
    to_correlation,
)
from varlib.errors import Result
from varlib.formats import Draft, write_link
from varlib.letters import (
    Condition,
    Interval,
    RegionMap,
    Slice,
    region_map,
    root_paths,
    stationary_intervals,
)
from varlib.likelihood import (
    Wilson,
    covariance_matrix,
    dense_log_likelihood,
    direct_inverse,
    float_inverse,
    formula_applies,
)
from varlib.limits import MAX_DIRECT_INVERSE
from varlib.methods import run_method
from varlib.model import require_definite_sigma
from varlib.roots import Cointegration, Invertibility, Stationarity

History: TypeAlias = tuple[tuple[sympy.Rational, ...], ...]
"""The last values, oldest first."""


def values_over(most: int) -> Callable[..., float]:
    """The extent of a job on a model and a number of periods: long past this many values."""
    return lambda model, periods, *_: model.m * periods / most


STACKED = values_over(100)
"""For work on the covariance of that many values, which grows as their cube."""
LAGS = values_over(200)


def over_history(model: VARMA, history: History, steps: int = 0) -> float:
    return LAGS(model, len(history) + steps)


@job()
def stationarity(model: VARMA) -> Result[Stationarity]:
    return varlib.stationarity.result(model)


@job()
def invertibility(model: VARMA) -> Result[Invertibility]:
    return varlib.invertibility.result(model)


@job(LAGS)
def comparison(model: VARMA, lags: int) -> Comparison:
    return varlib.compare_methods(model, lags)


@job(LAGS)
def reference(model: VARMA, lags: int) -> Array:
    return reference_autocovariance(model, lags)[0]


@job(LAGS)
def exact_gamma(model: VARMA, lags: int) -> Array | None:
    """Γ in fractions for a stationary model, or None where there are none or they take long."""
    return solve_exactly(model, lags) if is_exact_quick(model, lags) else None


@job()
def truncated(model: VARMA, lags: int, method: str, size: int) -> Any:
    return run_method(model, lags, method, size)


@job()
def errors_by_size(model: VARMA, lags: int, method: str, sizes: tuple[int, ...]) -> Array:
    return convergence(model, method, reference(model, lags), sizes)


@job()
def mean(model: VARMA) -> Array:
    return varlib.mean(model)


@job(LAGS)
def psi(model: VARMA, lags: int) -> Result[Array]:
    return varlib.psi_weights.result(model, lags)


@job(LAGS)
def responses(
    model: VARMA, lags: int, kind: str, order: tuple[int, ...], is_cumulative: bool
) -> Result[Array]:
    return varlib.impulse_responses.result(model, lags, kind, order, is_cumulative)


@job()
def total_responses(model: VARMA, kind: str, order: tuple[int, ...]) -> Array | None:
    if not stationarity(model).value.is_stationary:
        return None
    start = dynamics.impact(model, kind, list(order)).rationals()
    return as_floats(dynamics.total_response(model) @ start)


@job(LAGS)
def shares(model: VARMA, steps: int, order: tuple[int, ...]) -> Result[Array]:
    return varlib.variance_decomposition.result(model, steps, order)


@job(over_history, is_private=True)
def forecast(model: VARMA, history: History, steps: int) -> Result[dynamics.Forecast]:
    return varlib.forecast.result(model, history, steps)


@job()
def forecast_limit(model: VARMA) -> dynamics.Forecast | None:
    if not stationarity(model).value.is_stationary:
        return None
    return dynamics.Forecast(mean(model)[None], varlib.autocovariance.result(model, 0).value)


@job(LAGS)
def standard_errors(model: VARMA, steps: int) -> Array:
    """Of forecasts from all of the past, by step and series."""
    return np.sqrt(dynamics.known_past_errors(model, steps).diagonal(0, 1, 2))


@job()
def alone(model: VARMA, series: int) -> dynamics.Alone:
    return dynamics.work_alone(model, series)


def errors_alone(model: VARMA, series: int, steps: int) -> Array:
    return standard_errors(alone(model, series).model, steps)[:, 0]


@job()
def links(model: VARMA) -> list[dynamics.Link]:
    return dynamics.links(model)


@job()
def cointegration(model: VARMA, lead: int | None) -> Result[Cointegration]:
    """Every page has its own warning about rounding, which knows the digits that were typed."""
    found, cautions = varlib.cointegration.result(model, lead)
    return Result(found, tuple(x for x in cautions if not isinstance(x, varlib.ReadingWarning)))


@job(values_over(5000))
def path(model: VARMA, n: int, seed: int) -> Result[Array]:
    return varlib.simulate.result(model, n, seed)


@job()
def path_from_zero(model: VARMA, n: int, seed: int) -> Array:
    return dynamics.path_from_zero(model, n, seed)


@job()
def own_correlations(model: VARMA, lags: int) -> Array | None:
    """Each series' autocorrelations, by lag, or None if the model is not stationary."""
    if not stationarity(model).value.is_stationary:
        return None
    return to_correlation(varlib.autocovariance.result(model, lags).value).diagonal(0, 1, 2)


@job()
def variance_from_zero(model: VARMA, n: int) -> Array:
    return dynamics.variance_from_zero(model, n)


class Inversion(NamedTuple):
    covariance: Array
    inverse: Array
    in_floats: Array | None
    """To set beside the formula: by direct inversion in floats, if that works at all."""
    is_by_formula: bool


@job(STACKED)
def inversion(model: VARMA, n: int) -> Inversion:
    require_definite_sigma(model)
    covariance = covariance_matrix(model, n)
    if not formula_applies(model, n):
        return Inversion(covariance, direct_inverse(model, n).value, None, False)
    inverse = Wilson(model, n).inverse().toarray()
    return Inversion(covariance, inverse, float_inverse(covariance)[0], True)


class Timed(NamedTuple):
    value: Any
    seconds: float


@job(values_over(1000))
def likelihoods(model: VARMA, n: int, seed: int) -> tuple[Timed, Timed | None]:
    """The likelihood of a simulated path by the formula, and by brute force if that fits."""
    data = path(model, n, seed).value
    quick = _timed(lambda: varlib.log_likelihood(model, data))
    fits = data.size <= MAX_DIRECT_INVERSE
    return quick, _timed(lambda: dense_log_likelihood(model, data)) if fits else None


def _timed(compute: Callable[[], Any]) -> Timed:
    start = time.perf_counter()
    return Timed(compute(), time.perf_counter() - start)


@job()
def symbolic_determinant(part: Slice) -> tuple[Any, Any]:
    """Its coefficients and its factors."""
    return part.algebra.coefficients, part.algebra.factors


@job()
def conditions(part: Slice) -> tuple[Condition, ...]:
    return part.algebra.conditions


@job()
def intervals(part: Slice, letter: sympy.Symbol) -> list[Interval]:
    return stationary_intervals(part.algebra, letter)


@job()
def region(part: Slice, axes: tuple[tuple[sympy.Symbol, tuple[float, float]], ...]) -> RegionMap:
    return region_map(part.ar, dict(axes))


@job()
def eigenvalue_paths(
    part: Slice, letter: sympy.Symbol, low: float, high: float
) -> tuple[Array, Array]:
    return root_paths(part.ar, letter, low, high)


@lru_cache(maxsize=128)
def link_token(draft: Draft) -> str | None:
    """The model as it goes in a link, or None if it is too large for one."""
    try:
        token = write_link(draft)
    except LimitError:
        return None
    return token if len(token.partition(".")[2]) <= limits.MAX_LINK_LENGTH else None
