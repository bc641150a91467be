"""The spectrum, coherence and phase, as tables at round frequencies and as files."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import combinations

import numpy as np

from varapp.topics.autocovariances.spectrum import TABLE_STEPS, Curves
from varapp.topics.autocovariances.spectrum_figures import Scale
from varapp.ui.typesetting.blocks import NumberTable
from varapp.ui.typesetting.spreadsheet import csv_file, number_cell
from varlib.algebra import Array
from varlib.formatting import format_number

_ROWS = [Fraction(k, TABLE_STEPS) for k in range(TABLE_STEPS // 2 + 1)]


def density_table(
    found: Curves, names: Sequence[str], series: Sequence[int], scale: Scale
) -> NumberTable:
    titles = ["Density"] if len(names) == 1 else names
    columns = [(titles[i], scale.factor * found.density[:, i]) for i in series]
    return _table("Spectral density", found, columns, f"Densities are {scale.per}.", len(names))


def coherence_table(found: Curves, names: Sequence[str], pair: tuple[int, int]) -> NumberTable:
    phase, cycles = found.phase(*pair), found.cycles
    # Half a cycle could as well be a lag as a lead.
    time = np.where(abs(phase) < np.pi, phase, np.nan) / np.where(cycles > 0, cycles, np.nan)
    columns = [
        ("Coherence²", found.coherence(*pair)),
        ("Phase", phase),
        (f"{names[pair[0]]} peaks first by", time / math.tau),
    ]
    note = "The phase is in radians, and the last column in periods."
    return _table("Coherence and phase", found, columns, note, len(names))


def _table(
    title: str, found: Curves, columns: Sequence[tuple[str, Array]], note: str, m: int
) -> NumberTable:
    def cells(k: int) -> list[str]:
        cycles, row = _ROWS[k], found.grid.index(_ROWS[k])
        values = (format_number(column[row], notation="unicode") for _, column in columns)
        return [str(cycles), format_number(1 / cycles) if cycles else "∞", *values]

    return NumberTable(
        title,
        ["Radians", "Cycles", "Period", *(name for name, _ in columns)],
        range(len(_ROWS)),
        cells,
        f"Rounded. {note} The file has {'every series, and ' * (m > 1)}all {len(found.grid):,} "
        "frequencies that were computed, at full precision.",
        label=lambda k: _multiple_of_pi(2 * _ROWS[k]),
    )


def _multiple_of_pi(share: Fraction) -> str:
    top = {0: "0", 1: "π"}.get(share.numerator, f"{share.numerator}π")
    return top + f"/{share.denominator}" * (share.denominator > 1)


def density_file(found: Curves, names: Sequence[str], scale: Scale) -> bytes:
    values = scale.factor * found.density.T
    return _file(found, {f"density {scale.per} of {x}": values[i] for i, x in enumerate(names)})


def coherence_file(found: Curves, names: Sequence[str]) -> bytes:
    columns = {}
    for i, j in combinations(range(len(names)), 2):
        columns[f"squared coherence of {names[i]} and {names[j]}"] = found.coherence(i, j)
        columns[f"phase by which {names[i]} leads {names[j]}"] = found.phase(i, j)
    return _file(found, columns)


def _file(found: Curves, columns: Mapping[str, Array]) -> bytes:
    """Each heading starts with our own word, so no name can be taken for a formula."""
    scales = [Scale(unit).x(found.cycles) for unit in ("radians", "cycles", "period")]
    rows = np.column_stack([*scales, *columns.values()]).tolist()
    return csv_file(
        ["radians", "cycles", "period", *columns], (list(map(number_cell, x)) for x in rows)
    )
