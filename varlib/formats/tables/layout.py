"""The grammar of a table of cells: rows, columns, labels and decimal marks.

Nothing is guessed. The text is split in every way that its separators allow, and each split is a
*reading*. If exactly one reading has the right shape and valid cells, it is taken. If two
different ones do, the text is refused and both are named.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from varlib import limits
from varlib.errors import ParseError
from varlib.grammar import SIGNED_NUMBER, is_cell, letter_parts, tokenize

Grid: TypeAlias = list[list[str]]

SPACED_MINUS = "a spaced minus as a sign"
_LONG_TEXT = 10_000
OPENERS, CLOSERS = "([{", ")]}"
_GROUPING = re.compile(r'[(\[{"]')
_R_INDEX = re.compile(r"\[,?\d+,?\]")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_EUROPEAN = re.compile(r"[-+]?([1-9]\d{0,2}(\.\d{3})+|\d*),\d+([eE][-+]?\d+)?")
_NOT_LABELS = {"nan", "na", "inf", "none", "null", "missing"}


class Reading(NamedTuple):
    grid: Grid
    how: str
    rows: tuple[str, ...] = ()
    """The labels that were taken off, if any."""
    columns: tuple[str, ...] = ()


def split_outside_brackets(text: str, separators: str) -> list[str]:
    """Split at any of these characters, except inside brackets or double quotes."""
    if not _GROUPING.search(text):
        return re.split(f"[{re.escape(separators)}]", text)
    pieces, start, depth, is_quoted = [], 0, 0, False
    for match in re.finditer(f'[{re.escape(OPENERS + CLOSERS + separators)}"]', text):
        character = match[0]
        if character == '"' or is_quoted:
            is_quoted ^= character == '"'
        elif character in OPENERS + CLOSERS:
            depth = max(0, depth + (1 if character in OPENERS else -1))
        elif depth == 0:
            pieces.append(text[start : match.start()])
            start = match.end()
    return [*pieces, text[start:]]


def inside_brackets(text: str) -> str | None:
    """What one pair of brackets holds, if it spans the whole text."""
    if len(text) < 2 or text[0] not in OPENERS or text[-1] != CLOSERS[OPENERS.index(text[0])]:
        return None
    depth = 0
    for match in re.finditer(f"[{re.escape(OPENERS + CLOSERS)}]", text):
        depth += 1 if match[0] in OPENERS else -1
        if depth == 0:
            return text[1:-1] if match.end() == len(text) else None
    return None


def transposed(grid: Grid) -> Grid:
    if len({len(row) for row in grid}) > 1:
        return grid
    return [list(column) for column in zip(*grid, strict=True)]


def unquoted(cell: str) -> str:
    cell = cell.strip()
    return cell[1:-1].strip() if len(cell) > 1 and cell[0] == cell[-1] in "\"'$" else cell


def _at_spaces(line: str, operators: str = "+-*/^×·") -> list[str]:
    """Split at spaces, except around an operator: 1 - a is one cell, and 1 -a is two."""
    cells: list[str] = []
    for word in filter(None, split_outside_brackets(line, " \t\n")):
        is_open = bool(cells) and cells[-1][-1] in "+-*/^×·"
        if cells and (
            is_open or (word[0] in operators and (len(word) == 1 or word[0] not in "+-"))
        ):
            cells[-1] += " " + word
        else:
            cells.append(word)
    return cells


def _at_commas_or_spaces(line: str) -> list[str]:
    return [cell for part in split_outside_brackets(line, ",") for cell in _at_spaces(part) or [""]]


def _at(separator: str) -> Callable[[str], list[str]]:
    return lambda line: split_outside_brackets(line, separator)


# (text that must occur, how the reading is named, how a row splits)
_SPLITTERS: list[tuple[str, str, Callable[[str], list[str]]]] = [
    ("\t", "tabs between cells", _at("\t")),
    ("|", "bars between cells", _at("|")),
    ("&", "& between cells", _at("&")),
    (";", "semicolons between cells", _at(";")),
    (",", "commas between cells", _at(",")),
    ("", "spaces between cells", _at_spaces),
    (",", "commas or spaces between cells", _at_commas_or_spaces),
    (" - ", SPACED_MINUS, lambda line: _at_spaces(line, "*/^×·")),
]


def row_readings(rows: list[str], decimal_commas: bool) -> Iterator[Reading]:
    """Every way to split these rows into cells."""
    if len(rows) > limits.MAX_TABLE_SIDE:
        return
    is_long = sum(map(len, rows)) > _LONG_TEXT
    for marker, how, split in _SPLITTERS:
        if any(marker in row for row in rows) and not (is_long and _is_hopeless(rows, split)):
            grid = _trimmed([[unquoted(cell) for cell in split(row)] for row in rows])
            yield from (
                number_readings(Reading(grid, how)) if decimal_commas else [Reading(grid, how)]
            )


def _is_hopeless(rows: list[str], split: Callable[[str], list[str]]) -> bool:
    """Whether a few rows show that this split gives no table, so the rest need not be split."""
    if len(rows) == 1:
        return True
    widths = [sum(map(bool, split(row))) for row in rows[:4]]
    is_ragged = any(abs(a - b) > 1 for a, b in pairwise(widths))
    return is_ragged or max(widths) > limits.MAX_TABLE_SIDE


def table_readings(text: str) -> Iterator[Reading]:
    """Every reading of plain text, with or without labels."""
    lines = _rejoined([line for line in text.split("\n") if _has_content(line)])
    layouts = [lines]
    if ";" in text:
        rows = [row for line in lines for row in split_outside_brackets(line, ";") if row.strip()]
        layouts.insert(0, rows)
    for rows in layouts:
        for reading in row_readings(rows, decimal_commas=False):
            for bare in (reading, *_without_labels(reading)):
                yield from number_readings(bare)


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


def _has_content(line: str) -> bool:
    if not line.strip(' \t,;"'):
        return False
    return bool(line.strip("-=+:|_ \t")) or not re.search("[-=_]{2}", line)


def _trimmed(grid: Grid) -> Grid:
    """Without empty columns at either edge, which borders and trailing separators leave."""
    filled = [j for row in grid for j, cell in enumerate(row) if cell]
    kept = slice(min(filled), max(filled) + 1) if filled else slice(None)
    return [row[kept] for row in grid]


def _rejoined(lines: list[str]) -> list[str]:
    """Put side by side the column blocks in which MATLAB, R and pandas print a wide matrix."""
    if any(re.match(r"\s*Columns? \d", line) for line in lines[:1]):
        starts = [i for i, line in enumerate(lines) if re.match(r"\s*Columns? \d", line)]
        blocks = [lines[a + 1 : b] for a, b in zip(starts, [*starts[1:], None], strict=True)]
    else:
        starts = [i for i, line in enumerate(lines) if line[0] == " " and _is_header(line.split())]
        if len(starts) < 2 or starts[0] != 0:
            return lines
        blocks = [lines[a:b] for a, b in zip(starts, [*starts[1:], None], strict=True)]
        labels = [[line.split()[0] for line in block[1:]] for block in blocks]
        if not labels[0] or any(other != labels[0] for other in labels):
            return lines
        for block in blocks[1:]:
            block[1:] = [line.strip().partition(" ")[2] for line in block[1:]]
    if len({len(block) for block in blocks}) > 1:
        return lines
    return [" ".join(part.rstrip("\\") for part in parts) for parts in zip(*blocks, strict=True)]


def _is_header(cells: list[str]) -> bool:
    return _are_labels([cell for cell in cells if cell != "\\"])


def _are_labels(cells: Sequence[str]) -> bool:
    """Among other names, pi and inf are names too."""
    return all(cell.isalpha() or _is_label(cell) for cell in cells) and any(map(_is_label, cells))


def _is_label(cell: str) -> bool:
    """Whether a cell could be a name. A lone letter could, as well as being an entry."""
    if _R_INDEX.fullmatch(cell) or letter_parts(cell):
        return True
    is_wordy = bool(cell) and not SIGNED_NUMBER.match(cell) and cell.lower() not in _NOT_LABELS
    return is_wordy and any(t.text[0].isalpha() for t in tokenize(cell)) and not is_cell(cell)


def _counts_up(cells: list[str], starts: tuple[int, ...]) -> bool:
    return len(cells) > 1 and any(cells == [str(s + i) for i in range(len(cells))] for s in starts)


def _without_labels(reading: Reading) -> Iterator[Reading]:
    if not reading.grid or not all(reading.grid):
        return
    (header, *body), how = reading.grid, reading.how
    if not body:
        return
    if len(header) > 1 and _are_labels(firsts := [row[0] for row in reading.grid]):
        yield Reading([row[1:] for row in reading.grid], f"{how}, and row labels", tuple(firsts))
    if len(header) > 1 and _are_labels(header):
        yield Reading(body, f"{how}, and a header", columns=tuple(header))
    has_corner = len(header) == len(body[-1])
    columns, rows = header[has_corner:], [row[0] for row in body]
    if not columns or len(columns) != len(body[-1]) - 1:
        return
    corner = header[0] if has_corner else ""
    if corner and not (_is_label(corner) and (len(rows) > 1 or rows == columns)):
        return
    if len(rows) == 1 and rows != columns and is_cell(rows[0]) and "[" not in rows[0]:
        return
    # Under a corner that could be an entry, pi is one too.
    if is_cell(corner) and not all(map(_is_label, columns)) and not _counts_up(columns, (0,)):
        return
    is_repeated = rows == columns and all(map(str.isalpha, rows))
    is_named = is_repeated or _are_labels(columns)
    if not (is_named or _counts_up(columns, (0,))):
        return
    if is_repeated or _are_labels(rows) or _counts_up(rows, (0, 1) if is_named else (0,)):
        if rows != columns and sorted(rows) == sorted(columns):
            raise ParseError(
                "The rows and the columns have the same labels in different orders. "
                "Put them in one order."
            )
        yield Reading([row[1:] for row in body], f"{how}, and labels", tuple(rows), tuple(columns))
