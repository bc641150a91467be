"""The inverse of the stacked covariance matrix, and the likelihood by two routes."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

import varlib
from varapp.jobs.cost import cost_by_length, cost_of_dense_covariance
from varapp.jobs.decorator import job
from varapp.topics.responses.jobs import (
    simulate_path,
)
from varlib import VARMA
from varlib.algebra import Array
from varlib.likelihood import (
    WilsonFormula,
    covariance_matrix,
    dense_log_likelihood,
    direct_inverse,
    float_inverse,
    wilson_formula_applies,
)
from varlib.limits import MAX_DIRECT_INVERSE
from varlib.model import require_definite_sigma


class Inversion(NamedTuple):
    covariance: Array
    inverse: Array
    in_floats: Array | None
    """The inverse by direct inversion in floats, to compare with; None if that fails."""
    is_by_formula: bool


@job(cost=cost_of_dense_covariance)
def invert_covariance(model: VARMA, n: int) -> Inversion:
    require_definite_sigma(model)
    covariance = covariance_matrix(model, n)
    if not wilson_formula_applies(model, n):
        return Inversion(covariance, direct_inverse(model, n).value, None, False)
    inverse = WilsonFormula(model, n).inverse().toarray()
    return Inversion(covariance, inverse, float_inverse(covariance)[0], True)


class Timed(NamedTuple):
    value: Any
    seconds: float


@job(cost=cost_by_length(1000))
def time_likelihoods(model: VARMA, n: int, seed: int) -> tuple[Timed, Timed | None]:
    """The likelihood of a simulated path by the formula, and by brute force if that fits."""
    data = simulate_path(model, n, seed).value
    banded = _timed(lambda: varlib.log_likelihood(model, data))
    fits = data.size <= MAX_DIRECT_INVERSE
    return banded, _timed(lambda: dense_log_likelihood(model, data)) if fits else None


def _timed(compute: Callable[[], Any]) -> Timed:
    start = time.perf_counter()
    return Timed(compute(), time.perf_counter() - start)
