"""The stationary region for the browser to draw: a map for two letters, and a curve for one."""

from collections.abc import Sequence

import numpy as np

from varapp.ui.figures.style import Spec, drawable
from varlib.algebra import Array
from varlib.letters import Interval, RegionMap

_DOTS_PER_SIDE = 22


def stationary_map(region: RegionMap) -> Spec:
    points = np.dstack(np.meshgrid(region.x, region.y))
    stride = max(1, len(region.x) // _DOTS_PER_SIDE)
    lattice = (slice(stride // 2, None, stride),) * 2
    return {
        "gaps": (region.radius.clip(max=3) - 1).astype("<f4").tobytes(),
        "complex": points[lattice][region.is_complex[lattice]],
    }


def spectral_radius_curve(
    scale: tuple[float, float], values: Array, radii: Array, intervals: Sequence[Interval]
) -> Spec:
    low, high = scale
    bands = [
        (max(low, start.value if start else low), min(high, end.value if end else high))
        for start, end in intervals
    ]
    curve = np.column_stack([values, radii])[np.isfinite(drawable(radii))]
    return {"curve": curve, "bands": [band for band in bands if band[0] < band[1]]}


def root_locus(letter: str, eigenvalues: Array) -> Spec:
    """The eigenvalues at each step along a letter's range."""
    return {"letter": letter, "eigenvalues": [x[np.isfinite(x)].round(9) for x in eigenvalues]}
