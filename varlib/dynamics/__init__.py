"""What a model does over time: its mean, its responses to a shock, and simulated paths."""

from varlib.dynamics.means import exact_mean, mean, phi_at_one
from varlib.dynamics.overflow import first_overflow
from varlib.dynamics.sample import sample_autocorrelation
from varlib.dynamics.simulation import path_from_zero, simulate, standard_draws
from varlib.dynamics.weights import psi_weights, variance_from_zero

__all__ = [
    "exact_mean", "first_overflow", "mean", "path_from_zero", "phi_at_one", "psi_weights",
    "sample_autocorrelation", "simulate", "standard_draws", "variance_from_zero",
]  # fmt: skip
