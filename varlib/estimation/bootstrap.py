"""Fits to many samples: rebuilt from a fit's residuals, or simulated from a known model."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from varlib import limits
from varlib.algebra import Array, companion_matrix
from varlib.data import complete, numbered
from varlib.dynamics import random_generator, simulate_many
from varlib.errors import VarlibError
from varlib.estimation.data_checks import checked_moments
from varlib.estimation.least_squares import least_squares
from varlib.estimation.moments import (
    Estimates,
    Moments,
    accumulate_moments,
    batch_sizes,
    chunk_length,
    compute_moments,
)
from varlib.estimation.yule_walker import batch_yule_walker
from varlib.model import VARMA, run_recursion

# Beside a shock's variance, less than this is the rounding of a singular Σ.
_SINGULAR_PIVOT = 1e-14


@dataclass(frozen=True, eq=False)
class Draws:
    """Estimates, each stacked by draw."""

    ar: Array
    sigma: Array
    intercept: Array

    @cached_property
    def eigenvalues(self) -> Array:
        """The reciprocals of each draw's roots, as (draws, m·p)."""
        return np.linalg.eigvals(companion_matrix(self.ar)).astype(complex)

    @property
    def radii(self) -> Array:
        """Each draw's largest |1/z|, which is under 1 if it is stationary."""
        return np.abs(self.eigenvalues).max(axis=1, initial=0)

    def responses(self, lags: int) -> Array:
        """Orthogonal responses, in the series' own order, as [draw, lag, response, shock]."""
        lags, (count, p, m, _) = limits.whole_number(lags, "lags"), self.ar.shape
        limits.check_memory(count * (lags + p + 1) * m * m, "The answer", "Ask for fewer lags.")
        padded = np.zeros((count, p + lags + 1, m, m))
        padded[:, p] = _semidefinite_cholesky(self.sigma)
        step = self.ar[:, ::-1].swapaxes(1, 2).reshape(count, m, m * p)
        with np.errstate(all="ignore"):
            for h in range(1, lags + 1):
                padded[:, p + h] = step @ padded[:, h : p + h].reshape(count, m * p, m)
        return padded[:, p:]


def _semidefinite_cholesky(sigma: Array) -> Array:
    """NumPy's refuses a whole stack for one singular Σ, which a short sample can well draw."""
    lower, remainder = np.zeros_like(sigma), sigma.copy()
    for j in range(sigma.shape[-1]):
        pivot = np.where(
            remainder[:, j, j] > _SINGULAR_PIVOT * sigma[:, j, j], remainder[:, j, j], np.inf
        )
        lower[:, j:, j] = remainder[:, j:, j] / np.sqrt(pivot)[:, None]
        remainder -= lower[:, :, j, None] * lower[:, None, :, j]
    return lower


def residual_bootstrap(
    model: VARMA,
    residuals: Array,
    moments: Moments,
    estimate: Callable[[Moments], Estimates],
    draws: int,
    seed: Any,
) -> Draws:
    """Refit samples that start as the data do, and have whole rows of residuals as shocks."""
    draws, generator = limits.whole_number(draws, "draws", least=1), random_generator(seed)
    p, m = moments.p, moments.m
    limits.check_memory(4 * draws * (p + 1) * m * m, "The bootstrap", "Ask for fewer draws.")
    # Residuals are smaller than shocks, as the fit has been bent towards them.
    shocks = (residuals - residuals.mean(axis=0)) * np.sqrt(moments.rows / moments.freedom)
    inputs = shocks + model.intercept

    def chunks(count: int) -> Iterator[Array]:
        past, length = np.repeat(moments.presample[:, :, None], count, 2), chunk_length(count, m, p)
        for start in range(0, moments.rows, length):
            rows = generator.integers(moments.rows, size=(min(length, moments.rows - start), count))
            given = np.concatenate([past, inputs[rows].swapaxes(1, 2)])
            paths = run_recursion(model.ar, given, len(given), solved=p)
            past = paths[len(paths) - p :]
            yield paths.transpose(2, 0, 1)

    groups = batch_sizes(draws, 4 * moments.r_factor.size)
    return _fit_batches(
        estimate, (accumulate_moments(chunks(k), p, moments.has_intercept) for k in groups)
    )


def refits(model: VARMA, n: int, p: int, count: int, seed: int) -> dict[str, Draws]:
    """Least squares and Yule-Walker, each on the same `count` paths of length n."""
    generator, groups = random_generator(seed), []
    for size in batch_sizes(count, 4 * (model.m * (p + 1)) ** 2 + n * model.m):
        paths = simulate_many(model, n, size, generator)
        if not np.isfinite(paths).all():
            raise VarlibError("The model's paths overflow. Use a shorter length.")
        # What stands in the way of one sample's fit stands in the way of all.
        checked_moments(complete(numbered(paths[0], model.names)).value, p)
        moments = compute_moments(paths, p)
        groups.append(
            [_fit_batches(each, [moments]) for each in (least_squares, batch_yule_walker)]
        )
    stacks = (
        _concatenate_draws((x.ar, x.sigma, x.intercept) for x in of)
        for of in zip(*groups, strict=True)
    )
    return dict(zip(("least_squares", "yule_walker"), stacks, strict=True))


def _fit_batches(estimate: Callable[[Moments], Estimates], groups: Iterable[Moments]) -> Draws:
    try:
        with np.errstate(all="ignore"):
            draws = _concatenate_draws(map(estimate, groups))
        if np.isfinite(draws.ar).all() and np.isfinite(draws.sigma).all():
            return draws
    except np.linalg.LinAlgError:
        pass
    raise VarlibError(
        "Some of the samples that were drawn cannot be fitted: they overflow, or repeat one value "
        "throughout. Use a lower order, or data with more variety."
    )


def _concatenate_draws(groups: Iterable[tuple[Array, Array, Array]]) -> Draws:
    return Draws(*map(np.concatenate, zip(*groups, strict=True)))
