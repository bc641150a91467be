"""Exact maximum likelihood, over stationary models.

Wilson's formula (2017, inverse covariance, (23)) splits G_n⁻¹ into G_p⁻¹ and the filter Φ(B). So

    −2 log L = T log det Σ + tr Σ⁻¹S + log det G_p + d'G_p⁻¹d + constant

where S holds the residuals' cross-products and d the first p values less their mean. It needs only
the moments, so a step costs the same for any n. G_p has no limit at the unit circle, which keeps
the maximum inside.

The search works in units where the sample's states z and least-squares residuals y each have
variance I. There y_t = a + A z_t + e_t with Var e = MM', least squares is A = 0 and M = I, and the
first two terms curve equally in every direction, however collinear the series are.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_triangular

from varlib.algebra import Array, companion_matrix, squared_powers, sum_by_doubling
from varlib.estimation.bfgs import descend
from varlib.estimation.least_squares import least_squares
from varlib.estimation.moments import Estimates, Moments, by_lag, triangle
from varlib.estimation.yule_walker import yule_walker_in_floats

# The log-likelihood that is still to be gained: what the search aims for, what will do, and
# what will do to compare peaks.
_AIM, _ENOUGH, _ROUGHLY = 1e-10, 1e-5, 1e-2
# The search starts afresh after so many steps, as units that suit one place do not suit another.
_LEGS = (15, 40, 100, 400, 1000)
# Past this m·p, the last leg would take many seconds.
_MOST_FOR_ALL_LEGS = 40
_HALVINGS = 14
# Within this many squared standard errors of least squares, the likelihood is nearly a parabola.
# Further off it can have several peaks, so models up to this m·p are searched from other starts.
_NEAR, _MOST_RESEARCHED = 1.0, 12


class _Point(NamedTuple):
    value: float
    """−2 log L, less a constant."""
    slope: Array
    """A."""
    factor: Array
    """M, lower triangular."""
    level: Array
    """The best a for these."""
    by_slope: Array
    by_factor: Array
    """The value's gradients."""
    remaining: float = np.inf
    """After a search, a bound on the log-likelihood that is still to be gained near here."""


class _Problem:
    def __init__(self, moments: Moments) -> None:
        k, m, lower = moments.state, moments.m, moments.root.T / np.sqrt(moments.rows)
        self.moments, self.origin = moments, least_squares(moments)
        self.states, self.shocks = lower[:k, :k], lower[k:, k:]
        in_units = partial(solve_triangular, self.states, lower=True, check_finite=False)
        state_mean = moments.mean[:k]
        # z_{t+1} = drift + transition z_t + loading y_t.
        self.transition = in_units(companion_matrix(self.origin.ar) @ self.states)
        self.loading = in_units(np.eye(k, m) @ self.shocks)
        self.drift = in_units(np.roll(moments.mean, m)[:k] - state_mean)
        self.first = in_units(moments.head[::-1].ravel() - state_mean)

    def at(self, slope: Array, factor: Array) -> _Point | None:
        """None outside the stationary region, or too near its edge for floats."""
        transition = self.transition + self.loading @ slope
        with suppress(np.linalg.LinAlgError):
            if powers := squared_powers(transition):
                point = self._inside(slope, factor, powers)
                return point if np.isfinite(point.value + point.by_slope.sum()) else None
        return None

    def _inside(self, slope: Array, factor: Array, powers: list[Array]) -> _Point:
        rows, loading, transition = self.moments.rows, self.loading, powers[0]
        impact, whiten = loading @ factor, np.linalg.inv(factor)
        variance = sum_by_doubling(powers, impact @ impact.T)
        root = np.linalg.cholesky(variance)
        inverse_root = np.linalg.inv(root)
        weight, precision = inverse_root.T @ inverse_root, whiten.T @ whiten

        gain = np.linalg.inv(np.eye(len(transition)) - transition)
        reach, mean, level = gain @ loading, gain @ self.drift, np.zeros(len(factor))
        if self.moments.has_intercept:
            pull = reach.T @ weight
            level = np.linalg.solve(rows * precision + pull @ reach, pull @ (self.first - mean))
            mean = mean + reach @ level
        gap = self.first - mean
        weighted = weight @ gap

        errors = whiten @ np.column_stack([np.eye(len(factor)), slope, level])
        squares = errors @ errors.T
        log_dets = rows * np.log(factor.diagonal()).sum() + np.log(root.diagonal()).sum()
        value = 2 * log_dets + rows * squares.trace() + gap @ weighted

        # G_p solves a Lyapunov equation, so one adjoint equation gives all its derivatives.
        adjoint = loading.T @ sum_by_doubling(
            [power.T for power in powers], weight - np.outer(weighted, weighted)
        )
        by_slope = rows * precision @ slope + adjoint @ transition @ variance
        by_slope -= np.outer(reach.T @ weighted, mean)
        by_factor = rows * whiten.T @ (np.eye(len(factor)) - squares) + adjoint @ impact
        return _Point(value, slope, factor, level, 2 * by_slope, 2 * by_factor)

    def near_least_squares(self) -> _Point | None:
        """Least squares, or if that is not stationary, the best point on its way to Yule-Walker."""
        if origin := self._from(self.origin.ar):
            return origin
        change = yule_walker_in_floats(self.moments).ar - self.origin.ar
        return _best(self._from(self.origin.ar + change / 2**k) for k in range(_HALVINGS))

    def other_starts(self) -> Iterator[_Point | None]:
        """Yule-Walker, white noise, series that wander alone, and least squares drawn inwards."""
        ar = self.origin.ar
        alone, lags = np.zeros_like(ar), np.arange(1, len(ar) + 1)[:, None, None]
        alone[0] = np.eye(self.moments.m)
        radius = max(np.abs(np.linalg.eigvals(self.transition)).max(), 1)
        inwards = [ar * (share / radius) ** lags for share in (0.7, 0.999)]
        return map(
            self._from, [yule_walker_in_floats(self.moments).ar, 0 * ar, 0.95 * alone, *inwards]
        )

    def _from(self, ar: Array) -> _Point | None:
        """With the Σ that this Φ's residuals have."""
        change = np.hstack(list(ar - self.origin.ar)) @ self.states
        slope = solve_triangular(self.shocks, change, lower=True, check_finite=False)
        return self.at(slope, triangle(np.vstack([np.eye(len(slope)), slope.T])).T)

    def summit(self, point: _Point, aim: float, legs: Sequence[int]) -> _Point:
        for steps in legs:
            before, point = point.value, self._climb(point, aim, steps)
            if point.remaining < aim or before - point.value < aim:
                break
        return point

    def _climb(self, start: _Point, aim: float, steps: int) -> _Point:
        m, k, base = self.moments.m, self.moments.state, start.factor
        lower = np.tril_indices(m)
        is_diagonal = lower[0] == lower[1]
        # In these steps, the conditional part of −log L has the second derivative I.
        unit = self.moments.rows**-0.5
        units = np.where(is_diagonal, unit / np.sqrt(2), unit)

        def point_at(step: Array) -> _Point | None:
            entries, change = step[m * k :] * units, np.zeros((m, m))
            change[lower] = np.where(is_diagonal, np.exp(entries), entries)
            return self.at(start.slope + unit * base @ step[: m * k].reshape(m, k), base @ change)

        def cost(step: Array) -> tuple[float, Array, _Point] | None:
            if (point := point_at(step) if step.any() else start) is None:
                return None
            stretch = np.where(is_diagonal, np.exp(step[m * k :] * units), 1) * units
            by_slope, by_factor = base.T @ point.by_slope, base.T @ point.by_factor
            gradient = np.concatenate([unit * by_slope.ravel(), stretch * by_factor[lower]])
            return point.value / 2, gradient / 2, point

        point, remaining = descend(cost, m * k + len(units), aim, steps)
        return point._replace(remaining=remaining)

    def estimates(self, point: _Point) -> Estimates:
        change = solve_triangular(self.states.T, (self.shocks @ point.slope).T)
        shift = self.shocks @ point.level - self.moments.mean[: len(change)] @ change
        impact = self.shocks @ point.factor
        ar, _, intercept = self.origin
        return Estimates(ar + by_lag(change), impact @ impact.T, intercept + shift)


def exact(moments: Moments) -> tuple[Estimates, bool]:
    """The estimates for one sample, and whether the search converged."""
    if not moments.p:
        return yule_walker_in_floats(moments), True
    problem = _Problem(moments)
    with np.errstate(all="ignore"):
        start = problem.near_least_squares()
        legs = _LEGS if moments.state <= _MOST_FOR_ALL_LEGS else _LEGS[:-1]
        point = start and problem.summit(start, _AIM, legs)
        is_near = point and moments.rows * (point.slope**2).sum() < _NEAR
        if not is_near and moments.state <= _MOST_RESEARCHED:
            starts = filter(None, problem.other_starts())
            rival = _best(problem.summit(each, _ROUGHLY, _LEGS[:3]) for each in starts)
            point = _best([point, rival and problem.summit(rival, _AIM, legs)])
    if point is None:
        return yule_walker_in_floats(moments), False
    return problem.estimates(point), bool(point.remaining < _ENOUGH)


def _best(points: Iterable[_Point | None]) -> _Point | None:
    """Among those of one height, a point that is known to be a peak comes first."""
    return min(
        filter(None, points), key=lambda x: x.value + min(x.remaining, _ENOUGH), default=None
    )
