"""The four criteria for the lag order, as statsmodels has them (Lütkepohl 2005, §4.3).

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
    """The criteria aic, bic, hqic and fpe for each order from 0 to `most`. The least is best.

    An FPE past the range of floats is divided by a power of ten, which a warning names.
    """
    import pandas as pd

    most, (sample, cautions) = limits.whole_number(most, "most"), read_complete_sample(data)
    table = log_criteria(sample, most)
    exponents = table[:, -1] / np.log(10)
    if np.abs(exponents).max() > _MAX_FLOAT_EXPONENT:
        shift = int(np.floor(exponents.min()))
        table[:, -1] -= shift * np.log(10)
        message = (
            f"The FPE is past the range of floats, so its column is in units of 1e{shift}. That "
            "does not move its pick. Rescale the series to get the values themselves."
        )
        cautions += (AccuracyWarning(message),)
    with np.errstate(all="ignore"):
        table[:, -1] = np.exp(table[:, -1])
    return Result(pd.DataFrame(table, pd.RangeIndex(most + 1, name="order"), CRITERIA), cautions)


def log_criteria(sample: Sample, most: int) -> Array:
    """By order and criterion, with the log of the FPE, which itself can overflow."""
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


def usual_most(n: int, m: int) -> int:
    """How far to search unasked: Schwert's rule, as far as the rows allow."""
    return max(min(round(12 * (n / 100) ** 0.25), most_affordable(n, m)), 1)


def most_affordable(n: int, m: int) -> int:
    """The highest order with three rows or more for each coefficient.

    With fewer, det Σ falls towards zero and every criterion picks the largest order.
    """
    return (n - 2) // (3 * m + 1)
