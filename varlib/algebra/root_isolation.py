"""Isolating the roots of a real polynomial, and proving where each lies against the unit circle.

Aberth's iteration moves n points z_i towards the n roots, in ball arithmetic. The discs around
them of radius n |f(z_i)| / |a_n ∏_{j≠i} (z_i − z_j)| contain every root, and a disc that meets no
other contains exactly one. The points are refined until no disc meets the unit circle.

That never happens for a root on the circle, which is proved by symmetry. The roots of a
self-reciprocal polynomial come in pairs z and 1/conj(z), mirror images in the circle. So a root
that is alone in a disc that meets the circle is its own image, and lies on the circle.

flint's own root finder is not used because its work cannot be bounded: it takes over a minute on
two close roots at degree 120.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

import sympy
from flint import acb, acb_poly, arb, fmpq

from varlib.algebra.balls import ROUNDING_BITS, to_ball
from varlib.algebra.root_guesses import find_clusters, refine_cluster, starting_points
from varlib.algebra.working_precision import precision, with_enough_precision
from varlib.errors import LimitError

Position = Literal["outside", "on", "inside"]

# A disc is isolated if every other point is this many radii away. Then its root's mirror image, in
# the circle or in the real axis, cannot be another disc's root.
_SEPARATION = 8
_MAX_SWEEPS = 400
_MAX_BITS = 2**18
_SWEEPS_BETWEEN_JUMPS = 6
_MAX_STEPS_PER_SWEEP = 4


@dataclass(frozen=True)
class RootDisc:
    """A disc that contains `count` roots. `gap` is |z| − 1, accurate even next to the circle."""

    centre: acb
    gap: arb
    position: Position
    count: int = 1
    is_proved: bool = True


def isolate_roots(
    coefficients: Sequence[sympy.Expr], error: fmpq | int = 0, accuracy_bits: int = 70
) -> list[RootDisc]:
    """The roots of Σ c_k z^k, where c_0 and c_n are not zero and each c_k is within `error`.

    With exact rational coefficients the polynomial must be irreducible, and every position is
    proved. With others, roots that agree to `accuracy_bits` are merged, and one too near the circle
    to place is reported as on it, with `is_proved` False.
    """
    search = _AberthIteration(list(coefficients), error, accuracy_bits)
    return with_enough_precision(
        search.resume, accuracy_bits + search.n, _MAX_BITS, search.limit_error
    )


class _AberthIteration:
    """The state of the iteration, kept so that it can resume when the precision is raised."""

    def __init__(self, coefficients: list[sympy.Expr], error: fmpq | int, accuracy: int) -> None:
        self.coefficients, self.error, self.accuracy = coefficients, error, accuracy
        self.n = len(coefficients) - 1
        self.is_exact = not error and all(c.is_Rational for c in coefficients)
        mirrored = coefficients[::-1]
        self.is_reciprocal = not error and coefficients in (mirrored, [-c for c in mirrored])
        with precision(ROUNDING_BITS):
            self.points = starting_points([acb(to_ball(c)) for c in coefficients])
        self.radii = [arb(0)] * self.n
        self.is_isolated = [False] * self.n
        self.sweeps = 0
        self.unsettled: list[int] = []
        self.pending_clusters: list[list[int]] = []
        """Clusters of points that `_jump_to_clusters` has yet to move."""

    def resume(self, bits: int) -> list[RootDisc] | None:
        """The discs, or None as soon as more than this many bits are needed."""
        self.bits = bits
        with precision(bits + (0 if self.is_exact else ROUNDING_BITS)):
            self.f = acb_poly([to_ball(c) + arb(0, self.error) for c in self.coefficients])
            self.derivative = self.f.derivative()
        while self.sweeps < _MAX_SWEEPS:
            if not self._jump_to_clusters():
                return None
            # A point that moved changes every other disc, so finish with a pass that moves none.
            is_full_pass = len(self.unsettled) in (0, self.n)
            self.unsettled, needs_more_bits = self._sweep(self.unsettled or range(self.n))
            if is_full_pass and not self.unsettled:
                with precision(bits):
                    return [self._disc(cluster) for cluster in self._overlapping_discs()]
            self.sweeps += 1
            if (self.sweeps + 1) % _SWEEPS_BETWEEN_JUMPS == 0:
                with precision(bits):
                    # A point whose disc holds no other is converging, and a jump would undo that.
                    crowded = filter(self._has_close_neighbour, self.unsettled or range(self.n))
                    self.pending_clusters = find_clusters(self.points, list(crowded))
            if needs_more_bits:
                return None
        raise self.limit_error()

    def limit_error(self) -> LimitError:
        return LimitError(
            f"The roots of a factor of degree {self.n} are too tightly clustered to separate "
            "within the limit on work. Round the smallest entries to zero."
        )

    @property
    def _is_at_max_precision(self) -> bool:
        return not self.is_exact and self.bits > ROUNDING_BITS

    def _sweep(self, indices: Iterable[int]) -> tuple[list[int], bool]:
        """Check each point, and move it if need be.

        Returns the points that are not yet settled, and whether any needs more precision.
        """
        unsettled, needs_more_bits = [], False
        for i in indices:
            with precision(self.bits):
                point = self.points[i]
                gaps = [point - other for j, other in enumerate(self.points) if j != i]
                value = self.f(point)
                denominator = abs(math.prod(gaps, start=self.f[self.n]))
                self.radii[i] = (self.n * abs(value) / denominator).upper()
                is_noise = value.rel_accuracy_bits() < 8
                if self._is_settled(i, gaps) or (is_noise and self._is_at_max_precision):
                    continue
                unsettled.append(i)
                if is_noise:
                    needs_more_bits = True
                    continue
                self.points[i] = self._aberth_step(
                    point, value, sum((1 / gap for gap in gaps), acb(0))
                )
        return unsettled, needs_more_bits

    def _aberth_step(self, point: acb, value: acb, repulsion: acb) -> acb:
        """Take Aberth's step, repeatedly while it is too short to change Σ 1/(z_i − z_j)."""
        for _ in range(_MAX_STEPS_PER_SWEEP):
            step = 1 / (self.derivative(point) / value - repulsion).mid()
            if not step.is_finite():
                return (point * acb(1, arb(2) ** -(self.bits // 2))).mid()
            point = (point - step).mid()
            if not abs(step * repulsion) * 2**20 < 1:
                break
            value = self.f(point)
            if value.is_zero() or value.rel_accuracy_bits() < 8:
                break
        return point

    def _jump_to_clusters(self) -> bool:
        """Skip the slow convergence to clustered roots. False if that needs more precision."""
        while self.pending_clusters:
            with precision(self.bits):
                points = refine_cluster(self.f, [self.points[i] for i in self.pending_clusters[0]])
            if points is None and not self._is_at_max_precision:
                return False
            for i, point in zip(self.pending_clusters.pop(0), points or (), strict=False):
                self.points[i] = point
        return True

    def _has_close_neighbour(self, i: int) -> bool:
        others = (point for j, point in enumerate(self.points) if j != i)
        return not all(abs(self.points[i] - other) > self.radii[i] for other in others)

    def _is_settled(self, i: int, gaps: list[acb]) -> bool:
        """Whether disc i is small enough, and its position against the circle is decided."""
        size, radius = abs(self.points[i]), self.radii[i]
        self.is_isolated[i] = False
        if not radius * 2**self.accuracy < size:
            return False
        reach = _SEPARATION * radius
        self.is_isolated[i] = all(abs(gap) > reach for gap in gaps)
        if abs(size - 1) > radius * 2**30:
            return self.is_isolated[i] or not self.is_exact
        return self.is_isolated[i] and self.is_reciprocal and not abs(size - 1) > radius

    def _overlapping_discs(self) -> list[list[int]]:
        if self.is_exact:
            return [[i] for i in range(self.n)]
        clusters: list[list[int]] = []
        for i in range(self.n):
            near = [c for c in clusters if any(self._are_close(i, j) for j in c)]
            clusters = [c for c in clusters if c not in near]
            clusters.append([i, *(j for cluster in near for j in cluster)])
        return clusters

    def _are_close(self, i: int, j: int) -> bool:
        return not abs(self.points[i] - self.points[j]) > 2 * (self.radii[i] + self.radii[j])

    def _disc(self, cluster: list[int]) -> RootDisc:
        centre = sum((self.points[i] for i in cluster), acb(0)) / len(cluster)
        reach = max((abs(self.points[i] - centre) + self.radii[i]).upper() for i in cluster)
        if not reach * 2**20 < abs(centre):
            raise LimitError(
                "Rounding the irrational entries leaves a repeated root too uncertain to place. "
                "Type those entries as decimals or fractions."
            )
        real, imag = (part if abs(part) > reach else arb(0) for part in (centre.real, centre.imag))
        centre, gap = acb(real, imag).mid(), abs(centre) - 1
        if abs(gap) > reach:
            return RootDisc(centre, gap, "outside" if gap > 0 else "inside", len(cluster))
        is_proved = self.is_reciprocal and len(cluster) == 1 and self.is_isolated[cluster[0]]
        return RootDisc(centre, arb(0), "on", len(cluster), is_proved)
