"""The residual bootstrap of a fit, and Monte Carlo fits to paths of a known model."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from varlib import limits
from varlib.algebra import Array, companion_matrix
from varlib.data import complete, numbered_sample
from varlib.display import MOST_ROWS, Displayed, LabelledArray, Table, labelled
from varlib.dynamics import random_generator, simulate_many
from varlib.equality import ComparedByValue
from varlib.errors import VarlibError
from varlib.estimation.coefficient_table import by_term, term_names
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
from varlib.model import VARMA, default_names, run_recursion

# A pivot under this share of its variance is rounding error: Σ is singular there.
_SINGULAR_PIVOT = 1e-14


@dataclass(frozen=True, eq=False, repr=False)
class Draws(Displayed, ComparedByValue):
    """The estimates from many samples, as `Fit.bootstrap` returns them.

    The arrays may be written to, which changes no later `responses`.

    Attributes
    ----------
    ar : ndarray, shape (draws, p, m, m)
        Each draw's Φ_1, …, Φ_p.
    sigma : ndarray, shape (draws, m, m)
        Each draw's Σ.
    intercept : ndarray, shape (draws, m)
        Each draw's δ.

    Examples
    --------
    >>> import varlib
    >>> path = varlib.simulate(varlib.VARMA([[[0.5, 0.1], [0, 0.3]]]), 100, seed=1)
    >>> draws = varlib.fit(path, 1).bootstrap(50, seed=1)
    >>> draws.ar.shape, draws.sigma.shape, draws.intercept.shape
    ((50, 1, 2, 2), (50, 2, 2), (50, 2))
    """

    # These are never handed out, only copies, so that no caller can change a later result.
    _estimates: Estimates
    _names: tuple[str, ...] = field(default=(), compare=False)

    @cached_property
    def ar(self) -> Array:
        """Each draw's Φ_1, …, Φ_p, as (draws, p, m, m)."""
        return self._estimates.ar.copy()

    @cached_property
    def sigma(self) -> Array:
        """Each draw's Σ, as (draws, m, m)."""
        return self._estimates.sigma.copy()

    @cached_property
    def intercept(self) -> Array:
        """Each draw's δ, as (draws, m)."""
        return self._estimates.intercept.copy()

    @cached_property
    def eigenvalues(self) -> Array:
        """Each draw's companion eigenvalues, the reciprocals of its roots, as (draws, m·p)."""
        return self._eigenvalues.copy()

    @property
    def radii(self) -> Array:
        """Each draw's spectral radius, the largest |1/z|. It is under 1 for a stationary draw."""
        return np.abs(self._eigenvalues).max(axis=1, initial=0)

    @cached_property
    def _eigenvalues(self) -> Array:
        # In batches, as the companion matrices together are p times as large as the draws.
        ar = self._estimates.ar
        count, p, m, _ = ar.shape
        ends = np.cumsum(list(batch_sizes(count, (m * p) ** 2 + 1)))
        batches = [np.linalg.eigvals(companion_matrix(part)) for part in np.split(ar, ends[:-1])]
        return np.concatenate(batches).astype(complex)

    def responses(self, lags: int) -> LabelledArray:
        """Each draw's orthogonal impulse responses, Ψ_h P for h = 0, …, lags.

        P is the lower Cholesky factor of that draw's Σ, in the series' own order. Quantiles along
        axis 0 give percentile bands.

        Parameters
        ----------
        lags : int
            The last lag, 0 or more.

        Returns
        -------
        ndarray, shape (draws, lags + 1, m, m)
            Indexed [draw, lag, response, shock]. An explosive draw may overflow to inf or NaN.
            `.to_pandas()` has rows (draw, lag), and columns (response, shock).

        Raises
        ------
        VarlibError
            If `lags` is invalid.
        LimitError
            If the answer is past the memory limit.

        Examples
        --------
        >>> import varlib
        >>> import numpy as np
        >>> path = varlib.simulate(varlib.VARMA([0.6]), 400, seed=0)
        >>> responses = varlib.fit(path, 1).bootstrap(200, seed=1).responses(8)
        >>> responses.shape
        (200, 9, 1, 1)
        >>> low, high = np.quantile(responses[:, 2, 0, 0], [0.025, 0.975])
        >>> bool(low < 0.6**2 < high)
        True
        """
        ar, sigma, _ = self._estimates
        lags, (count, p, m, _) = limits.check_whole_number(lags, "lags"), ar.shape
        limits.check_memory(count * (lags + p + 1) * m * m, "The answer", "Ask for fewer lags.")
        padded = np.zeros((count, p + lags + 1, m, m))
        padded[:, p] = _semidefinite_cholesky(sigma)
        step = ar[:, ::-1].swapaxes(1, 2).reshape(count, m, m * p)
        with np.errstate(all="ignore"):
            for h in range(1, lags + 1):
                padded[:, p + h] = step @ padded[:, h : p + h].reshape(count, m * p, m)
        rows = {"draw": range(count), "lag": range(lags + 1)}
        columns = {"response": self._series, "shock": self._series}
        return labelled(padded[:, p:], "Impulse responses (orthogonal).", rows, columns)

    def to_pandas(self) -> Any:
        """δ and Φ as a DataFrame, with a row for each draw and columns (equation, term)."""
        values, terms = self._by_term()
        columns = {"equation": self._series, "term": terms}
        return Table("", values.mT, {"draw": range(len(values))}, columns).to_pandas()

    @property
    def _series(self) -> tuple[str, ...]:
        return self._names or default_names(self._estimates.sigma.shape[-1])

    def _by_term(self) -> tuple[Array, list[str]]:
        ar, _, intercept = self._estimates
        has_intercept = bool(intercept.any())
        terms = term_names(self._series, ar.shape[1], has_intercept)
        return by_term(ar, intercept, has_intercept), terms

    def _table(self) -> Table:
        values, terms = self._by_term()
        # Sorting is slow, so only the rows that can be shown are filled.
        ends = np.full((*values.shape[1:], 3), np.nan)
        shown = np.quantile(values[:, :MOST_ROWS], [0.025, 0.5, 0.975], axis=0)
        ends[:MOST_ROWS] = np.moveaxis(shown, 0, -1)
        columns = {"equation": self._series, "": ("2.5%", "50%", "97.5%")}
        title = f"Percentiles of the coefficients in {len(values):,} draw{'s' * (len(values) > 1)}."
        return Table(title, ends, {"term": terms}, columns)


def _semidefinite_cholesky(sigma: Array) -> Array:
    """Cholesky factors of a stack. NumPy's fails on a singular Σ, which a short sample can draw."""
    lower, remainder = np.zeros_like(sigma), sigma.copy()
    for j in range(sigma.shape[-1]):
        variance = remainder[:, j, j]
        pivot = np.where(variance > _SINGULAR_PIVOT * sigma[:, j, j], variance, np.inf)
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
    """Refit samples that start from the data's first p values, with resampled rows of residuals."""
    draws, generator = limits.check_whole_number(draws, "draws", least=1), random_generator(seed)
    p, m = moments.p, moments.m
    limits.check_memory(4 * draws * (p + 1) * m * m, "The bootstrap", "Ask for fewer draws.")
    # Fitting makes the residuals smaller than the true shocks, so they are scaled back up.
    shocks = (residuals - residuals.mean(axis=0)) * np.sqrt(moments.rows / moments.df_resid)
    inputs = shocks + model.intercept

    def chunks(count: int) -> Iterator[Array]:
        past, length = np.repeat(moments.presample[:, :, None], count, 2), chunk_length(count, m, p)
        for start in range(0, moments.rows, length):
            rows = generator.integers(moments.rows, size=(min(length, moments.rows - start), count))
            given = np.concatenate([past, inputs[rows].swapaxes(1, 2)])
            paths = run_recursion(model.ar, given, len(given), solved=p)
            past = paths[len(paths) - p :]
            yield paths.transpose(2, 0, 1)

    sizes = batch_sizes(draws, 4 * moments.r_factor.size)
    batches = (accumulate_moments(chunks(size), p, moments.has_intercept) for size in sizes)
    return Draws(_fit_batches(estimate, batches), model.names)


def monte_carlo_fits(model: VARMA, n: int, p: int, count: int, seed: int) -> dict[str, Draws]:
    """Fit a VAR(p) to `count` simulated paths of length n, by least squares and by Yule-Walker."""
    generator = random_generator(seed)
    estimators = {"least_squares": least_squares, "yule_walker": batch_yule_walker}
    batches: dict[str, list[Estimates]] = {method: [] for method in estimators}
    for size in batch_sizes(count, 4 * (model.m * (p + 1)) ** 2 + n * model.m):
        paths = simulate_many(model, n, size, generator)
        if not np.isfinite(paths).all():
            raise VarlibError("The model's paths overflow. Use a shorter length.")
        # Collinearity comes from the model, so checking one path is enough.
        checked_moments(complete(numbered_sample(paths[0], model.names)).value, p)
        moments = compute_moments(paths, p)
        for method, estimate in estimators.items():
            batches[method].append(_fit_batches(estimate, [moments]))
    return {method: Draws(_concatenate(estimates)) for method, estimates in batches.items()}


def _fit_batches(estimate: Callable[[Moments], Estimates], batches: Iterable[Moments]) -> Estimates:
    try:
        with np.errstate(all="ignore"):
            estimates = _concatenate(map(estimate, batches))
        if np.isfinite(estimates.ar).all() and np.isfinite(estimates.sigma).all():
            return estimates
    except np.linalg.LinAlgError:
        pass
    raise VarlibError(
        "Some of the samples that were drawn cannot be fitted: they overflow, or repeat one value "
        "throughout. Use a lower order, or data with more variety."
    )


def _concatenate(batches: Iterable[Estimates]) -> Estimates:
    return Estimates(*map(np.concatenate, zip(*batches, strict=True)))
