"""Parsing the editor's text, as jobs: one cell with a square root in it can take a while."""

from dataclasses import replace

from varapp.jobs.decorator import job
from varapp.session import limits
from varlib import VARMA, formats
from varlib.formats import Cells, Draft, Slider
from varlib.grammar import is_cell

family = job(Draft.family)
number = job(Slider.number)
cell_faults = job(formats.cell_errors)


@job
def model(draft: Draft) -> VARMA:
    """The model at the sliders' values. The cells are parsed once, however the sliders move."""
    cells = family(replace(draft, sliders=()))
    return cells.at(**draft.values(cells))


@job
def square_matrix(text: str, name: str) -> tuple[Cells, tuple[str, ...]]:
    """One matrix, and the names of its series if it has them."""
    found = formats.matrix_readings(text, name)
    reading = formats.choose_square(found, text, name, limits.check_series)
    return formats.as_cells(reading.grid), formats.series_names(reading)


@job
def cell_block(text: str) -> Cells | None:
    grid = formats.read_block(text)
    return None if grid is None else formats.as_cells(grid)


@job
def column_vector(text: str, name: str, m: int) -> Cells:
    return tuple((cell,) for cell in formats.read_vector(text, name, m))


@job
def as_tokens(cells: Cells) -> Cells:
    """Each cell in a form that still reads as one entry when a row is joined with spaces."""
    return formats.as_cells(map(_as_one_token, row) for row in cells)


def _as_one_token(cell: str) -> str:
    cell = cell.strip()
    if cell and " " not in cell:
        return cell
    return f"({cell})" if is_cell(cell) else f'"{cell}"'
