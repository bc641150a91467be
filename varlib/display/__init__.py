"""How results show themselves: a short `repr`, maths or a table in a notebook, and DataFrames."""

from varlib.display.arrays import LabelledArray, labelled
from varlib.display.displayed import Displayed
from varlib.display.formulas import LARGEST_MATRIX, Formula, Line, listed, matrix_formula
from varlib.display.tables import MOST_ROWS, Table

__all__ = [
    "LARGEST_MATRIX", "MOST_ROWS", "Displayed", "Formula", "LabelledArray", "Line", "Table",
    "labelled", "listed", "matrix_formula",
]  # fmt: skip
