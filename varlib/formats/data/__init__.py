"""Data files: text or a workbook → rows of cells → columns → times and numbers → a `Sample`."""

from varlib.data import Ambiguous
from varlib.formats.data.cells import Choices
from varlib.formats.data.reading import (
    Table,
    check_data_size,
    looks_like_data,
    read_data,
    read_table,
)
from varlib.formats.data.workbooks import is_workbook, sheet_names

__all__ = [
    "Ambiguous", "Choices", "Table", "check_data_size", "is_workbook", "looks_like_data",
    "read_data", "read_table", "sheet_names",
]  # fmt: skip
