"""Each method followed with the user's numbers, in fractions where the system is small."""

from collections.abc import Callable, Iterator
from typing import Any

from varapp.jobs.decorator import job
from varapp.topics.autocovariances.jobs import reference_gamma
from varapp.topics.steps.algebraic import (
    companion_steps,
    generating_function_steps,
    mcelroy_steps,
    yule_walker_steps,
)
from varapp.topics.steps.truncated import spectral_steps, vma_steps
from varapp.ui.typesetting.blocks import Block, Prose
from varapp.ui.typesetting.notation import in_model_notation
from varlib import VARMA
from varlib.algebra import Array, as_floats
from varlib.covariance import HALF_THE_DIGITS, errors_by_lag, truncation_errors
from varlib.methods import METHOD_REGISTRY, run_method
from varlib.model import Coefficients
from varlib.typesetting import approximately

_MAX_EXACT_STATES = 8
_NOTATION = (
    r"Autocovariances do not depend on the mean, so it is removed first: from here on $x_t$ has "
    r"mean zero and the model has no intercept. Then $\Gamma(h) = \operatorname{E} x_t x_{t-h}'$"
)
STEPS: dict[str, Callable[[Coefficients, Any], Iterator[Block]]] = {
    "yule_walker": yule_walker_steps,
    "generating_function": generating_function_steps,
    "mcelroy": mcelroy_steps,
    "companion": companion_steps,
    "vma": vma_steps,
    "spectral": spectral_steps,
}


def _lags_shown(model: VARMA) -> int:
    return max(3, model.p + 1)


@job
@in_model_notation
def derivation(model: VARMA, method: str, *terms: int) -> Iterator[Block]:
    """The steps, and a caution if their result is not the true one."""
    numbers, working = run_for_display(model, method, *terms)
    yield Prose(f"{_NOTATION}{', where the prime means the transpose' * (model.m > 1)}.")
    yield from STEPS[method](numbers, working)
    truth = reference_gamma(model, _lags_shown(model))
    error = errors_by_lag(as_floats(working.gamma), truth).max()
    if not error <= HALF_THE_DIGITS:
        size = approximately(error, 2)
        yield Prose(f"This result is off by up to ${size}$, measured as a correlation.", "caution")


def run_for_display(model: VARMA, method: str, *terms: int) -> tuple[Coefficients, Any]:
    """Run a method. Returns the coefficients that it was given, and its intermediate results."""
    is_small = model.m * (max(model.p, 1) + model.q) <= _MAX_EXACT_STATES
    if is_small and model.is_rational and not METHOD_REGISTRY[method].is_truncated:
        return model.rationals, METHOD_REGISTRY[method].compute(model.rationals, _lags_shown(model))
    return model.floats, run_method(model, _lags_shown(model), method, *terms)


@job
def errors_by_size(model: VARMA, lags: int, method: str, sizes: tuple[int, ...]) -> Array:
    return truncation_errors(model, method, reference_gamma(model, lags), sizes)
