"""Choosing the lag order by information criteria, as statsmodels does (Lütkepohl 2005, §4.3).

Every order is fitted to the same T rows, Σ is divided by T, and the intercepts are counted.
"""

from typing import TYPE_CHECKING, Any

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.data import Sample
from varlib.errors import AccuracyWarning, Result, warns
from varlib.estimation.data_checks import checked_moments
from varlib.estimation.fits import read_complete_sample
from varlib.estimation.moments import qr_r

if TYPE_CHECKING:
    from pandas import DataFrame

CRITERIA = ("aic", "bic", "hqic", "fpe")
_MAX_FLOAT_EXPONENT = 307


@warns
def select_order(data: Any, most: int) -> Result["DataFrame"]:
    """Information criteria (AIC, BIC, HQIC and FPE) for choosing the lag order of a VAR.

    Each order p is fitted by least squares, with an intercept, to the same last T = n − `most`
    rows. With S the residuals' covariance matrix, divided by T, and k = mp + 1:

        AIC  = log det S + 2mk/T              BIC = log det S + mk log(T)/T
        HQIC = log det S + 2mk log(log T)/T   FPE = ((T + k)/(T − k))^m det S

    The best order has the smallest value. These are statsmodels' definitions.

    Parameters
    ----------
    data : array_like or DataFrame, shape (n, m)
        One row for each period, oldest first; a 1-D array is one series. A DataFrame gives the
        series their names. If its index holds dates or years, they give the order of the rows.
        Incomplete rows at either end are trimmed. A gap in the middle, or a panel with several
        rows for one date, is refused or warned of.
    most : int
        The highest order to try, 0 or more.

    Returns
    -------
    DataFrame, shape (most + 1, 4)
        Indexed by order from 0, with the columns `aic`, `bic`, `hqic` and `fpe`.

    Raises
    ------
    VarlibError
        If `most` is invalid, the data cannot be read as evenly spaced numbers, there are too few
        rows for the highest order, or a series is constant or collinear with others.
    LimitError
        If the highest order is past the memory limit, or a variance is past the range of floats.

    Warns
    -----
    ReadingWarning
        If rows were reordered or trimmed, the index has a gap or looks like a panel, or a series
        was renamed.
    AccuracyWarning
        If the FPE is past the range of floats. It is then divided by the power of ten named.

    References
    ----------
    Lütkepohl (2005), New Introduction to Multiple Time Series Analysis, §4.3.

    Examples
    --------
    >>> import varlib
    >>> table = varlib.select_order([1, 3, 2, 5, 4, 6], most=1)
    >>> table.aic.round(3).tolist()
    [1.093, 1.399]
    >>> int(table.aic.idxmin())
    0
    """
    import pandas as pd

    most, (sample, cautions) = limits.check_whole_number(most, "most"), read_complete_sample(data)
    table = information_criteria(sample, most)
    exponents = table[:, -1] / np.log(10)
    if np.abs(exponents).max() > _MAX_FLOAT_EXPONENT:
        shift = int(np.floor(exponents.min()))
        table[:, -1] -= shift * np.log(10)
        message = (
            f"The FPE is past the range of floats, so its column is in units of 1e{shift}. That "
            "does not change the best order. Rescale the series to get the values themselves."
        )
        cautions += (AccuracyWarning(message),)
    with np.errstate(all="ignore"):
        table[:, -1] = np.exp(table[:, -1])
    return Result(pd.DataFrame(table, pd.RangeIndex(most + 1, name="order"), CRITERIA), cautions)


def information_criteria(sample: Sample, most: int) -> Array:
    """The criteria as an array [order, criterion]. The FPE is in logs, as it can overflow."""
    moments = checked_moments(sample, most)
    rows, m, orders = moments.rows, moments.m, np.arange(most + 1)
    # R's rows past the first m·p hold what those lags leave unexplained.
    is_unexplained = np.arange(len(moments.r_factor)) >= m * orders[:, None]
    diagonals = qr_r(moments.r_factor[:, -m:] * is_unexplained[:, :, None]).diagonal(0, 1, 2)
    log_det = 2 * np.log(diagonals).sum(axis=1) - m * np.log(rows)
    coefficients = m * orders + 1
    penalty_rates = np.array([2, np.log(rows), 2 * np.log(np.log(rows))]) / rows
    penalties = np.column_stack(
        [
            np.outer(m * coefficients, penalty_rates),
            m * np.log1p(2 * coefficients / (rows - coefficients)),
        ]
    )
    return log_det[:, None] + penalties


def default_max_order(n: int, m: int) -> int:
    """The default highest order to try: Schwert's 12(n/100)^¼, as far as the rows allow."""
    return max(min(round(12 * (n / 100) ** 0.25), max_reliable_order(n, m)), 1)


def max_reliable_order(n: int, m: int) -> int:
    """The highest order with three rows or more for each coefficient.

    With fewer, det Σ falls towards zero and every criterion picks the largest order.
    """
    return (n - 2) // (3 * m + 1)
