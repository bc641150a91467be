"""Autocovariances in rational arithmetic."""

import numpy as np
import sympy

from varlib import limits
from varlib.algebra import Array, each, from_flint, height, to_flint, to_sympy
from varlib.errors import VarlibError
from varlib.methods import TABLE
from varlib.model import VARMA, ModelLike, as_model, run_flint_recursion
from varlib.roots import require_stationary

# About a second on a laptop, in the units of `_exact_cost`.
_ONE_SECOND = 1e9


def exact_autocovariance(model: ModelLike, lags: int) -> list[sympy.Matrix]:
    """Γ(0), …, Γ(lags) as rational SymPy matrices."""
    model = as_model(model)
    lags = limits.whole_number(lags, "lags")
    require_stationary(model)
    if not model.is_rational:
        raise VarlibError(
            "This model has irrational entries, so its autocovariances are not fractions. "
            "Use autocovariance, or give the entries as decimals."
        )
    limits.check_memory(
        (lags + 1) * model.m**2 * _answer_bits(model, lags) // 32,
        "The exact answer",
        "Ask for fewer lags, or use autocovariance.",
    )
    return [sympy.Matrix(each(to_sympy, gamma).tolist()) for gamma in solve_exactly(model, lags)]


def solve_exactly(model: VARMA, lags: int) -> Array:
    """The Yule-Walker solution in rationals, whether or not the model is stationary."""
    exact = model.rationals
    known = [
        to_flint(gamma) for gamma in TABLE["yule_walker"].work(exact, max(model.p, model.q)).gamma
    ]
    ar = [to_flint(phi) for phi in exact.ar]
    terms = run_flint_recursion(ar, known, lags + 1, len(known), lambda term: term)
    return np.array([from_flint(term) for term in terms])


def is_exact_quick(model: VARMA, lags: int, share: float = 1.0) -> bool:
    """Whether the exact answer exists and takes under about `share` of a second."""
    return model.is_rational and _exact_cost(model, lags) < share * _ONE_SECOND


def _exact_cost(model: VARMA, lags: int) -> float:
    """Roughly nanoseconds: lifting the solution digit by digit, then reducing long fractions."""
    unknowns, bits = _count_unknowns(model), _answer_bits(model, lags)
    solving = unknowns**2 * (1500 + _answer_bits(model, 0) * (1 + _entry_bits(model) / 100) / 8)
    return solving + (lags + model.p + 1) * model.m**2 * (model.p + 1) * (2000 + bits**1.5 / 16)


def _count_unknowns(model: VARMA) -> int:
    return model.m**2 * model.p + model.m * (model.m + 1) // 2


def _entry_bits(model: VARMA) -> int:
    return max(map(height, model.rationals[:3]))


def _answer_bits(model: VARMA, lags: int) -> int:
    return _entry_bits(model) * (_count_unknowns(model) + 2 * model.q + lags)


def blind_solution(model: VARMA, lags: int) -> Array | None:
    """What the Yule-Walker equations give with no check on the roots; None if they are singular.

    For a model that is not stationary the numbers mean nothing. They are exact if that is quick.
    """
    try:
        if is_exact_quick(model, lags):
            return solve_exactly(model, lags)
        with np.errstate(all="ignore"):
            return TABLE["yule_walker"].work(model.floats, lags).gamma
    except np.linalg.LinAlgError:
        return None
