"""Warn when Φ looks rounded, and the rounding could change the stationarity verdict."""

from dataclasses import replace

import numpy as np

from varlib.algebra import Array, to_sympy
from varlib.estimation import Fit
from varlib.formats.draft import Draft, as_cells
from varlib.formatting import format_number
from varlib.grammar import SIGNED_NUMBER, Digits, cell_text
from varlib.model import VARMA
from varlib.roots import find_other_verdict, verdict_name
from varlib.rounding import find_unit_root_change, rounded_fits

_MIN_ROUNDED_PLACES = 3
_FLOAT_NOISE = 1e-14


def rounding_warning_text(draft: Draft, model: VARMA, is_printed: bool = False) -> str | None:
    """The warning, if Φ looks rounded and a model within the rounding has another verdict.

    `is_printed` says that the numbers came from a program's output.
    """
    cells = _ar_cells(draft)
    tolerance = _rounding_tolerances(cells)
    if not tolerance.any():
        return None
    typed = verdict_name(model)
    # An exact unit root is deliberate, unless a program printed the entries or zeros pad them.
    is_padded = any(
        room and cell.endswith("0") for cell, room in zip(cells, tolerance, strict=True)
    )
    if typed == "a unit root" and not (is_printed or is_padded):
        return None
    other = find_other_verdict(model, tolerance.reshape(model.ar.shape))
    if other is None:
        return None
    return (
        f"The rounding decides the verdict. Exactly as given, the model {_verdict_phrase(typed)}. "
        f"But the entries of Φ look rounded, and within that rounding "
        f"(±{format_number(tolerance.max(), 1)}) there is a model that "
        f"{_verdict_phrase(verdict_name(other))}. The unrounded model may well have a unit root."
    )


def with_exact_unit_roots(draft: Draft, model: VARMA) -> Draft | None:
    """A draft within the rounding of Φ that has more exact unit roots, or None if none is found."""
    tolerance = _rounding_tolerances(_ar_cells(draft)).reshape(model.ar.shape)
    change = find_unit_root_change(model, tolerance) if tolerance.any() else None
    if change is None:
        return None
    sign, cells = -1 if "ar" in draft.negated else 1, np.array(draft.ar, dtype=object)
    # Rewrite the unchanged entries too, or their trailing zeros would still look rounded.
    for place in zip(*tolerance.nonzero(), strict=True):
        cells[place] = cell_text(to_sympy(sign * (model.rationals.ar[place] + change[place])))
    return replace(draft, ar=tuple(map(as_cells, cells)))


def _ar_cells(draft: Draft) -> list[str]:
    return [cell.strip().replace(",", ".") for matrix in draft.ar for row in matrix for cell in row]


def _verdict_phrase(verdict: str) -> str:
    return f"has {verdict}" if verdict.startswith("a ") else f"is {verdict}"


def _rounding_tolerances(cells: list[str]) -> Array:
    """Half a unit in the last place of each rounded entry, and 0 for each exact one.

    A program prints all of its numbers to about the same length, in places or in significant
    digits. A person types 0.9, or the exact coefficients of (1 − 0.9z)⁸, which grow in length.
    """
    digits = {k: Digits.of(cell) for k, cell in enumerate(cells) if SIGNED_NUMBER.fullmatch(cell)}
    decimals = {
        k: d for k, d in digits.items() if not d.is_whole and (d.significant or d.places > 1)
    }
    places = max((d.places for d in decimals.values()), default=0)
    significant = max((d.significant for d in decimals.values()), default=0)
    long = sum(
        (d.places >= max(_MIN_ROUNDED_PLACES, places - 2) and "e" not in cells[k])
        or d.significant >= max(_MIN_ROUNDED_PLACES + 1, significant - 1)
        for k, d in decimals.items()
    )
    tolerance = np.zeros(len(cells))
    if 4 * long >= 3 * len(decimals):
        for k, d in decimals.items():
            # Trailing zeros may have been left off.
            tolerance[k] = 10.0 ** -min(places, d.places + significant - d.significant) / 2
        if 15 <= significant <= 17 and long > 1:
            # Floats printed in full carry the rounding of the arithmetic that made them.
            largest = max(abs(float(cells[k].replace("D", "e"))) for k in decimals)
            tolerance[list(decimals)] = float(f"{_FLOAT_NOISE * largest:.0e}")
    return tolerance


def fitted_draft(fit: Fit) -> Draft:
    """Round a fit to the fewest digits that keep its verdict and raise no rounding warning."""
    for model in rounded_fits(fit):
        draft = Draft.of(model)
        if rounding_warning_text(draft, model) is None:
            break
    return draft
