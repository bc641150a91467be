"""Evaluate a matrix cell: an exact real number, or a polynomial in letters such as 1 - a*b."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import TypeVar

import sympy

from varlib import limits
from varlib.errors import LimitError, ParseError, excerpt
from varlib.grammar.arithmetic import apply_function, check_limits, multiply, parse_decimal, power
from varlib.grammar.parser import (
    Call,
    Leaf,
    Node,
    Power,
    Product,
    Sum,
    UnexpectedToken,
    leaves,
    parse,
)
from varlib.grammar.spelling import (
    NUMBER,
    RESERVED,
    SIGNED_NUMBER,
    normalise_characters,
    split_letter,
)
from varlib.grammar.tokenizer import Token, tokenize

Value = TypeVar("Value")

IMAGINARY = {"i", "j", "I", "im"}
_R_INTEGER = re.compile(r"[-+]?[0-9]+(?:e[0-9]+)?L")
_COMMON_FORMS = re.compile(rf"[-+]?(?:√?{NUMBER}|sqrt\({NUMBER}\))(?:/{NUMBER})?")
_NOT_FINITE = {"nan", "na", "inf", "infinity", "infty", "oo", "∞", "none", "null", "missing"}
AMBIGUOUS_DIVISION = (
    "has two readings: it is unclear where the divisor ends. For 1/2a, write (1/2)*a or 1/(2*a)."
)
_NOT_A_NUMBER = "is not a number; nothing is run."


def parse_cell(text: str, place: str = "the cell") -> sympy.Expr:
    """Parse a cell into an exact SymPy number or polynomial. Errors name `place`."""
    return parse_entry(_cell_value, text, place)


def check_cell(text: str, place: str = "the cell") -> None:
    """Check a cell's syntax only, which is faster than evaluating it."""
    if not _COMMON_FORMS.fullmatch(text):
        parse_entry(parse_cell_tree, text, place)


def is_cell(text: str) -> bool:
    """Whether `parse_cell` accepts the text."""
    try:
        parse_cell(text)
    except (ParseError, LimitError):
        return False
    return True


def disambiguate_l_suffix(cells: Sequence[Sequence[str]]) -> list[list[str]]:
    """Rewrite 2L as 2*L if another cell uses L as a letter. Otherwise 2L is R's integer 2."""
    with_l = {cell for row in cells for cell in row if "L" in cell}
    suffixed = {cell for cell in with_l if _R_INTEGER.fullmatch(cell.strip())}
    changed = suffixed if suffixed != with_l else ()
    return [[c.replace("L", "*L") if c in changed else c for c in row] for row in cells]


def parse_entry(read: Callable[[str], Value], text: str, place: str) -> Value:
    """Call `read(text)`, and start any error message with the text and its place."""
    text = text.strip()
    if not text:
        raise ParseError(f"The entry in {place} is empty. Type 0 for a zero.")
    try:
        if len(text) > limits.MAX_CELL_LENGTH:
            raise LimitError(f"is past the limit of {limits.MAX_CELL_LENGTH} characters in a cell.")
        return read(text)
    except (ParseError, LimitError) as error:
        kind = LimitError if isinstance(error, LimitError) else ParseError
        raise kind(f"{excerpt(text)} in {place} {error}") from None


@lru_cache(maxsize=4096)
def parse_cell_tree(text: str) -> Node:
    """The syntax tree of a cell. Missing values, complex numbers and unknown names are refused."""
    if SIGNED_NUMBER.fullmatch(text):
        return Leaf(Token("number", text, 0, len(text)))
    text = normalise_characters(text).replace("\n", " ")
    tokens = tokenize(text[:-1] if _R_INTEGER.fullmatch(text) else text)
    words = [token.text for token in tokens]
    if _NOT_FINITE.intersection(map(str.lower, words)) or text.lower().startswith(("#", "n/a")):
        raise ParseError("is not a finite number. Fill in the missing value.")
    if IMAGINARY.intersection(words):
        raise ParseError("is complex, and entries must be real.")
    if "," in words and "(" not in words:
        raise ParseError(f"{_NOT_A_NUMBER} Use one decimal mark throughout, points or commas.")
    if words.count("(") != words.count(")"):
        raise ParseError(f"{_NOT_A_NUMBER} Its brackets do not match.")
    for token in tokens:
        if token.text in ("±", "∓", "'"):
            raise UnexpectedToken(token)
    tree = parse(tokens)
    for leaf in leaves(tree):
        _check_name(leaf)
    return tree


def evaluate(node: Node) -> sympy.Expr:
    """Evaluate a syntax tree of real numbers and letters."""
    match node:
        case Leaf(token) if token.kind == "number":
            return parse_decimal(token.text)
        case Leaf(token):
            return sympy.pi if token.text == "pi" else sympy.Symbol(token.text)
        case Sum(terms):
            value = sympy.S.Zero
            for signs, term in terms:
                value = check_limits(value + (-1) ** signs.count("-") * evaluate(term))
            return value
        case Product(factors):
            check_divisions(node)
            value = sympy.S.One
            for operator, factor in factors:
                part = evaluate(factor)
                value = multiply(value, power(part, -sympy.S.One) if operator == "/" else part)
            return value
        case Power(base, exponent):
            return power(evaluate(base), evaluate(exponent))
        case Call(function, argument):
            return apply_function(function, evaluate(argument)) if function else evaluate(argument)
    raise TypeError(node)


def check_divisions(product: Product) -> None:
    """Refuse a product like 1/2a, which could be (1/2)·a or 1/(2·a)."""
    operators = [operator for operator, _ in product.factors]
    if ("/", "") in pairwise(operators):
        raise ParseError(AMBIGUOUS_DIVISION)


@lru_cache(maxsize=4096)
def _cell_value(text: str) -> sympy.Expr:
    return parse_decimal(text) if SIGNED_NUMBER.fullmatch(text) else evaluate(parse_cell_tree(text))


def _check_name(leaf: Leaf) -> None:
    word = leaf.token.text
    if leaf.token.kind == "number" or word == "pi" or (split_letter(word) and not leaf.is_called):
        return
    if word in RESERVED:
        raise ParseError(f"uses {word}, which is reserved. Choose another letter.")
    raise ParseError(
        f"{_NOT_A_NUMBER} A cell may use sqrt, sin, cos, pi and single letters, as in a*b."
    )
