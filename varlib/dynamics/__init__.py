"""What a model does over time: its mean, responses, forecasts, causality and simulated paths."""

from varlib.dynamics.causality import (
    GrangerLink,
    ar_infinity_numerator,
    granger_causes,
    granger_links,
)
from varlib.dynamics.forecasts import (
    Forecast,
    exact_forecast,
    forecast,
    forecast_from_zero_shocks,
    mse_given_past_shocks,
)
from varlib.dynamics.identification import ImpactMatrix, identify_shocks, total_response
from varlib.dynamics.means import exact_mean, mean, phi_at_one
from varlib.dynamics.overflow import first_overflow
from varlib.dynamics.responses import (
    impulse_responses,
    psi_weights,
    variance_decomposition,
    variance_from_zero,
)
from varlib.dynamics.simulation import (
    path_from_zero,
    random_generator,
    sample_autocorrelation,
    simulate,
    simulate_alongside,
    simulate_many,
    standard_normals,
)
from varlib.dynamics.univariate import UnivariateForm, derive_univariate, univariate

__all__ = [
    "Forecast",
    "GrangerLink",
    "ImpactMatrix",
    "UnivariateForm",
    "ar_infinity_numerator",
    "derive_univariate",
    "exact_forecast",
    "exact_mean",
    "first_overflow",
    "forecast",
    "forecast_from_zero_shocks",
    "granger_causes",
    "granger_links",
    "identify_shocks",
    "impulse_responses",
    "mean",
    "mse_given_past_shocks",
    "path_from_zero",
    "phi_at_one",
    "psi_weights",
    "random_generator",
    "sample_autocorrelation",
    "simulate",
    "simulate_alongside",
    "simulate_many",
    "standard_normals",
    "total_response",
    "univariate",
    "variance_decomposition",
    "variance_from_zero",
]  # fmt: skip
