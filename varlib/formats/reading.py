"""Read a whole model from text in any supported format, and write one as JSON."""

import re
from contextlib import suppress
from dataclasses import replace

from varlib import limits
from varlib.errors import ParseError, ReadingWarning, Result, excerpt, warns
from varlib.formats.decoding import decode, unwrapped
from varlib.formats.draft import Draft, Imported
from varlib.formats.equations import read_equations, read_polynomial
from varlib.formats.lag_operators import operators_in_draft, unread_operators
from varlib.formats.matrices import read_matrices
from varlib.formats.printouts import read_printout
from varlib.formats.rounding_warning import rounding_doubt
from varlib.formats.saved import FORMAT, read_file, write_file
from varlib.letters import Family
from varlib.model import VARMA

_SAVED = "a saved model"


@warns
def read_model(text_or_bytes: str | bytes) -> Result[VARMA]:
    """A model from equations, lag polynomials, a program's output, matrices or a saved file.

    Whatever was missing, left out or settled by convention is a ReadingWarning, and so is rounding
    that decides the verdict. A saved model with letters is taken at its saved values.
    """
    reading = _default_reading(text_or_bytes)
    family = reading.draft.family()
    if family.parameters and reading.meaning != _SAVED:
        raise ParseError(
            f"The text has the letters {', '.join(map(str, family.parameters))}. "
            "Give them values, or use read_family."
        )
    model = family.at(**reading.draft.values(family))
    rounding = rounding_doubt(reading.draft, model, reading.is_printed)
    return Result(model, tuple(ReadingWarning(note) for note in (*reading.notes, rounding) if note))


@warns
def read_family(text_or_bytes: str | bytes) -> Result[Family]:
    """The same as `read_model`, for text that may have letters in its coefficients."""
    reading = _default_reading(text_or_bytes)
    return Result(reading.draft.family(), tuple(map(ReadingWarning, reading.notes)))


def write_model(model: VARMA) -> str:
    """The model as JSON that `read_model` and the app read back exactly."""
    return write_file(Draft.of(model))


def readings(source: str | bytes) -> list[Imported]:
    """Every way to read the text or file as a model, the likeliest first."""
    if isinstance(source, bytearray | memoryview):
        source = bytes(source)
    if not isinstance(source, str | bytes):
        raise ParseError(f"Expected a file's text or bytes, not {type(source).__name__}.")
    limits.check_text_size(source)
    text, notes = decode(source) if isinstance(source, bytes) else (source, ())
    found = _text_readings(text.lstrip("\ufeff").rstrip("\x1a"))
    return [replace(reading, notes=reading.notes + notes) for reading in found]


def _text_readings(text: str) -> list[Imported]:
    if re.match(r'\s*(?:```.*\s*)?\{\s*["}]', text) or FORMAT in text:
        # Chat windows wrap pasted files in fences.
        draft = read_file(re.sub(r"(?m)^```.*$", "", text))
        notes = [f"{name} is read as a letter, at 0.5." for name in unread_operators(draft)]
        return [Imported(draft, _SAVED, tuple(notes))]
    text = unwrapped(text)
    if not text.strip():
        raise ParseError("The file or text is empty. Give equations, matrices or a fit's output.")
    if printout := read_printout(text):
        return [printout]
    if equations := read_equations(text):
        return [replace(reading, equations=text.strip()) for reading in equations]
    try:
        polynomial = read_polynomial(text)
    except ParseError:
        # In a table, an L or a B may be a label or a letter.
        if table := _multivariate_readings(text):
            return table
        raise
    if polynomial:
        # Unless it starts with I, a matrix in L or B is as likely to be Φ₁ with a letter in it.
        return [*(_multivariate_readings(text) if polynomial.structure else ()), polynomial]
    try:
        return _matrix_readings(text)
    except ParseError as error:
        raise ParseError(
            "This is neither equations, a fit's output nor a saved model. Read as matrices: "
            f"{error}"
        ) from None


def _multivariate_readings(text: str) -> list[Imported]:
    with suppress(ParseError):
        return [reading for reading in _matrix_readings(text) if reading.draft.m > 1]
    return []


def _matrix_readings(text: str) -> list[Imported]:
    note = "{0} is read as a letter. For a lag polynomial, write Φ({0}) = …."
    return [
        replace(found, notes=(*found.notes, *map(note.format, operators_in_draft(found.draft))))
        for found in read_matrices(text)
    ]


def _default_reading(source: str | bytes) -> Imported:
    """The first reading, with a note naming any others. Raises if it is not a safe default."""
    first, *others = readings(source)
    listed = "; or as ".join(excerpt(reading.meaning, 100) for reading in others)
    if not first.is_default:
        raise ParseError(
            f"The text has two readings: as {first.meaning}; or as {listed}. Label its rows and "
            "columns, or write it as equations."
        )
    note = f"The text is read as {first.meaning}. It could also be read as {listed}."
    return replace(first, notes=(*first.notes, note)) if others else first
