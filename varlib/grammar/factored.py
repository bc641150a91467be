"""Parse a student's factored polynomial, and find its roots to the precision that was typed."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import sympy

from varlib import limits
from varlib.errors import ParseError, excerpt
from varlib.grammar.answers import Digits, RoundedReal, TypedNumber
from varlib.grammar.arithmetic import degree
from varlib.grammar.cells import evaluate, parse_cell_tree, parse_entry
from varlib.grammar.parser import Call, Node, Power, Product, Sum, leaves
from varlib.grammar.spelling import normalise_characters

_NAME = re.compile(r"(?:\\?det)?\s*(?:[|(]?\s*(?:[Φφϕ]|\\?[Pp]hi)\s*\(\w\)\s*[|)]?)?")
_LETTER = re.compile(r"(?<![A-Za-z\\])[zZxLB](?![A-Za-z])")
_SEVERAL_DIGITS = re.compile(r"[0.]*[1-9][0.]*[1-9]")
_MAX_DEGREE = 12
# In floating point, a double root comes out as two roots about this far apart.
_DOUBLE_ROOT_GAP = 1e-7
_FORM_TOLERANCE = 0.01


class FactoredPolynomial(NamedTuple):
    roots: list[TypedNumber]
    """Repeated by multiplicity. The text of each is a phrase such as "its root is 2"."""
    value_at_zero: TypedNumber
    is_factored: bool
    """Whether every real root has a factor of its own."""
    coefficients: list[float]
    """Of the expanded polynomial, constant term first."""


def parse_factored(text: str, place: str) -> FactoredPolynomial:
    """Parse a polynomial such as (1 - 0.5z)(1 + 2z).

    The text may be a chain of forms joined by =. They must agree, and the last one that is fully
    factored is used.
    """
    limits.check_count(len(text), 2 * limits.MAX_CELL_LENGTH, "characters for a determinant")
    first, *rest = (x.strip() for x in re.split("[=≈]", re.sub(r"(?<=\d),(?=\d)", ".", text)))
    forms = rest if rest and _NAME.fullmatch(first) else [first, *rest]
    forms = forms[:-1] if forms[1:] and forms[-1] == "0" else forms
    found = [parse_entry(_parse_form, form, place) for form in forms]
    best = max(found[::-1], key=lambda each: each.is_factored)
    for form, each in zip(forms, found, strict=True):
        own, wanted = (x.coefficients for x in (each, best))
        if len(own) != len(wanted) or not np.allclose(
            own, wanted, _FORM_TOLERANCE, _DOUBLE_ROOT_GAP
        ):
            raise ParseError(
                f"{excerpt(form)} in {place} does not equal the other side of the = sign."
            )
    return best


def _parse_form(text: str) -> FactoredPolynomial:
    refusal = ParseError("is not a polynomial in z. Write it like (1 - 0.5z)(1 + 2z).")
    if len(set(_LETTER.findall(plain := normalise_characters(text)))) != 1:
        raise refusal
    try:
        # A cell may not use z, so the one letter, whichever it is, becomes x.
        tree = parse_cell_tree(_LETTER.sub("(x)", plain))
    except ParseError:
        raise refusal from None
    whole, letter = evaluate(tree), sympy.Symbol("x")
    if whole.free_symbols != {letter}:
        raise refusal
    if degree(whole) > _MAX_DEGREE:
        raise ParseError(f"has a degree above {_MAX_DEGREE}.")
    roots, is_factored = [], True
    for node, count in _factors(tree):
        if degree(value := evaluate(node)) > _MAX_DEGREE:
            raise ParseError(f"has a factor of a degree above {_MAX_DEGREE}.")
        factor = sympy.Poly(value, letter)
        with np.errstate(all="ignore"):
            coefficients = np.array([float(c) for c in factor.all_coeffs()])
            if not np.isfinite(coefficients / (coefficients[0] or np.nan)).all():
                raise ParseError(
                    "has a factor that is zero, or whose coefficients are too large or too small."
                )
        own, relative = np.roots(coefficients), _relative_tolerance(node)
        are_real = np.abs(own.imag) <= _DOUBLE_ROOT_GAP * np.abs(own)
        is_factored &= len(own) < 2 or (len(own) == 2 and not are_real.any())
        for root in own.tolist():
            tolerance = abs(root) * (relative + _DOUBLE_ROOT_GAP * (len(own) > 1))
            # The root was computed, not typed, so its own digits must not be counted.
            parts = (
                RoundedReal(x, tolerance, inferred_tolerance=tolerance)
                for x in (root.real, root.imag)
            )
            roots += [
                TypedNumber(f"its root is {root if root.imag else root.real:.4g}", *parts)
            ] * count
    expanded = [float(c) for c in sympy.Poly(whole, letter).all_coeffs()[::-1]]
    value_at_zero = TypedNumber(
        f"{expanded[0]:.4g}", RoundedReal(expanded[0], _relative_tolerance(tree))
    )
    return FactoredPolynomial(roots, value_at_zero, is_factored, expanded)


def _factors(node: Node, count: int = 1) -> Iterator[tuple[Node, int]]:
    """The factors that contain the variable, each with its power."""
    match node:
        case _ if not evaluate(node).free_symbols:
            return
        case Call("", inner) | Sum(((_, inner),)):
            yield from _factors(inner, count)
        case Product(factors):
            for operator, factor in factors:
                yield from _factors(factor, -count if operator == "/" else count)
        case Power(base, exponent) if evaluate(exponent).is_Integer:
            yield from _factors(base, count * int(evaluate(exponent)))
        case _ if count < 0:
            raise ParseError("has the variable in a denominator. Cancel it.")
        case _:
            yield node, count


def _relative_tolerance(node: Node) -> float:
    """The relative rounding error of the decimals. Integers, 0.5 and 1.0 count as exact."""
    numbers = [leaf.token.text for leaf in leaves(node) if leaf.token.kind == "number"]
    return sum(
        10.0**-digits.places / 2 / abs(float(evaluate(parse_cell_tree(text))))
        for text in numbers
        if not (digits := Digits.of(text)).is_whole and _SEVERAL_DIGITS.match(text)
    )
