"""Text for one cell that holds several entries, which spread over the grid as in a spreadsheet."""

import re

from varapp.state import limits, parsing
from varapp.state.sheet import Sheet
from varapp.state.slots import INTERCEPT, Slot
from varlib import VarlibError
from varlib.formats import Cells
from varlib.grammar import SIGNED_NUMBER
from varlib.model import place_name

_BREAK = re.compile(r"[\t\r\n]")
_TABLE_MARK = re.compile(r"[;\[]|\\\\")


def enter(sheet: Sheet, slot: Slot, i: int, j: int, text: str, is_pasted: bool) -> tuple[str, ...]:
    """Take the text for a cell, and return any notes on it."""
    entry, words = text.strip() if is_pasted else text, text.split()
    # Typed, 1 -0.6 is a subtraction. Pasted, it is a row.
    is_row = is_pasted and len(words) > 1 and all(map(SIGNED_NUMBER.fullmatch, words))
    is_table = is_row or bool(_BREAK.search(text.strip()))
    try:
        if is_table or parsing.cell_faults(((entry,),), slot.name):
            is_table |= bool(_TABLE_MARK.search(text))
            return _spread(sheet, slot, i, j, text, may_be_part=is_pasted or is_table)
    except VarlibError as error:
        if is_table:
            sheet.refuse_cell(slot, i, j, text, str(error))
            return ()
    sheet.type_cell(slot, i, j, entry)
    return ()


def _spread(
    sheet: Sheet, slot: Slot, i: int, j: int, text: str, may_be_part: bool
) -> tuple[str, ...]:
    if slot == INTERCEPT:
        if not may_be_part or sheet.m == 1:
            raise VarlibError("Give each entry of δ as a number alone.")
        return sheet.take_matrix(slot, text, may_resize=False)
    try:
        size = len(parsing.square(text, slot.name)[0])
    except VarlibError:
        if not may_be_part or (block := parsing.block(text)) is None:
            raise
        _place(sheet, slot, i, j, block)
        return ()
    if size == 1:
        raise VarlibError(f"The text in {slot.name} is a table of one entry. Give the entry alone.")
    before = sheet.m
    notes = sheet.take_matrix(slot, text, may_resize=True)
    if size != before and slot != sheet.slots()[0]:
        notes += (f"{slot.name} is {size} by {size}, so the model now has {size} series.",)
    return notes


def _place(sheet: Sheet, slot: Slot, i: int, j: int, block: Cells) -> None:
    rows, columns = len(block), len(block[0])
    if sheet.m == 1 and slot.lag and 1 in (rows, columns):
        entries = [cell for row in block for cell in row]
        dimension, last = "p" if slot.kind == "ar" else "q", slot.lag + len(entries) - 1
        limits.check_order(dimension, last)
        sheet.resize(dimension, last if slot.lag == 1 else max(last, getattr(sheet, dimension)))
        for lag, entry in enumerate(entries, slot.lag):
            sheet.type_cell(slot._replace(lag=lag), 0, 0, entry)
    elif i + rows <= sheet.m and j + columns <= sheet.m:
        places = ((r, c) for r in range(rows) for c in range(columns))
        sheet.type_cells(slot, {(i + r, j + c): block[r][c] for r, c in places})
    else:
        raise VarlibError(
            f"The text in {place_name(slot.name, i, j)} is {rows} by {columns}, which does not fit "
            "from there. Paste it further up or left, or paste a square matrix to change the size."
        )
