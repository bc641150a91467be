"""Symmetrise a pasted Σ whose (i, j) and (j, i) entries were printed to different lengths."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from varlib.formats.draft import Cells, as_cells
from varlib.grammar import SIGNED_NUMBER, Digits, parse_cell

_FLOAT_NOISE = Fraction(1, 10**14)


def symmetrise_rounded(sigma: Sequence[Sequence[str]]) -> tuple[Cells, tuple[str, ...]]:
    """Where Σᵢⱼ and Σⱼᵢ agree up to rounding, use the longer for both. Returns Σ and any note."""
    cells, pairs = [list(row) for row in sigma], []
    for i, j in combinations(range(len(cells)), 2):
        if longer := _more_precise(cells[i][j], cells[j][i]):
            pairs.append(f"{cells[i][j]} and {cells[j][i]}")
            cells[i][j] = cells[j][i] = longer
    if not pairs:
        return as_cells(cells), ()
    others = ", and likewise for other pairs" if len(pairs) > 1 else ""
    agreement = (
        f"In Σ, the entries {pairs[0]} on either side of the diagonal agree to the printed digits"
    )
    return as_cells(cells), (f"{agreement}, so the longer is used for both{others}.",)


def _more_precise(*entries: str) -> str | None:
    """The entry with more decimals, if the two differ only by rounding; otherwise None."""
    if entries[0] == entries[1] or not all(map(SIGNED_NUMBER.fullmatch, entries)):
        return None
    values = [Fraction(value.p, value.q) for value in map(parse_cell, entries)]
    short, long = sorted(entries, key=lambda entry: Digits.of(entry).places)
    gap, digits = abs(values[0] - values[1]), Digits.of(short)
    half = Fraction(10) ** -digits.places / 2
    # Be stricter with short numbers: 0 and 1 are exact, and 0.5 is not a rounding of 0.45.
    agree = gap <= half if digits.significant >= 3 else gap < half and not digits.is_whole
    return long if gap and (agree or gap <= _FLOAT_NOISE * abs(values[0])) else None
