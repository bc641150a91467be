"""An answer that is a table of real numbers: reading it, and marking it entry by entry."""

import numpy as np

from varlib.algebra import Array
from varlib.errors import ParseError
from varlib.formats import read_square
from varlib.grammar import Part, Typed, in_company, read_real
from varlib.model import place_name
from varlib.practice.marking import Mark, is_match

Table = list[list[Typed]]


def typed_table(grid: list[list[str]], name: str, rounds_to_units: bool = False) -> Table:
    """Single digits alone are exact, or 0 0; 0 0 would pass for most Π and I for most Ψ₁."""
    shape = len(grid), len(grid[0])
    cells = in_company(
        [read_real(grid[i][j], place_name(name, i, j)) for i, j in np.ndindex(shape)]
    )
    if not rounds_to_units and all(x.real.is_whole and abs(x.value) < 10 for x in cells):
        cells = [x._replace(real=Part(x.real.value)) for x in cells]
    return [cells[i * shape[1] : (i + 1) * shape[1]] for i in range(shape[0])]


def typed_square(text: str, name: str, m: int, rounds_to_units: bool = False) -> Table:
    def wrong_size(size: int) -> ParseError:
        return ParseError(f"{name} is {size} by {size}, but the model has {m} series.")

    def refuse_larger(size: int) -> None:
        if size > m:
            raise wrong_size(size)

    grid = read_square(text, name, refuse_larger)
    if len(grid) != m:
        raise wrong_size(len(grid))
    return typed_table(grid, name, rounds_to_units)


def marked_table(typed: Table, truth: Array, name: str) -> list[Mark]:
    if not np.isfinite(truth).all():
        return []
    return [
        Mark(
            place_name(name, i, j),
            typed[i][j].text,
            value,
            is_match(typed[i][j], value, truth.ravel()),
        )
        for (i, j), value in np.ndenumerate(truth)
    ]
