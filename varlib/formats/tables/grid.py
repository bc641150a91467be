"""A table of cells, as one way to read a text."""

from typing import NamedTuple, TypeAlias

Grid: TypeAlias = list[list[str]]


class Reading(NamedTuple):
    grid: Grid
    how: str
    rows: tuple[str, ...] = ()
    """The labels that were taken off, if any."""
    columns: tuple[str, ...] = ()


def transposed(grid: Grid) -> Grid:
    if len({len(row) for row in grid}) > 1:
        return grid
    return [list(column) for column in zip(*grid, strict=True)]


def mirror_triangle(reading: Reading) -> Reading:
    """The symmetric matrix whose lower triangle this is, or else the reading as it was."""
    grid = [[cell for cell in row if cell] for row in reading.grid]
    size = range(len(grid))
    if any(len(row) != i + 1 or row != reading.grid[i][: i + 1] for i, row in enumerate(grid)):
        return reading
    return reading._replace(grid=[[grid[max(i, j)][min(i, j)] for j in size] for i in size])
