"""The marking of those answers whose cost depends on a lag or on the last values."""

import numpy as np

from varapp.jobs.cost import cost_by_history, cost_by_lags
from varapp.jobs.decorator import job
from varapp.session.last_values import History
from varlib import VARMA, practice
from varlib.practice import Marking


@job(cost=lambda model, lag, *_: cost_by_lags(model, abs(lag)))
def check_gamma(model: VARMA, lag: int, is_lead: bool, text: str) -> Marking:
    return practice.check_autocovariances(model, {lag: text}, is_lead)


@job(
    cost=lambda model, history, _, step, *__: cost_by_history(model, history, 20 * step),
    is_private=True,
)
def check_forecasts(
    model: VARMA, history: History, text: str, step: int, is_last: bool = False
) -> Marking:
    return practice.check_forecasts(model, np.array(history), text, step, is_last)


@job(
    cost=lambda model, history, _, step: cost_by_history(model, history or (), 20 * step),
    is_private=True,
)
def check_mse(model: VARMA, history: History | None, text: str, step: int) -> Marking:
    return practice.check_mse(model, text, step, np.array(history) if history else None)


@job(cost=lambda model, lag, *_: cost_by_lags(model, 20 * lag))
def check_responses(
    model: VARMA, lag: int, kind: str, order: tuple[int, ...], text: str
) -> Marking:
    return practice.check_responses(model, text, lag, kind, order)
