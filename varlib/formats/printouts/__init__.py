"""Read fitted models from programs' output, with one table reader and rules for each program."""

from varlib.formats.printouts.reading import (
    are_coefficient_labels,
    parse_lag_label,
    read_lag_matrix,
    read_printout,
)

__all__ = [
    "are_coefficient_labels", "parse_lag_label", "read_lag_matrix", "read_printout",
]  # fmt: skip
