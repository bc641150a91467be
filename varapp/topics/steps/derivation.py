"""The steps of each method, and the numbers that they are given."""

from collections.abc import Callable, Iterator
from typing import Any

from varapp.jobs.decorator import job
from varapp.session import results
from varapp.topics.steps import companion, generating_function, mcelroy, spectral, vma, yule_walker
from varapp.ui.typesetting.blocks import Block, Prose
from varapp.ui.typesetting.numbers import approximately
from varlib import VARMA
from varlib.algebra import as_floats
from varlib.covariance import HALF_THE_DIGITS, errors_by_lag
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


def _lags_shown(model: VARMA) -> int:
    return max(3, model.p + 1)


@job()
def followed(model: VARMA, method: str, *terms: int) -> Iterator[Block]:
    """The steps, and a caution if their result is not the true one."""
    numbers, working = work(model, method, *terms)
    yield from STEPS[method](numbers, working)
    truth = results.reference(model, _lags_shown(model))
    error = errors_by_lag(as_floats(working.gamma), truth).max()
    if not error <= HALF_THE_DIGITS:
        size = approximately(error, 2)
        yield Prose(f"This result is off by up to ${size}$, measured as a correlation.", "caution")


def work(model: VARMA, method: str, *terms: int) -> tuple[Coefficients, Any]:
    """The coefficients that the method was given, and its working."""
    is_small = model.m * (max(model.p, 1) + model.q) <= _MOST_EXACT_STATES
    if is_small and model.is_rational and not TABLE[method].is_truncated:
        return model.rationals, TABLE[method].work(model.rationals, _lags_shown(model))
    return model.floats, run_method(model, _lags_shown(model), method, *terms)
