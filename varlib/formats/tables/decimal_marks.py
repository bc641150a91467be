"""Commas inside numbers, which are decimal marks or count thousands."""

import re
from collections.abc import Callable

from varlib.errors import ParseError
from varlib.formats.tables.brackets import unquoted
from varlib.formats.tables.grid import Reading

_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_EUROPEAN = re.compile(r"[-+]?([1-9]\d{0,2}(\.\d{3})+|\d*),\d+([eE][-+]?\d+)?")


def number_readings(reading: Reading) -> list[Reading]:
    """Commas inside numbers as decimal marks, or as thousands, wherever the cells allow it."""
    cells = [cell for row in reading.grid for cell in row]
    marked = [c for c in cells if "," in c and "(" not in c and re.search(r"\d,\d|^[-+]?,\d", c)]
    if not marked:
        return [reading]

    def rewritten(rewrite: Callable[[str], str], how: str) -> Reading:
        grid = [[rewrite(c) if c in chosen else c for c in row] for row in reading.grid]
        return reading._replace(grid=grid, how=f"{reading.how} and {how}".removeprefix(" and "))

    chosen, readings = set(marked), []
    # Beside 0,5 the cell 1.250 is either 1250 or a slip, so mixed marks get no reading.
    if all(_EUROPEAN.fullmatch(cell) for cell in cells if "." in cell):
        readings.append(rewritten(lambda c: c.replace(".", "").replace(",", "."), "decimal commas"))
    if all(map(_THOUSANDS.fullmatch, marked)):
        readings.append(rewritten(lambda c: c.replace(",", ""), "commas for thousands"))
    return readings or [reading]


def single_cell(text: str, place: str) -> str:
    """One cell's text with its decimal mark settled."""
    if "," not in text and "'" not in text and '"' not in text:
        return text
    readings = [r.grid[0][0] for r in number_readings(Reading([[unquoted(text)]], ""))]
    if len(readings) > 1:
        raise ParseError(
            f"{text.strip()} in {place} has two readings, {readings[0]} and {readings[1]}. "
            "Type the one that you mean."
        )
    return readings[0]
