"""What a model does over time: its mean, its responses to a shock, and simulated paths."""

from varlib.dynamics.simulation import draw_path, path_from_zero, sample_autocorrelation, simulate
from varlib.dynamics.weights import (
    blind_solution,
    exact_mean,
    first_overflow,
    mean,
    phi_at_one,
    psi_weights,
    responses,
    variance_from_zero,
)

__all__ = [
    "blind_solution", "draw_path", "exact_mean", "first_overflow", "mean", "path_from_zero",
    "phi_at_one", "psi_weights", "responses", "sample_autocorrelation", "simulate",
    "variance_from_zero",
]  # fmt: skip
