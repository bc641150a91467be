"""The readings of commas inside a table's numbers: as decimal marks, or as thousands separators."""

import re

from varlib.errors import ParseError
from varlib.formats.number_styles import fits_mark, to_plain
from varlib.formats.tables.brackets import unquote
from varlib.formats.tables.grid import Reading

_COMMA_IN_NUMBER = re.compile(r"\d,\d|^[-+]?,\d")


def number_readings(reading: Reading) -> list[Reading]:
    """The table with decimal points only, once for each meaning that its commas can have."""
    cells = {cell for row in reading.grid for cell in row}
    marked = {x for x in cells if "," in x and "(" not in x and _COMMA_IN_NUMBER.search(x)}
    if not marked:
        return [reading]
    # A comma that ends a cell parts it from the next.
    numbers = {cell for cell in cells if not cell.endswith(",")}

    def rewritten(mark: str, how: str) -> Reading:
        # A formula such as 0,5*a is no plain number, and only has its commas replaced.
        plain = {x: x.replace(",", ".") for x in marked}
        plain |= {x: to_plain(x, mark) for x in numbers if fits_mark(x, mark)}
        grid = [[plain.get(cell, cell) for cell in row] for row in reading.grid]
        return reading._replace(grid=grid, how=f"{reading.how} and {how}".removeprefix(" and "))

    readings = []
    # Beside 0,5 the cell 1.250 is either 1250 or a slip. Only beside 1.234,5 is it surely 1250.
    allowed = numbers if any("." in cell for cell in marked) else marked
    if all(cell in allowed and fits_mark(cell, ",") for cell in cells if "." in cell):
        readings.append(rewritten(",", "decimal commas"))
    if all(fits_mark(cell, ".") for cell in marked):
        readings.append(rewritten(".", "commas for thousands"))
    return readings or [reading]


def single_cell(text: str, place: str) -> str:
    """One cell's text, without quotes and with a decimal point. Refused if it has two readings."""
    if "," not in text and "'" not in text and '"' not in text:
        return text
    readings = [r.grid[0][0] for r in number_readings(Reading([[unquote(text)]], ""))]
    if len(readings) > 1:
        raise ParseError(
            f"{text.strip()} in {place} has two readings, {readings[0]} and {readings[1]}. "
            "Type the one that you mean."
        )
    return readings[0]
