"""Forecasts: the mean and the variance of what is to come, given the values so far."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from statistics import NormalDist
from typing import Any

import numpy as np

from varlib import limits
from varlib.algebra import Array, each, rational
from varlib.data import read_observations
from varlib.dynamics.kalman import conditioned, exactly_conditioned
from varlib.dynamics.overflow import first_overflow
from varlib.dynamics.responses import TOLERANCE, impulse_responses
from varlib.equality import ComparedByValue
from varlib.errors import AccuracyWarning, LimitError, Result, VarlibError, excerpt, warns
from varlib.model import VARMA, ModelLike, as_model, psi_series, run_recursion, trusted_recursion
from varlib.roots import invertibility, is_stationary

Recursion = Callable[[VARMA, Array, int], Array]


@dataclass(frozen=True, eq=False)
class Forecast(ComparedByValue):
    mean: Array
    mse: Array
    excess: Array | None = None
    """The part of `mse` that is due to an unknown past, where the values leave it unknown."""
    shocks: Array | None = None
    """ε_{p+1}, …, ε_n, where they were worked out by taking the earlier ones as zero."""

    @property
    def takes_earlier_shocks_as_zero(self) -> bool:
        return self.shocks is not None

    def interval(self, level: float = 0.95) -> tuple[Array, Array]:
        """The lower and upper ends, each (steps, m), for Gaussian shocks and a known model."""
        half = self.half_widths(level)
        return self.mean - half, self.mean + half

    def half_widths(self, level: float) -> Array:
        if not (isinstance(level, Real) and 0 < float(level) < 1):
            raise VarlibError(f"level is {excerpt(level)}; give a share such as 0.95.")
        return -NormalDist().inv_cdf((1 - float(level)) / 2) * self.standard_errors

    @property
    def standard_errors(self) -> Array:
        return np.sqrt(self.mse.diagonal(0, 1, 2))


@warns
def forecast(model: ModelLike, history: Any, steps: int) -> Result[Forecast]:
    """x_{n+1}, …, x_{n+steps} from an array (n, m) of values, oldest first.

    A stationary model is conditioned exactly on the values given, however few. Any other needs p
    of them, and takes the shocks up to the last of those as zero.
    """
    model = as_model(model)
    steps = limits.whole_number(steps, "steps", least=1)
    last = None if model.has_ma_part else model.p
    observed, reading = read_observations(history, model.names, last, refuse_misplaced=True)
    values, errors = observed.rationals(), known_past_errors(model, steps)
    cautions: tuple[Warning, ...] = ()
    if _needs_kalman_filter(model, values):
        (mean, excess, _), cautions = conditioned(model, values, errors)
        found = Forecast(mean, errors + (excess + excess.transpose(0, 2, 1)) / 2, excess)
    else:
        mean, shocks = _forecast_recursively(model, values, steps, _checked_recursion)
        found = Forecast(mean, errors, None, shocks)
        if shocks is not None and not invertibility.result(model).value.is_invertible:
            cautions = (AccuracyWarning(_NOT_INVERTIBLE),)
    if (stop := first_overflow(np.dstack([found.mean, found.mse]))) is not None:
        found.mean[stop:] = found.mse[stop:] = np.nan
        message = f"The forecasts overflow at step {stop + 1}, and are NaN from there on."
        cautions = (*cautions, AccuracyWarning(message))
    return Result(found, reading + cautions)


_NOT_INVERTIBLE = (
    "The model is neither stationary nor invertible. The forecasts take the earliest shocks as "
    "zero, and the error in that never fades, so they can be far off."
)


def known_past_errors(model: VARMA, steps: int) -> Array:
    """Σ_{s<h} Ψ_s Σ Ψ_s' for h = 1, …, steps, as sums of squares so that nothing cancels."""
    responses = impulse_responses.result(model, steps - 1).value
    with np.errstate(all="ignore"):
        return (responses @ responses.transpose(0, 2, 1)).cumsum(axis=0)


def exact_forecast(model: VARMA, history: Array, steps: int) -> Forecast:
    """The same in rationals, for small models and few steps."""
    psi = psi_series(model.rationals, steps - 1)
    errors = (psi @ model.rationals.sigma @ psi.transpose(0, 2, 1)).cumsum(axis=0)
    values = read_observations(history, model.names).value.rationals()
    if _needs_kalman_filter(model, values):
        mean, excess, _ = exactly_conditioned(model, values, steps)
        return Forecast(mean, errors + excess, excess)
    mean, shocks = _forecast_recursively(model, values, steps, _exact_recursion)
    return Forecast(mean, errors, None, shocks)


def forecast_from_zero_shocks(model: VARMA, history: Array, steps: int) -> Array:
    """The means as they are often done by hand, even where exact ones are to be had."""
    values = read_observations(history, model.names).value.rationals()
    return _forecast_recursively(model, values, steps, _checked_recursion)[0]


def _needs_kalman_filter(model: VARMA, values: Array) -> bool:
    is_short = len(values) < model.p
    if (is_short or model.has_ma_part) and is_stationary(model):
        return True
    if is_short:
        raise VarlibError(
            f"The model has {model.p} lags, but there are last values for only {len(values)} "
            f"period{'s' * (len(values) > 1)}. It is not stationary, so nothing can stand in for "
            f"the others. Give at least {model.p} rows, oldest first."
        )
    return False


def _forecast_recursively(
    model: VARMA, values: Array, steps: int, recurse: Recursion
) -> tuple[Array, Array | None]:
    exact, (n, m), p = model.rationals, values.shape, model.p
    inputs = np.tile(exact.intercept, (steps, 1)) + _terms_from_past(exact.ar, values, steps)
    shocks = None
    if model.has_ma_part:
        shocks = np.zeros((0, m))
        if n > p:
            moving = sum(values[p - k : n - k] @ phi.T for k, phi in enumerate(exact.phi))
            inverted = VARMA(-model.given.ma)
            shocks = recurse(inverted, (moving - exact.intercept)[:, :, None], n - p)[:, :, 0]
        if shocks.dtype == float and not np.isfinite(shocks).all():
            raise LimitError(f"{_NOT_INVERTIBLE} Here the shocks overflow. Give fewer values.")
        inputs += _terms_from_past(exact.ma, each(rational, shocks[-model.q :]), steps)
    return recurse(model, inputs[:, :, None], steps)[:, :, 0] + 0, shocks


def _terms_from_past(matrices: Array, past: Array, steps: int) -> Array:
    """What the past puts directly into each coming period."""
    total = np.zeros((steps, past.shape[1]), dtype=object)
    for k, matrix in enumerate(matrices, 1):
        for h in range(max(k - len(past), 0), min(k, steps)):
            total[h] += matrix @ past[h - k]
    return total


def _checked_recursion(model: VARMA, inputs: Array, length: int) -> Array:
    return trusted_recursion(model, inputs, length, TOLERANCE)


def _exact_recursion(model: VARMA, inputs: Array, length: int) -> Array:
    return run_recursion(model.rationals.ar, inputs, length)
