"""Tests for a root at 1 in one series, from statsmodels."""

from typing import NamedTuple

import numpy as np

from varlib.algebra import Array
from varlib.errors import VarlibError, excerpt
from varlib.estimation.hypotheses import standardised
from varlib.estimation.moments import lagged, triangle
from varlib.estimation.samples import Sample

# statsmodels' own bound on the lags grows with n, and so would the cost of each row.
_MOST_ADF_LAGS = 24
_FEWEST_ADF_ROWS = 12


class UnitRootTest(NamedTuple):
    statistic: float
    critical: float
    p_value: float
    lags: int

    @property
    def rejects(self) -> bool:
        return self.statistic < self.critical


def dickey_fuller(sample: Sample, series: int) -> UnitRootTest:
    """The augmented test with a constant, and with the lags that the AIC picks."""
    from statsmodels.tsa.stattools import adfuller

    if sample.n < _FEWEST_ADF_ROWS:
        raise VarlibError(f"It needs {_FEWEST_ADF_ROWS} rows, and the sample has {sample.n}.")
    x = standardised(sample.values[:, series])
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
