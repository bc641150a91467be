"""Read and write models as text: matrices, equations, printouts, saved files, links and code.

A text can be ambiguous, so the readers return every *reading* (interpretation) of it. Each holds a
`Draft`, the text of every cell of the model. Data files have their own reader, in `data`.
"""

from varlib.formats.code import LANGUAGES, latex_text
from varlib.formats.data import (
    Ambiguous,
    Choices,
    Table,
    check_data_size,
    is_workbook,
    likeness_to_data,
    read_data,
    read_table,
    sheet_names,
)
from varlib.formats.draft import (
    Cells,
    Draft,
    Imported,
    Slider,
    Structure,
    as_cells,
    as_letter,
    cell_faults,
)
from varlib.formats.equations import write_equations
from varlib.formats.lag_operators import (
    OPERATORS,
    as_polynomial,
    operators_in,
    unread_operators,
    with_letters,
)
from varlib.formats.matrices import (
    all_readings,
    as_lags_of_one_series,
    parse_matrix,
    read_block,
    read_columns,
    read_periods,
    read_square,
    read_vector,
    series_names,
    square_among,
)
from varlib.formats.reading import read_family, read_model, readings, write_model
from varlib.formats.root_lists import read_roots
from varlib.formats.rounding_warning import fitted_draft, rounding_doubt, with_exact_unit_roots
from varlib.formats.saved import from_document, read_link, write_file, write_link
from varlib.formats.symmetry import matched_twins

__all__ = [
    "LANGUAGES", "OPERATORS", "Ambiguous", "Cells", "Choices", "Draft", "Imported", "Slider",
    "Structure", "Table", "all_readings", "as_cells", "as_lags_of_one_series", "as_letter",
    "as_polynomial", "cell_faults", "check_data_size", "fitted_draft", "from_document",
    "is_workbook", "latex_text", "likeness_to_data", "matched_twins", "operators_in",
    "parse_matrix", "read_block", "read_columns", "read_data", "read_family", "read_link",
    "read_model", "read_periods", "read_roots", "read_square", "read_table", "read_vector",
    "readings", "rounding_doubt", "series_names", "sheet_names", "square_among", "unread_operators",
    "with_exact_unit_roots", "with_letters", "write_equations", "write_file", "write_link",
    "write_model",
]  # fmt: skip
