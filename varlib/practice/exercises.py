"""Small models that can be done by hand.

A number always gives the same exercise, because links carry it. Only `Random.random` is used,
the one part of the module whose sequence Python promises to keep.
"""

import random
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeVar

from varlib.model import VARMA

Item = TypeVar("Item")

_STABLE = [Fraction(k, 10) for k in (-8, -6, -5, -4, -2, 2, 4, 5, 6, 8)]
_UNSTABLE = [Fraction(k, 10) for k in (-12, -10, 10, 10, 12, 15, 20)]
_TENTHS = [Fraction(k, 10) for k in range(-12, 13)]


def exercise(number: int) -> VARMA:
    """A two-series VAR(1) or a scalar AR(2) whose determinant is (1 − az)(1 − bz), in tenths."""
    draw = random.Random(number).random

    def pick(items: Sequence[Item]) -> Item:
        return items[int(draw() * len(items))]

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
