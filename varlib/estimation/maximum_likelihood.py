"""Exact Gaussian maximum likelihood for a VAR, over the stationary models.

Let G_n be Var(x_1, …, x_n). Wilson (2017, inverse covariance, equation 23) splits G_n⁻¹ into G_p⁻¹
and a term in the filter Φ(B). So, with T = n − p,

    −2 log L = T log det Σ + tr Σ⁻¹S + log det G_p + d'G_p⁻¹d + constant

where S holds the residuals' cross-products and d the first p values less their mean. It needs only
the moments, so a step costs the same for any n. G_p grows without bound as a root nears the unit
circle, which keeps the maximum among the stationary models.

The search works in whitened coordinates, where the sample's lagged values z and least-squares
residuals y each have variance I. There the model is y_t = a + A z_t + e_t with Var e = MM', least
squares is A = 0 and M = I, and the first two terms curve equally in every direction, however
collinear the series are.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_triangular

from varlib.algebra import Array, companion_matrix, lyapunov_by_doubling, repeated_squares
from varlib.estimation.bfgs import minimise_bfgs
from varlib.estimation.least_squares import least_squares
from varlib.estimation.moments import Estimates, Moments, qr_r, split_by_lag
from varlib.estimation.yule_walker import batch_yule_walker

# Tolerances on the log-likelihood still to be gained: the search's target, what counts as
# converged, and what is enough to compare local maxima.
_TARGET_GAIN, _CONVERGED_GAIN, _ROUGH_GAIN = 1e-10, 1e-5, 1e-2
# BFGS restarts after each of these numbers of steps, as a scaling suits only where it was made.
_RESTARTS = (15, 40, 100, 400, 1000)
# Past this m·p, the last restart would take many seconds.
_MAX_STATE_FOR_LAST_RESTART = 40
# How many points to try between Yule-Walker and least squares, halving the distance each time.
_HALVINGS = 14
# Within this many squared standard errors of least squares, the likelihood is nearly a parabola.
# Further off it can have several peaks, so models up to this m·p are searched from other starts.
_NEAR_LEAST_SQUARES, _MAX_MULTISTART_STATE = 1.0, 12


class _Point(NamedTuple):
    """A model in whitened coordinates, with the objective and its gradient there."""

    value: float
    """−2 log L, less a constant."""
    slope: Array
    """A."""
    factor: Array
    """M, lower triangular."""
    constant: Array
    """The a that is best for this A and M."""
    slope_gradient: Array
    factor_gradient: Array
    """The gradients of `value` with respect to A and to M."""
    gain_left: float = np.inf
    """After a search, a bound on the log-likelihood that is still to be gained near here."""


class _Likelihood:
    """The exact likelihood of one sample, in whitened coordinates."""

    def __init__(self, moments: Moments) -> None:
        k, m, lower = moments.state_size, moments.m, moments.r_factor.T / np.sqrt(moments.rows)
        self.moments, self.ols = moments, least_squares(moments)
        self.state_factor, self.shock_factor = lower[:k, :k], lower[k:, k:]
        in_units = partial(solve_triangular, self.state_factor, lower=True, check_finite=False)
        state_mean = moments.mean[:k]
        # z_{t+1} = drift + transition z_t + loading y_t.
        self.transition = in_units(companion_matrix(self.ols.ar) @ self.state_factor)
        self.loading = in_units(np.eye(k, m) @ self.shock_factor)
        self.drift = in_units(np.roll(moments.mean, m)[:k] - state_mean)
        self.first_state = in_units(moments.presample[::-1].ravel() - state_mean)

    def evaluate(self, slope: Array, factor: Array) -> _Point | None:
        """The point at A and M, or None if floats cannot show it to be stationary."""
        transition = self.transition + self.loading @ slope
        with suppress(np.linalg.LinAlgError):
            if powers := repeated_squares(transition):
                point = self._evaluate_stationary(slope, factor, powers)
                return point if np.isfinite(point.value + point.slope_gradient.sum()) else None
        return None

    def _evaluate_stationary(self, slope: Array, factor: Array, powers: list[Array]) -> _Point:
        rows, loading, transition = self.moments.rows, self.loading, powers[0]
        impact, whiten = loading @ factor, np.linalg.inv(factor)
        variance = lyapunov_by_doubling(powers, impact @ impact.T)
        cholesky = np.linalg.cholesky(variance)
        inverse_cholesky = np.linalg.inv(cholesky)
        weight, precision = inverse_cholesky.T @ inverse_cholesky, whiten.T @ whiten

        long_run = np.linalg.inv(np.eye(len(transition)) - transition)
        mean_response, mean = long_run @ loading, long_run @ self.drift
        constant = np.zeros(len(factor))
        if self.moments.has_intercept:
            weighted_response = mean_response.T @ weight
            curvature = rows * precision + weighted_response @ mean_response
            constant = np.linalg.solve(curvature, weighted_response @ (self.first_state - mean))
            mean = mean + mean_response @ constant
        gap = self.first_state - mean
        weighted = weight @ gap

        errors = whiten @ np.column_stack([np.eye(len(factor)), slope, constant])
        squares = errors @ errors.T
        log_dets = rows * np.log(factor.diagonal()).sum() + np.log(cholesky.diagonal()).sum()
        value = 2 * log_dets + rows * squares.trace() + gap @ weighted

        # G_p solves a Lyapunov equation, so one adjoint equation gives all its derivatives.
        adjoint = loading.T @ lyapunov_by_doubling(
            [power.T for power in powers], weight - np.outer(weighted, weighted)
        )
        slope_gradient = rows * precision @ slope + adjoint @ transition @ variance
        slope_gradient -= np.outer(mean_response.T @ weighted, mean)
        factor_gradient = rows * whiten.T @ (np.eye(len(factor)) - squares) + adjoint @ impact
        return _Point(value, slope, factor, constant, 2 * slope_gradient, 2 * factor_gradient)

    def first_start(self) -> _Point | None:
        """Least squares or, if it is not stationary, the best point between it and Yule-Walker."""
        if point := self._point_from_ar(self.ols.ar):
            return point
        change = batch_yule_walker(self.moments).ar - self.ols.ar
        candidates = (self.ols.ar + change / 2**k for k in range(_HALVINGS))
        return _best_point(map(self._point_from_ar, candidates))

    def other_starts(self) -> Iterator[_Point | None]:
        """Yule-Walker, white noise, near random walks, and least squares shrunk towards zero."""
        ar = self.ols.ar
        random_walks, lags = np.zeros_like(ar), np.arange(1, len(ar) + 1)[:, None, None]
        random_walks[0] = np.eye(self.moments.m)
        radius = max(np.abs(np.linalg.eigvals(self.transition)).max(), 1)
        shrunk = [ar * (share / radius) ** lags for share in (0.7, 0.999)]
        starts = [batch_yule_walker(self.moments).ar, 0 * ar, 0.95 * random_walks, *shrunk]
        return map(self._point_from_ar, starts)

    def _point_from_ar(self, ar: Array) -> _Point | None:
        """The point at this Φ, with the Σ of its residuals."""
        change = np.hstack(list(ar - self.ols.ar)) @ self.state_factor
        slope = solve_triangular(self.shock_factor, change, lower=True, check_finite=False)
        return self.evaluate(slope, qr_r(np.vstack([np.eye(len(slope)), slope.T])).T)

    def maximise(self, point: _Point, tolerance: float, restarts: Sequence[int]) -> _Point:
        """Run BFGS for each number of steps in turn, until it converges or stalls."""
        for steps in restarts:
            before, point = point.value, self._run_bfgs(point, tolerance, steps)
            if point.gain_left < tolerance or before - point.value < tolerance:
                break
        return point

    def _run_bfgs(self, start: _Point, tolerance: float, steps: int) -> _Point:
        m, k, base = self.moments.m, self.moments.state_size, start.factor
        lower = np.tril_indices(m)
        is_diagonal = lower[0] == lower[1]
        # In these units, the conditional part of −log L has the Hessian I.
        unit = self.moments.rows**-0.5
        units = np.where(is_diagonal, unit / np.sqrt(2), unit)

        def point_at(step: Array) -> _Point | None:
            entries, change = step[m * k :] * units, np.zeros((m, m))
            change[lower] = np.where(is_diagonal, np.exp(entries), entries)
            slope = start.slope + unit * base @ step[: m * k].reshape(m, k)
            return self.evaluate(slope, base @ change)

        def cost(step: Array) -> tuple[float, Array, _Point] | None:
            if (point := point_at(step) if step.any() else start) is None:
                return None
            jacobian = np.where(is_diagonal, np.exp(step[m * k :] * units), 1) * units
            by_slope, by_factor = base.T @ point.slope_gradient, base.T @ point.factor_gradient
            gradient = np.concatenate([unit * by_slope.ravel(), jacobian * by_factor[lower]])
            return point.value / 2, gradient / 2, point

        point, gain_left = minimise_bfgs(cost, m * k + len(units), tolerance, steps)
        return point._replace(gain_left=gain_left)

    def estimates(self, point: _Point) -> Estimates:
        """Convert a point back to Φ, Σ and δ."""
        change = solve_triangular(self.state_factor.T, (self.shock_factor @ point.slope).T)
        shift = self.shock_factor @ point.constant - self.moments.mean[: len(change)] @ change
        impact = self.shock_factor @ point.factor
        ar, _, intercept = self.ols
        return Estimates(ar + split_by_lag(change), impact @ impact.T, intercept + shift)


def maximise_likelihood(moments: Moments) -> tuple[Estimates, bool]:
    """The exact maximum-likelihood estimates for one sample, and whether the search converged."""
    if not moments.p:
        return batch_yule_walker(moments), True
    likelihood = _Likelihood(moments)
    with np.errstate(all="ignore"):
        start = likelihood.first_start()
        is_small = moments.state_size <= _MAX_STATE_FOR_LAST_RESTART
        restarts = _RESTARTS if is_small else _RESTARTS[:-1]
        point = start and likelihood.maximise(start, _TARGET_GAIN, restarts)
        is_near = point and moments.rows * (point.slope**2).sum() < _NEAR_LEAST_SQUARES
        if not is_near and moments.state_size <= _MAX_MULTISTART_STATE:
            starts = filter(None, likelihood.other_starts())
            rival = _best_point(likelihood.maximise(x, _ROUGH_GAIN, _RESTARTS[:3]) for x in starts)
            rival = rival and likelihood.maximise(rival, _TARGET_GAIN, restarts)
            point = _best_point([point, rival])
    if point is None:
        return batch_yule_walker(moments), False
    return likelihood.estimates(point), bool(point.gain_left < _CONVERGED_GAIN)


def _best_point(points: Iterable[_Point | None]) -> _Point | None:
    """The likeliest point. Among those that tie, one where the search converged is preferred."""
    valid = filter(None, points)
    return min(valid, key=lambda x: x.value + min(x.gain_left, _CONVERGED_GAIN), default=None)
