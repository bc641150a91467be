"""BFGS minimisation of a cost that is defined only inside a region.

SciPy's line searches need a finite value at every trial point. This one backtracks where there is
none.
"""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from varlib.algebra import Array

Point = TypeVar("Point")

# A smaller share of the cost than this is lost in its rounding.
_RELATIVE_ROUNDING = 1e-15
# A step must achieve this share of the fall that the gradient predicts.
_ARMIJO = 1e-4


def minimise_bfgs(
    cost: Callable[[Array], tuple[float, Array, Point] | None],
    size: int,
    tolerance: float,
    max_steps: int,
) -> tuple[Point, float]:
    """Minimise `cost` from the origin, where it must be defined.

    `cost` returns its value, its gradient and a point to report, or None outside the region. It
    must be scaled so that its Hessian is about I or more. Half the squared gradient then bounds how
    much further it can fall, and the search stops when that is under `tolerance`.

    Returns the last point, and that bound.
    """
    position, inverse_hessian, start = np.zeros(size), np.eye(size), cost(np.zeros(size))
    assert start is not None
    value, gradient, point = start
    for _ in range(max_steps):
        if gradient @ gradient / 2 < tolerance:
            break
        step = -(inverse_hessian @ gradient)
        while -(gradient @ step) > _RELATIVE_ROUNDING * abs(value):
            trial = cost(position + step)
            if trial and trial[0] < value + _ARMIJO * (gradient @ step):
                break
            step /= 3
        else:
            break
        assert trial is not None
        gradient_change = trial[1] - gradient
        if (curvature := step @ gradient_change) > 0:
            moved = inverse_hessian @ gradient_change / curvature
            half = step * (1 + gradient_change @ moved) / (2 * curvature) - moved
            inverse_hessian += np.column_stack([half, step]) @ np.vstack([step, half])
        position, (value, gradient, point) = position + step, trial
    return point, gradient @ gradient / 2
