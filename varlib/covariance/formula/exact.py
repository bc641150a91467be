"""The constants in exact arithmetic: in rationals, irrational constants or letters.

No root is needed to find them. Let g be a factor of det Φ with its coefficients reversed, so that
its roots are eigenvalues, and let n be its degree. Its share of Γ(h) is

    Σ_j h^j Σ_{g(λ)=0} (a_j0 + a_j1 λ + … + a_{j,n−1} λ^(n−1)) λ^h / g'(λ)

and Σ_λ λ^h / g'(λ) is the sequence 0, …, 0, 1, … that the factor's own recursion continues. So the
a_jr solve a linear system in the entries' own field, and a root that cancels gets an exact zero.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import sympy
from flint import fmpq

from varlib import limits
from varlib.algebra import Array, Field, accurate_ball, map_entries, symbolic_limit_error
from varlib.covariance.formula.rounded import rounded_terms
from varlib.covariance.formula.terms import (
    ANY_ROOT,
    Eigenvalue,
    Solution,
    Term,
    find_first_lag,
    last_lag_needed,
    terms_of,
    with_enough_digits,
)
from varlib.errors import NotStationaryError
from varlib.letters import Family
from varlib.methods import METHOD_REGISTRY
from varlib.model import VARMA, Coefficients, run_recursion
from varlib.roots import require_stationary, stationarity

_SHORT = 10


class _Factor(NamedTuple):
    coefficients: tuple[Any, ...]
    """Elements of the field, from z⁰ up. The first is 1."""
    multiplicity: int

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1


def solve_exactly(model: Coefficients, seconds: float) -> Solution:
    """The formula for SymPy entries. Raises LimitError past about `seconds` of symbolic work."""
    field = Field((x for part in model[:3] for x in part.flat), seconds)
    factors = _factors(field, model.ar)
    determinant = _product(factors)
    gamma = _gamma(field, model, last_lag_needed(model.m, model.p, model.q))
    first, n = find_first_lag(gamma, determinant, field.is_zero), len(determinant) - 1
    shifts = [first * any(map(field.has_letters, f.coefficients)) for f in factors]
    shares = _shares(field, factors, shifts, first, gamma[first : first + n])

    known: list[Term] = []
    to_round = []
    for factor, shift, share in zip(factors, shifts, shares, strict=True):
        if factor.degree <= 2 or any(map(field.has_letters, factor.coefficients)):
            known += _exact_terms(field, factor, shift, share)
        else:
            coefficients = tuple(map(field.expanded, factor.coefficients))
            to_round.append((coefficients, np.apply_along_axis(field.by_monomial, 1, share)))

    def build(digits: int) -> list[Term]:
        return known + [term for pair in to_round for term in rounded_terms(*pair, digits)]

    sizes = map_entries(field.size, gamma[first : first + n + 1]).max(axis=0)
    terms, lost = with_enough_digits(build, first, sizes)
    # In letters, later values are long, and nothing needs them.
    shown = gamma[: max(first + (0 if field.letters else n + 1), 2)]
    values = map_entries(field.expression, shown)
    expanded = tuple(map(field.expanded, determinant))
    return Solution(terms, first, values, expanded, lost, *_failures(field, factors, shares))


def moments_in_letters(family: Family) -> tuple[Array, Array]:
    """The mean, and Γ(0) and Γ(1). They take less work than the formula does."""
    require_stationary_somewhere(family)
    model = family.expressions
    limits.check_formula_size(model.m, model.p, model.q)
    field = Field((x for part in model[:3] for x in part.flat), limits.MAX_FORMULA_SECONDS)
    return exact_mean(model), map_entries(field.expression, _gamma(field, model, 1))


def exact_mean(model: Coefficients) -> Array:
    """Φ(1)⁻¹δ for SymPy entries."""
    if all(entry == 0 for entry in model.intercept):
        return model.intercept
    field = Field([*model.ar.flat, *model.intercept], limits.MAX_FORMULA_SECONDS)
    ar, intercept = (map_entries(field.element, part) for part in (model.ar, model.intercept))
    mean = field.solve(model.identity - ar.sum(axis=0), intercept)
    return map_entries(field.expression, mean)


def require_stationary_somewhere(family: Family) -> None:
    """Raise NotStationaryError if a root is on or inside the circle whatever the letters are."""
    ar = family.expressions.ar
    if not any(entry.free_symbols for entry in ar.flat):
        require_stationary(VARMA(ar, sigma=np.eye(family.m)))
        return
    for factor, _ in family.symbolic.factors:
        if not any(c.free_symbols for c in factor):
            require_stationary(VARMA([-c for c in factor[1:]]))
        elif not factor[-1].free_symbols and abs(factor[-1]) >= 1:
            raise _never_stationary()


def _never_stationary() -> NotStationaryError:
    return NotStationaryError(
        "The model is stationary for no values of the letters, so it has no autocovariances. "
        "Change Φ, or difference the series."
    )


def _gamma(field: Field, model: Coefficients, lags: int) -> Array:
    ar, ma, sigma = (map_entries(field.element, part) for part in model[:3])
    entries = Coefficients(ar, ma, sigma, model.intercept)
    try:
        return METHOD_REGISTRY["yule_walker"].compute(entries, lags, field.solve).gamma
    except np.linalg.LinAlgError:
        raise _never_stationary() from None


def _factors(field: Field, ar: Array) -> list[_Factor]:
    """The factors of det Φ(z)."""
    if all(entry.is_Rational for entry in ar.flat):
        found = stationarity.result(VARMA(ar, sigma=np.eye(ar.shape[1]))).value.factors
        return [_Factor(tuple(map(field.element, f.coefficients)), f.multiplicity) for f in found]
    ring, factors = field.ring, []
    for polynomial, count in ring.factors(ring.determinant(ar)):
        parts = ring.in_powers_of(polynomial)
        coefficients = [field.quotient(part, parts[0]) for part in parts]
        while field.is_zero(coefficients[-1]):
            coefficients.pop()
        factors += [_Factor(tuple(coefficients), count)] * (len(coefficients) > 1)
    return _without_shared_roots(field, factors) if field.has_irrationals else factors


def _without_shared_roots(field: Field, factors: list[_Factor]) -> list[_Factor]:
    """Split the quadratics that have a double root or another factor's, and merge equal factors.

    Factoring takes sqrt(2) for a variable, so it misses that 1 − sqrt(2) z + z²/2 is a square.
    """
    quadratics = [f.coefficients for f in factors if f.degree == 2]
    guesses = [-f.coefficients[1] / f.degree for f in factors if f.degree <= 2]
    for f, g in combinations(quadratics, 2):
        guesses += [] if field.is_zero(f[1] - g[1]) else [(g[2] - f[2]) / (f[1] - g[1])]
    merged: list[_Factor] = []
    for f, count in factors:
        roots = (x for x in guesses if len(f) == 3 and field.is_zero((x + f[1]) * x + f[2]))
        root = next(roots, None)
        for piece in [f] if root is None else [(f[0], -root), (f[0], f[1] + root)]:
            alike = (x for x in merged if x.degree == len(piece) - 1)
            same = [x for x in alike if all(map(field.is_zero, np.subtract(x[0], piece)))]
            merged = [x for x in merged if x not in same]
            merged.append(_Factor(piece, count + sum(x.multiplicity for x in same)))
    return merged


def _product(factors: Sequence[_Factor]) -> list[Any]:
    product = np.array([fmpq(1)], object)
    for coefficients, count in factors:
        for _ in range(count):
            product = np.convolve(product, np.array(coefficients, object))
    return list(product)


def _shares(
    field: Field, factors: Sequence[_Factor], shifts: Sequence[int], first: int, values: Array
) -> list[Array]:
    """For each factor, its a_jr as an array [j, r, row, column]; see the module's docstring."""
    lags, columns = np.arange(first, first + len(values)), []
    for factor, shift in zip(factors, shifts, strict=True):
        start = np.eye(factor.degree, dtype=object)[-1].reshape(-1, 1, 1)
        step = -np.array(factor.coefficients[1:], object).reshape(-1, 1, 1)
        sums = run_recursion(step, start, lags[-1] + factor.degree).ravel()
        for j, r in np.ndindex(factor.multiplicity, factor.degree):
            columns.append(lags.astype(object) ** j * sums[lags - shift + r])
    try:
        solution = field.solve(np.array(columns).T, values) if factors else values
    except np.linalg.LinAlgError:
        # Irrational constants have hidden a repeated root in a long factor.
        raise symbolic_limit_error() from None
    ends = np.cumsum([factor.multiplicity * factor.degree for factor in factors])
    return [
        part.reshape(factor.multiplicity, factor.degree, *values.shape[1:])
        for factor, part in zip(factors, np.split(solution, ends), strict=False)
    ]


def _exact_terms(field: Field, factor: _Factor, shift: int, share: Array) -> Iterator[Term]:
    coefficients = tuple(map(field.expanded, factor.coefficients))
    eigenvalue = partial(Eigenvalue, coefficients, factor.multiplicity, shift=shift)
    if factor.degree == 2:
        yield from _quadratic_terms(field, factor, eigenvalue, share)
        return
    slope = sympy.Poly(coefficients, ANY_ROOT).diff().as_expr()
    root = eigenvalue(-coefficients[1] if factor.degree == 1 else ANY_ROOT)
    for j, parts in enumerate(map_entries(field.expression, share)):
        top = sum(part * ANY_ROOT**r for r, part in enumerate(parts))
        yield from terms_of(root, j, top / slope)


def _quadratic_terms(
    field: Field, factor: _Factor, eigenvalue: Any, share: Array
) -> Iterator[Term]:
    """With λ = u ± v, the constants are a_1/2 ± (a_0 + a_1 u)/(2v)."""
    centre, outside, inside = _quadratic_formula(field, factor)
    radicand, u = _tidied(field.expanded(inside)), field.expanded(centre)
    is_pair = not radicand.free_symbols and accurate_ball(radicand) < 0
    radical = sympy.sqrt(-radicand if is_pair else radicand)
    v = field.expanded(outside) * radical / 2

    def over_2v(value: Any) -> sympy.Expr:
        if not radicand.is_Rational:
            return field.expression(value / outside) / radical
        return field.expression(value / (outside * (-inside if is_pair else inside))) * radical

    if is_pair:
        modulus = sympy.sqrt(field.expanded(factor.coefficients[2]))
        root = eigenvalue(u, v, modulus, _angle(u, v))
        for j, (a_0, a_1) in enumerate(share):
            sines = map_entries(over_2v, 2 * (a_0 + a_1 * centre))
            yield from terms_of(root, j, map_entries(field.expression, a_1), sines)
        return
    evens = map_entries(field.expression, share[:, 1] * fmpq(1, 2))
    odds = map_entries(over_2v, share[:, 0] + share[:, 1] * centre)
    for sign in (1, -1):
        root = eigenvalue(u + sign * v)
        for j, constants in enumerate(evens + sign * odds):
            yield from terms_of(root, j, map_entries(_unless_zero, constants))


def _quadratic_formula(field: Field, factor: _Factor) -> tuple[Any, Any, Any]:
    """u, w and D such that the eigenvalues are u ± w √D / 2."""
    _, b, c = factor.coefficients
    discriminant = field.simplified(b * b - 4 * c)
    outside = field.square_part(discriminant)
    return -b / 2, outside, discriminant / (outside * outside)


def _angle(real: sympy.Expr, imag: sympy.Expr) -> sympy.Expr:
    """Not by acos: SymPy takes that of a number near 1 for zero, and drops the sine."""
    if real.free_symbols or imag.free_symbols or real == 0:
        return sympy.atan2(imag, real)
    return sympy.atan(_tidied(imag / real)) + (sympy.pi if accurate_ball(real) < 0 else 0)


def _tidied(number: sympy.Expr) -> sympy.Expr:
    """A rotation gives 1 − cos² and sin/cos, which have shorter names."""
    is_worth_it = number.has(sympy.cos) and sympy.count_ops(number) < _SHORT
    return sympy.trigsimp(number) if is_worth_it else number


def _unless_zero(number: sympy.Expr) -> sympy.Expr:
    """Zero for a sum of nested square roots that cancels, which SymPy does not notice."""
    is_zero = not number.free_symbols and accurate_ball(number).contains(0)
    return sympy.S.Zero if is_zero else number


def _failures(
    field: Field, factors: Sequence[_Factor], shares: Sequence[Array]
) -> tuple[tuple[sympy.Expr, ...], ...]:
    """Polynomials at whose zeros a constant divides by 0: as roots meet, and as one is infinite."""
    poles, meetings, tops = set(), set(), set()
    for factor, share in zip(factors, shares, strict=True):
        poles |= field.letter_factors(share.flat, of_denominators=True)
        tops |= field.letter_factors(factor.coefficients[-1:])
        if factor.degree == 2:
            _, outside, inside = _quadratic_formula(field, factor)
            odds = (share[:, 0] - share[:, 1] * (factor.coefficients[1] / 2)).ravel()
            meetings |= field.letter_factors(odds / outside, True) & field.letter_factors([outside])
            meetings |= field.letter_factors([inside] * (not all(map(field.is_zero, odds))))
    for f, g in combinations(factors, 2) if poles else ():
        meetings |= poles & field.letter_factors([field.resultant(f[0][::-1], g[0][::-1])])
    for factor in factors if poles else ():
        if factor.multiplicity > 1 and factor.degree > 1:
            reverse = factor.coefficients[::-1]
            slope = [k * c for k, c in enumerate(reverse)][1:]
            meetings |= poles & field.letter_factors([field.resultant(reverse, slope)])
    return tuple(tuple(sorted(found, key=str)) for found in (meetings, (poles & tops) - meetings))
