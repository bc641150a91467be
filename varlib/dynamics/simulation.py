"""Simulated paths."""

from typing import Any

import numpy as np

from varlib import limits
from varlib.algebra import Array, each, precision
from varlib.covariance import FloatSolution, precise_autocovariance, solve_in_floats
from varlib.dynamics.means import mean
from varlib.dynamics.overflow import blank_overflow, overflow_cautions
from varlib.errors import Result, VarlibError, excerpt, warns
from varlib.model import VARMA, run_recursion, trusted_recursion
from varlib.roots import is_stationary

# A path has to be right as a draw, which takes far fewer digits than Γ is given to.
_VARIANCE_TOLERANCE = 1e-9
_PATH_TOLERANCE = 1e-3
# Near a unit root, the state's smallest variances are many digits below its largest.
_PRECISE_DIGITS = 60
_PRECISE_NOISE, _FLOAT_NOISE = 1e-55, 1e-15


@warns
def simulate(model: VARMA, n: int, seed: Any = None) -> Result[Array]:
    """A Gaussian path x_1, …, x_n as an array (n, m). With one seed, a longer n extends it.

    A stationary model starts in its stationary distribution, with no burn-in. Any other starts
    from zero; if it overflows, the rows from there on are NaN, with an AccuracyWarning.
    """
    n = limits.whole_number(n, "n", least=1)
    limits.check_memory(4 * n * model.m, "The path", "Use a smaller n.")
    # A float solution is itself a proof of stationarity.
    solution = solve_in_floats(model.floats)
    if solution is not None or is_stationary(model):
        path = _stationary_path(model, n, seed, solution)
    else:
        path = path_from_zero(model, n, seed)
    message = "The path overflows at t = {}, and is NaN from there on."
    return Result(path, overflow_cautions(path, message, first=1))


def _stationary_path(model: VARMA, n: int, seed: Any, solution: FloatSolution | None) -> Array:
    is_tame = solution is not None and solution.error < _VARIANCE_TOLERANCE
    if solution is not None and is_tame:
        root = _square_root(solution.covariance, model.m, _FLOAT_NOISE)
    else:
        precise = precise_autocovariance(model, 0, _PRECISE_DIGITS, solution)
        with precision(precise.bits):
            root = each(float, _square_root(precise.state, model.m, _PRECISE_NOISE), float)

    # The state at t = 1 holds x_1, and all that the time before it adds to the next few values.
    generator = _generator(seed)
    start = (root @ generator.standard_normal(len(root))).reshape(-1, model.m)[:n]
    inputs = np.vstack([np.zeros(model.m), _moving_average(model, n - 1, generator)])
    inputs[: len(start)] += start
    if is_tame:
        path = run_recursion(model.ar, inputs[:, :, None], n)
    else:
        path = trusted_recursion(model, inputs[:, :, None], n, _PATH_TOLERANCE)
    return path[:, :, 0] + mean(model)


def path_from_zero(model: VARMA, n: int, seed: Any) -> Array:
    """A path with x_t and ε_t zero before t = 1. One seed gives every model the same draws."""
    with np.errstate(all="ignore"):
        inputs = _moving_average(model, n, _generator(seed)) + model.intercept
        return blank_overflow(run_recursion(model.ar, inputs[:, :, None], n)[:, :, 0])


def _generator(seed: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise VarlibError(f"seed is {excerpt(seed)}; give a whole number, 0 or more.") from None


def _moving_average(model: VARMA, n: int, generator: np.random.Generator) -> Array:
    root = _square_root(model.sigma, model.m, _FLOAT_NOISE)
    shocks = generator.standard_normal((n, model.m)) @ root.T
    total = shocks.copy()
    for k, theta in enumerate(model.ma, 1):
        total[k:] += shocks[:-k] @ theta.T
    return total


def _square_root(covariance: Array, m: int, noise: float) -> Array:
    """L with LL' = covariance, which may be singular: Cholesky with the largest pivot first.

    Sizes are relative to the first m variances, repeated down the diagonal.
    """
    n = len(covariance)
    scale = np.tile([float(v) or 1.0 for v in covariance.diagonal()[:m]], n // m)
    remaining, root = covariance.diagonal().copy(), np.zeros_like(covariance)
    is_open = np.ones(n, dtype=bool)
    for k in range(n):
        sizes = np.where(is_open, each(float, remaining, float) / scale, 0)
        i = sizes.argmax()
        if not sizes[i] > n * noise:
            break
        column = (covariance[:, i] - root[:, :k] @ root[i, :k]) / remaining[i] ** 0.5
        if column.dtype == object:
            column = each(lambda ball: ball.mid(), column)
        root[is_open, k], is_open[i] = column[is_open], False
        remaining = remaining - column * column
    return root
