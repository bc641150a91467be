"""Exact forecasts of a stationary model from a finite history, by the Kalman filter.

The state is that of `state_transition`, and starts from its stationary variance. Its first block is
x_t, observed without error, so each update drops that block and shifts the rest of the variance up.
"""

import math
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from flint import arb

from varlib import limits
from varlib.algebra import (
    Array,
    as_floats,
    ball_matrix,
    bits_for,
    from_flint,
    height_bits,
    ldl,
    map_entries,
    precision,
    solve,
    toeplitz,
    with_enough_precision,
)
from varlib.covariance import precise_autocovariance
from varlib.dynamics.means import exact_mean
from varlib.errors import AccuracyWarning, Result
from varlib.formatting import format_number
from varlib.model import (
    VARMA,
    Coefficients,
    ldl_of_sigma,
    recursion_at_precision,
    run_recursion,
    state_loading,
    state_transition,
)

_TOLERANCE = 2e-11
_FLOAT_PERTURBATION_BITS, _SPARE_BITS = 49, 40
_CONTRADICTION_TOLERANCE = 1e-8
# A variance under 2 to this power counts as zero, even for a series that has none to compare with.
_ZERO_EXPONENT = -2000
_FLOATS_IN_A_BALL = 16


class KalmanForecast(NamedTuple):
    """The conditional means, and the part of their error that is due to the unknown past."""

    mean: Array
    excess: Array
    """What not knowing the past shocks adds to each mean squared error."""
    determined: tuple[tuple[int, int, Any], ...] = ()
    """(time, series, innovation) of each value that had no variance, given those before it."""


class _FilterInputs(NamedTuple):
    """What the filter runs on: all in floats, all in balls or all in rationals."""

    model: Coefficients
    state: Array
    """The state's stationary variance."""
    centred: Array
    """The history less the mean."""
    floors: Array
    """For each series, the variance up to which a value counts as determined."""


def kalman_forecast(model: VARMA, history: Array, errors: Array) -> Result[KalmanForecast]:
    """Forecast from a history in rationals, in floats or else at rising precision.

    `errors` holds each step's MSE matrix as it would be if the past shocks were known. A run is
    trusted if a second one, with the last bits of every input perturbed, agrees with it.
    """
    # The weights of the state in every step's forecast.
    weights = len(errors) * model.m**2 * max(model.p, model.q + 1)
    limits.check_memory(weights, "The Kalman forecast", "Ask for fewer steps.")
    lower, variances = ldl_of_sigma(model)
    if model.has_singular_sigma:
        ar, ma, _, intercept = model.given
        model = VARMA(ar, ma, (lower * variances) @ lower.T, intercept)
    mu = exact_mean(model)
    centred, may_vanish = history - mu, variances == 0

    def checked(plain: KalmanForecast, perturbed: KalmanForecast) -> KalmanForecast | None:
        if any(not may_vanish[i] for _, i, _ in (*plain.determined, *perturbed.determined)):
            return None
        return plain if _runs_agree(plain, perturbed, errors) else None

    def in_floats() -> KalmanForecast | None:
        state = map_entries(float, precise_autocovariance(model, 0, 17).state, float)
        inputs = _FilterInputs(model.floats, state, as_floats(centred), np.zeros(model.m))
        both = inputs, _perturb(inputs, 2.0**-_FLOAT_PERTURBATION_BITS)
        with np.errstate(all="ignore"):
            runs = [_filter_and_forecast(one, len(errors), run_recursion) for one in both]
            return checked(*(run._replace(mean=run.mean + as_floats(mu)) for run in runs))

    def attempt(bits: int) -> KalmanForecast | None:
        what = "In high precision, the Kalman forecast"
        limits.check_memory(_FLOATS_IN_A_BALL * weights, what, "Ask for fewer steps.")
        fine = bits + _SPARE_BITS
        state = precise_autocovariance(model, 0, int(fine / math.log2(10))).state
        with precision(fine):
            floors = abs(state.diagonal()[: model.m]) * arb(2) ** -(bits // 2)
            floors = np.where(may_vanish, floors + arb(2) ** _ZERO_EXPONENT, 0)
            inputs = _FilterInputs(
                model.rationals.in_balls(), state, map_entries(arb, centred), floors
            )
            both = inputs, _perturb(inputs, arb(2) ** -bits)
        recurse, working_precision = (
            partial(recursion_at_precision, bits=fine),
            partial(precision, fine),
        )
        runs = [_filter_and_forecast(one, len(errors), recurse, working_precision) for one in both]
        with precision(fine):
            return checked(*(_add_mean_and_round(run, mu) for run in runs))

    is_plain = not (model.has_singular_sigma or model.has_collinear_shocks)
    # A variance can only be told from zero with bits to spare beyond the entries' own.
    spare = 200 + 4 * max(map(height_bits, model.rationals[:3])) if model.has_singular_sigma else 0
    found = (is_plain and in_floats()) or with_enough_precision(attempt, bits_for(17) + spare)
    return Result(found, _contradiction_warnings(found, as_floats(history), errors))


def exact_kalman_forecast(model: VARMA, history: Array, steps: int) -> KalmanForecast:
    """The same forecast in rationals, which is affordable only for a small state and history."""
    exact, mu = model.rationals, exact_mean(model)
    transition, loading = state_transition(exact), state_loading(exact)
    system = np.eye(transition.size, dtype=object) - np.kron(transition, transition)
    state = solve(system, (loading @ exact.sigma @ loading.T).ravel()).reshape(transition.shape)
    inputs = _FilterInputs(exact, state, history - mu, exact.zeros(model.m))
    found = _filter_and_forecast(inputs, steps, run_recursion)
    return found._replace(mean=found.mean + mu)


def _filter_and_forecast(
    inputs: _FilterInputs,
    steps: int,
    recurse: Callable[[Array, Array, int], Array],
    working_precision: Callable[[], AbstractContextManager[None]] = nullcontext,
) -> KalmanForecast:
    model, variance, centred, floors = inputs
    m, matmul = model.m, _matmul_for(variance)
    loading, ar = state_loading(model), state_transition(model)[:, :m]
    with working_precision():
        shock_variance = matmul(matmul(loading, model.sigma), loading.T)
    mean, determined = model.zeros(len(variance)), []
    for t, values in enumerate(centred):
        with working_precision():
            lower, variances = ldl(variance[:, :m], range(m), list(floors))
            for i in range(m):
                if not variances[i] > 0:
                    determined.append((t, i, values[i] - mean[i]))
                mean = mean + lower[:, i] * (values[i] - mean[i])
            filtered_variance = variance[m:, m:] - matmul(lower[m:] * variances, lower[m:].T)
            variance = shock_variance.copy()
            variance[:-m, :-m] += filtered_variance
            carried = np.column_stack([ar, np.concatenate([mean[m:], model.zeros(m)])])
            mean = matmul(carried, np.append(values, 1)[:, None])[:, 0]
    # Block row h takes the state at n + 1 to x_{n+h}.
    to_future = toeplitz(recurse(model.ar, model.identity[None], steps), steps, len(mean) // m)
    with working_precision():
        # Once p values are known, only the last q shocks are still uncertain.
        size = m * model.q if len(centred) >= model.p else len(filtered_variance)
        part = to_future[:, :size]
        weighted = matmul(part, filtered_variance[:size, :size])
        excess = np.empty((steps, m, m), weighted.dtype)
        for h in range(steps):
            rows = slice(h * m, (h + 1) * m)
            excess[h] = matmul(weighted[rows], part[rows].T)
        forecasts = matmul(to_future, mean[:, None]).reshape(steps, m)
        return KalmanForecast(forecasts, excess, tuple(determined))


def _matmul_for(sample: Array) -> Callable[[Array, Array], Array]:
    """The product for this kind of number. Balls drop their radii, which would overstate errors."""
    if not isinstance(sample.flat[0], arb):
        return np.matmul
    return lambda left, right: from_flint((ball_matrix(left) * ball_matrix(right)).mid())


def _perturb(inputs: _FilterInputs, size: Any) -> _FilterInputs:
    draw = np.random.default_rng(0).uniform

    def perturb(array: Array, is_symmetric: bool = False) -> Array:
        shares = draw(-1, 1, array.shape)
        return array + array * ((shares + shares.T) / 2 if is_symmetric else shares) * size

    ar, ma, sigma, intercept = inputs.model
    model = Coefficients(perturb(ar), perturb(ma), perturb(sigma, True), intercept)
    return _FilterInputs(model, perturb(inputs.state, True), perturb(inputs.centred), inputs.floors)


def _add_mean_and_round(run: KalmanForecast, mu: Array) -> KalmanForecast:
    return run._replace(
        mean=map_entries(float, run.mean + mu, float), excess=map_entries(float, run.excess, float)
    )


def _runs_agree(plain: KalmanForecast, perturbed: KalmanForecast, errors: Array) -> bool:
    with np.errstate(all="ignore"):
        deviations = np.sqrt(np.abs((errors + plain.excess).diagonal(0, 1, 2)))
        size = np.maximum(np.maximum.accumulate(np.abs(plain.mean)), deviations / 10)
        scale = deviations[:, :, None] * deviations[:, None, :]
        return bool(
            (np.abs(perturbed.mean - plain.mean) <= _TOLERANCE * size).all()
            and (np.abs(perturbed.excess - plain.excess) <= _TOLERANCE * scale).all()
        )


def _contradiction_warnings(
    found: KalmanForecast, history: Array, errors: Array
) -> tuple[Warning, ...]:
    """Warn of the first value in the history that a singular Σ rules out."""
    scale = np.abs(history).max(axis=0) + np.sqrt(errors[-1].diagonal())
    for t, i, innovation in found.determined:
        if abs(float(innovation)) > _CONTRADICTION_TOLERANCE * scale[i]:
            message = (
                f"These values cannot come from this model. Σ is singular, so the values before "
                f"row {t + 1}, column {i + 1} fix it at "
                f"{format_number(history[t, i] - float(innovation), 10)}, but it is "
                f"{format_number(history[t, i], 10)}. The forecasts are not to be trusted."
            )
            return (AccuracyWarning(message),)
    return ()
