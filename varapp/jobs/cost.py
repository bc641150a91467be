"""Quick estimates of a job's cost from its arguments. Over 1, it goes to a worker.

An overestimate only adds a round trip to a worker, so the bounds are cautious.
"""

import math
import re
from collections.abc import Callable, Iterable
from functools import singledispatch

import sympy

from varlib import VARMA, Family
from varlib.data import Sample
from varlib.estimation import Fit
from varlib.formats import Draft
from varlib.grammar import SIGNED_NUMBER, normalise_characters
from varlib.letters import ParametricAR
from varlib.limits import MAX_LETTERS

# Each of these alone makes the cost 1. First, m·p or m·q: one series may have two years of monthly
# lags.
_STATES, _LAGS_OF_ONE_SERIES = 12, 26
# Bits in one numerator or denominator (enough for a float printed in full), and in all entries.
_BITS_EACH, _BITS_IN_ALL = 80, 4000
# Symbols, operations and degrees in all entries that are irrational or have letters.
_SYMBOLIC_STEPS = 24
_CHARACTERS, _CHARACTERS_IN_CELLS, _POWERS_AND_FUNCTIONS = 12_000, 1000, 10
_VALUES, _FITTED_STATES = 3000, 24
_FORMULA_UNKNOWNS = 4

_POWER_OR_FUNCTION = re.compile(r"sqrt|sin|cos|[√^²³⁰-⁹]|\*\*(?=\s*[-\d(])", re.IGNORECASE)


@singledispatch
def argument_cost(value: object) -> float:
    """The cost of any job on this argument. Each type that can be slow has its own rule."""
    return 0


@argument_cost.register
def _(values: tuple) -> float:
    """Text in a tuple counts as cells, which are all worked out."""
    total = 0.0
    for value in values:
        total += _cell_cost(value) if isinstance(value, str) else argument_cost(value)
        if total > 1:
            break
    return total


@argument_cost.register
def _(text: str) -> float:
    return len(text) / _CHARACTERS + _power_cost(text[:_CHARACTERS])


@argument_cost.register
def _(file: bytes) -> float:
    # Without its zeros, UTF-16 reads like any other encoding.
    return argument_cost(file.replace(b"\0", b"").decode("utf-8", "replace"))


@argument_cost.register
def _(draft: Draft) -> float:
    return argument_cost((draft.ar, draft.ma, draft.sigma, draft.intercept, draft.sliders))


@argument_cost.register
def _(model: VARMA | Family) -> float:
    exact = model.expressions
    return _model_cost(exact.m, max(exact.p, exact.q), (x for part in exact for x in part.flat))


@argument_cost.register
def _(found: Fit) -> float:
    return cost_of_fit(found.sample, found.model.p)


def cost_of_fit(sample: Sample, p: int) -> float:
    """The cost of a VAR(p) fit, which is nearly all in floats and so cheaper than exact work."""
    return max(sample.values.size / _VALUES, sample.m * p / _FITTED_STATES)


@argument_cost.register
def _(part: ParametricAR) -> float:
    return _model_cost(part.shape[1], part.shape[0], part.entries)


@argument_cost.register
def _(number: sympy.Expr) -> float:
    """The value of one letter, of the few that a model may have."""
    return _entries_cost([number]) / MAX_LETTERS


def _cell_cost(cell: str) -> float:
    if SIGNED_NUMBER.fullmatch(cell):
        return 0
    return len(cell) / _CHARACTERS_IN_CELLS + _power_cost(cell[:_CHARACTERS_IN_CELLS])


def _power_cost(text: str) -> float:
    return len(_POWER_OR_FUNCTION.findall(normalise_characters(text))) / _POWERS_AND_FUNCTIONS


def _model_cost(m: int, order: int, entries: Iterable[sympy.Expr]) -> float:
    is_large = m * order > (_LAGS_OF_ONE_SERIES if m == 1 else _STATES)
    return math.inf if is_large else _entries_cost(entries)


def _entries_cost(entries: Iterable[sympy.Expr]) -> float:
    bits, steps = [0], 0
    for entry in entries:
        for node in (entry,) if entry.is_Rational else sympy.preorder_traversal(entry):
            if node.is_Rational:
                bits.append(max(abs(node.p), node.q).bit_length())
            elif node.is_Pow and node.exp.is_Rational:
                steps += max(abs(node.exp.p), node.exp.q) * (1 + len(node.base.args))
            else:
                steps += 1
            if steps > _SYMBOLIC_STEPS:
                return math.inf
    return max(max(bits) / _BITS_EACH, sum(bits) / _BITS_IN_ALL, steps / _SYMBOLIC_STEPS)


def cost_by_length(max_values: int) -> Callable[..., float]:
    """A cost function for (model, periods, …) that reaches 1 at `max_values` values in all."""
    return lambda model, periods, *_: model.m * periods / max_values


# Work on the covariance matrix of the stacked values grows as their cube.
cost_of_dense_covariance = cost_by_length(100)
cost_by_lags = cost_by_length(200)


def cost_of_formula(model: VARMA | Family, *_: object) -> float:
    """Letters and irrational entries make it slow once there are more than a few unknowns."""
    exact = model.expressions
    is_rational = isinstance(model, VARMA) and model.is_rational
    return (
        0 if is_rational else exact.m**2 * max(exact.p, 1) * (1 + exact.q / 4) / _FORMULA_UNKNOWNS
    )


def cost_by_history(model: VARMA, history: tuple[object, ...], steps: int = 0) -> float:
    return cost_by_lags(model, len(history) + steps)
