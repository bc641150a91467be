"""A model's spectrum on a grid that is fine enough to plot, and its main features."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

import varlib
from varlib import VARMA
from varlib.algebra import Array
from varlib.roots import Root
from varlib.spectra import frequency_grid, root_frequency, spectrum_at_cycles

# The table has a row at each multiple of 1/24 of a cycle, which is π/12.
TABLE_STEPS = 24
# A coherency below this may be rounding error.
NOISE = 1e-10
# The range of the longest period that an axis of periods shows.
_LONG, _LONGEST = 100, 1e12
# The grid finds each peak's height to within this share.
_NEARLY_EQUAL = 0.02
_FLAT, _ZOOM = 1e-6, 80


class Pair(NamedTuple):
    """A complex pair of roots."""

    part: str
    """AR or MA."""
    cycles: Fraction
    root: Root


class Peak(NamedTuple):
    ties: int
    """The separate peaks of about the greatest height: usually 1, and 0 for a flat spectrum."""
    cycles: float = math.nan
    """The highest one's frequency."""


class Curves(NamedTuple):
    """Arrays with a row for each frequency."""

    grid: list[Fraction]
    """In cycles per period, from 0 to 1/2."""
    density: Array
    """Each series' own, per radian."""
    coherency: Array
    """f_ij / √(f_ii f_jj), or NaN where a spectrum is zero."""
    peaks: list[Peak]
    pairs: list[Pair]
    """The AR pairs and then the MA pairs, each with those nearest to the circle first."""
    longest_period: float
    has_ma_unit_root: bool
    cautions: tuple[Warning, ...]

    @property
    def cycles(self) -> Array:
        return np.array(self.grid, float)

    def coherence(self, i: int, j: int) -> Array:
        size = np.abs(self.coherency[:, i, j])
        return np.where(size < NOISE, 0, np.minimum(size, 1) ** 2)

    def phase(self, i: int, j: int) -> Array:
        """In (−π, π], and positive where series i peaks first. NaN where there is no coherence."""
        value = self.coherency[:, i, j]
        angle = np.arctan2(np.where(abs(value.imag) < NOISE, 0.0, value.imag), value.real)
        return np.where(np.abs(value) >= NOISE, angle, np.nan)


def of_model(model: VARMA) -> Curves:
    """Raises NotStationaryError."""
    ar = varlib.stationarity.result(model).value.roots
    ma = varlib.invertibility.result(model).value.roots
    pairs = [
        Pair(part, root_frequency(root), root)
        for part, roots in (("AR", ar), ("MA", ma))
        for root in sorted(roots, key=lambda root: abs(root.gap))
        if root.value.imag > 0
    ]
    longest = min(max([_LONG, *(4 / float(pair.cycles) for pair in pairs)]), _LONGEST)
    # On an axis of periods, the even grid is too coarse at the long end.
    slow = map(Fraction, np.geomspace(1 / longest, 1 / 30, 40).tolist())
    grid = sorted({*frequency_grid(ar + ma), *slow, *(pair.cycles for pair in pairs)})
    spectrum = spectrum_at_cycles(model, grid)
    density, cautions = spectrum.density()
    own, has_zero = density.diagonal(0, 1, 2).real.copy(), any(x.position == "on" for x in ma)
    peaks = [_highest_peak(model, grid, own[:, i], i) for i in range(model.m)]
    return Curves(grid, own, spectrum.coherency(), peaks, pairs, longest, has_zero, cautions)


def _highest_peak(model: VARMA, grid: list[Fraction], values: Array, series: int) -> Peak:
    top, bottom = values.max(), values.min()
    if top - bottom <= _FLAT * top:
        return Peak(0)
    is_high = values >= top - _NEARLY_EQUAL * (top - bottom)
    count = int(np.count_nonzero(np.diff(is_high.astype(int), prepend=0) > 0))
    at_ends, best = {0.0: values[0], 0.5: values[-1]}, int(values.argmax())
    for _ in range(2):
        # Two points each way, as the grid is merged from several and may have one almost twice.
        centre, ends = grid[best], (grid[max(best - 2, 0)], grid[min(best + 2, len(grid) - 1)])
        steps = (Fraction(2 * k, _ZOOM) for k in range(_ZOOM // 2 + 1))
        grid = sorted({centre + (end - centre) * step for step in steps for end in ends})
        values = spectrum_at_cycles(model, grid).density().value[:, series, series].real
        best = int(values.argmax())
    # The spectrum is level at 0 and π, where rounding alone could move its maximum off the end.
    at_top = (end for end, value in at_ends.items() if value >= values[best] * (1 - 1e-13))
    return Peak(count, next(at_top, float(grid[best])))


class Lead(NamedTuple):
    """Which of two series leads in the slowest cycles, and for how far that holds."""

    first: int
    second: int
    is_reversed: bool
    """Whether the first leads minus the second."""
    until: float | None
    """The frequency up to which it does so, in cycles, or None if it always does."""
    periods: int | None
    """The lead, if it is the same at every frequency."""


def lead(found: Curves, i: int, j: int) -> Lead | None:
    """None if the phase is only ever 0 or π."""
    cycles, value = found.cycles, found.coherency[:, i, j]
    kept = (np.abs(value) > NOISE) & (cycles > 0)
    cycles, value = cycles[kept], value[kept]
    if not (is_shifted := np.abs(value.imag) > NOISE).any():
        return None
    sign = -1 if value[0].real < -NOISE else 1
    sides = np.sign(sign * value.imag) * is_shifted
    side = sides[is_shifted][0]
    first, second = (i, j) if side > 0 else (j, i)
    delay = round(side * np.angle(sign * value[0]) / (math.tau * cycles[0]))
    shifted_back = sign * value * np.exp(-1j * side * delay * math.tau * cycles)
    if (np.abs(np.angle(shifted_back)) * np.abs(value) < NOISE).all():
        return Lead(first, second, sign < 0, None, delay)
    turns = np.flatnonzero(sides == -side)
    return Lead(first, second, sign < 0, float(cycles[turns[0]]) if len(turns) else None, None)
