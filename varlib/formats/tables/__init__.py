"""Every way to split a text into a table of cells. Choosing among them is for the caller."""

from varlib.formats.tables.layout import (
    OPENERS,
    SPACED_MINUS,
    Grid,
    Reading,
    inside_brackets,
    number_readings,
    single_cell,
    split_outside_brackets,
    transposed,
)
from varlib.formats.tables.notation import mirrored, readings

__all__ = [
    "OPENERS", "SPACED_MINUS", "Grid", "Reading", "inside_brackets", "mirrored", "number_readings",
    "readings", "single_cell", "split_outside_brackets", "transposed",
]  # fmt: skip
