"""Γ by every method, its true value, and its formula."""

import varlib
from varapp.jobs.cost import cost_by_lags, cost_of_formula
from varapp.jobs.decorator import job
from varapp.topics.stationarity.jobs import cancellation, stationarity
from varlib import VARMA, Family, covariance
from varlib.algebra import Array
from varlib.covariance import is_exact_quick, rational_autocovariance, reference_autocovariance
from varlib.roots import cancel_in_letters

autocovariance_formula = job(varlib.autocovariance_formula, cost=cost_of_formula)
moments_in_letters = job(covariance.moments_in_letters, cost=cost_of_formula)
compare_methods = job(varlib.compare_methods, cost=cost_by_lags)


@job(cost=cost_by_lags)
def reference_gamma(model: VARMA, lags: int) -> Array:
    return reference_autocovariance(model, lags)[0]


@job(cost=cost_by_lags)
def exact_gamma(model: VARMA, lags: int) -> Array | None:
    """Γ in fractions for a stationary model, or None where there are none or they take long."""
    return rational_autocovariance(model, lags) if is_exact_quick(model, lags) else None


@job
def family_for(family: Family, model: VARMA) -> Family:
    """The family, less a factor that keeps `model` from stationarity and cancels at all values."""
    found = None if stationarity(model).value.is_stationary else cancellation(model)
    smaller = cancel_in_letters(family.expressions, found) if found else None
    return family if smaller is None else Family(*smaller, names=family.names)
