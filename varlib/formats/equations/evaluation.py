"""What a tree means in an equation: a matrix of linear forms."""

import re
from collections.abc import Collection

import sympy

from varlib import limits
from varlib.errors import LimitError, ParseError, excerpt
from varlib.formats.equations.broadcasting import NOT_LINEAR, Shapes
from varlib.formats.equations.linear_forms import (
    CONSTANT,
    ONE,
    ZERO,
    Arithmetic,
    Matrix,
    has_lags,
    number,
    shape,
    symbols_in,
    transposed,
)
from varlib.formats.equations.matrix_literals import table_entries
from varlib.formats.equations.statement_kinds import Equality
from varlib.formats.equations.symbol_table import Vocabulary
from varlib.grammar import (
    UNCLEAR_DIVISOR,
    Call,
    Leaf,
    Node,
    Power,
    Product,
    Sum,
    call,
    leaves,
    letter_parts,
    literal,
    one_spelling,
    power,
)


class Meaning:
    def __init__(
        self,
        words: Vocabulary,
        definitions: dict[str, Equality],
        operator: str | None,
        undated: Collection[str] = (),
    ) -> None:
        self.words, self.arithmetic = words, Arithmetic()
        self.unused = dict(definitions)
        self.shapes = Shapes(words, self.arithmetic)
        self._definitions, self._operator, self._undated = definitions, operator, undated
        self._defined: dict[str, Matrix | None] = {}
        self._letters: dict[str, sympy.Symbol] = {}
        self._depth = 0

    def of(self, text: str) -> Matrix:
        self._depth += 1
        try:
            if self._depth > 6:
                raise LimitError("Matrices and definitions are past the limit of nesting to 6.")
            return self._value(self.words.tree(text))
        finally:
            self._depth -= 1

    def _value(self, node: Node) -> Matrix:
        match node:
            case Leaf(token):
                if token.dated:
                    return [[{(self.words.key(token.dated), token.dated.lag): ONE}]]
                if token.kind == "table":
                    return self.table(token.text)
                return number(literal(token.text)) if token.kind == "number" else self._name(node)
            case Sum(terms):
                total: Matrix = [[{}]]
                for signs, term in terms:
                    if signs.strip("+-"):
                        raise ParseError("± has two readings. Give each term one sign.")
                    total = self.shapes.added(total, self._value(term), signs.count("-") % 2 == 1)
                return total
            case Product(factors):
                return self._product(factors)
            case Power(base, exponent):
                return self._power(base, exponent)
            case Call("", inner):
                return self._value(inner)
            case Call("'", inner):
                return self._transposed(inner)
            case Call(function, argument):
                inside = self._plain(self._value(argument), f"{function} is taken of")
                return number(self.arithmetic.checked(call(function, inside)))
        raise TypeError(node)

    def _name(self, leaf: Leaf) -> Matrix:
        word = leaf.token.text
        key = one_spelling(word)
        if key in self._undated:
            self.words.spellings.setdefault(key, word)
            return [[{(key, 0): ONE}]]
        if key in self._definitions:
            return self.defined(key)
        if word == self._operator:
            return [[{("", 1): ONE}]]
        # EViews writes Δy as D(y).
        key = "Δ" if word == "D" and leaf.is_called and self.words.has_undated_series else key
        if difference := re.fullmatch(r"Δ([0-9]{0,4})", key):
            if difference[1] and "_" not in word:
                raise ParseError(f"{word} has two readings: write Δ^{key[1:]} or Δ_{key[1:]}.")
            return [[{CONSTANT: ONE, ("", max(int(difference[1] or 1), 1)): -ONE}]]
        if word == "pi" or re.fullmatch(r"I(?:_[0-9]+|_[mkn])?", word):
            self.shapes.has_identity |= word != "pi"
            return number(sympy.pi if word == "pi" else ONE)
        return number(self._letter(word, key, leaf.is_called))

    def _letter(self, word: str, key: str, is_called: bool) -> sympy.Symbol:
        if word == self.words.clock.letter:
            raise ParseError(f"{word} on its own is a time trend, which a VAR here does not have.")
        if self._operator and re.fullmatch(rf"{self._operator}[0-9]+", word):
            raise ParseError(f"{word} has two readings. For a power, write {word[0]}^{word[1:]}.")
        # σ_ε is too long for a letter.
        word = "sigma" if key.startswith("σ_") and not letter_parts(word) else word
        if not letter_parts(word):
            if is_called and len(key) > 1:
                raise ParseError(f"{excerpt(word)}(…) is a function, {NOT_LINEAR}")
            raise ParseError(
                f"{excerpt(word)} is not a letter, and has no value and no time index. Give it a "
                "value on another line, or an index such as _t, or leave it out."
            )
        letter = self._letters.setdefault(key, sympy.Symbol(word))
        if list(self._letters.values()).count(letter) > 1:
            raise ParseError(f"{excerpt(key)} has no value. Give it one, or use a single letter.")
        limits.check_letters(self._letters.values())
        return letter

    def defined(self, key: str) -> Matrix:
        definition = self._definitions[key]
        if key not in self._defined:
            self._defined[key] = None
            self.unused.pop(key, None)
            with definition.source.blamed():
                self._defined[key] = self.of(definition.right)
        if (value := self._defined[key]) is None:
            raise ParseError(f"{excerpt(definition.left)} is defined by itself.")
        return value

    def table(self, text: str) -> Matrix:
        """A matrix in any notation that is read on its own, with expressions as its entries."""
        self.arithmetic.spend(100 + len(text) // 2)
        grid = table_entries(text, self.words.tree)
        entries = [[self.of(cell) for cell in row] for row in grid]
        if len(entries) == len(entries[0]) == 1:
            return entries[0][0]
        if any(shape(entry) != (1, 1) for row in entries for entry in row):
            raise ParseError(f"{excerpt(text)} has a matrix as an entry. Write it out whole.")
        return [[entry[0][0] for entry in row] for row in entries]

    def _product(self, factors: tuple[tuple[str, Node], ...]) -> Matrix:
        total, before, parts = number(ONE), "*", list(factors)
        for at, (operator, factor) in enumerate(parts):
            if at and self._is_argument(parts[at - 1][1], operator, factor):
                continue
            if at + 1 < len(parts) and self._is_argument(factor, *parts[at + 1], is_strict=True):
                value = self.defined(self._polynomial(factor))
            else:
                value = self._value(factor)
            is_timed = bool(symbols_in(value)) or has_lags(value)
            if not operator and not is_timed and shape(value) == (1, 1):
                if before == "/":
                    raise ParseError(UNCLEAR_DIVISOR)
                if symbols_in(total) and not value[0][0].get(CONSTANT, ONE).free_symbols:
                    raise ParseError("A number follows a series. Put a sign or a * before it.")
            if operator == "/":
                value = number(power(self._plain(value, "It divides by"), -ONE))
            total, before = self.shapes.multiplied(total, value), operator
        return total

    def _polynomial(self, name: Node) -> str:
        assert isinstance(name, Leaf)
        return one_spelling(name.token.text) + "(L)"

    def _is_argument(self, name: Node, operator: str, node: Node, is_strict: bool = False) -> bool:
        """Whether this is the (L) of φ(L), which names a polynomial and multiplies nothing."""
        match name, operator, node:
            case Leaf(head, True), "", Call("", Leaf(argument)) if argument.text in ("L", "B"):
                if is_strict and self._polynomial(name) not in self._definitions:
                    shown = f"{head.text}({argument.text})"
                    raise ParseError(f"{shown} is not defined. Add a line like {shown} = 1 - 0.5L.")
                return True
        return False

    def _power(self, base: Node, exponent: Node) -> Matrix:
        if [leaf.token.text for leaf in leaves(exponent)] in (["T"], ["top"], ["prime"]):
            return self._transposed(base)
        value, times = self._value(base), self._plain(self._value(exponent), "An exponent holds")
        if symbols := symbols_in(value):
            if times != 1:
                raise ParseError(
                    f"{self.words.spelling(symbols[0])} is raised to a power, {NOT_LINEAR}"
                )
            return value
        if shape(value) == (1, 1) and not has_lags(value):
            return number(self.arithmetic.checked(power(value[0][0].get(CONSTANT, ZERO), times)))
        if not (times.is_Integer and times >= 0):
            raise ParseError(
                f"A lag polynomial or a matrix is raised to the power {excerpt(times)}. "
                "Use whole powers from 0 up, and multiply through by any inverse."
            )
        limits.check_lag(int(times))
        result = number(ONE)
        for _ in range(times):
            result = self.shapes.multiplied(result, value)
        return result

    def _transposed(self, node: Node) -> Matrix:
        value = self._value(node)
        if shape(value) == (1, 1):
            raise ParseError("Only a vector or a matrix that is written out can be transposed.")
        return transposed(value)

    def _plain(self, value: Matrix, act: str) -> sympy.Expr:
        """The number that this is, in a place where nothing else may stand."""
        for symbol in symbols_in(value):
            raise ParseError(f"{act} {self.words.spelling(symbol)}, {NOT_LINEAR}")
        if has_lags(value) or shape(value) != (1, 1):
            raise ParseError(f"{act} a lag polynomial or a matrix. Multiply through by it instead.")
        return value[0][0].get(CONSTANT, ZERO)
