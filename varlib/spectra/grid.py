"""Frequencies at which to plot a spectrum, so that no peak or trough falls between them.

A root at the distance d from the unit circle makes a peak or a trough about d radians wide, at its
own angle. So the even grid gains that angle, and points on each side at d/4, d/2, d, 2d, … The
frequencies are fractions of a cycle, since a peak can be narrower than the gap between two floats.
"""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction

from flint import arb

from varlib.algebra import midpoint, precision
from varlib.roots import Root

# Every season that divides this, such as 4, 7 or 12, has its frequencies on the even grid.
_STEPS_PER_CYCLE = 840
# Past this many even steps from a root, the even grid is fine enough.
_REACH = 3
# No screen can show the shape of anything narrower than this, in cycles; only its height.
_NARROWEST = 1e-7
_STEPS_PER_DOUBLING, _MOST_ADDED = 3, 2000
_LONGEST_SEASON = 1000


def frequency_grid(roots: Iterable[Root]) -> list[Fraction]:
    """Frequencies from 0 to 1/2, in cycles per period, for a model with these AR and MA roots."""
    reach = _REACH / _STEPS_PER_CYCLE
    near = [x for x in roots if x.value.imag >= 0 and abs(x.gap) / math.tau < reach]
    grid = {Fraction(k, _STEPS_PER_CYCLE) for k in range(_STEPS_PER_CYCLE // 2 + 1)}
    for root in near:
        centre = root_frequency(root)
        offsets = _offsets(abs(root.gap) / math.tau, reach, _MOST_ADDED // (2 * len(near)))
        grid |= {centre, *(centre + side * x for x in offsets for side in (-1, 1))}
    return sorted(x for x in grid if 0 <= 2 * x <= 1)


def root_frequency(root: Root) -> Fraction:
    """|arg z| / 2π, to well within the width of the root's peak."""
    if not root.value.imag:
        return Fraction(root.value.real < 0, 2)
    bits = 80 - min(math.frexp(root.gap)[1], 0)
    with precision(bits):
        cycles = midpoint(abs(root.centre.mid().arg()) / (2 * arb.pi()))
    found = Fraction(int(cycles.p), int(cycles.q))
    # A seasonal root is at a simple fraction, and on the circle only that gives exactly zero.
    simple = found.limit_denominator(_LONGEST_SEASON)
    return simple if abs(found - simple) < 1e-15 * min(abs(root.gap) or 1, 1) else found


def _offsets(width: float, reach: float, most: int) -> Iterator[Fraction]:
    first = max(width / 4, _NARROWEST)
    count = min(math.ceil(_STEPS_PER_DOUBLING * math.log2(reach / first)), most)
    return (Fraction(first * (reach / first) ** (k / count)) for k in range(count))
