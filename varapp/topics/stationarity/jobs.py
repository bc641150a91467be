"""The roots of a model, and what cancels between its AR and MA parts."""

from typing import Any

import varlib
from varapp.jobs.decorator import job
from varlib import VARMA, roots
from varlib.letters import ParametricAR

stationarity = job(varlib.stationarity.result)
invertibility = job(varlib.invertibility.result)
shared_roots = job(roots.shared_roots)
invertible_twin = job(roots.invertible_twin)


def cancellation(model: VARMA) -> roots.Cancellation | None:
    """What cancels between Φ(z) and Θ(z). A VAR is answered without a trip to a worker."""
    return job(roots.find_cancellation)(model) if model.p and model.q else None


def without_common_factor(model: VARMA) -> VARMA:
    """The model with the same responses and no common factor."""
    found = cancellation(model)
    return found.model if found else model


def with_same_paths(model: VARMA) -> VARMA:
    """`without_common_factor`, unless that would leave a deterministic trend out."""
    return job(roots.with_same_paths)(model) if cancellation(model) else model


def stationary_model(model: VARMA) -> VARMA | None:
    """The model if it is stationary, or else its cancelled form if that is, or else None."""
    if stationarity(model).value.is_stationary:
        return model
    smaller = without_common_factor(model)
    return smaller if stationarity(smaller).value.is_stationary else None


@job
def symbolic_determinant(part: ParametricAR) -> tuple[Any, Any]:
    """The coefficients and the factors of det Φ(z), for a model with letters."""
    return part.algebra.coefficients, part.algebra.factors
