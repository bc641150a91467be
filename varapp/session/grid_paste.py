"""Pasting a table into one cell, from where it fills the grid as in a spreadsheet."""

import re

from varapp.session import limits, parsing
from varapp.session.sheet import Sheet
from varapp.session.slots import INTERCEPT, Slot
from varlib import VarlibError
from varlib.formats import Cells
from varlib.model import entry_name

_BREAK = re.compile(r"[\t\r\n]")
_TABLE_MARK = re.compile(r"^\s*\[|;|\\\\")


def enter_text(
    sheet: Sheet, slot: Slot, i: int, j: int, text: str, is_pasted: bool
) -> tuple[str, ...]:
    """Take the text for a cell, and return any notes on it."""
    entry, is_table = text.strip() if is_pasted else text, False
    try:
        is_table = bool(_BREAK.search(text.rstrip().lstrip("\r\n")))
        # Typed, 1 -0.6 is a subtraction. Pasted, it is a row.
        if is_pasted and not is_table and _are_numbers(words := tuple(text.split())):
            text, is_table = "\t".join(words), True
        if is_table or parsing.cell_faults(((entry,),), slot.name):
            is_table |= bool(_TABLE_MARK.search(text))
            return _paste_table(sheet, slot, i, j, text, may_be_part=is_pasted or is_table)
    except VarlibError as error:
        if is_table:
            sheet.refuse_cell(slot, i, j, text, str(error))
            return ()
    sheet.type_cell(slot, i, j, entry)
    return ()


def _are_numbers(words: tuple[str, ...]) -> bool:
    has_letters = any(re.search(r"(?![eE])[^\W\d]", word.replace("sqrt", "")) for word in words)
    return len(words) > 1 and not has_letters and not parsing.cell_faults((words,), "")


def _paste_table(
    sheet: Sheet, slot: Slot, i: int, j: int, text: str, may_be_part: bool
) -> tuple[str, ...]:
    if slot == INTERCEPT:
        if not may_be_part or sheet.m == 1:
            raise VarlibError("Give each entry of δ as a number alone.")
        return sheet.load_matrix(slot, text, may_resize=False)
    block = parsing.cell_block(text) if may_be_part else None
    if block and (len(block) != len(block[0]) or (i + j and max(i, j) + len(block) <= sheet.m)):
        _paste_block(sheet, slot, i, j, block)
        return ()
    size = len(parsing.square_matrix(text, slot.name)[0])
    if size == 1:
        raise VarlibError(f"The text in {slot.name} is a table of one entry. Give the entry alone.")
    before = sheet.m
    notes = sheet.load_matrix(slot, text, may_resize=True)
    if size < before or (size > before and slot != sheet.slots()[0]):
        kept = " Raise m to bring the others back." if size < before else ""
        notes += (f"{slot.name} is {size} by {size}, so the model now has {size} series.{kept}",)
    return notes


def _paste_block(sheet: Sheet, slot: Slot, i: int, j: int, block: Cells) -> None:
    rows, columns = len(block), len(block[0])
    if sheet.m == 1 and slot.lag and 1 in (rows, columns):
        entries = [cell for row in block for cell in row]
        dimension, last = "p" if slot.kind == "ar" else "q", slot.lag + len(entries) - 1
        limits.check_order(dimension, last)
        if slot.lag == 1:
            sheet.drop_lags(slot.kind)
        sheet.resize(dimension, last if slot.lag == 1 else max(last, getattr(sheet, dimension)))
        for lag, entry in enumerate(entries, slot.lag):
            sheet.type_cell(slot._replace(lag=lag), 0, 0, entry)
    elif i + rows <= sheet.m and j + columns <= sheet.m:
        places = ((r, c) for r in range(rows) for c in range(columns))
        sheet.type_cells(slot, {(i + r, j + c): block[r][c] for r, c in places})
    else:
        raise VarlibError(
            f"The text in {entry_name(slot.name, i, j)} is {rows} by {columns}, which does not fit "
            "from there. Paste it further up or left, or paste a square matrix to change the size."
        )
