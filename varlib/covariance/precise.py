"""Autocovariances to any number of digits, starting from the exact entries.

If the float solution has a few correct digits, iterative refinement improves it, with the residual
computed in high precision. If it has none, the doubling algorithm itself runs in high precision.
"""

import math
import random
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np
from flint import arb, arb_mat, fmpq

from varlib.algebra import (
    Array,
    ball_matrix,
    ball_std_devs,
    bits_for,
    from_flint,
    lyapunov_by_doubling,
    map_entries,
    precision,
    with_enough_precision,
)
from varlib.covariance.floats import FloatSolution, solve_in_floats
from varlib.errors import LimitError, VarlibError
from varlib.formatting import format_number
from varlib.model import (
    VARMA,
    Coefficients,
    recursion_at_precision,
    state_loading,
    state_transition,
)
from varlib.roots import require_stationary

Answer = TypeVar("Answer")

_MAX_REFINEMENTS = 24
# Refinement holds the residual in floats, which underflow a little below this power of ten.
_SMALLEST_RESIDUAL = -280
_CERTIFIED_DIGITS = 20
# Powers of 2: a variance below the first counts as zero, and one above the second has diverged.
_ZERO_EXPONENT, _DIVERGED_EXPONENT = -2200, 4000


class _RefinementStalled(Exception):
    """The floats are too far off for refinement to converge, at any precision."""


class PreciseAutocovariance(NamedTuple):
    """Object arrays of flint reals, with the digits asked for on the scale of correlations."""

    gamma: Array
    state: Array
    """The variance of the state in `state_transition`."""
    bits: int

    def floats(self) -> Array:
        """Γ rounded to floats. Raises VarlibError if it overflows or a variance is negative."""
        gamma = map_entries(float, self.gamma, float)
        if not np.isfinite(gamma).all():
            raise LimitError(
                "The variances are past the largest float, about 1e308. Rescale the series, or "
                "use exact_autocovariance."
            )
        for i in np.flatnonzero(gamma[0].diagonal() < 0):
            raise VarlibError(
                f"Series {i + 1} would have the variance {format_number(gamma[0, i, i], 3)}: "
                "rounding left Σ not quite positive semidefinite. Give Σ exactly, as fractions."
            )
        gamma[0] = np.triu(gamma[0]) + np.triu(gamma[0], 1).T
        return gamma + 0.0

    def varying_series(self) -> list[int]:
        """The indices of the series whose variance is not zero."""
        floor = fmpq(2) ** _ZERO_EXPONENT
        return [i for i, variance in enumerate(self.gamma[0].diagonal()) if variance > floor]


def precise_autocovariance(
    model: VARMA, lags: int, digits: int = 20, start: FloatSolution | None = None
) -> PreciseAutocovariance:
    """Γ(0), …, Γ(lags) to `digits` digits. Raises NotStationaryError."""
    start = start or solve_in_floats(model.floats)
    if start is None:
        require_stationary(model)
    elif math.log10(min(1, *start.scales.values)) - digits > _SMALLEST_RESIDUAL:
        with suppress(_RefinementStalled):
            refine = partial(_refine, model.rationals, lags, digits, start)
            return with_enough_precision(refine, bits_for(digits))
    return with_enough_precision(partial(_checked_doubling, model.rationals, lags, digits))


def with_certified_gamma(
    model: VARMA, lags: int, compute: Callable[[Array], Answer | None]
) -> Answer:
    """Call `compute` on balls around Γ(0), …, Γ(lags), with more digits until it returns an answer.

    `compute` runs at the balls' precision. It returns None, or raises ZeroDivisionError, for more.
    """

    def attempt(bits: int) -> Answer | None:
        digits = int(bits / math.log2(10))
        precise = precise_autocovariance(model, lags, digits)
        with precision(precise.bits):
            scale = ball_std_devs(precise.gamma[0])
            return compute(precise.gamma + np.outer(scale, scale) * arb(0, arb(10) ** -digits))

    return with_enough_precision(attempt, bits_for(_CERTIFIED_DIGITS))


def _lyapunov_matrices(model: Coefficients) -> tuple[arb_mat, arb_mat]:
    """T and Q in P = T P T' + Q."""
    transition, loading = ball_matrix(state_transition(model)), ball_matrix(state_loading(model))
    return transition, loading * ball_matrix(model.sigma) * loading.transpose()


def _refine(
    model: Coefficients, lags: int, digits: int, start: FloatSolution, bits: int
) -> PreciseAutocovariance | None:
    """Iterative refinement: solve for the error in floats and subtract it, until `digits` hold."""
    # Half of the power of ten goes on each side, so that neither leaves the range of floats.
    root, target = np.sqrt(start.scales.weights), 10.0 ** (digits // 2 - digits)

    def error_from(residual: Array) -> float:
        scaled = residual * np.outer(root, root) * 10.0 ** (digits // 2)
        return start.gain * math.sqrt((scaled * scaled).sum())

    with precision(bits):
        transition, noise = _lyapunov_matrices(model)
        covariance = ball_matrix(start.covariance)
    last = math.inf
    for _ in range(_MAX_REFINEMENTS):
        with precision(bits):
            residual = from_flint(
                transition * covariance * transition.transpose() + noise - covariance
            )
        centres = map_entries(float, residual, float)
        error = error_from(centres)
        uncertainty = error_from(map_entries(lambda ball: float(ball.rad()), residual, float))
        if not uncertainty < target / 2:
            return None
        if error + uncertainty < target:
            return _extend_to_lags(model, covariance, lags, bits)
        if not error < last / 10:
            break
        last = error
        correction = lyapunov_by_doubling(start.powers, centres)
        with precision(bits):
            covariance = (covariance + ball_matrix(correction)).mid()
    raise _RefinementStalled


def _checked_doubling(
    model: Coefficients, lags: int, digits: int, bits: int
) -> PreciseAutocovariance | None:
    """Run the doubling at two precisions. If they agree to four digits, the finer has `digits`."""
    coarse = _solve_by_doubling(model, lags, bits, 6)
    fine = coarse and _solve_by_doubling(model, lags, bits + bits_for(digits), digits + 4)
    return fine if coarse and fine and _runs_agree(coarse, fine) else None


def _perturb(model: Coefficients, bits: int) -> Coefficients:
    """Perturb the last bits, so that two runs cannot agree by losing the same small term."""
    draw, step = random.Random(bits).random, arb(2) ** (8 - bits)
    ar, ma, sigma = (
        map_entries(lambda entry: (arb(entry) * (1 + step * (draw() - 0.5))).mid(), part)
        for part in model[:3]
    )
    return Coefficients(ar, ma, (sigma + sigma.T) / 2, model.intercept)


def _solve_by_doubling(
    model: Coefficients, lags: int, bits: int, digits: int
) -> PreciseAutocovariance | None:
    with precision(bits):
        model = _perturb(model, bits)
        power, covariance = (matrix.mid() for matrix in _lyapunov_matrices(model))
    size = range(power.nrows())
    for _ in range(bits):
        with precision(bits):
            added = (power * covariance).mid() * power.transpose()
            covariance = (covariance + added).mid()
            has_settled = all(
                not abs(added[i, i].mid()) * 10**digits > abs(covariance[i, i]) for i in size
            )
            if has_settled and all(abs(entry) < 2**-20 for entry in power.entries()):
                break
            if any(abs(covariance[i, i]) > arb(2) ** _DIVERGED_EXPONENT for i in size):
                return None
        with precision(bits):
            power = (power * power).mid()
    else:
        return None
    return _extend_to_lags(model, covariance, lags, bits)


def _extend_to_lags(
    model: Coefficients, covariance: arb_mat, lags: int, bits: int
) -> PreciseAutocovariance:
    state, m = from_flint(covariance), model.m
    inputs = state[:, :m].reshape(-1, m, m)
    return PreciseAutocovariance(
        recursion_at_precision(model.ar, inputs, lags + 1, bits), state, bits
    )


def _runs_agree(coarse: PreciseAutocovariance, fine: PreciseAutocovariance) -> bool:
    m = fine.gamma.shape[1]
    with precision(fine.bits):
        floor = arb(2) ** _ZERO_EXPONENT
        scale = map_entries(
            lambda variance: (abs(variance) + floor).sqrt(), fine.gamma[0].diagonal()
        )
        allowed = np.outer(scale, scale) * 1e-4
        blocks = len(fine.state) // m
        return bool(
            (abs(coarse.gamma - fine.gamma) < allowed).all()
            and (abs(coarse.state - fine.state) < np.tile(allowed, (blocks, blocks))).all()
        )
