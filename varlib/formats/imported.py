"""One reading of a text as a whole model, with what the user should know about it."""

from dataclasses import dataclass
from typing import NamedTuple

from varlib.algebra import Array
from varlib.formats.draft import Draft


class Structure(NamedTuple):
    """Equations as they were written, A₀x_t = c + Σ A_k x_{t−k} + Σ B_k u_{t−k}, in SymPy."""

    series: Array
    """A₀, A₁, …"""
    shocks: Array
    """B₀, B₁, …"""
    constant: Array
    variance: Array
    """Var u_t."""
    inverse: Array
    """A₀⁻¹."""
    impact: Array
    """A₀⁻¹B₀."""


@dataclass(frozen=True, eq=False)
class Imported:
    draft: Draft
    meaning: str
    """What the text was taken for, as in "Stata's output"."""
    notes: tuple[str, ...] = ()
    """What the source lacked, held in vain, or left to convention."""
    structure: Structure | None = None
    """The equations, if they had to be reduced."""
    equations: str = ""
    """The text itself, if it is equations that can go on being edited."""
    is_usual: bool = True
    """Whether this is what such a text means when there is nobody to ask."""
    is_printed: bool = False
    """Whether a program rounded the entries of Φ."""
    is_bare: bool = False
    """Whether the text was matrices alone, which do not show their sign convention."""
    is_unnamed: bool = False
    """Whether, besides, nothing in the text says that they are Φ."""
    is_sigma_alone: bool = False


def as_letter(name: str) -> str:
    """The meaning of a reading in which L or B is no lag operator."""
    return f"a coefficient with the letter {name}"
