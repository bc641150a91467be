"""From A₀x_t = c + Σ A_k x_{t−k} + Σ B_k u_{t−k} to the reduced form, exactly.

With C = A₀⁻¹B₀ and ε_t = Cu_t:  Φ_k = A₀⁻¹A_k,  Θ_k C = A₀⁻¹B_k,  Σ = C Var(u) C',  δ = A₀⁻¹c.
"""

from collections.abc import Callable
from functools import reduce

import numpy as np
import sympy

from varlib import limits
from varlib.algebra import Array
from varlib.errors import ParseError
from varlib.formats.draft import StructuralForm
from varlib.formats.equations.linear_forms import CONSTANT, ONE, ZERO, Arithmetic, is_zero
from varlib.formats.equations.series_and_shocks import System
from varlib.model import Coefficients


def structural_form(
    system: System,
    means: list[sympy.Expr],
    variance: Array,
    arithmetic: Arithmetic,
    display_name: Callable[[str], str],
) -> StructuralForm:
    """Collect A_k, B_k and c from the equations, and invert A₀."""
    m = len(system.series)
    series, shocks = (
        -_coefficients_by_lag(system, symbols) for symbols in (system.series, system.shocks)
    )
    series[0] *= -1
    constant = np.array([[-row.get(CONSTANT, ZERO)] for row in system.rows], dtype=object)
    for matrix in shocks if any(means) else ():
        constant = constant + _product(matrix, np.array([means], dtype=object).T, arithmetic)
    inverse, free = _solve(series[0], _identity(m), arithmetic)
    if free:
        names = ", ".join(display_name(system.series[k]) for k in free[:10])
        raise ParseError(
            f"The system is singular: its same-period terms do not determine {names}. "
            "Check the terms at time t."
        )
    assert inverse is not None
    impact = _product(inverse, shocks[0], arithmetic)
    return StructuralForm(series, shocks, constant[:, 0], variance, inverse, impact)


def reduced_form(form: StructuralForm, arithmetic: Arithmetic) -> Coefficients:
    """Φ, Θ, Σ and δ, by the formulas above."""
    m = len(form.inverse)

    def premultiply(matrix: Array) -> Array:
        return _product(form.inverse, matrix, arithmetic)

    ma = []
    for lagged in form.shocks[1:]:
        theta, _ = _solve(form.impact.T, premultiply(lagged).T, arithmetic)
        if theta is None:
            raise ParseError(
                "The lagged shocks are not linear combinations of the error terms at time t, so "
                "this has no exact VARMA form. Give each series one shock of its own at time t."
            )
        ma.append(theta.T)
    sigma = _product(_product(form.impact, form.variance, arithmetic), form.impact.T, arithmetic)
    if (form.variance == form.variance.T).all():
        # With letters, Σᵢⱼ and Σⱼᵢ may be equal and yet be different expressions.
        sigma = np.where(np.tri(m, dtype=bool), sigma, sigma.T)
    ar = [premultiply(matrix) for matrix in form.series[1:]]
    ar_stack, ma_stack = (np.array(stack, dtype=object).reshape(-1, m, m) for stack in (ar, ma))
    return Coefficients(ar_stack, ma_stack, sigma, premultiply(form.constant[:, None])[:, 0])


def is_reduced_form(form: StructuralForm) -> bool:
    identity = _identity(len(form.inverse))
    return all(np.array_equal(matrix, identity) for matrix in (form.inverse, form.impact))


def _identity(m: int) -> Array:
    return np.where(np.eye(m, dtype=bool), ONE, ZERO)


def _coefficients_by_lag(system: System, symbols: list[str]) -> Array:
    at = {symbol: k for k, symbol in enumerate(symbols)}
    order = max((lag for row in system.rows for symbol, lag in row if symbol in at), default=0)
    limits.check_lag(order)
    limits.check_cell_count((order + 1) * len(system.rows) * len(symbols))
    stack = np.full((order + 1, len(system.rows), len(symbols)), ZERO, dtype=object)
    for i, row in enumerate(system.rows):
        for (symbol, lag), value in row.items():
            if symbol in at:
                stack[lag, i, at[symbol]] = value
    return stack


def _product(a: Array, b: Array, arithmetic: Arithmetic) -> Array:
    result = np.full((len(a), b.shape[1]), ZERO, dtype=object)
    for i, row in enumerate(a):
        used = [k for k, entry in enumerate(row) if entry is not ZERO]
        arithmetic.count_work(len(used) * b.shape[1] // 8)
        for j in range(b.shape[1]):
            terms = (arithmetic.multiply(row[k], b[k, j]) for k in used)
            result[i, j] = reduce(arithmetic.add, terms, ZERO)
    return result


def _solve(a: Array, b: Array, arithmetic: Arithmetic) -> tuple[Array | None, list[int]]:
    """Solve AX = B by Gauss-Jordan. Returns one solution or None, and the free unknowns."""
    rows, n = np.hstack([a, b]).tolist(), a.shape[1]
    pivots: dict[int, list[sympy.Expr]] = {}
    for j in range(n):
        usable = [k for k, row in enumerate(rows) if row[j] is not ZERO and not is_zero(row[j])]
        if not usable:
            continue
        pivot = rows.pop(min(usable, key=lambda k: bool(rows[k][j].free_symbols)))
        try:
            pivot = [arithmetic.divide(entry, pivot[j]) for entry in pivot]
        except ParseError:
            raise ParseError(
                "Solving these equations would divide by a letter, and entries must be "
                "polynomials in the letters. Give values to the letters that multiply terms at "
                "time t."
            ) from None
        for row in (*rows, *pivots.values()):
            if (factor := -row[j]) is not ZERO:
                arithmetic.count_work(len(row) // 8)
                steps = (arithmetic.multiply(factor, entry) for entry in pivot)
                row[:] = map(arithmetic.add, list(row), steps)
        pivots[j] = pivot
    free = [j for j in range(n) if j not in pivots]
    if any(not is_zero(entry) for row in rows for entry in row[n:]):
        return None, free
    solution = [pivots[j][n:] if j in pivots else [ZERO] * b.shape[1] for j in range(n)]
    return np.array(solution, dtype=object), free
