"""The steps of each method, and the numbers that they are given."""

from collections.abc import Callable, Iterator
from typing import Any

from varapp.typesetting import Block
from varapp.working.steps import companion, generating_function, mcelroy, spectral, vma, yule_walker
from varlib import VARMA
from varlib.methods import TABLE, run_method
from varlib.model import Coefficients

_MOST_EXACT_STATES = 8
STEPS: dict[str, Callable[[Coefficients, Any], Iterator[Block]]] = {
    "yule_walker": yule_walker.steps,
    "generating_function": generating_function.steps,
    "mcelroy": mcelroy.steps,
    "companion": companion.steps,
    "vma": vma.steps,
    "spectral": spectral.steps,
}


def lags_shown(model: VARMA) -> int:
    return max(3, model.p + 1)


def work(model: VARMA, method: str, *terms: int) -> tuple[Coefficients, Any]:
    """The coefficients that the method was given, and its working."""
    is_small = model.m * (max(model.p, 1) + model.q) <= _MOST_EXACT_STATES
    if is_small and model.is_rational and not TABLE[method].is_truncated:
        return model.rationals, TABLE[method].work(model.rationals, lags_shown(model))
    return model.floats, run_method(model, lags_shown(model), method, *terms)
