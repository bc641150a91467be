"""Simulated paths, and the sample autocorrelations of a path."""

from typing import Any, NamedTuple

import numpy as np

from varlib import limits
from varlib.algebra import Array, map_entries, matrix_product, precision
from varlib.covariance import FloatSolution, precise_autocovariance, solve_in_floats, to_correlation
from varlib.display import labelled
from varlib.dynamics.means import mean
from varlib.dynamics.overflow import nan_after_overflow, overflow_cautions
from varlib.errors import Result, VarlibError, excerpt, warns
from varlib.model import (
    VARMA,
    Coefficients,
    ModelLike,
    accurate_recursion,
    as_model,
    recursion_at_precision,
    refine_until_stable,
    run_recursion,
    runs_agree,
)
from varlib.roots import ROUNDOFF, is_stationary, without_explosive_factor

# A random path needs far fewer correct digits than the autocovariances do.
_VARIANCE_TOLERANCE = 1e-9
_PATH_TOLERANCE = 1e-3
_FLOAT_DIGITS = 15
# Near a unit root, the state's smallest variances are many digits below its largest.
_STATE_DIGITS = 60
_GUARD_DIGITS = 5
# The memory that one value of a path takes in high precision, in floats.
_FLOATS_IN_A_PRECISE_VALUE = 32


class _Normals(NamedTuple):
    """The standard normal draws behind a path, which are the same at every precision."""

    start: Array | None
    """For the state at t = 1, if the path is stationary."""
    shocks: Array


@warns
def simulate(model: ModelLike, n: int, seed: Any = None) -> Result[Array]:
    """Simulate a sample path x_1, …, x_n with Gaussian shocks.

        x_t = δ + Σ_k Φ_k x_{t−k} + ε_t + Σ_k Θ_k ε_{t−k},   ε_t ~ N(0, Σ)

    A stationary model starts in its stationary distribution, so it needs no burn-in. Any other
    starts with x_t and ε_t zero before t = 1, once a common factor with a root inside the unit
    circle has been cancelled.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    n : int
        The length of the path, 1 or more.
    seed : int or numpy.random.Generator, optional
        Anything that `numpy.random.default_rng` takes. With the same seed, a larger n extends the
        same path. By default every call differs.

    Returns
    -------
    ndarray, shape (n, m)
        One row for each period, oldest first. `.to_pandas()` has the names, and t from 1.

    Raises
    ------
    VarlibError
        If `n` or `seed` is invalid.
    LimitError
        If the path is past the limit on memory or on working precision.

    Warns
    -----
    AccuracyWarning
        If an explosive model overflows. The rows are NaN from there on.

    Examples
    --------
    >>> import varlib
    >>> path = varlib.simulate(varlib.VARMA(ar=[0.5], intercept=[3]), 10_000, seed=0)
    >>> path.shape
    (10000, 1)
    >>> round(float(path.mean()), 1), round(float(path.var()), 1)  # In theory, 6 and 4/3.
    (6.0, 1.3)
    """
    model = as_model(model)
    n = limits.check_whole_number(n, "n", least=1)
    limits.check_memory(4 * n * model.m, "The path", "Use a smaller n.")
    # If floats can solve for the state's variance, that proves stationarity.
    solution = solve_in_floats(model.floats)
    if solution is not None or is_stationary(model):
        draws = _stationary_normals(model, n, random_generator(seed))
        path = _stationary_path(model, draws, solution) + mean(model)
    else:
        path = path_from_zero(model, n, seed)
    message = "The path overflows at t = {}, and is NaN from there on."
    named = labelled(path, "Simulated path.", {"t": range(1, n + 1)}, {"": model.names})
    return Result(named, overflow_cautions(path, message, first=1))


def simulate_many(model: VARMA, n: int, count: int, generator: np.random.Generator) -> Array:
    """`count` paths like `simulate`'s, as an array (count, n, m), in one recursion if possible."""
    limits.check_memory(count * n * model.m, "The simulation", "Use fewer or shorter paths.")
    solution, m = solve_in_floats(model.floats), model.m
    is_accurate = solution is not None and solution.error < _VARIANCE_TOLERANCE
    if model.has_collinear_shocks or (not is_accurate and is_stationary(model)):
        return np.stack([simulate.result(model, n, generator).value for _ in range(count)])
    roots = [_pivoted_cholesky(model.sigma, m, _FLOAT_DIGITS)]
    if solution is None:
        draws = (_Normals(None, generator.standard_normal((n, m))) for _ in range(count))
    else:
        roots.append(_pivoted_cholesky(solution.covariance, m, _FLOAT_DIGITS))
        draws = (_stationary_normals(model, n, generator) for _ in range(count))
    inputs = np.concatenate(
        [_recursion_inputs(model.floats, each, *roots) for each in draws], axis=2
    )
    if solution is not None:
        return run_recursion(model.ar, inputs, n).transpose(2, 0, 1) + mean(model)
    with np.errstate(all="ignore"):
        return accurate_recursion(model, inputs, n, _PATH_TOLERANCE).transpose(2, 0, 1)


def path_from_zero(model: VARMA, n: int, seed: Any) -> Array:
    """A path with x_t and ε_t zero before t = 1. One seed gives every model the same draws."""
    model = without_explosive_factor(model, keeps_trend=True)
    draws = _Normals(None, standard_normals(n, model.m, seed))
    with np.errstate(all="ignore"):
        return nan_after_overflow(_checked_path(model, draws, None))


def simulate_alongside(model: VARMA, leader: VARMA, n: int, seed: Any) -> Array:
    """A path of `model` with the same shocks, at the same times, as `simulate` gives `leader`.

    The same seed alone does not do that, as the start takes a number of draws that depends on the
    order. If Σ differs, the draws are rotated to bring the standardised shocks as close as can be.
    """
    generator, m = random_generator(seed), model.m
    first = generator.standard_normal(_state_size(leader) if is_stationary(leader) else m)
    later = generator.standard_normal((n - 1, m))
    if not np.array_equal(model.sigma, leader.sigma):
        rotation = _closest_rotation(model.sigma, leader.sigma)
        first[:m], later = rotation @ first[:m], later @ rotation.T
    if is_stationary(model):
        # From a stream of their own, so that a longer path starts in the same way.
        rest = generator.spawn(1)[0].standard_normal(size := _state_size(model))
        draws = _Normals(np.concatenate([first, rest])[:size], later)
        return _stationary_path(model, draws, solve_in_floats(model.floats)) + mean(model)
    with np.errstate(all="ignore"):
        draws = _Normals(None, np.vstack([first[:m], later]))
        return nan_after_overflow(_checked_path(model, draws, None))


def _closest_rotation(sigma: Array, target: Array) -> Array:
    """The orthogonal Q that brings LQ closest to the target's L, with their rows of length 1."""
    roots = [_pivoted_cholesky(x, len(x), _FLOAT_DIGITS) for x in (sigma, target)]
    own, other = (x / np.maximum(np.linalg.norm(x, axis=1), 1e-300)[:, None] for x in roots)
    left, _, right = np.linalg.svd(own.T @ other)
    return left @ right


def standard_normals(n: int, m: int, seed: Any) -> Array:
    """The independent standard normals behind `path_from_zero`, as an array (n, m)."""
    return random_generator(seed).standard_normal((n, m))


def _state_size(model: VARMA) -> int:
    return model.m * max(model.p, model.q + 1)


def _stationary_normals(model: VARMA, n: int, generator: np.random.Generator) -> _Normals:
    start = generator.standard_normal(_state_size(model))
    return _Normals(start, generator.standard_normal((n - 1, model.m)))


def _stationary_path(model: VARMA, draws: _Normals, solution: FloatSolution | None) -> Array:
    """A path of the stationary process, less its mean."""
    n, m = len(draws.shocks) + 1, model.m
    if solution is not None and solution.error < _VARIANCE_TOLERANCE:
        roots = (_pivoted_cholesky(v, m, _FLOAT_DIGITS) for v in (model.sigma, solution.covariance))
        return run_recursion(model.ar, _recursion_inputs(model.floats, draws, *roots), n)[:, :, 0]
    with np.errstate(all="ignore"):
        return _checked_path(
            model, draws, map_entries(float, _state_cholesky(model, _STATE_DIGITS), float)
        )


def _checked_path(model: VARMA, draws: _Normals, state_root: Array | None) -> Array:
    """A path in floats, unless the inputs' rounding, which acts as extra shocks, would show."""
    if model.has_collinear_shocks:
        return _precise_path(model, draws)[:, :, 0]
    shock_root = _pivoted_cholesky(model.sigma, model.m, _FLOAT_DIGITS)
    inputs = _recursion_inputs(model.floats, draws, shock_root, state_root)
    path = accurate_recursion(model, inputs, len(inputs), _PATH_TOLERANCE)
    sizes = _recursion_inputs(
        Coefficients(*map(np.abs, model.floats)),
        _Normals(None if draws.start is None else np.abs(draws.start), np.abs(draws.shocks)),
        np.abs(shock_root),
        None if state_root is None else np.abs(state_root),
    )
    rounding = ROUNDOFF * sizes * np.random.default_rng(0).uniform(-1, 1, sizes.shape)
    moved = path + run_recursion(model.ar, rounding, len(inputs))
    if not runs_agree(path, moved, _PATH_TOLERANCE):
        path = _precise_path(model, draws)
    return path[:, :, 0]


def _precise_path(model: VARMA, draws: _Normals) -> Array:
    """A path in high precision, with the bits doubled until two runs agree."""
    numbers = _FLOATS_IN_A_PRECISE_VALUE * draws.shocks.size
    limits.check_memory(numbers, "In high precision, the path", "Use a smaller n.")

    def run(bits: int) -> Array:
        digits = int(bits / np.log2(10))
        state_root = None if draws.start is None else _state_cholesky(model, digits)
        with precision(bits):
            balls = model.rationals.in_balls()
            shock_root = _pivoted_cholesky(balls.sigma, model.m, digits - _GUARD_DIGITS)
            inputs = _recursion_inputs(balls, draws, shock_root, state_root)
        return recursion_at_precision(balls.ar, inputs, len(inputs), bits)

    return refine_until_stable(model, lambda bits: (run(bits), run(2 * bits)))


def _state_cholesky(model: VARMA, digits: int) -> Array:
    precise = precise_autocovariance(model, 0, digits)
    with precision(precise.bits):
        return _pivoted_cholesky(precise.state, model.m, digits - _GUARD_DIGITS)


def _recursion_inputs(
    model: Coefficients, draws: _Normals, shock_root: Array, state_root: Array | None = None
) -> Array:
    """The right side of Φ(B)x_t = … at each t, as (n, m, 1). A stationary path omits its mean."""
    shocks = matrix_product(draws.shocks, shock_root.T)
    total = shocks.copy()
    for k, theta in enumerate(model.ma, 1):
        total[k:] += matrix_product(shocks[:-k], theta.T)
    if draws.start is None:
        return (total + model.intercept)[:, :, None]
    # The state at t = 1 holds x_1, and all that the time before it adds to the next few values.
    total = np.vstack([model.zeros(model.m), total])
    start = (state_root @ draws.start).reshape(-1, model.m)[: len(total)]
    total[: len(start)] += start
    return total[:, :, None]


def random_generator(seed: Any) -> np.random.Generator:
    """NumPy's generator for a caller's seed. An invalid seed raises VarlibError."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise VarlibError(f"seed is {excerpt(seed)}; give a whole number, 0 or more.") from None


def sample_autocorrelation(path: Array, lags: int) -> Array:
    """Sample autocorrelations, about the sample mean and with divisor n, as (lags + 1, m, m)."""
    with np.errstate(all="ignore"):
        # Scaled first, so that an explosive path can be squared.
        x = path / np.abs(path).max(axis=0)
        x = x - x.mean(axis=0)
    return to_correlation(np.array([x[h:].T @ x[: max(len(x) - h, 0)] for h in range(lags + 1)]))


def _pivoted_cholesky(covariance: Array, m: int, digits: int) -> Array:
    """L with LL' = covariance, which may be singular, by Cholesky with the largest pivot first.

    It takes floats or balls. A pivot counts as zero if it is `digits` digits below its series'
    variance; those are the first m diagonal entries, repeated down the diagonal.
    """
    n = len(covariance)
    scale = np.tile([v if v > 0 else 1.0 for v in covariance.diagonal()[:m]], n // m)
    remaining, root = covariance.diagonal().copy(), np.zeros_like(covariance)
    is_open = np.ones(n, dtype=bool)
    for k in range(n):
        sizes = np.where(is_open, map_entries(float, remaining / scale, float), 0)
        i = sizes.argmax()
        if not sizes[i] > n * 10.0**-digits:
            break
        column = (covariance[:, i] - root[:, :k] @ root[i, :k]) / remaining[i] ** 0.5
        if column.dtype == object:
            column = map_entries(lambda ball: ball.mid(), column)
        root[is_open, k], is_open[i] = column[is_open], False
        remaining = remaining - column * column
    return root
