"""What the searches share: rounding entries, counting roots, and solving for exact unit roots."""

from collections import Counter
from collections.abc import Iterable
from decimal import Context

from varlib.algebra import Array, map_entries, rational, solve
from varlib.model import VARMA
from varlib.roots import Root, stationarity


def round_to_places(values: Array, places: int) -> Array:
    """Floats or rationals, rounded to this many decimal places, as exact rationals."""
    return map_entries(lambda value: rational(round(value, places)), values)


def round_to_digits(values: Array, digits: int) -> Array:
    """Floats, rounded to this many significant digits, as exact rationals."""
    return map_entries(lambda value: rational(Context(digits).create_decimal(value)), values)


def join_lags(ar: Array) -> Array:
    """The m × mp matrix [Φ₁ … Φ_p], from an array (p, m, m)."""
    return ar.swapaxes(0, 1).reshape(ar.shape[1], -1)


def list_roots(model: VARMA) -> list[Root]:
    """The roots of det Φ(z), each listed as often as it is repeated."""
    roots = stationarity.result(model).value.roots
    return [root for root in roots for _ in range(root.multiplicity)]


def count_unstable(positions: Iterable[str]) -> Counter[str]:
    """How many of these roots' positions are "on" the unit circle, and how many "inside" it.

    Those outside are not counted, as rounding may turn an eigenvalue of zero into one more of them.
    """
    return Counter(position for position in positions if position != "outside")


def solve_for_columns(matrix: Array, columns: list[int], vectors: Array, target: Array) -> Array:
    """A copy of `matrix`, or of one row, with `columns` changed so that matrix @ vectors = target.

    This is how a rounded Φ gets exact unit roots: round their eigenvectors too, and solve in
    rationals for one entry of each row per root.

    Raises LinAlgError if vectors[columns] is singular.
    """
    solved = matrix.copy()
    solved[..., columns] += solve(vectors[columns].T, (target - matrix @ vectors).T).T
    return solved
