"""How the blocks of the inverse decay away from its diagonal."""

import numpy as np

from varapp.ui.figures import style
from varapp.ui.figures.style import Spec
from varlib.algebra import Array


def fading(inverse: Array, m: int) -> Spec:
    sizes = _size_by_distance(inverse, m)
    trace = style.line(np.arange(len(sizes)), sizes.clip(1e-17), "Largest entry", style.BLUE)
    x = style.axis("Blocks from the diagonal")
    y = style.axis("Largest entry, scaled", type="log", nticks=6)
    return style.figure([trace | {"mode": "lines+markers"}], 260, xaxis=x, yaxis=y)


def _size_by_distance(inverse: Array, m: int) -> Array:
    """The largest scaled entry in the blocks at each distance from the diagonal."""
    scale, n = np.sqrt(inverse.diagonal()), len(inverse) // m
    blocks = (np.abs(inverse) / scale / scale[:, None]).reshape(n, m, n, m).max(axis=(1, 3))
    return np.array([blocks.diagonal(k).max() for k in range(n)])
