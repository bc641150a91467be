"""Numbers, polynomials and matrices as LaTeX or plain text, with ≈ wherever one was rounded."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any, Literal

import numpy as np
import sympy

from varlib.algebra import Array, round_to_rational, to_decimal, to_sympy
from varlib.formatting import Notation, format_number
from varlib.grammar import exact_decimal

Mode = Literal["shortest", "decimals", "fractions", "rounded"]

_EXACT_DIGITS = 10
_READABLE_FRACTION = 10**14
_SHORT_FRACTION = 10**4
_READABLE_FORMULA = 14
# A float this small beside its row and column is rounding error, and is shown as about zero.
_NOISE = 1e-15
_SYMBOLS = {
    "Gamma": "Γ", "Phi": "Φ", "Pi": "Π", "Sigma": "Σ", "Theta": "Θ", "alpha": "α", "beta": "β",
    "delta": "δ", "varepsilon": "ε", "approx": "≈", "cdots": "…", "det": "det ", "pm": "±",
    "gamma": "γ", "phi": "φ", "theta": "θ", "sigma": "σ", "lambda": "λ", "omega": "ω", "mu": "μ",
    "rho": "ρ", "cos": "cos", "sin": "sin", "arccos": "arccos", "sum": "Σ", "cdot": "·",
    "tilde": "\u0303", "quad": " ", ",": " ",
}  # fmt: skip


class Typesetter:
    """Writes numbers in one mode, and remembers whether it had to round any."""

    notation: Notation = "latex"

    def __init__(self, mode: Mode = "shortest", digits: int = 4) -> None:
        self.mode, self.digits, self.has_rounded = mode, digits, False

    def equation(self, left: str, right: str) -> str:
        """`left = right`, or ≈ if anything was rounded since the last equation."""
        sign, self.has_rounded = r"\approx" if self.has_rounded else "=", False
        return f"{left} {sign} {right}".strip()

    def number(self, value: Any) -> str:
        if isinstance(value, float | np.floating):
            return self._float(float(value))
        value = to_sympy(value)
        if value.free_symbols:
            return self.in_letters(value)
        if value.is_Rational:
            exact = self._exact(value)
        else:
            exact = self.formula(value) if is_readable(value) else None
        if exact is None:
            self.has_rounded = True
        return exact or self.rounded_not_one(round_to_rational(value))

    def _exact(self, value: sympy.Rational) -> str | None:
        decimal = exact_decimal(value, self.digits if self.mode == "rounded" else _EXACT_DIGITS)
        size = max(abs(value.p), value.q)
        limit = {"fractions": _READABLE_FRACTION, "shortest": _SHORT_FRACTION}.get(self.mode, 0)
        if value.q > 1 and size < limit and (self.mode == "fractions" or decimal is None):
            return ("-" if value < 0 else "") + self._fraction(abs(value.p), value.q)
        return None if decimal is None else self._decimal(decimal)

    def _float(self, value: float) -> str:
        if not math.isfinite(value):
            return r"\text{overflow}"
        self.has_rounded |= float(format_number(value, self.digits)) != value
        return format_number(value, self.digits, notation=self.notation)

    def rounded_not_one(self, value: Any) -> str:
        """A rounded number, but never ±1, which would show a unit root where there is none."""
        short, gap = to_decimal(value, self.digits), abs(value) - 1
        if abs(short) != 1 or not gap:
            return self._decimal(short)
        sign = "-" if value < 0 else ""
        if abs(gap) * 10**7 > 1:
            return self._decimal(to_decimal(value, 10))
        return f"{sign}(1 {'+' if gap > 0 else '-'} {self._decimal(to_decimal(abs(gap), 2))})"

    def terms(self, pairs: Iterable[tuple[Any, str]]) -> str:
        """A sum of coefficient × symbol, without zero terms, unit coefficients or "+ −"."""
        text = ""
        for coefficient, symbol in pairs:
            if coefficient == 0:
                continue
            size = self.number(coefficient)
            if isinstance(coefficient, sympy.Add) and symbol:
                is_negative = all(term.could_extract_minus_sign() for term in coefficient.args)
                size = f"-({self.number(-coefficient)})" if is_negative else f"({size})"
            sign, size = ("-", size[1:].lstrip()) if size[0] == "-" else ("+", size)
            size = "" if size == "1" and symbol else size
            is_close = self.notation == "latex" and size[-1:].isdigit()
            space = r"\," if symbol and size and not is_close else ""
            text += f" {sign} {size}{space}{symbol}"
        return text.removeprefix(" + ").replace(" - ", "-", text.startswith(" - ")) or "0"

    def polynomial(self, coefficients: Iterable[Any]) -> str:
        return self.uniform_terms([(c, power("z", k)) for k, c in enumerate(coefficients)])

    def uniform_terms(self, pairs: Sequence[tuple[Any, str]]) -> str:
        """`terms`, all rounded if one is."""
        return self._uniformly(lambda writer: writer.terms(pairs))

    def _uniformly(self, write: Callable[["Typesetter"], str]) -> str:
        """Write exactly, or with every number rounded if any one has to be."""
        trial = type(self)(self.mode, self.digits)
        text = write(trial)
        if not trial.has_rounded:
            return text
        self.has_rounded = True
        return write(type(self)("rounded", self.digits))

    def product(self, factors: Iterable[tuple[Sequence[Any], int]]) -> str:
        pieces = []
        for factor, count in factors:
            piece = power(f"({self.polynomial(factor)})", count)
            # Braces keep a short factor on one line.
            pieces.append(f"{{{piece}}}" if len(piece) < 50 else piece)
        return r"\allowbreak".join(pieces) or "1"

    def in_letters(self, polynomial: sympy.Expr) -> str:
        """A polynomial in letters: low degrees first, and a plus sign in front if there is one."""
        pairs = [term.as_coeff_Mul() for term in sympy.Add.make_args(polynomial)]
        pairs.sort(key=lambda pair: (sympy.count_ops(pair[1]), pair[1] != 1, str(pair[1])))
        first = next((pair for pair in pairs if pair[0] > 0), pairs[0])
        pairs.insert(0, pairs.pop(pairs.index(first)))
        return self.terms((c, "" if rest == 1 else self.formula(rest)) for c, rest in pairs)

    def expression(self, value: sympy.Expr) -> str:
        """Sums, products, quotients and square roots of polynomials in letters, and of numbers."""
        if not value.free_symbols:
            return self.number(value)
        if value.is_Add and all(map(_is_monomial, value.args)):
            return self.in_letters(value)
        if value.is_Add:
            pieces = map(self.expression, sorted(value.args, key=_reading_order))
            return " + ".join(pieces).replace(" + -", " - ")
        number, rest = value.as_coeff_Mul()
        factors = [x.as_base_exp() for x in sorted(sympy.Mul.make_args(rest), key=_reading_order)]
        above, below = ([(x, s * k) for x, k in factors if s * k > 0] for s in (1, -1))
        sign, size = "-" * bool(number < 0), abs(number)
        if below and size.is_Rational and size.q > 1 and max(size.p, size.q) < _SHORT_FRACTION:
            below, size = [(sympy.Integer(size.q), 1), *below], sympy.Integer(size.p)
        above = [(size, 1), *above] if size != 1 else above
        if not below:
            return sign + self._factors(above, is_alone=False)
        return sign + self.quotient(above, below)

    def _factors(self, powers: Sequence[tuple[Any, Any]], is_alone: bool) -> str:
        """A product. If `is_alone`, one sum needs no brackets."""
        pieces = []
        for base, exponent in powers:
            text = self.formula(base) if base.is_Symbol else self.expression(base)
            is_bare = not base.is_Add or (is_alone and len(powers) == 1 and exponent == 1)
            whole = power(text if is_bare else f"({text})", int(exponent))
            pieces.append(whole + self._square_root(text) * (exponent != int(exponent)))
        return r"\,".join(pieces).replace(r")\,(", ")(") or "1"

    def quotient(self, above: Sequence[tuple[Any, Any]], below: Sequence[tuple[Any, Any]]) -> str:
        """One product of (base, exponent) pairs over another."""
        return rf"\frac{{{self._factors(above, True)}}}{{{self._factors(below, True)}}}"

    def _square_root(self, text: str) -> str:
        return rf"\sqrt{{{text}}}"

    def matrix(self, array: Array) -> str:
        rows = array[:, None] if array.ndim == 1 else array
        if rows.dtype == float and rows.shape[0] == rows.shape[1]:
            scale = np.sqrt(np.abs(rows.diagonal()))
            is_noise = (rows != 0) & (np.abs(rows) < _NOISE * np.outer(scale, scale))
            rows = np.where(is_noise & np.isfinite(scale).all(), 0.0, rows)
            self.has_rounded |= bool(is_noise.any())
        return self._uniformly(lambda w: w.grid([list(map(w.number, row)) for row in rows]))

    def complex(self, value: complex, both_signs: bool = False) -> str:
        if not value.imag:
            return self.number(value.real)
        sign = r"\pm" if both_signs else "+" if value.imag > 0 else "-"
        real = self.number(value.real) if value.real else ""
        imaginary = "" if abs(value.imag) == 1 else self.number(abs(value.imag))
        return f"{real} {sign} {imaginary}i".removeprefix(" + ").strip()

    def _decimal(self, value: Decimal) -> str:
        return format_number(value, None, notation=self.notation)

    def _fraction(self, top: int, bottom: int) -> str:
        return rf"\frac{{{top}}}{{{bottom}}}"

    def formula(self, value: sympy.Expr) -> str:
        return sympy.latex(value)

    def grid(self, rows: Sequence[Sequence[str]]) -> str:
        return pmatrix(rows)


class PlainTypesetter(Typesetter):
    """Writes numbers and matrices as plain text. `plain_symbols` does the rest of a formula."""

    notation = "ascii"

    def _fraction(self, top: int, bottom: int) -> str:
        return f"{top}/{bottom}"

    def formula(self, value: sympy.Expr) -> str:
        return str(value).replace("**", "^")

    def quotient(self, above: Sequence[tuple[Any, Any]], below: Sequence[tuple[Any, Any]]) -> str:
        bottom = self._factors(below, is_alone=False)
        return f"{self._factors(above, False)}/{bottom if len(below) == 1 else f'({bottom})'}"

    def _square_root(self, text: str) -> str:
        return f"sqrt({text})"

    def grid(self, rows: Sequence[Sequence[str]]) -> str:
        return pmatrix(rows) if len(rows) == 1 else f"[{'; '.join(map(', '.join, rows))}]"


def _is_monomial(term: sympy.Expr) -> bool:
    powers = (factor.as_base_exp() for factor in sympy.Mul.make_args(term) if factor.free_symbols)
    return all(base.is_Symbol and exponent > 0 for base, exponent in powers)


def _reading_order(part: sympy.Expr) -> tuple[bool, bool, int, str]:
    """Numbers, letters, sums and then square roots, each with the shortest first."""
    has_root = any(x.exp.q == 2 for x in part.atoms(sympy.Pow) if x.free_symbols)
    return has_root, part.as_base_exp()[0].is_Add, len(part.atoms(sympy.Symbol)), str(part)


def plain_symbols(formula: str) -> str:
    """A formula from a `PlainTypesetter`, with its symbols in Unicode."""
    text = re.sub(r"\\(,|[A-Za-z]+)", lambda match: _SYMBOLS.get(match[1], match[0]), formula)
    # A combining tilde follows its letter, and a matrix stands apart from its vector.
    for pattern, tidy in (("(\u0303)(.)", r"\2\1"), (r"\](?=\w)", "] "), (r"\{(\d+)\}", r"\1")):
        text = re.sub(pattern, tidy, text)
    return " ".join(text.split())


def approximately(value: Any, digits: int = 4) -> str:
    """One number in decimals, for prose and tables."""
    return Typesetter("decimals", digits).number(value)


def fixed(value: float, places: int) -> str:
    """One number in $…$, to a fixed number of decimal places, for a column of a table."""
    return f"${format_number(value, places=places, notation='latex')}$"


def inline(value: Any) -> str:
    """One number in $…$, with ≈ in front if it is rounded."""
    writer = Typesetter()
    return f"${writer.equation('', writer.number(value)).removeprefix('= ')}$"


def is_readable(value: sympy.Expr) -> bool:
    fractions = value.atoms(sympy.Rational)
    is_short = all(max(abs(x.p), x.q) < _READABLE_FRACTION for x in fractions)
    return is_short and not value.has(sympy.Float) and sympy.count_ops(value) < _READABLE_FORMULA


def power(base: str, exponent: int) -> str:
    return "" if exponent == 0 else base if exponent == 1 else f"{base}^{{{exponent}}}"


def pmatrix(rows: Sequence[Sequence[str]], kind: str = "pmatrix") -> str:
    """A matrix of typeset cells. A 1 by 1 matrix is just its cell, bracketed if it has a sign."""
    if len(rows) == len(rows[0]) == 1:
        cell = rows[0][0]
        return f"({cell})" if cell[0] == "-" or " + " in cell or " - " in cell else cell
    gap = r" \\[4pt] " if any(r"\frac" in cell for row in rows for cell in row) else r" \\ "
    return rf"\begin{{{kind}}} {gap.join(' & '.join(row) for row in rows)} \end{{{kind}}}"
