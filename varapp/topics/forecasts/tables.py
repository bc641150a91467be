"""The forecasts and their intervals at every step, for the page, the handout and a CSV file."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from varapp.ui.typesetting.blocks import Block, NumberTable, Prose, Table
from varapp.ui.typesetting.phrases import series_name
from varapp.ui.typesetting.spreadsheet import csv_file, number_cell, safe_labels
from varlib import VARMA
from varlib.dynamics import Forecast
from varlib.formatting import Notation, format_number, format_percent

_SERIES_PER_TABLE = 3


def table(
    names: Sequence[str], found: Forecast, level: float, series: Sequence[int]
) -> NumberTable:
    return NumberTable(
        "Forecasts",
        ["Step", *(names[i] for i in series)],
        range(1, len(found.mean) + 1),
        _cells(found, level, series, "unicode"),
        f"{_note(level)} The file has every value at full precision.",
    )


def typeset(model: VARMA, found: Forecast, level: float) -> Iterator[Block]:
    """Every series, in tables that are narrow enough to print."""
    for first in range(0, model.m, _SERIES_PER_TABLE):
        series = range(model.m)[first : first + _SERIES_PER_TABLE]
        cells = _cells(found, level, series, "latex")
        rows = [[str(step), *cells(step)] for step in range(1, len(found.mean) + 1)]
        yield Table(["Step", *(series_name(model, i) for i in series)], rows)
    yield Prose(_note(level), "aside")


def _note(level: float) -> str:
    return (
        f"Rounded. Each margin is that of the {format_percent(level)} band, for Gaussian shocks "
        "and a model that is known exactly."
    )


def _cells(
    found: Forecast, level: float, series: Sequence[int], notation: Notation
) -> Callable[[int], list[str]]:
    mean, half = found.mean, found.half_widths(level)
    return lambda h: [_with_margin(mean[h - 1, i], half[h - 1, i], notation) for i in series]


def _with_margin(mean: float, half: float, notation: Notation) -> str:
    if not np.isfinite(mean + half):
        return "overflow"
    # A large level needs more digits, or the margin would be lost in its rounding.
    extra = min(max(int(np.log10(abs(mean)) - np.log10(half)), 0), 11) if mean and half else 0
    centre = format_number(mean, 4 + extra, notation=notation)
    margin = format_number(half, notation=notation)
    return rf"${centre} \pm {margin}$" if notation == "latex" else f"{centre} ± {margin}"


def forecasts_csv(names: Sequence[str], found: Forecast, level: float) -> bytes:
    """One row for each step and series."""
    values = np.dstack([found.mean, found.standard_errors, *found.interval(level)])
    labels, values = safe_labels(names), np.where(np.isnan(values), np.inf, values)
    ends = (f"{end} {format_percent(level)}" for end in ("lower", "upper"))
    rows = (
        [h + 1, labels[i], *map(number_cell, values[h, i])] for h, i in np.ndindex(found.mean.shape)
    )
    return csv_file(["step", "series", "forecast", "standard error", *ends], rows)
