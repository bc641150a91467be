"""Other ways to read typed text that was refused or is ambiguous, for the user to choose among."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from varapp.jobs.decorator import job
from varapp.session.slots import Slot, by_slot
from varlib import VarlibError
from varlib.errors import excerpt
from varlib.formats import (
    Cells,
    Draft,
    ModelReading,
    as_lags_of_one_series,
    declare_as_letters,
    describe_as_letter,
    model_readings,
    operators_in,
    read_as_lag_polynomial,
)
from varlib.grammar import is_cell

_AS_MA = str.maketrans("Φφ", "Θθ")


class ReadingChoice(NamedTuple):
    """A question for the user, with the readings to choose among."""

    question: str
    """Plain text, which may quote the user."""
    options: tuple[ModelReading, ...]
    is_blocking: bool = True
    """Whether there is no model until one is chosen."""


def readings_of_text(text: str, name: str, kind: str, draft: Draft) -> ReadingChoice | None:
    """Other readings of a text that was refused as one matrix."""
    options = tuple(_into_slot(_readings(text), kind, draft))
    advice = (
        "Choose the reading that you mean." if len(options) > 1 else "It can be read like this."
    )
    return (
        ReadingChoice(f"The text in {name} does not fit there. {advice}", options)
        if options
        else None
    )


def is_sigma(text: str) -> bool:
    """Whether the text says, by a name or by how it was printed, that it is Σ."""
    return any(reading.is_sigma_only for reading in _readings(text)[:1])


def other_reading(cells: Cells, kind: str, draft: Draft) -> ReadingChoice | None:
    """The reading of a valid matrix as R's printout of one series' coefficients, if it fits."""
    by_lag = as_lags_of_one_series(list(map(list, cells)))
    options = tuple(_into_slot([by_lag] if by_lag else [], kind, draft))
    question = "This page takes the text as a matrix. Its first row could also be lag numbers."
    return ReadingChoice(question, options, is_blocking=False) if options else None


@job
def readings_of_cells(draft: Draft, letters: frozenset[str]) -> ReadingChoice | None:
    """Other readings of cells that hold a lag polynomial or a whole model."""
    found = (_for_matrix(cells, slot, draft, letters) for slot, cells in by_slot(draft).items())
    return next(filter(None, found), None)


def _for_matrix(
    cells: Cells, slot: Slot, draft: Draft, letters: frozenset[str]
) -> ReadingChoice | None:
    for cell in (cell for row in cells for cell in row):
        if unsettled := sorted(operators_in(cell) - letters):
            polynomial = read_as_lag_polynomial(draft, slot.kind, cells)
            letter = ModelReading(
                declare_as_letters(draft, unsettled), describe_as_letter(unsettled[0])
            )
            question = (
                f"{excerpt(cell)} in {slot.name} has two readings: {unsettled[0]} may be the lag "
                "operator, or a letter with a slider. Choose the one that you mean."
            )
            return ReadingChoice(question, (polynomial, letter)) if polynomial else None
    wordy = (cell for row in cells for cell in row if re.search("[=A-Za-z]", cell))
    cell = next((cell for cell in wordy if not is_cell(cell)), "")
    whole = tuple(reading for reading in _readings(cell) if not reading.is_unnamed)
    return (
        ReadingChoice(f"{excerpt(cell)} in {slot.name} is a whole model, not one entry.", whole)
        if whole
        else None
    )


@job
def _readings(text: str) -> list[ModelReading]:
    try:
        return model_readings(text)
    except VarlibError:
        return []


def _into_slot(found: list[ModelReading], kind: str, draft: Draft) -> Iterator[ModelReading]:
    """Assign unnamed lag matrices to Φ or Θ, by the box that they were pasted into."""
    for reading in found:
        if not reading.is_unnamed:
            yield reading
        elif kind in ("ar", "ma") and len(reading.draft.ar) > 1:
            meaning = reading.description if kind == "ar" else reading.description.translate(_AS_MA)
            placed = draft.with_lags(kind, reading.draft.ar)
            yield replace(reading, draft=placed, description=meaning, notes=())
