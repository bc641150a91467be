"""Tests for Granger causality, from statsmodels."""

from itertools import permutations
from typing import NamedTuple

from varlib.estimation.fits import Fit
from varlib.estimation.hypotheses import check_condition, standardised

_MOST_PAIRED = 4


class CausalityTest(NamedTuple):
    cause: int
    effects: tuple[int, ...]
    statistic: float
    p_value: float


def granger(found: Fit) -> list[CausalityTest]:
    """F tests for each ordered pair, or among many series, for each against all the others."""
    from statsmodels.tsa.vector_ar.var_model import VAR

    check_condition(found)
    series = range(found.model.m)
    fitted = VAR(standardised(found.sample.values)).fit(found.model.p)
    questions: list[tuple[int, tuple[int, ...]]] = [(i, (j,)) for i, j in permutations(series, 2)]
    if len(series) > _MOST_PAIRED:
        questions = [(i, tuple(j for j in series if j != i)) for i in series]
    answers = (fitted.test_causality(list(effects), cause) for cause, effects in questions)
    return [
        CausalityTest(*question, answer.test_statistic, answer.pvalue)
        for question, answer in zip(questions, answers, strict=True)
    ]
