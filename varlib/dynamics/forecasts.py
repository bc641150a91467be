"""Forecasts: the conditional mean and variance of future values, given the values so far."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from numbers import Real
from statistics import NormalDist
from typing import Any

import numpy as np

from varlib import limits
from varlib.algebra import Array, as_floats, map_entries, rational
from varlib.data import Calendar, read_calendar, read_observations
from varlib.display import MOST_ROWS, Displayed, Table
from varlib.dynamics.kalman import exact_kalman_forecast, kalman_forecast
from varlib.dynamics.overflow import first_overflow
from varlib.dynamics.responses import TOLERANCE, impulse_responses
from varlib.equality import ComparedByValue
from varlib.errors import AccuracyWarning, LimitError, Result, VarlibError, excerpt, warns
from varlib.model import (
    VARMA,
    ModelLike,
    accurate_recursion,
    as_model,
    default_names,
    psi_series,
    run_recursion,
)
from varlib.roots import (
    find_cancellation,
    invertibility,
    is_stationary,
    with_same_paths,
    without_explosive_factor,
)

Recursion = Callable[[VARMA, Array, int], Array]


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(Displayed, ComparedByValue):
    """Point forecasts and their mean squared errors, as `forecast` returns them.

    Attributes
    ----------
    mean : ndarray, shape (steps, m)
        Row h − 1 is the forecast of x_{n+h}.
    mse : ndarray, shape (steps, m, m)
        The covariance matrix of each forecast's error.
    takes_earlier_shocks_as_zero : bool
        Whether the shocks before the history began had to be taken as zero.

    Examples
    --------
    >>> import varlib
    >>> found = varlib.forecast(varlib.VARMA([0.5]), [8], steps=2)
    >>> found.mean.tolist(), found.mse.tolist()
    ([[4.0], [2.0]], [[[1.0]], [[1.25]]])
    """

    mean: Array
    mse: Array
    excess: Array | None = None
    """The part of `mse` that is due to not knowing the past, where the Kalman filter is used."""
    shocks: Array | None = None
    """ε_{p+1}, …, ε_n, if they were worked out by taking the earlier shocks as zero."""
    _names: tuple[str, ...] = field(default=(), compare=False)
    _calendar: Calendar | None = field(default=None, compare=False)

    @property
    def takes_earlier_shocks_as_zero(self) -> bool:
        """Whether the shocks up to the p-th value were taken as zero, and not estimated.

        That is done for a model that has an MA part and is not stationary.

        Returns
        -------
        bool

        Examples
        --------
        >>> import varlib
        >>> varlib.forecast(varlib.VARMA([1], [-0.5]), [10, 13], 1).takes_earlier_shocks_as_zero
        True
        """
        return self.shocks is not None

    def interval(self, level: float = 0.95) -> tuple[Array, Array]:
        """Prediction intervals, for Gaussian shocks and a model that is taken as known.

        For series i they are mean_i ± z √MSE_ii, where z is the (1 + level) / 2 quantile of the
        standard normal distribution.

        Parameters
        ----------
        level : float, default 0.95
            The probability that each interval covers its value.

        Returns
        -------
        low, high : ndarray, shape (steps, m)

        Raises
        ------
        VarlibError
            If `level` is not strictly between 0 and 1.

        Examples
        --------
        >>> import varlib
        >>> low, high = varlib.forecast(varlib.VARMA([0.5]), [8], steps=1).interval()
        >>> low.round(2).tolist(), high.round(2).tolist()
        ([[2.04]], [[5.96]])
        """
        half = self.half_widths(level)
        return self.mean - half, self.mean + half

    def half_widths(self, level: float) -> Array:
        """Half the width of each prediction interval, as (steps, m)."""
        if not (isinstance(level, Real) and 0 < float(level) < 1):
            raise VarlibError(f"level is {excerpt(level)}; give a share such as 0.95.")
        return -NormalDist().inv_cdf((1 - float(level)) / 2) * self.standard_errors

    @property
    def standard_errors(self) -> Array:
        """The root mean squared error of each forecast, as (steps, m)."""
        return np.sqrt(self.mse.diagonal(0, 1, 2))

    def to_pandas(self, level: float = 0.95) -> Any:
        """The forecasts and their intervals as a DataFrame.

        Parameters
        ----------
        level : float, default 0.95
            As for `interval`.

        Returns
        -------
        DataFrame
            Under each series' name, the columns `mean`, `se`, `low` and `high`. The index continues
            the history's dates if they determine the next ones, and otherwise counts steps from 1.

        Examples
        --------
        >>> import varlib
        >>> import pandas as pd
        >>> history = pd.Series([6, 8], pd.period_range("2020Q3", periods=2, freq="Q"))
        >>> varlib.forecast(varlib.VARMA([0.5]), history, 2).to_pandas()["x1", "mean"].to_dict()
        {Period('2021Q1', 'Q-DEC'): 4.0, Period('2021Q2', 'Q-DEC'): 2.0}
        """
        return self._table(level, len(self.mean)).to_pandas()

    def _table(self, level: float = 0.95, dated: int = MOST_ROWS) -> Table:
        """With dates for the first `dated` steps, as many thousands are slow to make."""
        steps, m = self.mean.shape
        dates = self._calendar and self._calendar.following(min(steps, dated))
        rows = {"step": range(1, steps + 1)} if dates is None else {str(dates.name): dates}
        columns = {"series": self._names or default_names(m), "": ("mean", "se", "low", "high")}
        floats = Forecast(as_floats(self.mean), as_floats(self.mse))
        with np.errstate(all="ignore"):
            values = np.dstack([floats.mean, floats.standard_errors, *floats.interval(level)])
        return Table(
            f"Forecasts, with {float(level):.0%} intervals.", values, rows, columns, digits=6
        )


@warns
def forecast(model: ModelLike, history: Any, steps: int) -> Result[Forecast]:
    """Forecast the series from their past values, with mean squared errors.

    The forecast is E(x_{n+h} | x_1, …, x_n), for h = 1, …, steps. For a VAR(p) with at least p
    values it follows the recursion

        x̂_{n+h} = δ + Φ_1 x̂_{n+h−1} + … + Φ_p x̂_{n+h−p},    MSE(h) = Σ_{s<h} Ψ_s Σ Ψ_s',

    where x̂_t = x_t for t ≤ n, and Ψ_s are the weights that `psi_weights` gives. A stationary model
    with an MA part, or with fewer than p values, is conditioned exactly on the values by the Kalman
    filter, and its MSE is larger. Any other model needs p values, and takes the shocks up to the
    p-th as zero. A common factor with a root inside the unit circle is cancelled first.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    history : array_like of shape (n, m), DataFrame or Series
        The values so far, oldest first. A float means its shortest decimal. A DataFrame's columns
        are matched to the series by name, or else by position, and may include others. Dates in
        its index, or in one of those other columns, give the order of the rows. A Series is one
        row, such as ``frame.iloc[-1]``, or the values of a model's only series. A VAR uses only
        the last p rows.
    steps : int
        The forecast horizon, 1 or more.

    Returns
    -------
    Forecast
        With `mean` (steps, m), `mse` (steps, m, m), `interval(level)`,
        `takes_earlier_shocks_as_zero`, and `to_pandas(level)`, which has names and dates.

    Raises
    ------
    VarlibError
        If the history lacks a series, has a missing value among the rows that are used, or has
        fewer than p rows for a model that is not stationary.
    LimitError
        If the result is past the memory limit, or the shocks that the history implies overflow.

    Warns
    -----
    ReadingWarning
        If the rows that are used were reordered, have a gap or a repeated date, or look like a
        panel; or if columns with other names were matched to named series by position.
    AccuracyWarning
        If the forecasts overflow, the model is neither stationary nor invertible, or a singular Σ
        rules the history out.

    Examples
    --------
    >>> import varlib
    >>> model = varlib.VARMA([[[0.5, 0.25], [0, 0.5]]], intercept=[1, 0], names=["gdp", "rate"])
    >>> found = varlib.forecast(model, [[2, 4]], steps=2)
    >>> found.mean.tolist()
    [[3.0, 2.0], [3.0, 1.0]]
    >>> found.mse[1].round(4).tolist()
    [[1.3125, 0.125], [0.125, 1.25]]

    A DataFrame is read by its names.

    >>> import pandas as pd
    >>> frame = pd.DataFrame({"rate": [0, 4], "gdp": [1, 2]}, index=["2020Q1", "2020Q2"])
    >>> varlib.forecast(model, frame, steps=1).mean.tolist()
    [[3.0, 2.0]]
    """
    model = without_explosive_factor(as_model(model), keeps_trend=True)
    steps = limits.check_whole_number(steps, "steps", least=1)
    last = None if model.has_ma_part else model.p
    observed, reading = read_observations(history, model.names, last, refuse_misplaced=True)
    values, errors = observed.rationals(), mse_given_past_shocks(model, steps)
    cautions: tuple[Warning, ...] = ()
    if _needs_kalman_filter(model, values):
        (mean, excess, _), cautions = kalman_forecast(model, values, errors)
        found = Forecast(mean, errors + (excess + excess.transpose(0, 2, 1)) / 2, excess)
    else:
        mean, shocks = _forecast_recursively(model, values, steps, _checked_recursion)
        found = Forecast(mean, errors, None, shocks)
        if shocks is not None and not invertibility.result(model).value.is_invertible:
            cautions = (AccuracyWarning(_not_invertible(model)),)
    if (stop := first_overflow(np.dstack([found.mean, found.mse]))) is not None:
        found.mean[stop:] = found.mse[stop:] = np.nan
        message = f"The forecasts overflow at step {stop + 1}, and are NaN from there on."
        cautions = (*cautions, AccuracyWarning(message))
    found = replace(found, _names=model.names, _calendar=read_calendar(observed.timeline))
    return Result(found, reading + cautions)


def _not_invertible(model: VARMA) -> str:
    effect = (
        "The forecasts take the earliest shocks as zero, and the error in that never fades, so "
        "they can be far off."
    )
    found = find_cancellation(model)
    if found is None or all(root.position != "on" for root in found.determinant.roots):
        return f"The model is neither stationary nor invertible. {effect}"
    remedy = "" if found.level == "trend" else " Use varlib.cancel(model)."
    return f"The AR and MA parts share a factor with a root on the unit circle. {effect}{remedy}"


def mse_given_past_shocks(model: VARMA, steps: int) -> Array:
    """The forecast MSE when all past shocks are known: Σ_{s<h} Ψ_s Σ Ψ_s' for h = 1, …, steps.

    It is summed as squares of the orthogonal responses, so that nothing cancels.
    """
    responses = impulse_responses.result(model, steps - 1).value
    with np.errstate(all="ignore"):
        return (responses @ responses.transpose(0, 2, 1)).cumsum(axis=0)


def exact_forecast(model: VARMA, history: Array, steps: int) -> Forecast:
    """`forecast` in rational arithmetic, for small models and few steps."""
    psi = psi_series(model.rationals, steps - 1)
    errors = (psi @ model.rationals.sigma @ psi.transpose(0, 2, 1)).cumsum(axis=0)
    values = read_observations(history, model.names).value.rationals()
    if _needs_kalman_filter(model, values):
        mean, excess, _ = exact_kalman_forecast(model, values, steps)
        return Forecast(mean, errors + excess, excess)
    mean, shocks = _forecast_recursively(model, values, steps, _exact_recursion)
    return Forecast(mean, errors, None, shocks)


def forecast_from_zero_shocks(model: VARMA, history: Array, steps: int) -> Array:
    """The point forecasts as they are often worked by hand, with the earliest shocks zero."""
    values = read_observations(history, model.names).value.rationals()
    return _forecast_recursively(model, values, steps, _checked_recursion)[0]


def _needs_kalman_filter(model: VARMA, values: Array) -> bool:
    is_short = len(values) < model.p
    if (is_short or model.has_ma_part) and is_stationary(model):
        return True
    if is_short:
        does_cancel = is_stationary(with_same_paths(model))
        raise VarlibError(
            f"The model has {model.p} lags, but there are last values for only {len(values)} "
            f"period{'s' * (len(values) > 1)}. {'As written, it' if does_cancel else 'It'} is not "
            f"stationary, so nothing can stand in for the others. Give at least {model.p} rows, "
            f"oldest first{', or use varlib.cancel(model)' * does_cancel}."
        )
    return False


def _forecast_recursively(
    model: VARMA, values: Array, steps: int, recurse: Recursion
) -> tuple[Array, Array | None]:
    """The point forecasts and, with an MA part, the shocks that the values imply."""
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
            raise LimitError(
                f"{_not_invertible(model)} Here the shocks overflow. Give fewer values."
            )
        inputs += _terms_from_past(exact.ma, map_entries(rational, shocks[-model.q :]), steps)
    return recurse(model, inputs[:, :, None], steps)[:, :, 0] + 0, shocks


def _terms_from_past(matrices: Array, past: Array, steps: int) -> Array:
    """The terms of each future period that are already known: Σ_{k≥h} matrix_k past_{n+h−k}."""
    total = np.zeros((steps, past.shape[1]), dtype=object)
    for k, matrix in enumerate(matrices, 1):
        for h in range(max(k - len(past), 0), min(k, steps)):
            total[h] += matrix @ past[h - k]
    return total


def _checked_recursion(model: VARMA, inputs: Array, length: int) -> Array:
    return accurate_recursion(model, inputs, length, TOLERANCE)


def _exact_recursion(model: VARMA, inputs: Array, length: int) -> Array:
    return run_recursion(model.rationals.ar, inputs, length)
