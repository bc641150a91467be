"""A pasted Σ whose twins differ only in how many digits were printed."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from varlib.formats.draft import Cells, as_cells
from varlib.grammar import SIGNED_NUMBER, Digits, parse_cell

_FLOAT_NOISE = Fraction(1, 10**14)


def matched_twins(sigma: Sequence[Sequence[str]]) -> tuple[Cells, tuple[str, ...]]:
    """Σ with the longer of each such pair in both places, and a note if there were any."""
    cells, pairs = [list(row) for row in sigma], []
    for i, j in combinations(range(len(cells)), 2):
        if longer := _more_precise(cells[i][j], cells[j][i]):
            pairs.append(f"{cells[i][j]} and {cells[j][i]}")
            cells[i][j] = cells[j][i] = longer
    if not pairs:
        return as_cells(cells), ()
    others = ", and likewise for other pairs" if len(pairs) > 1 else ""
    agreement = f"In Σ, the twins {pairs[0]} agree to the printed digits"
    return as_cells(cells), (f"{agreement}, so the longer is used for both{others}.",)


def _more_precise(*entries: str) -> str | None:
    if entries[0] == entries[1] or not all(map(SIGNED_NUMBER.fullmatch, entries)):
        return None
    values = [Fraction(value.p, value.q) for value in map(parse_cell, entries)]
    short, long = sorted(entries, key=lambda entry: Digits.of(entry).places)
    gap, digits = abs(values[0] - values[1]), Digits.of(short)
    half = Fraction(10) ** -digits.places / 2
    # A 0 or a 1 was meant exactly, and nobody prints 0.45 as 0.5 beside it.
    agree = gap <= half if digits.significant >= 3 else gap < half and not digits.is_whole
    return long if gap and (agree or gap <= _FLOAT_NOISE * abs(values[0])) else None
