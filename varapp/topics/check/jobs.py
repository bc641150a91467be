"""The marking of each kind of answer, as jobs."""

import numpy as np

from varapp.jobs.cost import cost_by_history, cost_by_lags
from varapp.jobs.decorator import job
from varapp.session.last_values import History
from varlib import VARMA, practice
from varlib.practice import Marking


@job(lambda model, lag, *_: cost_by_lags(model, abs(lag)))
def gamma(model: VARMA, lag: int, is_lead: bool, text: str) -> Marking:
    return practice.check_autocovariances(model, {lag: text}, is_lead)


@job()
def roots(model: VARMA, text: str, of_ma: bool = False) -> Marking:
    return practice.check_roots(model, text, of_ma)


@job()
def determinant(model: VARMA, text: str) -> Marking:
    return practice.check_determinant(model, text)


@job()
def mean(model: VARMA, text: str) -> Marking:
    return practice.check_mean(model, text)


@job(
    lambda model, history, _, step, *__: cost_by_history(model, history, 20 * step), is_private=True
)
def forecasts(
    model: VARMA, history: History, text: str, step: int, is_last: bool = False
) -> Marking:
    return practice.check_forecasts(model, np.array(history), text, step, is_last)


@job(
    lambda model, history, _, step: cost_by_history(model, history or (), 20 * step),
    is_private=True,
)
def mse(model: VARMA, history: History | None, text: str, step: int) -> Marking:
    return practice.check_mse(model, text, step, np.array(history) if history else None)


@job(lambda model, lag, *_: cost_by_lags(model, 20 * lag))
def responses(model: VARMA, lag: int, kind: str, order: tuple[int, ...], text: str) -> Marking:
    return practice.check_responses(model, text, lag, kind, order)


@job()
def pi(model: VARMA, text: str) -> Marking:
    return practice.check_pi(model, text)


@job()
def short_run(model: VARMA, text: str) -> Marking:
    return practice.check_short_run(model, text)


@job()
def beta(model: VARMA, text: str) -> Marking:
    return practice.check_beta(model, text)


@job()
def alpha(model: VARMA, text: str, beta_text: str) -> Marking:
    return practice.check_alpha(model, text, beta_text)
