"""Generate exercises: small models that can be solved by hand.

A number must always give the same exercise, because links carry it. So only `Random.random` is
used, the one part of that module whose sequence Python promises to keep.
"""

import random
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeVar

import numpy as np

from varlib.model import VARMA
from varlib.roots import cointegration, is_stationary

Item = TypeVar("Item")

_STABLE = [Fraction(k, 10) for k in (-8, -6, -5, -4, -2, 2, 4, 5, 6, 8)]
_UNSTABLE = [Fraction(k, 10) for k in (-12, -10, 10, 10, 12, 15, 20)]
_TENTHS = [Fraction(k, 10) for k in range(-12, 13)]


class _Random:
    def __init__(self, number: int) -> None:
        self.draw = random.Random(number).random

    def pick(self, items: Sequence[Item]) -> Item:
        return items[int(self.draw() * len(items))]


def exercise(number: int, topic: str = "roots") -> VARMA:
    """The model of the exercise with this number. `topic` is a key of TOPICS."""
    return TOPICS[topic](_Random(number))


def exercise_history(number: int) -> list[list[int]]:
    """The last values of the forecasting exercise, oldest first."""
    rng = _Random(number)
    model = _forecast_exercise(rng)
    return [
        [rng.pick([-4, -3, -2, -1, 1, 2, 3, 4, 5, 6]) for _ in range(model.m)] for _ in model.ar
    ]


def _roots_exercise(rng: _Random) -> VARMA:
    """A two-series VAR(1) or a scalar AR(2) whose determinant is (1 − az)(1 − bz), in tenths."""
    draw, pick = rng.draw, rng.pick
    a = pick(_STABLE if draw() < 0.65 else _UNSTABLE)
    b = pick([value for value in _STABLE if abs(value) != abs(a)])
    if draw() < 0.25:
        return VARMA([[[a + b]], [[-a * b]]], sigma=[[pick([1, 2])]], intercept=[pick([1, 2, 3])])
    # Any matrix with trace a + b and determinant ab will do; keep those with entries in tenths.
    matrices = [
        [[corner, above], [below, a + b - corner]]
        for corner in _TENTHS
        for above in _TENTHS
        if above and (below := (corner * (a + b - corner) - a * b) / above) in _TENTHS
        if below and below != above
    ]
    return VARMA([pick(matrices)], intercept=[pick([1, 2]), pick([-1, 0, 1])])


def _forecast_exercise(rng: _Random) -> VARMA:
    """A stationary VAR(1) whose Σ has a Cholesky factor in whole numbers, or an AR(2)."""
    pick = rng.pick
    if rng.draw() < 0.25:
        a, b = pick(_STABLE[7:]), pick(_STABLE[3:7])
        return VARMA([a + b, -a * b], sigma=pick([1, 4]), intercept=pick([1, 2, 3]))
    cholesky = np.array([[pick([1, 2]), 0], [pick([-1, 1, 2]), pick([1, 2])]])
    while True:
        phi = [[pick(_STABLE[5:]), pick(_STABLE[2:8])], [pick(_STABLE[2:8]), pick(_STABLE[4:])]]
        model = VARMA(
            [phi], sigma=cholesky @ cholesky.T, intercept=[pick([1, 2]), pick([-1, 1, 3])]
        )
        if phi[0][1] != phi[1][0] and is_stationary(model):
            return model


def _cointegration_exercise(rng: _Random) -> VARMA:
    """Two series with one cointegrating relation, and sometimes a lagged difference."""
    pick, lags = rng.pick, 2 if rng.draw() < 0.3 else 1
    while True:
        alpha = np.array([-pick(_TENTHS[13:19]), pick(_TENTHS[12:17])])
        beta = np.array([1, pick([-3, -2, -2, -1, -Fraction(1, 2), 1, 2])])
        short = np.diag([pick(_STABLE[4:7]), pick(_STABLE[4:7])]) * (lags - 1)
        ar = [np.eye(2, dtype=int) + np.outer(alpha, beta) + short, -short][:lags]
        model = VARMA(ar, intercept=[pick([0, 1]), pick([0, 1, 2])])
        is_asymmetric = alpha[0] * beta[1] != alpha[1]
        if is_asymmetric and cointegration(model).case == "cointegrated":
            return model


TOPICS: dict[str, Callable[[_Random], VARMA]] = {
    "roots": _roots_exercise,
    "forecasts": _forecast_exercise,
    "cointegration": _cointegration_exercise,
}
