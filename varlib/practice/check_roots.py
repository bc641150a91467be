"""Mark a student's roots of det Φ(z) or det Θ(z), and a factored det Φ(z)."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import linear_sum_assignment

from varlib.formats import read_roots
from varlib.grammar import TypedNumber, parse_factored
from varlib.model import VARMA
from varlib.practice.marking import (
    Grade,
    Mark,
    Marking,
    Mistakes,
    grade,
    has_wrong_sign,
    mark_and_diagnose,
)
from varlib.practice.mistakes import apply_mistakes
from varlib.roots import Root, invertibility, stationarity

# Closer to the unit circle than this, a typed float cannot reliably show which side a root is on.
_MIN_CIRCLE_DISTANCE = 1e-11
_PENALTIES: dict[Grade, float] = {"too few digits": 1e5, "wrong": 1e7}


def check_roots(model: VARMA, text: str, of_ma: bool = False) -> Marking:
    """Mark the roots of det Φ(z), or det Θ(z), in any order. A repeated root may be given once."""
    found = [
        _mark_roots(model, typed, of_ma) for typed in read_roots(text, "MA" if of_ma else "AR")
    ]
    # For ambiguous text, such as 1,25, take the reading that is best for the student.
    return max(found, key=lambda marking: (marking.is_right, bool(marking.explanations)))


def check_determinant(model: VARMA, text: str) -> Marking:
    """Mark det Φ(z) as a product: each factor by its root, and the whole by its value at 0."""
    typed = parse_factored(text, "det Φ(z)")
    marking = _mark_roots(model, typed.roots, of_ma=False, are_factors=True)
    is_one = typed.value_at_zero.matches(1)
    value_at_zero = Mark(
        "Its value at z = 0", typed.value_at_zero, 1, "right" if is_one else "wrong"
    )
    if not is_one:
        near_miss = "scale" if marking.is_right else marking.near_miss
        marking = replace(marking, marks=(*marking.marks, value_at_zero), near_miss=near_miss)
    return replace(marking, is_unfactored=not typed.is_factored)


def _mark_roots(
    model: VARMA, typed: list[TypedNumber], of_ma: bool, are_factors: bool = False
) -> Marking:
    def marks(mistakes: Mistakes) -> list[Mark]:
        is_ma = of_ma != ("other_part" in mistakes)
        analyse = invertibility.result if is_ma else stationarity.result
        roots = analyse(apply_mistakes(model, mistakes)).value.roots
        values = [root.eigenvalue if "eigenvalues" in mistakes else root.value for root in roots]
        values = [abs(value) for value in values] if "moduli" in mistakes else values
        counts = [root.multiplicity for root in roots]
        repeats = [v for v, count in zip(values, counts, strict=True) for _ in range(count - 1)]
        if are_factors:
            found = _match_roots(typed, values + repeats, [], "Factor")
        else:
            # Eigenvalues of zero have no root, and may be listed or not.
            zeros = model.m * (model.q if is_ma else model.p) - sum(counts)
            optional = repeats + [0 if "eigenvalues" in mistakes else math.inf] * zeros
            found = _match_roots(typed, values, optional, "Root")
        return found if mistakes else [_check_side_of_circle(mark, roots) for mark in found]

    mistakes = ["eigenvalues", "ma_sign" if of_ma else "ar_sign"] + ["moduli"] * (not are_factors)
    if model.p if of_ma else model.q:
        mistakes.append("other_part")
    marking = mark_and_diagnose(marks, mistakes)
    given = tuple(mark for mark in marking.marks if mark.entry)
    missing = tuple(x.truth for x in marking.marks if not x.entry and x.truth is not None)
    return replace(marking, marks=given, missing=missing)


def _check_side_of_circle(mark: Mark, roots: Sequence[Root]) -> Mark:
    """Downgrade a root that was rounded onto or across the unit circle.

    A true root on the circle is exempt, since no decimals may be able to reach it exactly.
    """
    gap = next((root.gap for root in roots if root.value == mark.truth), 0)
    if mark.entry is None or mark.grade == "wrong" or abs(gap) < _MIN_CIRCLE_DISTANCE:
        return mark
    is_on_its_side = (abs(mark.entry.value) - 1) * np.sign(gap) > _MIN_CIRCLE_DISTANCE / 2
    return mark if is_on_its_side else mark._replace(grade="other side")


def _match_roots(
    typed: list[TypedNumber], required: Sequence[complex], optional: Sequence[complex], name: str
) -> list[Mark]:
    """Pair typed roots with true ones: as many right as possible, and the rest by distance."""
    values = [*required, *optional]
    sizes = [size for size in map(abs, required) if size < math.inf] or [1.0]
    extremes = min(sizes), max(sizes)

    def cost(entry: TypedNumber, k: int) -> float:
        distance = abs(entry.value - values[k])
        nearness = distance / (1 + distance) if math.isfinite(distance) else 1
        penalty = _PENALTIES.get(grade(entry, values[k], extremes), 0)
        is_near = penalty == _PENALTIES["wrong"] and has_wrong_sign(entry, values[k])
        return penalty + 1e3 * (k >= len(required)) + nearness - 2 * is_near

    costs = np.array([[cost(entry, k) for k in range(len(values))] for entry in typed])
    partner = dict(zip(*linear_sum_assignment(costs.reshape(len(typed), len(values))), strict=True))
    marks = []
    for i, entry in enumerate(typed):
        truth = values[partner[i]] if i in partner else None
        graded = "wrong" if truth is None else grade(entry, truth, extremes)
        marks.append(Mark(f"{name} {i + 1}", entry, None if truth == math.inf else truth, graded))
    left_out = [value for k, value in enumerate(required) if k not in partner.values()]
    return marks + [Mark("", None, value, "wrong") for value in left_out]
