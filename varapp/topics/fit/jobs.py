"""The way from a user's data to a fit, as private jobs."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

import varlib
from varapp.jobs.cost import of_fit
from varapp.jobs.decorator import job
from varapp.session import limits
from varapp.session.user_data import Source
from varlib import VARMA, LimitError, VarlibError, estimation, formats, rounding
from varlib.algebra import Array
from varlib.data import Sample
from varlib.estimation import Fit, or_refusal
from varlib.formats import Choices, Draft, Table
from varlib.roots import Stationarity

DRAWS, LAGS, LEVEL = 1000, 12, 0.95
_FEWEST_DRAWS = 50
# Roughly in multiplications: what stays in the server's process, and a few seconds' work.
_LIGHT_WORK, _MOST_WORK = 7e8, 6e9
_LIGHT_FILE = 200_000
_MOST_ROOTS_DRAWN = 9000
draft = job(formats.fitted_draft, is_private=True)


def _size(source: Source, *_: Choices) -> float:
    """A workbook is read by foreign code, which a damaged one could bring down."""
    return np.inf if formats.is_workbook(source.content) else len(source.content) / _LIGHT_FILE


@job(cost=_size, is_private=True)
def table(source: Source, choices: Choices) -> Table:
    return formats.read_table(source.content, choices)


@job(cost=lambda source: 2 * formats.is_workbook(source.content), is_private=True)
def sheets(source: Source) -> list[str]:
    with suppress(VarlibError):
        if isinstance(source.content, bytes) and formats.is_workbook(source.content):
            return formats.sheet_names(source.content)
    return []


def most_lags(sample: Sample) -> int:
    return min(limits.MAX_ORDER, limits.MAX_STATE // sample.m)


@job(cost=lambda sample: of_fit(sample, 0), is_private=True)
def criteria(sample: Sample) -> Array:
    most = min(estimation.usual_most(sample.n, sample.m), most_lags(sample), 2 * LAGS)
    while most > 1:
        # A long search can meet a collinearity that no short model has.
        with suppress(VarlibError):
            return estimation.log_criteria(sample, most)
        most //= 2
    return estimation.log_criteria(sample, 1)


class Estimate(NamedTuple):
    fit: Fit
    roots: Stationarity
    exact_likelihood: float | None = None


@job(cost=of_fit, is_private=True)
def least_squares(sample: Sample, p: int) -> Estimate:
    return _estimate(sample, p, "least_squares")


@job(cost=of_fit, is_private=True)
def estimates(sample: Sample, p: int) -> dict[str, Estimate | str]:
    def with_likelihood(method: str) -> Estimate:
        found = _estimate(sample, p, method)
        value = or_refusal(varlib.log_likelihood, found.fit.model, sample.values)
        return found if isinstance(value, str) else found._replace(exact_likelihood=value)

    return {method: or_refusal(with_likelihood, method) for method in estimation.ESTIMATORS}


def _estimate(sample: Sample, p: int, method: str) -> Estimate:
    found = varlib.fit.result(sample, p, method).value
    return Estimate(found, varlib.stationarity.result(found.model).value)


@job(is_private=True)
def with_rank(found: Fit, rank: int) -> tuple[Draft, str]:
    """The error-correction fit, and which case of cointegration it is."""
    model = rounding.with_rank(found, rank)
    return Draft.of(model), varlib.cointegration.result(model).value.case


class Scatter(NamedTuple):
    """The roots of many fits."""

    eigenvalues: Array
    """(draws, m·p), for as many of the draws as a picture can hold."""
    radii: Array
    """For every draw."""

    @classmethod
    def of(cls, draws: estimation.Draws) -> "Scatter":
        count = _MOST_ROOTS_DRAWN // draws.eigenvalues.shape[1] // 10 * 10
        return cls(draws.eigenvalues[:count].copy(), draws.radii)


class Bootstrap(NamedTuple):
    roots: Scatter
    responses: Array
    low: Array
    high: Array


def _work(n: int, m: int, p: int) -> float:
    """For one draw: its path, its QR factorisation and its eigenvalues."""
    width = m * (p + 1) + 1
    return n * (2 * width**2 + 100 * m) + 30 * width**3


def _affordable(n: int, m: int, p: int) -> int:
    count = min(int(_MOST_WORK / _work(n, m, p)) // _FEWEST_DRAWS * _FEWEST_DRAWS, DRAWS)
    if not count:
        raise LimitError(
            f"Even {_FEWEST_DRAWS} refits of this size are past the app's limit on work. Use a "
            "shorter sample, fewer series or fewer lags, or call varlib from Python."
        )
    return count


def _extent(n: int, m: int, p: int) -> float:
    return DRAWS * _work(n, m, p) / _LIGHT_WORK


@job(cost=lambda found: _extent(found.sample.n, found.model.m, found.model.p), is_private=True)
def bootstrap(found: Fit) -> Bootstrap:
    model = found.model
    draws = found.bootstrap(_affordable(found.sample.n, model.m, model.p), seed=0)
    with np.errstate(all="ignore"):
        ends = np.quantile(draws.responses(LAGS), [(1 - LEVEL) / 2, (1 + LEVEL) / 2], axis=0)
    return Bootstrap(Scatter.of(draws), varlib.impulse_responses.result(model, LAGS).value, *ends)


@job(cost=lambda model, n, _: _extent(n, model.m, max(model.p, 1)))
def refits(model: VARMA, n: int, seed: int) -> dict[str, Scatter]:
    p = max(model.p, 1)
    found = estimation.refits(model, n, p, _affordable(n, model.m, p), seed)
    return {method: Scatter.of(draws) for method, draws in found.items()}
