"""After a drag, round Φ to the fewest decimals that keep each root on its side of the circle."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import sympy

from varlib.algebra import (
    Array,
    companion_matrix,
    map_entries,
    rational,
    round_to_rational,
    to_float,
    to_sympy,
)
from varlib.errors import VarlibError
from varlib.grammar import exact_decimal
from varlib.model import VARMA
from varlib.roots import Root, RootMove, balancing_exponents, plan_root_move, split_by_lag
from varlib.rounding.common import count_unstable, join_lags, list_roots, round_to_places
from varlib.rounding.exact_unit_roots import impose_unit_roots, unit_root_subspaces

# How far rounding may move an eigenvalue, relative to its modulus or to _MIN_MODULUS if that is
# larger. Longer decimals get more slack, as one more place is then worth less.
_SLACK_BY_PLACES, _MAX_SLACK, _MIN_MODULUS = {2: 6e-4, 3: 6e-4, 4: 3e-3}, 6e-3, 0.3
# Floats scatter a repeated eigenvalue by up to this much.
_FLOAT_SCATTER = 0.2
_ENTRY_SLACK = 0.01
_PLACES = range(2, 14)
_SHORT_PLACES = 5
# Shifts of the target eigenvalue that are tried, in case one gives a Φ that needs no rounding.
_NUDGES = sorted(np.arange(-7, 8) / 10**4, key=abs)
_FLOAT_NOISE, _ON_CIRCLE = 1e-11, 1e-12
_LARGEST_ENTRY = 1e12


class RoundedMove(NamedTuple):
    """The rounded Φ after a root has been moved."""

    ar: Array
    """Φ₁, …, Φ_p as SymPy numbers."""
    keeps_roots: bool
    """Whether each root is near its target, and on the same side of the circle, or on it."""


def move_and_round(model: VARMA, root: Root, eigenvalue: complex) -> RoundedMove:
    """Move a root to 1/`eigenvalue` as `plan_root_move` does, and round Φ to short decimals.

    An eigenvalue of modulus 1, to within float rounding, is put on the circle exactly. Entries that
    the move does not touch stay as they are.
    """
    move = plan_root_move(model, root)
    search = _Search(model, move, eigenvalue)
    in_fractions = None
    for row, places in search.candidates():
        is_decimal = all(exact_decimal(x) is not None for x in row[row != search.old])
        if (is_decimal or in_fractions is None) and search.keeps_roots(row, places):
            if is_decimal:
                return RoundedMove(search.in_own_units(row), True)
            in_fractions = row
    if in_fractions is not None:
        return RoundedMove(search.in_own_units(in_fractions), True)
    return RoundedMove(
        search.in_own_units(search.round_changed(search.ideal, _SHORT_PLACES + 1)), False
    )


class _Search:
    """The candidate roundings for one move, and the check on them.

    A `row` is the matrix [Φ₁ … Φ_p], with the series rescaled by powers of ten so that a decimal
    place matters equally in every entry.
    """

    def __init__(self, model: VARMA, move: RootMove, eigenvalue: complex) -> None:
        self.move, self.eigenvalue = move, eigenvalue
        exponents = np.tile(-np.subtract.outer(*[balancing_exponents(model.ar)] * 2), model.p)
        self.factors = map_entries(lambda k: sympy.Integer(10) ** int(k), exponents)
        self.old = join_lags(model.expressions.ar) * self.factors
        self.scales = 10.0**exponents
        self.before = join_lags(model.ar) * self.scales
        self.wanted = move.eigenvalues_at(eigenvalue)
        moved = move.moved_to(eigenvalue)
        gap = abs(moved[0]) - 1
        self.side = "on" if abs(gap) < _ON_CIRCLE else "inside" if gap > 0 else "outside"
        self.placed = [(value, self.side) for value in moved]
        self.placed += [(root.eigenvalue, root.position) for root in move.fixed_roots]
        self.ideal = self._row_at(eigenvalue)
        if not abs(self.ideal).max() < _LARGEST_ENTRY:
            raise VarlibError(
                "The root cannot go there: with the eigenvectors kept, Φ would have entries too "
                "large to use. Drop it a little to one side."
            )

    def _row_at(self, eigenvalue: complex) -> Array:
        with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
            return join_lags(self.move.ar_at(eigenvalue)) * self.scales
        return np.full_like(self.before, np.inf)

    def in_own_units(self, row: Array) -> Array:
        return split_by_lag(row / self.factors)

    def round_changed(self, row: Array, places: int) -> Array:
        """Round the entries that the move changed, and keep the others exactly as they were."""
        return np.where(
            self._is_unchanged(row), self.old, map_entries(to_sympy, round_to_places(row, places))
        )

    def _is_unchanged(self, row: Array) -> Array:
        return np.isclose(row, self.before, rtol=_FLOAT_NOISE, atol=_FLOAT_NOISE)

    def candidates(self) -> Iterator[tuple[Array, int]]:
        """Yield rows and their decimal places, fewest first.

        Before them comes any row that is short with no rounding, as that keeps the other roots
        exact.
        """
        for nudge in [0] if self.side == "on" else _NUDGES:
            row = self._row_at(self.eigenvalue + nudge)
            if (
                self._is_unchanged(row) | (abs(row - row.round(_SHORT_PLACES)) < _FLOAT_NOISE)
            ).all():
                yield self.round_changed(row, _SHORT_PLACES), _SHORT_PLACES
        ar, m = split_by_lag(self.ideal), len(self.ideal)
        bases = unit_root_subspaces(ar, [value for value, side in self.placed if side == "on"])
        shares = np.linalg.norm(np.hstack(bases)[-m:], axis=1) if bases else np.zeros(0)
        for total in _PLACES:
            yield self.round_changed(self.ideal, total), total
            for state_places in sorted({0, min(1, total - 2), total // 2}):
                places = total - state_places
                row = map_entries(
                    lambda x: rational(round_to_rational(x)), self.round_changed(self.ideal, places)
                )
                for series in np.argsort(-shares)[:3]:
                    with suppress(np.linalg.LinAlgError):
                        exact = impose_unit_roots(ar, row, bases, series, places, state_places)
                        yield map_entries(to_sympy, exact), total

    def keeps_roots(self, row: Array, places: int) -> bool:
        """Whether a row's entries and roots are near their targets, with each root on its side."""
        floats = map_entries(lambda x: to_float(round_to_rational(x)), row, float)
        if not (abs(floats - self.ideal) <= _ENTRY_SLACK * np.maximum(abs(self.ideal), 1)).all():
            return False
        if not self._are_near(
            np.linalg.eigvals(companion_matrix(split_by_lag(floats))), _FLOAT_SCATTER
        ):
            return False
        found = list_roots(VARMA(list(split_by_lag(row))))
        zeros = [0j] * (len(self.wanted) - len(found))
        wanted_sides = count_unstable(side for _, side in self.placed)
        if count_unstable(root.position for root in found) != wanted_sides:
            return False
        slack = _SLACK_BY_PLACES.get(places, _MAX_SLACK)
        return self._are_near(np.array([root.eigenvalue for root in found] + zeros), slack)

    def _are_near(self, eigenvalues: Array, slack: float) -> bool:
        sizes = np.maximum(abs(self.wanted), _MIN_MODULUS)
        gaps = abs(np.subtract.outer(eigenvalues, self.wanted)) / sizes
        farthest = max(gaps.min(axis=0).max(), gaps.min(axis=1).max())
        return bool(farthest <= slack)
