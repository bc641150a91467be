"""Bounded caches in front of varlib. They are shared by all users, and keyed by the model."""

import time
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

import sympy

from varapp.state import limits
from varlib import (
    VARMA,
    Family,
    LimitError,
    compare_methods,
    formats,
    log_likelihood,
    psi_weights,
    simulate,
)
from varlib.algebra import Array
from varlib.covariance import convergence, is_exact_quick, reference_autocovariance, solve_exactly
from varlib.formats import Draft, rounding_doubt, write_link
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
from varlib.model import require_definite_sigma

Value = TypeVar("Value")

family = lru_cache(maxsize=64)(Draft.family)
readings = lru_cache(maxsize=8)(formats.readings)
doubt = lru_cache(maxsize=64)(rounding_doubt)
comparison = lru_cache(maxsize=32)(compare_methods)
reference = lru_cache(maxsize=32)(reference_autocovariance)
psi = lru_cache(maxsize=32)(psi_weights.result)
path = lru_cache(maxsize=8)(simulate.result)


@lru_cache(maxsize=64)
def model(source: Family, values: tuple[tuple[str, sympy.Rational], ...]) -> VARMA:
    return source.at(**dict(values))


@lru_cache(maxsize=32)
def exact_gamma(source: VARMA, lags: int) -> Array | None:
    """Γ in fractions for a stationary model, or None where there are none or they take long."""
    return solve_exactly(source, lags) if is_exact_quick(source, lags) else None


@lru_cache(maxsize=32)
def errors_by_size(source: VARMA, method: str, lags: int, sizes: tuple[int, ...]) -> Array:
    return convergence(source, method, reference(source, lags)[0], sizes)


class Inversion(NamedTuple):
    covariance: Array
    inverse: Array
    in_floats: Array | None
    """To set beside the formula: by direct inversion in floats, if that works at all."""
    wilson: Wilson | None


@lru_cache(maxsize=16)
def inversion(source: VARMA, n: int) -> Inversion:
    require_definite_sigma(source)
    covariance = covariance_matrix(source, n)
    if not formula_applies(source, n):
        return Inversion(covariance, direct_inverse(source, n).value, None, None)
    wilson = Wilson(source, n)
    return Inversion(covariance, wilson.inverse().toarray(), float_inverse(covariance)[0], wilson)


class Timed(NamedTuple):
    value: Any
    seconds: float


@lru_cache(maxsize=32)
def likelihoods(source: VARMA, n: int, seed: int) -> tuple[Timed, Timed | None]:
    """The likelihood of a simulated path by the formula, and by brute force if that fits."""
    data = path(source, n, seed).value
    quick = _timed(lambda: log_likelihood(source, data))
    fits = data.size <= MAX_DIRECT_INVERSE
    return quick, _timed(lambda: dense_log_likelihood(source, data)) if fits else None


def _timed(compute: Callable[[], Any]) -> Timed:
    start = time.perf_counter()
    return Timed(compute(), time.perf_counter() - start)


def _or_refusal(compute: Callable[[], Value]) -> Value | str:
    """A refusal is worth caching too: finding it can take as long as an answer."""
    try:
        return compute()
    except LimitError as error:
        return str(error)


@lru_cache(maxsize=32)
def symbolic_determinant(part: Slice) -> Any:
    return _or_refusal(lambda: (part.algebra.coefficients, part.algebra.factors))


@lru_cache(maxsize=32)
def conditions(part: Slice) -> tuple[Condition, ...] | str:
    return _or_refusal(lambda: part.algebra.conditions)


@lru_cache(maxsize=32)
def intervals(part: Slice, letter: sympy.Symbol) -> list[Interval] | str:
    return _or_refusal(lambda: stationary_intervals(part.algebra, letter))


@lru_cache(maxsize=48)
def region(part: Slice, axes: tuple[tuple[sympy.Symbol, tuple[float, float]], ...]) -> RegionMap:
    return region_map(part.ar, dict(axes))


@lru_cache(maxsize=32)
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
