"""An AR part with some entries left free: what a map or a set of conditions is about."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import sympy

from varlib import limits
from varlib.algebra import Array
from varlib.letters.conditions import SymbolicAR
from varlib.letters.family import letters_in, substitute


@dataclass(frozen=True)
class Slice:
    """Hashable, and the same wherever the free letters stand, so it can key a cache."""

    entries: tuple[sympy.Expr, ...]
    shape: tuple[int, ...]

    @classmethod
    def of(cls, ar: Array, fixed: Mapping[sympy.Symbol, sympy.Expr] | None = None) -> "Slice":
        """An array of polynomials, with the `fixed` letters given their values."""
        return cls(tuple(substitute(ar, fixed or {}).flat), ar.shape)

    @classmethod
    def freeing(cls, ar: Array, places: Mapping[sympy.Symbol, tuple[int, int, int]]) -> "Slice":
        """An array of numbers, with a letter in place of the entry at each index."""
        freed = ar.copy()
        for letter, index in places.items():
            freed[index] = letter
        return cls.of(freed)

    @property
    def ar(self) -> Array:
        return np.array(self.entries, dtype=object).reshape(self.shape)

    @cached_property
    def letters(self) -> list[sympy.Symbol]:
        return sorted(letters_in(self.ar), key=str)

    @cached_property
    def algebra(self) -> SymbolicAR:
        """Raises LimitError for a model that is too large for letters."""
        limits.check_letters(self.letters, self.shape[0] * self.shape[1])
        return SymbolicAR(self.ar)
