"""Evaluate a student's answer: a real or complex number, with the precision that it was typed to.

A decimal stands for any value that rounds to it. A fraction or a formula is exact.
"""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from varlib.algebra import round_to_rational, to_float
from varlib.errors import ParseError
from varlib.grammar.cells import IMAGINARY, check_divisions, evaluate, parse_cell_tree, parse_entry
from varlib.grammar.parser import Call, Leaf, Node, Power, Product, Sum, leaves

# An answer is never required to be more accurate than floats and other tools are.
_MIN_RELATIVE_TOLERANCE = 1e-11


class Digits(NamedTuple):
    """How a decimal was written: 0.0250 has four places and three significant digits."""

    places: int
    significant: int
    is_whole: bool
    """Whether it is written as 2 or 2., which does not show how many decimals are meant."""

    @classmethod
    def of(cls, number: str) -> "Digits":
        mantissa, _, exponent = re.sub("[ED]", "e", number).partition("e")
        decimals = len(mantissa.partition(".")[2])
        significant = len(mantissa.replace(".", "").lstrip("+-0"))
        # 0e9 is as precise as 0, not nine digits coarser.
        shift = int(exponent or 0) if significant else min(int(exponent or 0), 0)
        return cls(decimals - shift, significant, not decimals and not exponent)


class RoundedReal(NamedTuple):
    """A real number, and how far from it the true value may be."""

    value: float
    tolerance: float = 0.0
    """Half a unit in the last place typed, or 0 for an exact number."""
    is_whole: bool = False
    inferred_tolerance: float = 0.0
    """The precision that the rest of the answer shows: see `infer_precision`."""

    @property
    def digits(self) -> float:
        """The number of significant digits; infinite for an exact number."""
        units = abs(self.value) / (2 * self.tolerance) if self.tolerance else math.inf
        return len(str(round(units))) if units < math.inf else math.inf

    def scaled_by(self, factor: float) -> "RoundedReal":
        return RoundedReal(self.value * factor, self.tolerance * abs(factor), self.is_whole)


class TypedNumber(NamedTuple):
    """A number in an answer: its text, and its real and imaginary parts."""

    text: str
    real: RoundedReal
    imag: RoundedReal | None = None

    @property
    def value(self) -> complex:
        return complex(self.real.value, self.imag.value if self.imag else 0)

    def matches(self, true_value: complex, scale: float = 0.0) -> bool:
        """Whether the true value rounds to this. `scale` is the size of related entries."""
        difference, floor = (
            self.value - true_value,
            _MIN_RELATIVE_TOLERANCE * max(abs(true_value), scale),
        )
        # An imaginary part too small to show at this precision may be left out.
        imag_slack = (self.imag or self.real).tolerance + floor
        return (
            abs(difference.real) <= self.real.tolerance + floor
            and abs(difference.imag) <= imag_slack
        )


def parse_real(cell: str, place: str = "the answer") -> TypedNumber:
    """Parse one real entry of an answer. Errors name `place`."""
    return parse_entry(lambda text: evaluate_answer(parse_cell_tree(text), text), cell, place)


def evaluate_answer(tree: Node, text: str, sign: int = 1) -> TypedNumber:
    """Evaluate a syntax tree as a real or complex number, using `sign` for each ±."""
    for leaf in leaves(tree):
        if leaf.token.kind != "number" and leaf.token.text not in {*IMAGINARY, "pi"}:
            raise ParseError("has a letter in it. Give a number.")
    real, imag = _real_and_imag(tree, sign)
    # The 0 of a bare 1.4i is as precise as the 1.4.
    return TypedNumber(text, real or (imag or RoundedReal(0))._replace(value=0.0), imag)


def infer_precision(answer: Sequence[TypedNumber]) -> list[TypedNumber]:
    """Record on each number the smallest tolerance of any that has three digits or more.

    Programs print a matrix to a fixed number of places. Beside 4.048, the entry 0.003 is therefore
    precise enough, although it has only one significant digit.
    """
    parts = [part for entry in answer for part in (entry.real, entry.imag) if part]
    finest = min(
        (part.tolerance for part in parts if part.tolerance and part.digits >= 3), default=0.0
    )

    def update(part: RoundedReal) -> RoundedReal:
        return part._replace(inferred_tolerance=finest)

    return [TypedNumber(t.text, update(t.real), t.imag and update(t.imag)) for t in answer]


def _is_complex(node: Node) -> bool:
    return any(leaf.token.text in IMAGINARY for leaf in leaves(node))


def _real_and_imag(node: Node, sign: int) -> tuple[RoundedReal | None, RoundedReal | None]:
    """The real and imaginary parts, each None if nothing was typed for it."""
    if not _is_complex(node):
        return _as_decimal(node, sign) or RoundedReal(_evaluate_float(node, sign)), None
    match node:
        case Leaf():
            return None, RoundedReal(1.0)
        case Call("", inner):
            return _real_and_imag(inner, sign)
        case Sum(terms):
            pairs = [
                [
                    part and part.scaled_by(_net_sign(signs, sign))
                    for part in _real_and_imag(term, sign)
                ]
                for signs, term in terms
            ]
            real, imag = (_add_parts([pair[k] for pair in pairs]) for k in (0, 1))
            return real, imag
        case Product(factors):
            if sum(_is_complex(factor) for _, factor in factors) == 1:
                return _complex_multiple(node, sign)
    raise ParseError("is not of the form a + bi. Multiply it out.")


def _complex_multiple(product: Product, sign: int) -> tuple[RoundedReal | None, RoundedReal | None]:
    """The parts of a product in which exactly one factor is complex."""
    operator, number = next(pair for pair in product.factors if _is_complex(pair[1]))
    if operator == "/":
        raise ParseError("is not of the form a + bi. Multiply it out.")
    if not isinstance(number, Leaf) or product.factors[-1][1] is not number:
        check_divisions(product)
    others = tuple(pair for pair in product.factors if pair[1] is not number)
    rest = Product((("*", others[0][1]), *others[1:])) if others[0][0] == "" else Product(others)
    if isinstance(number, Leaf):
        return None, _real_and_imag(rest, sign)[0]
    real, imag = (
        part and part.scaled_by(_evaluate_float(rest, sign))
        for part in _real_and_imag(number, sign)
    )
    # Whole numbers in a formula, as in (1 ± 2i)/3, are exact.
    real, imag = (
        RoundedReal(part.value) if part and part.is_whole else part for part in (real, imag)
    )
    return real, imag


def _add_parts(parts: list[RoundedReal | None]) -> RoundedReal | None:
    given = [part for part in parts if part]
    return (
        RoundedReal(sum(part.value for part in given))
        if len(given) > 1
        else next(iter(given), None)
    )


def _net_sign(signs: str, sign: int) -> int:
    return (-1) ** signs.count("-") * sign ** signs.count("±") * (-sign) ** signs.count("∓")


def _as_decimal(node: Node, sign: int) -> RoundedReal | None:
    """The number with its tolerance if it is one decimal, or that times 10ⁿ; otherwise None."""
    match node:
        case Leaf(token) if token.kind == "number":
            value, digits = _evaluate_float(node, sign), Digits.of(token.text)
            return RoundedReal(value, 10.0**-digits.places / 2, digits.is_whole)
        case Sum(((signs, inner),)):
            part = _as_decimal(inner, sign)
            return part and part.scaled_by(_net_sign(signs, sign))
        case Call("", inner) | Product((("*", inner),)):
            return _as_decimal(inner, sign)
        case Product(((_, mantissa), ("*", Power(Leaf(ten), _) as scale))) if ten.text == "10":
            if (part := _as_decimal(mantissa, sign)) and part.value:
                return RoundedReal(
                    _evaluate_float(node, sign), part.tolerance * _evaluate_float(scale, sign)
                )
    return None


def _evaluate_float(node: Node, sign: int) -> float:
    return to_float(round_to_rational(evaluate(_resolve_plus_minus(node, sign))))


def _resolve_plus_minus(node: Node, sign: int) -> Node:
    """Replace each ± in the tree by `sign`, and each ∓ by its opposite."""
    match node:
        case Sum(terms):
            settled = (
                (("-" if _net_sign(s, sign) < 0 else ""), _resolve_plus_minus(t, sign))
                for s, t in terms
            )
            return Sum(tuple(settled))
        case Product(factors):
            return Product(
                tuple((operator, _resolve_plus_minus(f, sign)) for operator, f in factors)
            )
        case Power(base, exponent):
            return Power(_resolve_plus_minus(base, sign), _resolve_plus_minus(exponent, sign))
        case Call("'", _):
            raise ParseError("is not a number; nothing is run. Remove the prime (').")
        case Call(function, argument):
            return Call(function, _resolve_plus_minus(argument, sign))
    return node
