"""Tables of cells as text, and the `Reading` that records how a text was split into one."""

from typing import NamedTuple, TypeAlias

Grid: TypeAlias = list[list[str]]


class Reading(NamedTuple):
    """One way to split a text into cells."""

    grid: Grid
    how: str
    """Describes the split to the user, as in "commas between cells"."""
    rows: tuple[str, ...] = ()
    """The row labels that were removed, if any; likewise `columns`."""
    columns: tuple[str, ...] = ()


def transpose(grid: Grid) -> Grid:
    """The transpose. A ragged grid is returned unchanged."""
    if len({len(row) for row in grid}) > 1:
        return grid
    return [list(column) for column in zip(*grid, strict=True)]


def mirror_triangle(reading: Reading) -> Reading:
    """Complete a lower triangle to a symmetric matrix. Any other reading is unchanged."""
    grid = [[cell for cell in row if cell] for row in reading.grid]
    size = range(len(grid))
    if any(len(row) != i + 1 or row != reading.grid[i][: i + 1] for i, row in enumerate(grid)):
        return reading
    return reading._replace(grid=[[grid[max(i, j)][min(i, j)] for j in size] for i in size])
