"""The terms of a formula for Γ(h), and how many digits they lose by cancelling."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
import sympy
from flint import arb

from varlib.algebra import Array, Polynomial, accurate_ball, at_a_point, h, map_entries
from varlib.equality import ComparedByValue

ANY_ROOT = sympy.Symbol("lambda", complex=True)
"""The variable of a sum over all the eigenvalues of one factor. It differs from a letter λ."""

# A rounded formula has this many digits, and more if it would be left with too few.
_DIGITS, _DIGITS_LEFT = 17, 15


class Eigenvalue(NamedTuple):
    """λ = 1/z for a root z of det Φ(z): a real one, the upper one of a pair, or `ANY_ROOT`."""

    factor: Polynomial
    """The factor of det Φ(z) that has this root."""
    multiplicity: int
    real: sympy.Expr
    imag: sympy.Expr = sympy.S.Zero
    modulus: sympy.Expr | None = None
    """Only a pair has a modulus and an angle."""
    angle: sympy.Expr | None = None
    shift: int = 0
    """Its powers are λ^(h − shift), so that no constant divides by a letter that may be 0."""

    @property
    def is_pair(self) -> bool:
        return self.angle is not None

    @property
    def is_sum(self) -> bool:
        return bool(self.real == ANY_ROOT)

    @property
    def base(self) -> sympy.Expr:
        """What is raised to the power h."""
        return self.modulus if self.is_pair else self.real

    @property
    def has_letters(self) -> bool:
        return any(c.free_symbols for c in self.factor)

    @property
    def decay(self) -> float:
        """1 − |λ|, or 1 if that depends on letters."""
        if self.has_letters:
            return 1.0
        return max(float(accurate_ball(1 - self.base**2)) / 2, math.ulp(0))


@dataclass(frozen=True, eq=False)
class Term(ComparedByValue):
    """constants · h^power · λ^h, or for a pair, constants · h^power · |λ|^h · wave(angle · h)."""

    eigenvalue: Eigenvalue
    power: int
    wave: Literal["", "cos", "sin"]
    constants: Array
    """One for each entry of Γ. They are all zero if the root cancels."""

    @property
    def is_zero(self) -> bool:
        return all(constant == 0 for constant in self.constants.flat)

    def sequence(self) -> sympy.Expr:
        """What the constants multiply."""
        root = self.eigenvalue
        steps = h - root.shift
        wave = getattr(sympy, self.wave)(root.angle * steps) if self.wave else 1
        return h**self.power * root.base**steps * wave

    def at(self, lag: int) -> sympy.Expr:
        """`sequence` at one lag, with no cosine or sine left in it."""
        root = self.eigenvalue
        real, imag = sympy.S.One, sympy.S.Zero
        for _ in range(lag - root.shift):
            real, imag = real * root.real - imag * root.imag, real * root.imag + imag * root.real
            real, imag = real.expand(), imag.expand()
        value = imag if self.wave == "sin" else real
        if value.is_Float and abs(value) * 2 ** (value._prec - 10) < abs(real) + abs(imag):
            # Rounding error, as in sin(3ω) for a cube root.
            return sympy.S.Zero
        return lag**self.power * value

    def entries(self) -> Array:
        """This term of each entry of Γ(h)."""
        sequence = self.sequence()
        if not self.eigenvalue.is_sum:
            return self.constants * sequence
        equation = sympy.Poly(self.eigenvalue.factor, ANY_ROOT)
        return map_entries(
            lambda c: c and sympy.RootSum(equation, sympy.Lambda(ANY_ROOT, c * sequence)),
            self.constants,
        )


def terms_of(root: Eigenvalue, power: int, *constants: Array) -> Iterator[Term]:
    """One term for a real eigenvalue. A pair has the cosine's constants, and then the sine's."""
    waves: Sequence[Any] = ("cos", "sin") if root.is_pair else ("",)
    return (Term(root, power, *pair) for pair in zip(waves, constants, strict=True))


def with_enough_digits(
    build: Callable[[int], list[Term]], first_lag: int, sizes: Array
) -> tuple[list[Term], int]:
    """`build(digits)`, with enough digits to outlast cancelling, and the number that it loses."""
    terms = build(_DIGITS)
    lost = _lost_digits(terms, first_lag, sizes)
    if _DIGITS - lost < _DIGITS_LEFT:
        terms = build(_DIGITS_LEFT + lost)
    roots = sorted(dict.fromkeys(term.eigenvalue for term in terms), key=_slowest_first)
    return sorted(terms, key=lambda term: roots.index(term.eigenvalue)), lost


def _slowest_first(root: Eigenvalue) -> tuple[float, bool]:
    return (-1, False) if root.has_letters else (root.decay, bool(accurate_ball(root.real) < 0))


def _lost_digits(terms: list[Term], first_lag: int, sizes: Array) -> int:
    """How much rounding the terms' numbers is magnified, against each entry's largest value.

    Close roots have large constants of opposite signs. And an error in λ is multiplied by h in λ^h,
    which matters where the decay is slow.
    """
    total = np.full(sizes.shape, arb(0))
    for term in terms:
        root = term.eigenvalue
        if not root.has_letters:
            rate = abs(accurate_ball(root.base))
            # h^k |λ|^h is largest at h = k / −log|λ|.
            log_rate = (-2 * arb(root.decay)).log1p() / 2 if root.decay < 0.1 else rate.log()
            peaks = [(k, arb(first_lag).max(-k / log_rate)) for k in (term.power, term.power + 1)]
            weight = sum((lag**k if k else 1) * (log_rate * lag).exp() for k, lag in peaks)
            total += map_entries(_size, term.constants) * weight
    ratios = [(a / b).mid() for a, b in zip(total.flat, sizes.flat, strict=True) if b > 0]
    return int(float(max([arb(1), *ratios]).log()) / math.log(10))


def _size(constant: sympy.Expr) -> arb:
    if constant.is_Float:
        return arb(constant._mpf_[1:3])
    return abs(accurate_ball(at_a_point(constant, sorted(constant.free_symbols, key=str))))


class Solution(NamedTuple):
    """What `exact` and `rounded` both find."""

    terms: list[Term]
    first_lag: int
    values: Array
    determinant: Polynomial
    lost_digits: int
    meetings: tuple[sympy.Expr, ...] = ()
    zero_eigenvalues: tuple[sympy.Expr, ...] = ()


def last_lag_needed(m: int, p: int, q: int) -> int:
    """The most that `first_lag` + deg det Φ can be: Σ Γ(h) z^h det Φ(z) has a lower degree."""
    return (m - 1) * p + max(p, q + 1)


def find_first_lag(gamma: Array, determinant: Sequence[Any], is_zero: Callable[[Any], bool]) -> int:
    """The least lag from which Γ(h) obeys the determinant's recursion."""
    n, coefficients = len(determinant) - 1, np.array(determinant[::-1], object)
    for lag in range(len(gamma) - n - 1, 0, -1):
        stretch = gamma[lag - 1 : lag + n].reshape(n + 1, -1)
        if not all(is_zero(coefficients @ entry) for entry in stretch.T):
            return lag
    return 0
