"""The four criteria for the lag order, as statsmodels has them (Lütkepohl 2005, §4.3).

Every order is fitted to the same T rows, Σ is divided by T, and the intercepts are counted.
"""

from typing import TYPE_CHECKING, Any

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.errors import Result, warns
from varlib.estimation.fits import ready
from varlib.estimation.moments import triangle
from varlib.estimation.obstacles import checked_moments
from varlib.estimation.samples import Sample

if TYPE_CHECKING:
    from pandas import DataFrame

CRITERIA = ("aic", "bic", "hqic", "fpe")


@warns
def select_order(data: Any, most: int) -> Result["DataFrame"]:
    """The criteria aic, bic, hqic and fpe for each order from 0 to `most`. The least is best."""
    import pandas as pd

    most, (sample, cautions) = limits.whole_number(most, "most"), ready(data)
    table = log_criteria(sample, most)
    with np.errstate(all="ignore"):
        table[:, -1] = np.exp(table[:, -1])
    return Result(pd.DataFrame(table, pd.RangeIndex(most + 1, name="order"), CRITERIA), cautions)


def log_criteria(sample: Sample, most: int) -> Array:
    """By order and criterion, with the log of the FPE, which itself can overflow."""
    moments = checked_moments(sample, most)
    rows, m, orders = moments.rows, moments.m, np.arange(most + 1)
    # R's rows past the first m·p hold what those lags leave unexplained.
    roots = (triangle(moments.root[m * p :, -m:]).diagonal() for p in orders)
    log_det = np.array([2 * np.log(root).sum() for root in roots]) - m * np.log(rows)
    each = m * orders + 1
    prices = np.array([2, np.log(rows), 2 * np.log(np.log(rows))]) / rows
    penalties = np.column_stack(
        [np.outer(m * each, prices), m * np.log1p(2 * each / (rows - each))]
    )
    return log_det[:, None] + penalties


def usual_most(n: int, m: int) -> int:
    """How far to search unasked: Schwert's rule, but with three rows or more for each coefficient.

    With fewer, det Σ falls towards zero and every criterion picks the largest order.
    """
    by_rule = round(12 * (n / 100) ** 0.25)
    return max(min(by_rule, (n - 2) // (3 * m + 1)), 1)
