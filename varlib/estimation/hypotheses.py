"""Tests for unit roots, the rank of Π and Granger causality, from statsmodels."""

from itertools import permutations
from typing import NamedTuple

import numpy as np

from varlib.algebra import Array
from varlib.errors import VarlibError, excerpt
from varlib.estimation.fits import Fit
from varlib.estimation.moments import lagged, triangle
from varlib.estimation.reduced_rank import canonical_correlations
from varlib.estimation.samples import Sample

LEVEL = 0.05
# statsmodels' own bound on the lags grows with n, and so would the cost of each row.
_MOST_ADF_LAGS = 24
_FEWEST_ADF_ROWS = 12
_MOST_PAIRED = 4
# statsmodels inverts X'X, which loses twice the digits that this condition number has.
_WORST_CONDITION = 1e6


class UnitRootTest(NamedTuple):
    statistic: float
    critical: float
    p_value: float
    lags: int

    @property
    def rejects(self) -> bool:
        return self.statistic < self.critical


class RankTest(NamedTuple):
    """Johansen's trace test, of rank ≤ 0, rank ≤ 1, …, rank ≤ m − 1."""

    statistics: Array
    criticals: Array

    @property
    def rank(self) -> int:
        """The first that is not rejected."""
        return int(np.append(self.statistics > self.criticals, False).argmin())


class CausalityTest(NamedTuple):
    cause: int
    effects: tuple[int, ...]
    statistic: float
    p_value: float


def dickey_fuller(sample: Sample, series: int) -> UnitRootTest:
    """The augmented test with a constant, and with the lags that the AIC picks."""
    from statsmodels.tsa.stattools import adfuller

    if sample.n < _FEWEST_ADF_ROWS:
        raise VarlibError(f"It needs {_FEWEST_ADF_ROWS} rows, and the sample has {sample.n}.")
    x = _standardised(sample.values[:, series])
    lags = _adf_lags(x, excerpt(sample.names[series]))
    found = adfuller(x, lags, autolag=None, result_object=True)
    return UnitRootTest(found.statistic, found.critical_values["5%"], found.pvalue, lags)


def _adf_lags(x: Array, name: str) -> int:
    """As statsmodels picks them, but from one factorisation where it keeps a fit for each."""
    most = min(int(np.ceil(12 * (len(x) / 100) ** 0.25)), (len(x) - 1) // 2 - 2, _MOST_ADF_LAGS)
    changes = lagged(np.diff(x)[:, None], most)
    rows = len(changes)
    columns = np.column_stack([np.ones(rows), x[most:-1], changes])
    root = triangle(columns)
    if not (root.diagonal() > 1e-10 * np.linalg.norm(columns, axis=0)).all():
        raise VarlibError(f"{name} follows its own past too exactly for the test's regression.")
    left = np.cumsum(root[::-1, -1] ** 2)[::-1][2:]
    return int(np.argmin(rows * np.log(left) + 2 * np.arange(most + 1)))


def johansen(found: Fit) -> RankTest:
    """With an unrestricted constant, for a fit with at least one lag."""
    from statsmodels.tsa.vector_ar.vecm import coint_johansen

    _check_condition(found)
    tested = coint_johansen(_standardised(found.sample.values), 0, found.model.p - 1)
    statistics = tested.trace_stat
    if found.model.p == 1:
        # With no lagged differences, statsmodels pairs Δx_t with x_t where x_{t−1} belongs.
        logs = np.log1p(-(canonical_correlations(found.moments) ** 2))
        statistics = -found.moments.rows * logs[::-1].cumsum()[::-1]
    return RankTest(statistics, tested.trace_stat_crit_vals[:, 1])


def granger(found: Fit) -> list[CausalityTest]:
    """F tests for each ordered pair, or among many series, for each against all the others."""
    from statsmodels.tsa.vector_ar.var_model import VAR

    _check_condition(found)
    series = range(found.model.m)
    fitted = VAR(_standardised(found.sample.values)).fit(found.model.p)
    questions: list[tuple[int, tuple[int, ...]]] = [(i, (j,)) for i, j in permutations(series, 2)]
    if len(series) > _MOST_PAIRED:
        questions = [(i, tuple(j for j in series if j != i)) for i in series]
    answers = (fitted.test_causality(list(effects), cause) for cause, effects in questions)
    return [
        CausalityTest(*question, answer.test_statistic, answer.pvalue)
        for question, answer in zip(questions, answers, strict=True)
    ]


def _standardised(values: Array) -> Array:
    """No test depends on the units, but statsmodels' arithmetic does."""
    return (values - values.mean(axis=0)) / values.std(axis=0)


def _check_condition(found: Fit) -> None:
    root = found.moments.root
    if np.linalg.cond(root / np.linalg.norm(root, axis=0)) > _WORST_CONDITION:
        raise VarlibError(
            "The series and their lags are too nearly collinear for it. Take logs or differences."
        )
