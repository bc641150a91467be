"""The tokenizer and expression parser shared by cells, matrices, equations and answers.

`tokenize` and `parse` turn text into a syntax tree. The modules `cells`, `answers` and `factored`
each evaluate such a tree in their own way. No text is ever run as code.

Most errors here are the end of a sentence, such as "has a division by zero." The caller puts the
entry and its position in front: see `parse_entry`.
"""

from varlib.grammar.answers import (
    Digits,
    RoundedReal,
    TypedNumber,
    evaluate_answer,
    infer_precision,
    parse_real,
)
from varlib.grammar.arithmetic import (
    apply_function,
    check_limits,
    degree,
    divide,
    multiply,
    parse_decimal,
    power,
    sign_of,
)
from varlib.grammar.cells import (
    AMBIGUOUS_DIVISION,
    IMAGINARY,
    check_cell,
    disambiguate_l_suffix,
    is_cell,
    parse_cell,
    parse_entry,
)
from varlib.grammar.factored import FactoredPolynomial, parse_factored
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
    SIGNED_NUMBER,
    canonical_name,
    normalise_characters,
    normalise_subscripts,
    split_letter,
)
from varlib.grammar.time_index import DatedSymbol, TimeNotation
from varlib.grammar.tokenizer import Token, check_decimal_marks, tokenize, with_decimal_commas
from varlib.grammar.writing import cell_text, exact_decimal

__all__ = [
    "AMBIGUOUS_DIVISION", "IMAGINARY", "NUMBER", "SIGNED_NUMBER", "Call", "DatedSymbol", "Digits",
    "FactoredPolynomial", "Leaf", "Node", "Power", "Product", "RoundedReal", "Sum", "TimeNotation",
    "Token", "TypedNumber", "UnexpectedToken", "apply_function", "canonical_name", "cell_text",
    "check_cell", "check_decimal_marks", "check_limits", "degree", "disambiguate_l_suffix",
    "divide", "evaluate_answer", "exact_decimal", "infer_precision", "is_cell", "leaves",
    "multiply", "normalise_characters", "normalise_subscripts", "parse", "parse_cell",
    "parse_decimal", "parse_entry", "parse_factored", "parse_real", "power", "sign_of",
    "split_letter", "tokenize", "with_decimal_commas",
]  # fmt: skip
