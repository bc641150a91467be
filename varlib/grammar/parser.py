"""A recursive-descent parser for expressions: tokens in, a syntax tree out.

sum     = product {("+" | "-" | "±") product}
product = signed {("*" | "/") signed | power}          2a and 2(1-a) multiply
signed  = {"+" | "-" | "±"} power
power   = atom {"'"} ["^" signed]
atom    = number | name | dated | matrix | "(" sum ")" | function atom | ratio atom atom

Cells, answers and equations each evaluate the tree separately, and refuse what they cannot use.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from varlib import limits
from varlib.errors import LimitError, ParseError
from varlib.grammar.tokenizer import Token

FUNCTIONS = ("sqrt", "sin", "cos")
_WRAPPERS = {"S", "Integer", "float", "float32", "float64", "int64", "complex128"}
_RATIOS = {"Rational", "Fraction"}
_SIGNS = ("+", "-", "±", "∓")


class Leaf(NamedTuple):
    """A number, a name, a dated symbol or a matrix literal."""

    token: Token
    is_called: bool = False
    """Whether a bracket follows, as in f(1)."""


class Sum(NamedTuple):
    terms: tuple[tuple[str, "Node"], ...]
    """Each term with the signs before it, such as "", "-" or "+-"."""


class Product(NamedTuple):
    factors: tuple[tuple[str, "Node"], ...]
    """Each factor with the operator before it: "*", "/", or "" for an implied product, as in 2a."""


class Power(NamedTuple):
    base: "Node"
    exponent: "Node"


class Call(NamedTuple):
    function: str
    """One of FUNCTIONS, "'" for a transpose, or "" for plain brackets."""
    argument: "Node"


Node: TypeAlias = Leaf | Sum | Product | Power | Call


class UnexpectedToken(ParseError):
    """A syntax error at this token, which may be the end of the text."""

    def __init__(self, token: Token) -> None:
        super().__init__("is not a number; nothing is run. Write it like 0.5, 1/3 or sqrt(2).")
        self.token = token


def parse(tokens: Sequence[Token], wrappers: bool = True) -> Node:
    """Parse one expression into a syntax tree. With `wrappers`, S(1) and float(1) are just 1."""
    parser = _Parser(tokens, _WRAPPERS if wrappers else set())
    tree = parser.sum()
    parser.expect("")
    return tree


def leaves(node: Node) -> Iterator[Leaf]:
    """The leaves of a syntax tree, from left to right."""
    pending = [node]
    while pending:
        node = pending.pop()
        if isinstance(node, Leaf):
            yield node
        elif isinstance(node, Sum | Product):
            pending += [part for _, part in reversed(node[0])]
        else:
            pending += [node.argument] if isinstance(node, Call) else [node.exponent, node.base]


class _Parser:
    """One method for each rule of the grammar."""

    def __init__(self, tokens: Sequence[Token], wrappers: set[str]) -> None:
        last = tokens[-1].end if tokens else 0
        self._remaining = [Token("end", "", last, last), *reversed(tokens)]
        self._wrappers, self._depth = wrappers, 0

    def _take(self) -> Token:
        return self._remaining.pop() if len(self._remaining) > 1 else self._remaining[0]

    def expect(self, word: str) -> None:
        if (token := self._take()).text != word:
            raise UnexpectedToken(token)

    def _nested(self, rule: Callable[[], Node]) -> Node:
        self._depth += 1
        if self._depth > limits.MAX_NESTING:
            raise LimitError(f"is past the limit of nesting to {limits.MAX_NESTING} levels.")
        node = rule()
        self._depth -= 1
        return node

    def _signs(self) -> str:
        signs = []
        while self._remaining[-1].text in _SIGNS:
            signs.append(self._take().text)
        return "".join(signs)

    def sum(self) -> Node:
        terms = [(self._signs(), self._product())]
        while signs := self._signs():
            terms.append((signs, self._product()))
        return Sum(tuple(terms)) if len(terms) > 1 or terms[0][0] else terms[0][1]

    def _product(self) -> Node:
        factors = [("*", self._power())]
        while True:
            kind, word = self._remaining[-1][:2]
            if word in ("*", "/"):
                factors.append((self._take().text, self._signed()))
            elif word == "(" or kind in ("name", "dated", "matrix"):
                factors.append(("", self._power()))
            else:
                return Product(tuple(factors)) if len(factors) > 1 else factors[0][1]

    def _signed(self) -> Node:
        signs, node = self._signs(), self._power()
        return Sum(((signs, node),)) if signs else node

    def _power(self) -> Node:
        base = self._atom()
        if self._remaining[-1].text == "'":
            base = Call(self._take().text, base)
        if self._remaining[-1].text != "^":
            return base
        self._take()
        return Power(base, self._nested(self._signed))

    def _atom(self) -> Node:
        token = self._take()
        if token.text == "(":
            inner = self._nested(self.sum)
            self.expect(")")
            return Call("", inner)
        if token.kind in ("symbol", "end"):
            raise UnexpectedToken(token)
        if token.kind != "name":
            # In 0.o5 the letter is a typo, and a product with zero would hide it.
            after = self._remaining[-1]
            if after.kind == "name" and after.text[-1].isdigit() and not token.text.strip("0."):
                raise UnexpectedToken(after)
            return Leaf(token)
        word, is_called = token.text, self._remaining[-1].text == "("
        if word == "frac" or word in _RATIOS:
            return self._ratio("," if word in _RATIOS else ")(")
        if word in self._wrappers and is_called:
            return self._atom()
        if word.lower() not in FUNCTIONS:
            return Leaf(token, is_called)
        if not is_called and word.lower() != "sqrt":
            raise ParseError(f"has two readings without brackets: write {word.lower()}(pi/4).")
        return Call(word.lower(), self._atom() if is_called else self._nested(self._atom))

    def _ratio(self, between: str) -> Node:
        self.expect("(")
        top = self._nested(self.sum)
        for word in between:
            self.expect(word)
        bottom = self._nested(self.sum)
        self.expect(")")
        return Call("", Product((("*", top), ("/", bottom))))
