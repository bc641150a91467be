"""How the blocks of the inverse decay away from its diagonal."""

import numpy as np

from varapp.ui.figures.description import Axis, Curve, Figure, Panel
from varapp.ui.figures.style import (
    BLUE,
    ERROR_FLOOR,
    Style,
)
from varlib.algebra import Array


def off_diagonal_decay(inverse: Array, m: int) -> Figure:
    sizes = _size_by_distance(inverse, m).clip(ERROR_FLOOR)
    curve = Curve("Largest entry", np.arange(len(sizes)), sizes, Style(BLUE), 2, 6, in_legend=False)
    y = Axis("Largest entry, scaled", is_log=True)
    return Figure(
        [Panel([curve])], Axis(f"{'Steps' if m == 1 else 'Blocks'} from the diagonal"), y, 260
    )


def _size_by_distance(inverse: Array, m: int) -> Array:
    """The largest scaled entry in the blocks at each distance from the diagonal."""
    scale, n = np.sqrt(inverse.diagonal()), len(inverse) // m
    blocks = (np.abs(inverse) / scale / scale[:, None]).reshape(n, m, n, m).max(axis=(1, 3))
    return np.array([blocks.diagonal(k).max() for k in range(n)])
