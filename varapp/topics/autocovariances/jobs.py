"""Γ by every method, and its true value."""

import varlib
from varapp.jobs.cost import cost_by_lags
from varapp.jobs.decorator import job
from varlib import VARMA
from varlib.algebra import Array
from varlib.covariance import is_exact_quick, rational_autocovariance, reference_autocovariance

compare_methods = job(varlib.compare_methods, cost=cost_by_lags)


@job(cost=cost_by_lags)
def reference_gamma(model: VARMA, lags: int) -> Array:
    return reference_autocovariance(model, lags)[0]


@job(cost=cost_by_lags)
def exact_gamma(model: VARMA, lags: int) -> Array | None:
    """Γ in fractions for a stationary model, or None where there are none or they take long."""
    return rational_autocovariance(model, lags) if is_exact_quick(model, lags) else None
