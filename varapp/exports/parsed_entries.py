"""What a live page cannot work out itself: entries with formulas, and the algebra in letters.

browser/standalone/parsed.js gives the format. Links carry it, so it can only be added to.
"""

import re
from contextlib import suppress
from typing import Any

import numpy as np
import sympy

from varapp.topics.stationarity.factors import MAX_TERMS
from varapp.topics.stationarity.figures import Part, as_ar, expression_tree
from varlib import Family, LimitError
from varlib.formats import Draft
from varlib.grammar import split_letter
from varlib.letters import Condition, ParametricAR

_DECIMAL = r"-?[0-9]+(\.[0-9]+)?(e-?[0-9]+)?"
_PLAIN = re.compile(rf"{_DECIMAL}(/{_DECIMAL})?")


def parsed_entries(draft: Draft, family: Family) -> dict[str, Any]:
    """`family` is what the draft's cells say."""
    addresses = {letter: f"slider-{letter}" for letter in family.parameters}
    values: dict[str, sympy.Expr] = {}
    for kind, part in family.expressions._asdict().items():
        texts = np.array(getattr(draft, kind), object).flat
        values |= dict(zip(texts, (-part if kind in draft.negated else part).flat, strict=True))
    for slider in (draft.slider(letter.name) for letter in family.parameters):
        slider.ends()
        values |= {getattr(slider, part): slider.number(part) for part in ("value", "low", "high")}
    return {
        "entries": {
            text.strip(): expression_tree(value, addresses)
            for text, value in values.items()
            if not _PLAIN.fullmatch(text)
        },
        "symbols": {letter.name: split_letter(letter.name) for letter in family.parameters},
        "algebra": _algebra(draft, family, addresses, "ar"),
        "maAlgebra": _algebra(draft, family, addresses, "ma"),
    }


def _algebra(
    draft: Draft, family: Family, addresses: dict[sympy.Symbol, str], part: Part
) -> dict[str, Any] | None:
    lags = ParametricAR.of(as_ar(family.expressions, part))
    if not lags.letters:
        return None

    def trees(*polynomials: sympy.Expr) -> list[Any]:
        return [expression_tree(polynomial, addresses) for polynomial in polynomials]

    def written(condition: Condition) -> dict[str, Any]:
        is_constant = not condition.margin.free_symbols
        relation = sympy.Gt(0, 0, evaluate=False) if is_constant else condition.inequality
        left, right = trees(relation.lhs, relation.rhs)
        sides = {"left": left, "relation": relation.rel_op, "right": right}
        return sides | {"boundary": condition.boundary}

    found: dict[str, Any] = {"determinant": None, "factors": [], "conditions": None}
    with suppress(LimitError):
        algebra = lags.algebra
        if _are_short(*algebra.coefficients):
            found["determinant"] = trees(*algebra.coefficients)
            found["factors"] = [(trees(*factor), count) for factor, count in algebra.factors]
        if _are_short(*(condition.margin for condition in algebra.conditions)):
            found["conditions"] = list(map(written, algebra.conditions))
    return found | {"ar": getattr(draft, part), "isNegated": part in draft.negated}


def _are_short(*polynomials: sympy.Expr) -> bool:
    return sum(len(sympy.Add.make_args(each)) for each in polynomials) <= 4 * MAX_TERMS
