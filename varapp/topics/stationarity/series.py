"""The numbers for the small plots beside the roots. Each has a column for each series."""

from typing import NamedTuple

import numpy as np

import varlib
from varapp.jobs.decorator import job
from varapp.topics.stationarity.figures import LAGS, PERIODS, SEED
from varapp.topics.stationarity.jobs import (
    invertibility,
    stationarity,
    stationary_model,
    with_same_paths,
    without_common_factor,
)
from varlib import VARMA, dynamics
from varlib.algebra import Array
from varlib.covariance import to_correlation
from varlib.likelihood import unique_partial_autocorrelations
from varlib.spectra import frequency_grid, spectrum_at_cycles


class Rows(NamedTuple):
    values: Array | None
    absence: str = "None: not stationary"
    """What to say if there are no values."""
    eigenvalues: tuple[complex, ...] = ()
    """Of the AR part, less those that cancel, for a spectrum."""


@job
def path(model: VARMA) -> Rows:
    return Rows(dynamics.path_from_zero(with_same_paths(model), PERIODS, SEED))


@job
def correlations(model: VARMA) -> Rows:
    if (stationary := stationary_model(model)) is None:
        return Rows(None)
    gamma = varlib.autocovariance.result(stationary, LAGS).value
    return Rows(to_correlation(gamma).diagonal(0, 1, 2))


@job
def partials(model: VARMA) -> Rows:
    if (stationary := stationary_model(model)) is None:
        return Rows(None)
    found = unique_partial_autocorrelations(stationary, LAGS)
    if len(found) <= LAGS:
        return Rows(None, "None: Σ is singular")
    return Rows(found.diagonal(0, 1, 2))


@job
def spectrum(model: VARMA) -> Rows:
    """With the frequency, in radians, as the first column."""
    if (stationary := stationary_model(model)) is None:
        return Rows(None)
    roots = stationarity(stationary).value.roots
    grid = frequency_grid([*roots, *invertibility(stationary).value.roots])
    found = spectrum_at_cycles(stationary, grid)
    own = found.density().value.diagonal(0, 1, 2).real
    kept = stationarity(without_common_factor(model)).value.roots
    eigenvalues = tuple(root.eigenvalue for root in kept)
    return Rows(np.column_stack([found.frequencies, own]), eigenvalues=eigenvalues)
