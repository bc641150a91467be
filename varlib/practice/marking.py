"""Marks for an answer, and the search for the classic slip that would explain wrong ones."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from varlib.algebra import Array
from varlib.grammar import Typed

# A computed zero comes out as rounding error, and a repeated one as its square root.
_NUMERICAL_ZERO = 1e-7


class Mark(NamedTuple):
    place: str
    typed: str
    truth: complex | None
    """None for a typed root that has no partner."""
    is_right: bool


@dataclass(frozen=True)
class Marking:
    marks: tuple[Mark, ...]
    explanations: tuple[tuple[str, ...], ...] = ()
    """Each is one slip, or two together, that gives every typed number. Keys of SLIPS."""
    missing: tuple[complex, ...] = ()
    """Roots that were left out."""
    relations_missing: int = 0
    """How many more independent columns β needs."""

    @property
    def is_right(self) -> bool:
        is_complete = not (self.missing or self.relations_missing)
        return is_complete and all(mark.is_right for mark in self.marks)


def is_match(entry: Typed, truth: complex, others: Sequence[complex] | Array) -> bool:
    """Also takes 1e-17 for zero, and 1e17 for the root that an eigenvalue of zero would have."""
    sizes = [abs(value) for value in others if 0 < abs(value) < math.inf]
    if math.isinf(abs(truth)):
        return abs(entry.value) * _NUMERICAL_ZERO > max(sizes, default=1)
    is_zero = not truth and abs(entry.value) < _NUMERICAL_ZERO * min(sizes, default=1)
    return is_zero or entry.matches(truth)


def explained(marks: Callable[[frozenset[str]], list[Mark]], slips: Sequence[str]) -> Marking:
    def explains(chosen: Sequence[str]) -> bool:
        found = marks(frozenset(chosen))
        return bool(found) and all(mark.is_right for mark in found)

    own = tuple(marks(frozenset()))
    if not all(mark.is_right for mark in own):
        for count in (1, 2):
            if found := tuple(filter(explains, combinations(slips, count))):
                return Marking(own, found)
    return Marking(own)
