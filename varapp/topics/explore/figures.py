"""The stationary region for the browser to draw: a map for two letters, and a curve for one."""

from collections.abc import Sequence

import numpy as np
from plotly.colors import sequential

from varapp.ui.figures.style import Spec, drawable
from varlib.algebra import Array
from varlib.letters import Interval, RegionMap

# The largest modulus, and its red, green and blue.
_SHADES = np.array([[0, 11, 92, 150], [0.6, 86, 180, 233], [1, 207, 232, 247]])
_DOTS_PER_SIDE = 22
_EDGE = 1 - 1e-6
# The darkest would be lost on a dark page.
_LOCUS_COLOURS = sequential.Viridis[2:]


def stationary_map(region: RegionMap) -> Spec:
    colours = [np.interp(region.radius, _SHADES[:, 0], channel) for channel in _SHADES[:, 1:].T]
    pixels = np.dstack([*colours, np.where(region.is_stationary, 255, 0)])[::-1]
    points = np.dstack(np.meshgrid(region.x, region.y))
    stride = max(1, len(region.x) // _DOTS_PER_SIDE)
    lattice = (slice(stride // 2, None, stride),) * 2
    return {
        "shading": pixels.astype(np.uint8).tobytes(),
        "boundary": _zero_contour(points, region.radius.clip(max=3) - _EDGE),
        "complex": points[lattice][region.is_complex[lattice]],
    }


def _zero_contour(points: Array, heights: Array) -> Array:
    """Where the heights pass zero, as segments (count, 2, 2), by marching squares."""

    def round_each_square(grid: Array) -> Array:
        return np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=2)

    corners, before = round_each_square(points), round_each_square(heights)
    ends, after = np.roll(corners, -1, axis=2), np.roll(before, -1, axis=2)
    # A square is crossed on two sides or on four, so neighbours in this list make a segment.
    crossed = (before < 0) != (after < 0)
    share = before[crossed] / (before - after)[crossed]
    return (corners[crossed] + share[:, None] * (ends - corners)[crossed]).reshape(-1, 2, 2)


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


def root_locus(eigenvalues: Array) -> list[Spec]:
    """The eigenvalues along a letter's range, in stretches from dark to light."""
    stretches = np.array_split(eigenvalues, len(_LOCUS_COLOURS))
    return [
        {"colour": colour, "eigenvalues": part[np.isfinite(part) & (abs(part) > 1e-9)].round(9)}
        for colour, part in zip(_LOCUS_COLOURS, stretches, strict=True)
    ]
