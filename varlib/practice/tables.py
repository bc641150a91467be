"""An answer that is a table of real numbers: reading it, and marking it entry by entry."""

import numpy as np

from varlib.algebra import Array
from varlib.errors import ParseError
from varlib.formats import read_square
from varlib.grammar import Typed, in_company, read_real
from varlib.model import place_name
from varlib.practice.marking import Mark, grade

Table = list[list[Typed]]

_NOISE = 1e-14


def typed_table(grid: list[list[str]], name: str) -> Table:
    shape = len(grid), len(grid[0])
    cells = in_company(
        [read_real(grid[i][j], place_name(name, i, j)) for i, j in np.ndindex(shape)]
    )
    return [cells[i * shape[1] : (i + 1) * shape[1]] for i in range(shape[0])]


def typed_square(text: str, name: str, m: int) -> Table:
    def wrong_size(size: int) -> ParseError:
        return ParseError(f"{name} is {size} by {size}, but the model has {m} series.")

    def refuse_larger(size: int) -> None:
        if size > m:
            raise wrong_size(size)

    grid = read_square(text, name, refuse_larger)
    if len(grid) != m:
        raise wrong_size(len(grid))
    return typed_table(grid, name)


def marked_table(typed: Table, truth: Array, name: str, size: float = 0.0) -> list[Mark]:
    """`size` is that of the numbers that the truth came from, whose rounding may hide a zero."""
    if not np.isfinite(truth).all():
        return []
    is_zero = np.array([[not entry.value for entry in row] for row in typed])
    truth = np.where(is_zero & (abs(truth) < _NOISE * max(abs(truth).max(), size)), 0, truth)
    return [
        Mark(place_name(name, i, j), typed[i][j], value, grade(typed[i][j], value, truth.ravel()))
        for (i, j), value in np.ndenumerate(truth)
    ]
