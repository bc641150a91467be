"""BFGS for a cost that exists only inside a region.

SciPy's line searches need a finite value at every trial. This one steps back from a missing value.
"""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from varlib.algebra import Array

Point = TypeVar("Point")

# A smaller share of the cost than this is lost in its rounding.
_NOISE = 1e-15
_SUFFICIENT = 1e-4


def descend(
    cost: Callable[[Array], tuple[float, Array, Point] | None], size: int, aim: float, steps: int
) -> tuple[Point, float]:
    """From zero, where the cost exists, in units in which its second derivative is about I or more.

    Returns the last point, and half its squared gradient, which then bounds the fall that is left.
    """
    at, inverse, start = np.zeros(size), np.eye(size), cost(np.zeros(size))
    assert start is not None
    value, gradient, point = start
    for _ in range(steps):
        if gradient @ gradient / 2 < aim:
            break
        step = -inverse @ gradient
        while -(gradient @ step) > _NOISE * abs(value):
            trial = cost(at + step)
            if trial and trial[0] < value + _SUFFICIENT * (gradient @ step):
                break
            step /= 3
        else:
            break
        assert trial is not None
        turn = trial[1] - gradient
        if (curvature := step @ turn) > 0:
            moved = inverse @ turn / curvature
            half = step * (1 + turn @ moved) / (2 * curvature) - moved
            inverse += np.column_stack([half, step]) @ np.vstack([step, half])
        at, (value, gradient, point) = at + step, trial
    return point, gradient @ gradient / 2
