"""Γ(h) as a formula: the statement, where it holds, and the same in letters."""

from collections.abc import Iterator

import numpy as np
import sympy

from varapp.jobs.cost import cost_of_formula
from varapp.jobs.decorator import job
from varapp.topics.autocovariances.derivation import symbol
from varapp.topics.autocovariances.formula_parts import (
    READABLE,
    Choice,
    Parts,
    Selection,
    Value,
    length,
    side_by_side,
)
from varapp.topics.autocovariances.jobs import autocovariance_formula, moments_in_letters
from varapp.topics.stationarity.factors import MAX_TERMS, Values
from varapp.ui.typesetting.blocks import Block, Formula, Prose
from varapp.ui.typesetting.phrases import join_with_and
from varlib import VARMA, Family, LimitError, NotStationaryError
from varlib.algebra import Array, round_to_rational, to_sympy, z
from varlib.covariance import AutocovarianceFormula, FormulaWriter
from varlib.letters import ParametricAR, letters_in
from varlib.typesetting import Typesetter

_MAX_FIRST_LAGS = 6
_MAX_LAGS_IN_LETTERS = 14
_IN_PYTHON = "In Python, varlib gives it in full."


@job(cost=cost_of_formula)
def statement(model: VARMA, choice: Choice) -> Iterator[Block]:
    """The formula for a stationary model, and the lags before it holds."""
    parts = Parts(autocovariance_formula(model), model.p, choice)
    formula, pen = parts.formula, parts.pen
    yield from _formula(parts)
    if pen.writer.mode != "decimals" and any(map(_has_awkward_numbers, _numbers(parts))):
        plain = pen.in_decimals()
        yield Formula(rf"\qquad {plain.writer.equation('', plain.total(parts.present))}")
    if 0 < formula.first_lag <= _MAX_FIRST_LAGS:
        early = enumerate(formula.values[: formula.first_lag])
        name, select = parts.selection.name, parts.selection.of
        yield side_by_side(parts.equation(name(lag), select(value)) for lag, value in early)
    yield Prose(" ".join(_remarks(parts)), "aside")


def _formula(parts: Parts) -> Iterator[Block]:
    pen, terms = parts.pen, [term for term, _ in parts.present]
    right = parts.in_general(terms) if parts.names_its_constants else pen.total(parts.present)
    lags = rf"{{\text{{for }} {pen.lag} \ge {parts.formula.first_lag}}}"
    yield Formula(rf"{pen.writer.equation(parts.left, right)} \qquad\allowbreak {lags}")
    if names := list(pen.definitions(parts.roots)):
        yield side_by_side(names)
    if parts.names_its_constants:
        yield from map(Formula, parts.constant_equations(parts.present))


def _numbers(parts: Parts) -> Iterator[sympy.Expr]:
    for term, constants in parts.present:
        yield from (*np.ravel(constants), term.eigenvalue.base)


def _has_awkward_numbers(number: sympy.Expr) -> bool:
    """Whether a reader would want it in decimals too."""
    return not (number.is_Rational and (number.q < 10 or 10**6 % number.q == 0))


def _remarks(parts: Parts) -> Iterator[str]:
    formula, selection, h = parts.formula, parts.selection, parts.pen.lag
    if first := formula.first_lag:
        early = "Lag 0 comes" if first == 1 else f"Lags 0 to {first - 1} come"
        yield f"{early} before the formula holds{' in every entry' * _is_partial(selection)}."
    yield _negative_lags(selection, h)
    if parts.pen.writer.mode == "decimals":
        if any(root.base.is_Float for root in parts.roots):
            yield "Some roots are found numerically, so the numbers are rounded."
        else:
            yield "The exact numbers are too long to read, so they are rounded."
        if formula.lost_digits > 2:
            yield "Keep all their digits: close roots or slow decay magnify the rounding."
    if selection.view.is_correlation and not selection.is_correlation:
        yield "These are covariances, as a series has zero variance."


def _is_partial(selection: Selection) -> bool:
    return selection.m > 1 and selection.entry is not None


def _negative_lags(selection: Selection, h: str) -> str:
    if selection.m == 1:
        return f"For negative lags, ${selection.name(f'-{h}')} = {selection.name(h)}$."
    letter = symbol(selection.m, selection.is_correlation)
    return f"For negative lags, ${letter}(-{h}) = {letter}({h})'$."


@job(cost=cost_of_formula)
def in_letters(family: Family, choice: Choice) -> Iterator[Block]:
    """The formula, the mean, Γ(0) and Γ(1). Nothing if no values make the model stationary."""
    try:
        parts = Parts(autocovariance_formula(family), family.expressions.p, choice)
    except NotStationaryError:
        return
    except LimitError:
        yield from _moments_alone(family, choice)
        return
    formula = parts.formula
    if (count := length(x for _, x in parts.present)) > READABLE:
        yield Prose(f"The formula has about {count:,} symbols: too many to read. {_IN_PYTHON}")
    else:
        yield from _formula(parts)
    early = formula.values[: max(formula.first_lag, 2)]
    yield from _moments(formula.means, early, parts.selection, parts.pen)
    yield Prose(" ".join([*_conditions(family), *_exceptions(parts)]), "aside")


def _moments_alone(family: Family, choice: Choice) -> Iterator[Block]:
    said = "In the letters, this model's formula is past the limit on symbolic work."
    try:
        mean, gamma = moments_in_letters(family)
    except LimitError:
        yield Prose(f"{said} Give some of the letters values.", "aside")
        return
    pen = FormulaWriter(Typesetter(choice.mode), [], 0, family.parameters)
    yield from _moments(mean, gamma, Selection(gamma[0], choice, is_whole=False), pen)
    yield Prose(" ".join([*_conditions(family), said]), "aside")


def _moments(
    mean: Array, gamma: Array, selection: Selection, pen: FormulaWriter
) -> Iterator[Block]:
    m, mu = len(mean), pen.symbols["mean"]
    items: dict[str, Value] = {}
    if m == 1 or all(entry == 0 for entry in mean):
        items[mu] = mean[0]
    else:
        items |= {f"{mu}_{{{i}}}": entry for i, entry in enumerate(mean, 1)}
    covariances = selection.as_covariances()
    for lag, matrix in enumerate(gamma[:_MAX_LAGS_IN_LETTERS]):
        each = selection if lag else covariances
        items[each.name(lag)] = each.of(matrix)
    too_long = [name for name, value in items.items() if length([value]) > READABLE]
    equations = [
        pen.writer.equation(name, pen.value(value))
        for name, value in items.items()
        if name not in too_long
    ]
    if equations:
        yield side_by_side(equations)
    if too_long:
        yield Prose(f"Too long to read: {join_with_and(f'${x}$' for x in too_long)}.", "aside")
    if len(gamma) > _MAX_LAGS_IN_LETTERS:
        last = len(gamma) - 1
        yield Prose(f"Lags {_MAX_LAGS_IN_LETTERS} to {last} are left out here.", "aside")


def _conditions(family: Family) -> Iterator[str]:
    ar = family.expressions.ar
    if not letters_in(ar):
        return
    try:
        bounds = [each.inequality for each in ParametricAR.of(ar).algebra.conditions]
    except LimitError:
        bounds = [sympy.false]
    if not bounds:
        yield "The model is stationary for all values."
    elif sympy.false in bounds or sum(len(x.lhs.args) for x in bounds) > MAX_TERMS // 2:
        yield "These hold where the model is stationary."
    else:
        writer = Typesetter(digits=6)
        each = [f"${writer.number(x.lhs)} {x.rel_op} {writer.number(x.rhs)}$" for x in bounds]
        rounded = " (rounded)" * writer.has_rounded
        yield f"These hold where the model is stationary: {join_with_and(each)}{rounded}."


def _exceptions(parts: Parts) -> Iterator[str]:
    formula, pen = parts.formula, parts.pen

    def zeros(polynomials: tuple[sympy.Expr, ...]) -> str:
        if length(polynomials) > MAX_TERMS:
            return ""
        each = (pen.writer.equation(pen.value(x), "0") for x in polynomials)
        return ", at " + " or ".join(f"${x}$" for x in each)

    if any(root.is_sum for root in parts.roots):
        yield "The sum is over the solutions of the equation under it."
        yield f"The formula in ${pen.lag}$ fails where two roots meet."
    elif formula.meetings:
        yield f"The formula in ${pen.lag}$ fails where two roots meet{zeros(formula.meetings)}."
    if formula.zero_eigenvalues:
        where = zeros(formula.zero_eigenvalues)
        yield f"The formula divides by zero where an eigenvalue is 0{where}."
    if any(x.exp == sympy.S.Half and x.free_symbols for x in _powers_in_eigenvalues(parts)):
        yield "Where a square root is imaginary, its two terms add up to a real, damped wave."


def _powers_in_eigenvalues(parts: Parts) -> set[sympy.Pow]:
    return {power for root in parts.roots for power in root.real.atoms(sympy.Pow)}


def _found(family: Family) -> AutocovarianceFormula | None:
    try:
        return autocovariance_formula(family)
    except (LimitError, NotStationaryError):
        return None


def has_terms(family: Family) -> bool:
    formula = _found(family)
    return formula is not None and bool(formula.terms)


def fails_at(family: Family, values: Values) -> bool:
    """Whether the formula in letters is known to divide by zero at these values."""
    if (formula := _found(family)) is None:
        return False

    def at(expression: sympy.Expr) -> sympy.Expr:
        return to_sympy(round_to_rational(expression.xreplace(dict(values))))

    # A long factor's discriminant is too large to keep in letters, so it is taken here.
    sums = {x.eigenvalue.factor for x in formula.terms if x.eigenvalue.is_sum and not x.is_zero}
    if not all(sympy.Poly(list(map(at, factor)), z).is_sqf for factor in sums):
        return True
    return any(at(x) == 0 for x in (*formula.meetings, *formula.zero_eigenvalues))
