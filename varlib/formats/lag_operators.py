"""Cells that contain L or B, which may be a parameter or the lag operator.

Someone who types 1 - 1.2L into a cell of Φ₁ probably means the polynomial Φ(L). These functions
find such cells, and build the model for each interpretation.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from varlib.errors import VarlibError
from varlib.formats.draft import Cells, Draft, ModelReading, Slider, as_cells
from varlib.formats.equations import read_polynomial
from varlib.grammar import disambiguate_l_suffix, is_cell, parse_cell

OPERATORS = ("L", "B")


def operators_in(cell: str) -> set[str]:
    """Which of L and B the cell is a polynomial in. A cell that is only L or B does not count."""
    if not re.search("[LB]", cell) or cell.strip(" +-") in OPERATORS:
        return set()
    cell = _with_decimal_points(cell)
    used = parse_cell(cell).free_symbols if is_cell(cell) else ()
    return {letter.name for letter in used} & set(OPERATORS)


def operators_in_draft(draft: Draft) -> list[str]:
    return sorted({name for cell in _cells(draft) for name in operators_in(cell)})


def undeclared_operators(draft: Draft) -> list[str]:
    """["L"] if a cell is like 1 - 1.2L but L has no slider, so nobody chose it as a letter."""
    is_found = any(re.search(r"\dL\b", cell) and operators_in(cell) for cell in _cells(draft))
    is_known = any(slider.letter == "L" for slider in draft.sliders)
    return ["L"] if is_found and not is_known else []


def _cells(draft: Draft) -> Iterator[str]:
    matrices = (*draft.ar, *draft.ma, draft.sigma, (draft.intercept,))
    return (cell for matrix in matrices for row in matrix for cell in row)


def declare_as_letters(draft: Draft, names: Iterable[str]) -> Draft:
    """Treat L or B as a letter: give it a slider, and rewrite 2L as 2*L."""
    ar, ma = (
        tuple(as_cells(disambiguate_l_suffix(matrix)) for matrix in stack)
        for stack in (draft.ar, draft.ma)
    )
    sliders = {slider.letter: slider for slider in (*map(Slider, names), *draft.sliders)}
    return replace(draft, ar=ar, ma=ma, sliders=tuple(sliders.values()))


def read_as_lag_polynomial(draft: Draft, kind: str, cells: Cells) -> ModelReading | None:
    """Read the cells as the lag polynomial Θ(L) if `kind` is "ma", or else as Φ(L)."""
    name, kind = ("Θ", "ma") if kind == "ma" else ("Φ", "ar")
    for text in _polynomial_texts(cells):
        with suppress(VarlibError):
            if (reading := read_polynomial(text, name)) and (
                reading.draft.m == 1 or not reading.structure
            ):
                return replace(_merge_into_draft(draft, kind, reading), notes=())
    return None


def _with_decimal_points(cell: str) -> str:
    return cell if "." in cell or "Rational" in cell else re.sub(r"(?<=\d),(?=\d)", ".", cell)


def _polynomial_texts(cells: Cells) -> Iterator[str]:
    """Texts to try: the whole matrix, then its first polynomial as a univariate model."""
    rows = [[f"({_with_decimal_points(cell)})" for cell in row] for row in cells]
    if len(cells) > 1:
        body = r" \\ ".join(" & ".join(row) for row in rows)
        yield rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"
    for cell in [cell for row in cells for cell in row if operators_in(cell)][:1]:
        yield _with_decimal_points(cell)
        # 0.5L has no constant term, and is the right side of x_t = 0.5L x_t.
        yield f"1 - ({_with_decimal_points(cell)})"


def _merge_into_draft(draft: Draft, kind: str, reading: ModelReading) -> ModelReading:
    """Put the polynomial into the draft, keeping the other parts if the size is unchanged."""
    found = reading.draft
    if found.m != draft.m or reading.structure or operators_in_draft(draft.with_lags(kind, ())):
        return reading
    signs = tuple(other for other in draft.negated if other != kind)
    kept = draft.with_lags(kind, getattr(found, kind))
    return replace(reading, draft=replace(kept, negated=signs))
