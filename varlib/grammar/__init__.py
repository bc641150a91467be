"""The one tokenizer and expression grammar, shared by cells, matrices, equations and answers."""

from varlib.grammar.answers import Digits, Part, Typed, in_company, read_real, read_tree
from varlib.grammar.arithmetic import bounded, call, degree, literal, over, power, sign_of, times
from varlib.grammar.cells import (
    IMAGINARY,
    UNCLEAR_DIVISOR,
    at_place,
    check_cell,
    is_cell,
    parse_cell,
    with_explicit_l,
)
from varlib.grammar.factored import Factored, read_factored
from varlib.grammar.parser import Call, Leaf, Misplaced, Node, Power, Product, Sum, leaves, parse
from varlib.grammar.spelling import (
    NUMBER,
    SIGNED_NUMBER,
    letter_parts,
    one_spelling,
    plain_characters,
    plain_notation,
)
from varlib.grammar.time_index import Clock, Dated
from varlib.grammar.tokenizer import Token, check_decimal_marks, tokenize, with_decimal_commas
from varlib.grammar.writing import cell_text, exact_decimal

__all__ = [
    "IMAGINARY", "NUMBER", "SIGNED_NUMBER", "UNCLEAR_DIVISOR", "Call", "Clock", "Dated", "Digits",
    "Factored", "Leaf", "Misplaced", "Node", "Part", "Power", "Product", "Sum", "Token", "Typed",
    "at_place", "bounded", "call", "cell_text", "check_cell", "check_decimal_marks", "degree",
    "exact_decimal", "in_company", "is_cell", "leaves", "letter_parts", "literal", "one_spelling",
    "over", "parse", "parse_cell", "plain_characters", "plain_notation", "power", "read_factored",
    "read_real", "read_tree", "sign_of", "times", "tokenize", "with_decimal_commas",
    "with_explicit_l",
]  # fmt: skip
