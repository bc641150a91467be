"""Everything typed into the editor. Cells outside the current size or order are kept too."""

from dataclasses import dataclass, field
from typing import NamedTuple

from varapp.jobs.decorator import job
from varapp.jobs.workers import Unfinished
from varapp.session import alternatives, limits, parsing
from varapp.session.alternatives import ReadingChoice
from varapp.session.slots import INTERCEPT, SIGMA, Slot, by_slot, slots_for
from varlib import VarlibError, formats
from varlib.formats import (
    OPERATORS,
    Cells,
    Draft,
    ModelReading,
    Slider,
    as_cells,
    describe_as_letter,
    symmetrise_rounded,
    write_equations,
)


class Paste(NamedTuple):
    """The text that was given for one matrix, and why it was refused, if it was."""

    text: str
    cells: Cells
    """The matrix as it stood afterwards; once that changes, the text is out of date."""
    fault: str | None
    is_in_cell: bool = False


class TypedEquations(NamedTuple):
    text: str
    draft: Draft
    """The model as it stood afterwards."""
    fault: str | None = None
    offer: ReadingChoice | None = None


@dataclass
class Sheet:
    m: int = 1
    p: int = 0
    q: int = 0
    entries: dict[tuple[Slot, int, int], str] = field(default_factory=dict)
    names: dict[int, str] = field(default_factory=dict)
    sliders: dict[str, Slider] = field(default_factory=dict)
    negated: set[str] = field(default_factory=set)
    pastes: dict[Slot, Paste] = field(default_factory=dict)
    equations: TypedEquations | None = None
    letters: set[str] = field(default_factory=set)
    """Which of L and B are known to be letters, and not lag operators."""

    @classmethod
    def of(cls, draft: Draft) -> "Sheet":
        sheet = cls()
        sheet.load_draft(draft)
        return sheet

    def load_draft(self, draft: Draft) -> None:
        """Show this model. Letters keep their sliders, and cells beyond its size stay."""
        limits.check_size(draft)
        self.letters = set(OPERATORS) - set(job(formats.undeclared_operators)(draft))
        self.m, self.p, self.q = draft.m, len(draft.ar), len(draft.ma)
        self.names.update(enumerate(draft.names))
        self.sliders = {slider.letter: slider for slider in draft.sliders} | self.sliders
        self.negated, self.pastes, self.equations = set(draft.negated), {}, None
        for slot, cells in by_slot(draft).items():
            self._fill(slot, cells)

    def load_reading(self, reading: ModelReading, is_edit: bool) -> None:
        """Show a parsed model. Unless it `is_edit`, cells that are out of view are dropped."""
        self.load_draft(reading.draft)
        if not is_edit:
            self._drop_hidden()
        # In bare matrices an L may still be the lag operator. Other readings have decided that.
        self.letters = set() if reading.is_matrices_only else set(OPERATORS)
        if reading.equations:
            self.equations = TypedEquations(reading.equations, self.draft(()))

    def is_partial_update(self, reading: ModelReading) -> bool:
        """Whether it only gives this model a Σ, or settles that an L in its cells is a letter."""
        settles = (
            reading.description in map(describe_as_letter, OPERATORS) and not reading.equations
        )
        return reading.draft.m == self.m and (reading.is_sigma_only or settles)

    def _drop_hidden(self) -> None:
        slots = set(self.slots())
        self.entries = {
            (slot, i, j): text
            for (slot, i, j), text in self.entries.items()
            if slot in slots and max(i, j) < self.m
        }
        self.names = {i: name for i, name in self.names.items() if i < self.m}

    def drop_lags(self, kind: str) -> None:
        self.entries = {key: x for key, x in self.entries.items() if key[0].kind != kind}

    def slots(self) -> list[Slot]:
        return slots_for(self.p, self.q)

    def cells(self, slot: Slot) -> Cells:
        columns = range(1 if slot == INTERCEPT else self.m)
        return tuple(
            tuple(
                self.entries.get((slot, i, j), str(int(slot == SIGMA and i == j))) for j in columns
            )
            for i in range(self.m)
        )

    def name(self, i: int) -> str:
        return self.names.get(i, "").strip() or f"x{i + 1}"

    def draft(self, letters: tuple[str, ...] | None = None) -> Draft:
        """The model at its current size, with the sliders of these letters, or of all."""
        *lagged, sigma, intercept = map(self.cells, self.slots())
        chosen = sorted(self.sliders) if letters is None else letters
        return Draft(
            tuple(lagged[: self.p]),
            tuple(lagged[self.p :]),
            sigma,
            tuple(row[0] for row in intercept),
            tuple(map(self.name, range(self.m))),
            tuple(map(self.slider, chosen)),
            tuple(sorted(self.negated)),
        )

    def slider(self, letter: str) -> Slider:
        return self.sliders.get(letter, Slider(letter))

    def adjust(self, letter: str, part: str, text: str) -> None:
        """Set the "value", "low" or "high" of a letter's slider."""
        self.sliders[letter] = self.slider(letter)._replace(**{part: text})

    def type_cell(self, slot: Slot, i: int, j: int, text: str) -> None:
        self.type_cells(slot, {(i, j): text})

    def type_cells(self, slot: Slot, texts: dict[tuple[int, int], str]) -> None:
        """Set cells by (row, column). Σ[i, j] sets Σ[j, i] too, unless that is given."""
        twins = {(j, i): text for (i, j), text in texts.items() if slot == SIGMA}
        self.entries |= {(slot, *place): text for place, text in (twins | texts).items()}
        self.pastes.pop(slot, None)

    def refuse_cell(self, slot: Slot, i: int, j: int, text: str, fault: str) -> None:
        """Keep a pasted table that does not fit, in a form that cannot be read as one entry."""
        # The parser takes a line break or a tab for a space, and would read 1, −2 as 1 − 2.
        self.entries[slot, i, j] = "; ".join(text.rstrip("\r\n").splitlines()).replace("\t", ", ")
        self.pastes[slot] = Paste(text, self.cells(slot), fault, is_in_cell=True)

    def resize(self, dimension: str, size: int) -> None:
        setattr(self, dimension, size)
        for slot in self.slots():
            # Text that was refused for its size may fit now.
            if self.fault(slot) and not self.pastes[slot].is_in_cell:
                self.paste(slot, self.pastes[slot].text, may_resize=False)

    def paste(self, slot: Slot, text: str, may_resize: bool = True) -> tuple[str, ...]:
        """Read a whole matrix, and return any notes on it. Only the first matrix may set m."""
        try:
            return self.load_matrix(slot, text, may_resize and slot == self.slots()[0])
        except VarlibError as error:
            self.pastes[slot] = Paste(text, self.cells(slot), str(error))
            return ()

    def load_matrix(self, slot: Slot, text: str, may_resize: bool) -> tuple[str, ...]:
        """As `paste`, but raise if the text does not fit. `may_resize` lets it set m and names."""
        notes = self._read_matrix(slot, text, may_resize)
        self.pastes[slot] = Paste(text, self.cells(slot), None)
        return notes

    def _read_matrix(self, slot: Slot, text: str, may_resize: bool) -> tuple[str, ...]:
        if slot != SIGMA and alternatives.is_sigma(text):
            raise VarlibError(f"The text in {slot.name} looks like Σ.")
        if slot == INTERCEPT:
            self._fill(slot, parsing.column_vector(text, slot.name, self.m))
            return ()
        cells, names = parsing.square_matrix(text, slot.name)
        size = len(cells)
        if size != self.m and may_resize:
            self.pastes.pop(slot, None)
            self.resize("m", size)
        if size != self.m:
            raise VarlibError(
                f"{slot.name} is {size} by {size}, but the model has m = {self.m}. "
                "Change m, or the matrix."
            )
        if may_resize and names and not self._order(names):
            self.names.update(enumerate(names))
        cells = self.in_order(cells, names)
        cells, notes = symmetrise_rounded(cells) if slot == SIGMA else (cells, ())
        self._fill(slot, cells)
        return notes

    def _order(self, names: tuple[str, ...]) -> list[int]:
        """The index of each series among these names, or [] unless they are the series' names."""
        labels, own = (
            [name.casefold() for name in names],
            [self.name(i).casefold() for i in range(self.m)],
        )
        is_same = sorted(labels) == sorted(own) and len(set(own)) == self.m
        return list(map(labels.index, own)) if is_same else []

    def in_order(self, cells: Cells, names: tuple[str, ...]) -> Cells:
        """A matrix that is labelled with the series' names, in the series' order."""
        order = self._order(names) or range(self.m)
        return tuple(tuple(cells[i][j] for j in order) for i in order)

    def type_equations(self, text: str) -> ModelReading | None:
        """Read a whole model. Returns the reading that was taken, if there is just one."""
        before = self.draft(())
        try:
            found = job(formats.model_readings)(text)
            # While B is a letter of the model, B*x(t-1) goes on meaning that.
            known = [describe_as_letter(name) for name in self.letters]
            found = [reading for reading in found if reading.description in known] or found
            if len(found) > 1 or found[0].is_sigma_only:
                offer = ReadingChoice("Choose how to read the equations box.", tuple(found))
                self.equations = TypedEquations(text, before, offer=offer)
                return None
            after = found[0].draft
            is_edit = (after.m, len(after.ar), len(after.ma)) == (self.m, self.p, self.q)
            self.load_reading(found[0], is_edit)
        except VarlibError as error:
            self.equations = TypedEquations(text, before, str(error))
            return None
        self.equations = TypedEquations(text, self.draft(()))
        return found[0]

    def typed_equations(self) -> TypedEquations:
        """The equations as they were typed, or written afresh if the model has changed since."""
        draft = self.draft(())
        if self.equations and self.equations.draft == draft:
            return self.equations
        return TypedEquations(write_equations(draft), draft)

    def cell_offer(self) -> ReadingChoice | None:
        """Other readings of a lag polynomial, an equation or a printout in a cell."""
        draft = self.draft()
        cells = (cell for matrix in by_slot(draft).values() for row in matrix for cell in row)
        everything = "\n".join(cells)
        self.letters = {name for name in self.letters if name in everything}
        return alternatives.readings_of_cells(draft, frozenset(self.letters))

    def fault(self, slot: Slot, in_cells: bool = False) -> str | None:
        """Why this matrix's text was refused. With `in_cells`, only pastes in the grid count."""
        paste = self.pastes.get(slot)
        return paste.fault if paste and (paste.is_in_cell or not in_cells) else None

    def offer(self, slot: Slot) -> ReadingChoice | None:
        """Other readings of the text in this matrix's box."""
        if self.fault(slot):
            paste = self.pastes[slot]
            offer = alternatives.readings_of_text(paste.text, slot.name, slot.kind, self.draft())
            if offer and paste.is_in_cell and offer.options[0].is_unnamed:
                return offer._replace(question=f"{paste.fault} Or take it as a new set of lags.")
            return offer
        if slot in self.pastes:
            return alternatives.other_reading(self.cells(slot), slot.kind, self.draft())
        return None

    def text(self, slot: Slot) -> str:
        """The matrix for the text mode: as it was pasted, or else written from its cells."""
        cells, paste = self.cells(slot), self.pastes.get(slot)
        if paste and (paste.fault or paste.cells == cells):
            return paste.text
        try:
            rows = parsing.as_tokens(cells)
        except Unfinished:
            rows = as_cells((f'"{cell}"' for cell in row) for row in cells)
        if slot == INTERCEPT:
            return "  ".join(row[0] for row in rows)
        width = max(len(cell) for row in rows for cell in row[:-1] or [""])
        return "\n".join("  ".join(cell.ljust(width) for cell in row).rstrip() for row in rows)

    def _fill(self, slot: Slot, cells: Cells) -> None:
        for i, row in enumerate(cells):
            for j, cell in enumerate(row):
                self.entries[slot, i, j] = cell
