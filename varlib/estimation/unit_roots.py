"""The ADF and KPSS tests for a root at z = 1 in one series, from statsmodels."""

from typing import NamedTuple

import numpy as np

from varlib.algebra import Array
from varlib.data import Sample
from varlib.errors import VarlibError, excerpt
from varlib.estimation.inference import DETERMINISTIC_TERMS, standardise
from varlib.estimation.moments import lagged_rows, qr_r

# statsmodels' own bound on the lags grows with n, and so would the cost of each row.
MAX_ADF_LAGS = 24
_MIN_ROWS = 12
# In a shorter sample, statsmodels' search leaves so few rows that the test rejects too often.
_SHORT_SAMPLE, _ROWS_PER_LAG = 50, 8
_REGRESSIONS = {"constant": "c", "trend": "ct", "none": "n"}


class UnitRootTest(NamedTuple):
    """The result of the ADF test, whose null is a unit root, or of KPSS, whose null is none."""

    statistic: float
    critical: float
    """The 5% critical value. ADF's is for this sample size, and can disagree with `p_value`."""
    p_value: float
    """For a large sample. KPSS's is clipped to between 0.01 and 0.1, the ends of its table."""
    lags: int
    rejects: bool
    """Whether the statistic is past the critical value: below it for ADF, above it for KPSS."""


def dickey_fuller(
    sample: Sample, series: int, terms: str = "constant", lags: int | None = None
) -> UnitRootTest:
    """The augmented Dickey-Fuller (ADF) test. By default the AIC picks the lagged differences."""
    from statsmodels.tsa.stattools import adfuller

    x, name = _standardise_series(sample, series, terms), excerpt(sample.names[series])
    if lags is None:
        lags = int(_aic_by_lag(x, terms, adf_max_lags(sample.n, terms)[0], name).argmin())
    elif lags > (most := _max_lags(sample.n, terms)):
        raise VarlibError(f"{sample.n} rows allow the test at most {most} lags. Choose fewer.")
    else:
        _aic_by_lag(x, terms, lags, name)
    found = adfuller(x, lags, _REGRESSIONS[terms], autolag=None, result_object=True)
    statistic, critical = found.statistic, found.critical_values["5%"]
    return UnitRootTest(statistic, critical, found.pvalue, lags, bool(statistic < critical))


def adf_max_lags(n: int, terms: str) -> tuple[int, int]:
    """The most lags that the AIC may pick for the ADF test: here, and in statsmodels."""
    in_statsmodels = min(
        int(np.ceil(12 * (n / 100) ** 0.25)), n // 2 - DETERMINISTIC_TERMS[terms] - 1
    )
    return min(
        in_statsmodels, n // _ROWS_PER_LAG if n < _SHORT_SAMPLE else MAX_ADF_LAGS
    ), in_statsmodels


def kpss(sample: Sample, series: int, terms: str = "constant") -> UnitRootTest:
    """The KPSS test. Its null is stationarity, around a trend or else around a constant."""
    from statsmodels.tsa import stattools

    x, regression = (
        _standardise_series(sample, series, "constant"),
        "ct" if terms == "trend" else "c",
    )
    _aic_by_lag(x, terms, 0, excerpt(sample.names[series]))
    try:
        with np.errstate(all="raise"):
            found = stattools.kpss(x, regression, result_object=True)
    except (FloatingPointError, OverflowError):
        raise VarlibError("The long-run variance is estimated as zero.") from None
    statistic, critical = found.statistic, found.critical_values["5%"]
    return UnitRootTest(statistic, critical, found.pvalue, found.lags, bool(statistic > critical))


def _standardise_series(sample: Sample, series: int, terms: str) -> Array:
    if sample.n < _MIN_ROWS:
        raise VarlibError(f"The test needs {_MIN_ROWS} rows, and the sample has {sample.n}.")
    return standardise(sample.values[:, series], terms)


def _max_lags(n: int, terms: str) -> int:
    return n // 2 - max(DETERMINISTIC_TERMS[terms], 1) - 1


def _aic_by_lag(x: Array, terms: str, most: int, name: str) -> Array:
    """The AIC of the ADF regression with 0, …, `most` lags. Refuses a regression that is singular.

    It takes one QR factorisation, where statsmodels keeps a fit for each number of lags.
    """
    changes = lagged_rows(np.diff(x)[:, None], most)
    rows = len(changes)
    columns = np.column_stack(
        [np.vander(np.arange(rows), DETERMINISTIC_TERMS[terms]), x[most:-1], changes]
    )
    r = qr_r(columns)
    if not (r.diagonal() > 1e-10 * np.linalg.norm(columns, axis=0)).all():
        raise VarlibError(f"{name} is predicted too exactly by its own past for this test.")
    residual_squares = np.cumsum(r[::-1, -1] ** 2)[::-1][DETERMINISTIC_TERMS[terms] + 1 :]
    return rows * np.log(residual_squares) + 2 * np.arange(most + 1)
