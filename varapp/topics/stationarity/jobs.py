"""The roots of a model, and what the pictures beside them show."""

from typing import Any

import varlib
from varapp.jobs.decorator import job
from varlib import VARMA
from varlib.algebra import Array
from varlib.covariance import to_correlation
from varlib.letters import ParametricAR

stationarity = job(varlib.stationarity.result)
invertibility = job(varlib.invertibility.result)


@job
def autocorrelations(model: VARMA, lags: int) -> Array | None:
    """Each series' autocorrelations, by lag, or None if the model is not stationary."""
    if not stationarity(model).value.is_stationary:
        return None
    return to_correlation(varlib.autocovariance.result(model, lags).value).diagonal(0, 1, 2)


@job
def symbolic_determinant(part: ParametricAR) -> tuple[Any, Any]:
    """The coefficients and the factors of det Φ(z), for a model with letters."""
    return part.algebra.coefficients, part.algebra.factors
