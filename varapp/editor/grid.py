"""The matrices as cells, laid out for the browser's grid."""

from contextlib import suppress
from functools import partial
from typing import Any

from varapp.jobs.workers import Unfinished
from varapp.session import grid_paste, parsing
from varapp.session.slots import INTERCEPT, SIGMA, Slot
from varapp.session.state import Session
from varapp.ui import components
from varlib.model import entry_name

Block = dict[str, Any]

_LAGS_PER_ROW = 4
_ALL_LAGS = {"ar": ("Φ", "effect of the series at each lag"), "ma": ("Θ", "effect of past shocks")}


def draw(state: Session, slots: list[Slot]) -> None:
    blocks = (
        _univariate_blocks(state)
        if state.sheet.m == 1
        else [_matrix_block(state, s) for s in slots]
    )
    components.draw("grid", blocks=blocks, sends=True)


def _matrix_block(state: Session, slot: Slot) -> Block:
    rows, fault = _cells(state, slot)
    columns = names = [state.sheet.name(i) for i in range(state.sheet.m)]
    if slot == INTERCEPT:
        rows, names = [[row[0] for row in rows]], [""]
    return _block(slot.name, slot.meaning, columns, list(zip(names, rows, strict=True)), fault)


def _univariate_blocks(state: Session) -> list[Block]:
    """The lags side by side, and then Σ beside δ."""
    slots = state.sheet.slots()
    groups = [(*title, [s for s in slots if s.kind == kind]) for kind, title in _ALL_LAGS.items()]
    captions = {SIGMA: "Σ · variance of the shocks", INTERCEPT: "δ · intercept"}
    blocks = []
    for name, meaning, members in [*groups, ("", "variance and intercept", list(captions))]:
        cells, faults = [], []
        for slot in members:
            ((cell,),), fault = _cells(state, slot)
            cells.append(cell | {"caption": captions.get(slot, slot.name)})
            faults.append(fault)
        rows = [("", cells[k : k + _LAGS_PER_ROW]) for k in range(0, len(cells), _LAGS_PER_ROW)]
        if rows:
            blocks.append(_block(name, meaning, [], rows, next(filter(None, faults), "")))
    return blocks


def _block(
    name: str, meaning: str, columns: list[str], rows: list[tuple[str, list[Block]]], fault: str
) -> Block:
    named = [{"name": row, "cells": cells} for row, cells in rows]
    return {"name": name, "meaning": meaning, "columns": columns, "rows": named, "fault": fault}


def _cells(state: Session, slot: Slot) -> tuple[list[list[Block]], str]:
    """A matrix's cells, and the first thing that is wrong with them."""
    texts, faults = state.sheet.cells(slot), {}
    # A model that took too long to read has its message already.
    with suppress(Unfinished):
        faults = parsing.cell_faults(texts, slot.name)

    def cell(i: int, j: int, text: str) -> Block:
        address = f"cell-{slot.key}-{i + 1}-{j + 1}"
        state.widgets.listen(address, partial(_on_cell_edit, state, slot, i, j, False))
        state.widgets.listen(f"{address}-paste", partial(_on_cell_edit, state, slot, i, j, True))
        label = entry_name(slot.name, i) if slot == INTERCEPT else entry_name(slot.name, i, j)
        return {"address": address, "label": label, "text": text, "isWrong": (i, j) in faults}

    fault = state.sheet.fault(slot, in_cells=True) or next(iter(faults.values()), "")
    if fault and state.offer and state.offer.is_blocking:
        fault = "The page shows how this can be read."
    return [[cell(i, j, text) for j, text in enumerate(row)] for i, row in enumerate(texts)], fault


def _on_cell_edit(state: Session, slot: Slot, i: int, j: int, is_pasted: bool, text: str) -> None:
    state.notes = grid_paste.enter_text(state.sheet, slot, i, j, text, is_pasted)
