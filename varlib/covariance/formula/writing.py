"""A formula's terms, typeset. Short numbers go in the terms, and long ones get names."""

import copy
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import sympy

from varlib.algebra import Array, map_entries, round_to_rational, to_sympy
from varlib.covariance.formula.terms import ANY_ROOT, Eigenvalue, Term
from varlib.grammar import canonical_name
from varlib.typesetting import Typesetter, power

# The digits that are shown of a formula that loses none by cancelling.
_DIGITS = 5
# A line cannot break between \left and \right.
_LONGEST_UNBROKEN = 200
# Each thing's symbol, and those that stand in if a letter of the model has taken it.
_CHOICES = {
    "lag": "hknls",
    "constant": "ckdbg",
    "matrix": "CKDBG",
    "eigenvalue": "λνξηζ",
    "modulus": "rsuvw",
    "angle": "ωαβτχ",
    "mean": "μmMUW",
}
_LATEX = {
    "λ": "lambda", "ν": "nu", "ξ": "xi", "η": "eta", "ζ": "zeta", "ω": "omega", "α": "alpha",
    "β": "beta", "τ": "tau", "χ": "chi", "μ": "mu",
}  # fmt: skip


class FormulaWriter:
    """Writes terms with a `Typesetter`, which it gives enough digits to outlast cancelling.

    `terms` are all the formula's, so that an eigenvalue has the same number in every entry.
    """

    def __init__(
        self,
        writer: Typesetter,
        terms: Sequence[Term],
        lost_digits: int,
        letters: Iterable[sympy.Symbol] = (),
    ) -> None:
        self.writer, self.terms, writer.digits = writer, terms, _DIGITS + lost_digits
        self.eigenvalues = list(dict.fromkeys(term.eigenvalue for term in terms))
        taken = {canonical_name(letter.name)[0] for letter in letters}
        free = {key: next(x for x in some if x not in taken) for key, some in _CHOICES.items()}
        self.symbols = {key: self._symbol(x) for key, x in free.items()}
        self.lag = self.symbols["lag"]
        self._any_root = sympy.Symbol(self.symbols["eigenvalue"].lstrip("\\"))

    def in_decimals(self) -> "FormulaWriter":
        other = copy.copy(self)
        other.writer = type(self.writer)("decimals", self.writer.digits)
        return other

    def suited_to(self, pairs: Iterable[tuple[Term, sympy.Expr | Array]]) -> "FormulaWriter":
        """This writer if it can give these terms exactly, and otherwise one all in decimals."""
        for term, constant in pairs:
            self.value(constant)
            self.value(term.eigenvalue.base)
        has_rounded, self.writer.has_rounded = self.writer.has_rounded, False
        return self.in_decimals() if has_rounded else self

    def _symbol(self, letter: str) -> str:
        return f"\\{_LATEX[letter]}" if letter in _LATEX and self._is_latex else letter

    @property
    def _is_latex(self) -> bool:
        return self.writer.notation == "latex"

    def value(self, value: sympy.Expr | Array) -> str:
        """A constant or a matrix of them, with or without letters."""
        trial = type(self.writer)(self.writer.mode, self.writer.digits)
        text = self._written(trial, value)
        if trial.has_rounded and trial.mode == "shortest":
            longer = type(trial)("fractions", trial.digits)
            exact = self._written(longer, value)
            if not longer.has_rounded:
                return exact
        self.writer.has_rounded |= trial.has_rounded
        return text

    def _written(self, writer: Typesetter, value: sympy.Expr | Array) -> str:
        if writer.mode == "decimals":
            value = (
                _evaluated(value)
                if isinstance(value, sympy.Expr)
                else map_entries(_evaluated, value)
            )
        if isinstance(value, sympy.Expr):
            return writer.expression(value.xreplace({ANY_ROOT: self._any_root}))
        if not any(entry.free_symbols for entry in value.flat):
            return writer.matrix(value)
        rows = value.reshape(len(value), -1)
        return writer.grid([[self._written(writer, entry) for entry in row] for row in rows])

    def name(self, kind: str, root: Eigenvalue) -> str:
        """Such as λ_2, for the `kind` eigenvalue, modulus or angle."""
        is_only = len(self.eigenvalues) == 1 or root.is_sum
        return self.symbols[kind] + ("" if is_only else f"_{{{self.eigenvalues.index(root) + 1}}}")

    def is_named(self, root: Eigenvalue) -> bool:
        """Whether its terms use its name. One with letters does, unless it is a polynomial."""
        return root.has_letters and (len(root.factor) > 2 or root.is_sum)

    def definitions(self, roots: Iterable[Eigenvalue]) -> Iterator[str]:
        """Equations for the names that these eigenvalues' terms use."""
        writer = self.writer
        for root in roots:
            if not self.is_named(root):
                if root.is_pair and self._names_angle(root):
                    cosine = self._bracketed(self.value(root.real / root.modulus))
                    exact = writer.equation(self.name("angle", root), rf"\arccos{cosine}")
                    rounded = writer.rounded_not_one(round_to_rational(root.angle))
                    yield rf"{exact} \approx {rounded}"
            elif root.is_pair:
                yield writer.equation(self.name("modulus", root), self.value(root.modulus))
                angle, modulus = self.name("angle", root), self.name("modulus", root)
                for wave, part in ((r"\cos", root.real), (r"\sin", root.imag)):
                    yield writer.equation(rf"{modulus}\,{wave} {angle}", self.value(part))
            elif not root.is_sum:
                yield writer.equation(self.name("eigenvalue", root), self.eigenvalue(root))

    def eigenvalue(self, root: Eigenvalue) -> str:
        """Its value, with ± for a pair."""
        if root.is_pair:
            real, imag = self.value(root.real) * (root.real != 0), self._factor(root.imag)
            return rf"{real} \pm {'' if imag == '1' else imag}\,i".strip()
        if self.is_named(root) and root.real.is_Add:
            return self.writer.quotient([(2 * root.real, 1)], [(sympy.Integer(2), 1)])
        return self.value(root.real)

    def _steps(self, root: Eigenvalue) -> str:
        return f"{self.lag}-{root.shift}" if root.shift else self.lag

    def _geometric(self, root: Eigenvalue) -> str:
        return self._base(root) + (f"^{{{self._steps(root)}}}" if root.shift else f"^{self.lag}")

    def _wave(self, term: Term) -> str:
        if not term.wave:
            return ""
        return f"\\{term.wave}{self._bracketed(self._phase(term.eigenvalue))}"

    def _base(self, root: Eigenvalue) -> str:
        if self.is_named(root):
            return self.name("modulus" if root.is_pair else "eigenvalue", root)
        base = self.value(root.base)
        is_bare = root.base.is_Symbol or base.replace(".", "").isdigit()
        return base if is_bare else self._bracketed(base)

    def at_lag(self, pairs: Iterable[tuple[Term, str]], lag: int) -> str:
        """The sum of these terms at one lag, each with the name of its constant."""
        products = []
        for term, name in pairs:
            root = term.eigenvalue
            if self.is_named(root) and not root.is_pair:
                times = lag**term.power
                pieces = [
                    str(times) * (times != 1),
                    name,
                    power(self._base(root), lag - root.shift),
                ]
                products += [("+", self._summed(root, self._times(pieces)))] * bool(times)
            elif (value := term.at(lag)) != 0:
                sign, size = _signed(self._factor(value))
                products.append((sign, self._times([size, name])))
        return _joined(products)

    def _phase(self, root: Eigenvalue) -> str:
        steps = f"({self._steps(root)})" if root.shift else self.lag
        if self._names_angle(root):
            return self._times([self.name("angle", root), steps])
        angle = self.writer.number(root.angle) if _is_simple(root.angle) else self.value(root.angle)
        return self._times([angle * (root.angle != 1), steps])

    def _names_angle(self, root: Eigenvalue) -> bool:
        return root.has_letters or not (_is_simple(root.angle) or self.writer.mode == "decimals")

    def total(self, pairs: Iterable[tuple[Term, sympy.Expr | Array | str]]) -> str:
        """The sum of these terms, each with its constant, its matrix, or a name for one."""
        products = []
        for root, group in groupby(pairs, lambda pair: pair[0].eigenvalue):
            signed = [(term, *_signed(self._factor(constant))) for term, constant in group]
            sign, text = self._of_one_root(root, signed)
            products.append((sign, self._summed(root, text)))
        return _joined(products)

    def _of_one_root(
        self, root: Eigenvalue, signed: list[tuple[Term, str, str]]
    ) -> tuple[str, str]:
        """As in books: (a + b h) λ^h for a repeated root, and r^h (a cos + b sin) for a pair."""
        geometric = self._geometric(root)
        if len(signed) == 1:
            ((term, sign, size),) = signed
            return sign, self._times(
                [size, power(self.lag, term.power), geometric, self._wave(term)]
            )
        inside = _joined(
            (sign, self._times([size, power(self.lag, term.power), self._wave(term)]))
            for term, sign, size in signed
        )
        # Unlike \left and \right, these let a line break between them.
        size = r"\Big" * (r"\frac" in inside or r"\begin" in inside)
        pieces = [f"{size}({inside}{size})", geometric]
        return "+", self._times(pieces[::-1] if root.is_pair else pieces)

    def _summed(self, root: Eigenvalue, text: str) -> str:
        """Put the sum over a long factor's eigenvalues in front, if there is one."""
        if not root.is_sum:
            return text
        name = self.symbols["eigenvalue"]
        pairs = [(c, power(name, len(root.factor) - 1 - k)) for k, c in enumerate(root.factor)]
        return rf"\sum_{{{self.writer.terms(pairs)} = 0}} {text}"

    def _factor(self, value: sympy.Expr | Array | str) -> str:
        """A value that something multiplies, in brackets if it is written as a sum."""
        if isinstance(value, str):
            return value
        if not isinstance(value, sympy.Expr):
            return self.value(value)
        text = self.value(value)
        return self._bracketed(text) if value.is_Add and (" + " in text or " - " in text) else text

    def _bracketed(self, text: str) -> str:
        is_tall = r"\frac" in text and len(text) < _LONGEST_UNBROKEN
        return rf"\left({text}\right)" if is_tall else f"({text})"

    def _times(self, pieces: Iterable[str]) -> str:
        text = ""
        for piece in filter(None, pieces):
            needs_dot = piece[0].isdigit() or (not self._is_latex and "/" in text)
            text += ("" if not text else r" \cdot " if needs_dot else r"\,") + piece
        return text or "1"


def _evaluated(number: sympy.Expr) -> sympy.Expr:
    """A formula such as sqrt(2) as a long fraction, which a `Typesetter` then rounds."""
    return (
        number if number.free_symbols or number.is_Number else to_sympy(round_to_rational(number))
    )


def _is_simple(angle: sympy.Expr) -> bool:
    return bool(angle.is_Number or (angle / sympy.pi).is_Rational)


def _signed(text: str) -> tuple[str, str]:
    """A coefficient's sign, and its size, which is left out if it is 1."""
    sign, size = ("-", text[1:].lstrip()) if text[0] == "-" else ("+", text)
    return sign, size * (size != "1")


def _joined(products: Iterable[tuple[str, str]]) -> str:
    text = "".join(f" {sign} {product}" for sign, product in products)
    return text.removeprefix(" + ").replace(" - ", "-", text.startswith(" - ")) or "0"
