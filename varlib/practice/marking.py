"""The grading rule for all answers, and the search for a common mistake that explains a wrong one.

A number that is correct to three significant digits is right. More digits are asked for if it has
only one and is not exact, or if it has two and a common mistake would give the same answer.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np

from varlib.algebra import Array
from varlib.errors import ParseError
from varlib.formats import read_square
from varlib.grammar import RoundedReal, TypedNumber, infer_precision, parse_real
from varlib.model import entry_name

Grade = Literal["right", "rough", "too few digits", "other side", "wrong"]
Mistakes = frozenset[str]

# A zero eigenvalue is computed as about 1e-16, and a repeated one as about 1e-8.
_NUMERICAL_ZERO = 1e-7
# The error from rounding an earlier result to two digits, relative to an entry or to the largest.
_CARRIED_ERROR, _CARRIED_ERROR_OF_LARGEST = 0.05, 0.01
TypedMatrix = list[list[TypedNumber]]

_FLOAT_NOISE = 1e-14


class Mark(NamedTuple):
    """The grade of one number in an answer."""

    place: str
    entry: TypedNumber | None
    """What was typed; None for a root that was left out."""
    truth: complex | None
    """The true value; None for a typed root that is one too many."""
    grade: Grade
    """"rough" is right to two digits. "other side" is a root rounded onto or across |z| = 1."""

    @property
    def typed(self) -> str:
        return self.entry.text if self.entry else ""

    @property
    def is_right(self) -> bool:
        return self.grade in ("right", "rough")


@dataclass(frozen=True)
class Marking:
    """The marks for a whole answer, and the likely cause if it is wrong."""

    marks: tuple[Mark, ...]
    explanations: tuple[tuple[str, ...], ...] = ()
    """Each is a mistake, or a pair of them, that gives this answer. Keys of COMMON_MISTAKES."""
    near_miss: str = ""
    """A key of NEAR_MISSES, if that accounts for every wrong number."""
    missing: tuple[complex, ...] = ()
    """Roots that were left out."""
    relations_missing: int = 0
    """How many more independent columns β needs."""
    is_unfactored: bool = False

    @property
    def is_right(self) -> bool:
        is_complete = not (self.missing or self.relations_missing or self.is_unfactored)
        return is_complete and all(mark.is_right for mark in self.marks)


def grade(
    entry: TypedNumber, truth: complex, others: Sequence[complex] | Array = (), scale: float = 0.0
) -> Grade:
    """Grade one number against its true value. `others` are the true values beside it.

    Floating-point output is accepted: 1e-17 for zero, and 1e17 for the infinite root that
    corresponds to an eigenvalue of zero.
    """
    sizes = [abs(value) for value in others if 0 < abs(value) < math.inf]
    if math.isinf(abs(truth)):
        return "right" if abs(entry.value) * _NUMERICAL_ZERO > max(sizes, default=1) else "wrong"
    if not truth and abs(entry.value) < _NUMERICAL_ZERO * min(sizes, default=1):
        return "right"
    if not entry.matches(truth, scale):
        return "wrong"
    return grade_precision(entry, truth, scale)


def grade_precision(entry: TypedNumber, truth: complex, scale: float = 0.0) -> Grade:
    """Grade, by its number of digits, an entry that the true value rounds to."""
    noise = _NUMERICAL_ZERO * max(abs(truth), scale)
    # An imaginary part that is left out is a zero with the real part's places.
    parts = (entry.real, truth.real), (entry.imag or entry.real._replace(value=0.0), truth.imag)
    digits = min(3 if _is_close(part, own, noise) else part.digits for part, own in parts)
    return "right" if digits >= 3 else "rough" if digits == 2 else "too few digits"


def _is_close(part: RoundedReal, truth: float, noise: float) -> bool:
    """Whether it is the true value to three digits, or to the places of the other entries."""
    miss = abs(part.value - truth)
    return miss <= max(noise, part.inferred_tolerance) or float(f"{truth:.3g}") == part.value


def mark_and_diagnose(marks: Callable[[Mistakes], list[Mark]], mistakes: Sequence[str]) -> Marking:
    """Mark an answer and, if it is not right, look for one or two mistakes that would give it.

    `marks(made)` marks the answer against the result of making those mistakes, and returns an empty
    list if there is no such result. `mistakes` lists the ones to try.
    """
    own = tuple(marks(frozenset()))

    def explains(chosen: Sequence[str]) -> bool:
        found = marks(frozenset(chosen))
        return bool(found) and all(mark.is_right for mark in found) and _differ(found, own)

    def search(count: int) -> tuple[tuple[str, ...], ...]:
        return tuple(filter(explains, combinations(mistakes, count)))

    if all(mark.grade == "right" for mark in own):
        return Marking(own)
    if found := search(1):
        downgraded = (x._replace(grade="too few digits") if x.grade == "rough" else x for x in own)
        return Marking(tuple(downgraded) if all(x.is_right for x in own) else own, found)
    if all(mark.grade != "wrong" for mark in own):
        return Marking(own)
    near_miss = _find_near_miss(own)
    # An error in copying the number down is likelier than two mistakes in the method.
    if near_miss in ("", "carried") and (found := search(2)):
        return Marking(own, found)
    return Marking(own, near_miss=near_miss)


def _differ(first: Sequence[Mark], second: Sequence[Mark]) -> bool:
    return len(first) != len(second) or any(
        abs((a.truth or 0) - (b.truth or 0)) > _NUMERICAL_ZERO * abs(b.truth or 0)
        for a, b in zip(first, second, strict=True)
    )


def _find_near_miss(marks: Sequence[Mark]) -> str:
    wrong = [(mark.entry, mark.truth) for mark in marks if mark.grade == "wrong" and mark.entry]
    pairs = [(entry, truth) for entry, truth in wrong if truth is not None]
    if not wrong or len(pairs) < len(wrong):
        return ""
    largest = max(abs(mark.truth or 0) for mark in marks)

    def has_carried_rounding(entry: TypedNumber, truth: complex) -> bool:
        room = max(_CARRIED_ERROR * abs(truth), _CARRIED_ERROR_OF_LARGEST * largest)
        return abs(entry.value - truth) <= room < math.inf

    tests = {"cut_off": _is_truncated, "sign": has_wrong_sign, "carried": has_carried_rounding}
    return next((name for name, test in tests.items() if all(test(*x) for x in pairs)), "")


def has_wrong_sign(entry: TypedNumber, truth: complex) -> bool:
    return math.isfinite(abs(truth)) and grade(entry, -truth) in ("right", "rough")


def _is_truncated(entry: TypedNumber, truth: complex) -> bool:
    """Whether the digits were cut off instead of rounded."""

    def is_truncated(part: RoundedReal, own: float) -> bool:
        short = (abs(own) - abs(part.value)) / (2 * part.tolerance) if part.tolerance else -1
        is_start = part.digits > 1 and part.value * own > 0 and 0 <= short < 1 - _NUMERICAL_ZERO
        return is_start or abs(part.value - own) <= part.tolerance

    return is_truncated(entry.real, truth.real) and is_truncated(
        entry.imag or RoundedReal(0), truth.imag
    )


def parse_grid(grid: list[list[str]], name: str) -> TypedMatrix:
    """Parse each cell of a grid as a real number, with its precision."""
    shape = len(grid), len(grid[0])
    cells = infer_precision(
        [parse_real(grid[i][j], entry_name(name, i, j)) for i, j in np.ndindex(shape)]
    )
    return [cells[i * shape[1] : (i + 1) * shape[1]] for i in range(shape[0])]


def parse_square(text: str, name: str, m: int) -> TypedMatrix:
    """Parse an answer that must be an m×m matrix."""

    def wrong_size(size: int) -> ParseError:
        return ParseError(f"{name} is {size} by {size}, but the model has {m} series.")

    def refuse_larger(size: int) -> None:
        if size > m:
            raise wrong_size(size)

    grid = read_square(text, name, refuse_larger)
    if len(grid) != m:
        raise wrong_size(len(grid))
    return parse_grid(grid, name)


def mark_matrix(typed: TypedMatrix, truth: Array, name: str, size: float = 0.0) -> list[Mark]:
    """Mark each entry. Returns no marks if the true matrix has overflowed.

    `size` is the magnitude of the numbers that `truth` was computed from. A true value within their
    rounding error of zero matches a typed 0.
    """
    if not np.isfinite(truth).all():
        return []
    is_zero = np.array([[not entry.value for entry in row] for row in typed])
    truth = np.where(is_zero & (abs(truth) < _FLOAT_NOISE * max(abs(truth).max(), size)), 0, truth)
    return [
        Mark(entry_name(name, i, j), typed[i][j], value, grade(typed[i][j], value, truth.ravel()))
        for (i, j), value in np.ndenumerate(truth)
    ]
