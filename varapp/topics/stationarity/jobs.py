"""The roots of a model, and what the pictures beside them show."""

from typing import Any

import varlib
from varapp.jobs.decorator import job
from varlib import VARMA, dynamics
from varlib.algebra import Array
from varlib.covariance import to_correlation
from varlib.errors import Result
from varlib.letters import Slice
from varlib.roots import Invertibility, Stationarity


@job()
def stationarity(model: VARMA) -> Result[Stationarity]:
    return varlib.stationarity.result(model)


@job()
def invertibility(model: VARMA) -> Result[Invertibility]:
    return varlib.invertibility.result(model)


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
def symbolic_determinant(part: Slice) -> tuple[Any, Any]:
    """Its coefficients and its factors."""
    return part.algebra.coefficients, part.algebra.factors
