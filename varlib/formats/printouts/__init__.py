"""Fitted models as programs print them: one table reader, and a description of each program."""

from varlib.formats.printouts.reading import (
    are_coefficient_labels,
    parse_lag_label,
    read_lag_matrix,
    read_printout,
)

__all__ = [
    "are_coefficient_labels", "parse_lag_label", "read_lag_matrix", "read_printout",
]  # fmt: skip
