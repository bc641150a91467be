"""What the hypothesis tests share: Rao's F, Holm's correction and checks on their input."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from varlib.algebra import Array
from varlib.errors import VarlibError
from varlib.estimation.moments import Moments, qr_r

Value = TypeVar("Value")

SIGNIFICANCE_LEVEL = 0.05
# The deterministic terms of a test's regression, as the number of columns that they take.
DETERMINISTIC_TERMS = {"constant": 1, "trend": 2, "none": 0}
# statsmodels inverts X'X, which loses twice the digits that this condition number has.
_MAX_CONDITION = 1e6


class FTest(NamedTuple):
    """An F statistic, or an array of them, with its two degrees of freedom."""

    statistic: Array
    degrees: tuple[int, float]

    @property
    def p_value(self) -> float:
        from scipy.special import fdtrc

        return float(fdtrc(*self.degrees, self.statistic))


def rao_f(r: Array, tested: int, equations: int, df_resid: int) -> FTest:
    """Test whether some regressors add anything to several equations: Wilks' Λ, as Rao's F.

    `r` is the QR factor of a regression whose last columns are the `tested` regressors and then the
    left sides of the `equations`. `df_resid` is the rows less all of one equation's coefficients.
    The χ² forms of such tests reject true models far too often once the coefficients are a fair
    share of the rows.
    """
    without = qr_r(r[..., -tested - equations :, -equations:]).diagonal(0, -2, -1)
    log_ratio = 2 * np.log(without / r.diagonal(0, -2, -1)[..., -equations:]).sum(axis=-1)
    count, squares = tested * equations, tested**2 + equations**2
    power = np.sqrt((count**2 - 4) / (squares - 5)) if squares > 5 else 1
    denominator_df = float((df_resid - (equations - tested + 1) / 2) * power - count / 2 + 1)
    return FTest(
        np.expm1(np.maximum(log_ratio, 0) / power) * denominator_df / count, (count, denominator_df)
    )


def holm_adjust(p_values: Sequence[float]) -> Array:
    """Holm's adjusted p-values, which bound the chance of any false rejection among the tests."""
    # statsmodels' multipletests does this too, but runs a full garbage collection each time.
    order = np.argsort(p_values)
    adjusted = np.maximum.accumulate(np.take(p_values, order) * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1)[np.argsort(order)]


def result_or_reason(compute: Callable[..., Value], *arguments: object) -> Value | str:
    """The result of a call, or its VarlibError's message, so that a failure stops no other test."""
    try:
        return compute(*arguments)
    except VarlibError as error:
        return str(error)


def standardise(values: Array, terms: str = "constant") -> Array:
    """Scale each series to unit variance, and centre it unless the test has no constant.

    No test depends on the units, but statsmodels' rounding errors do.
    """
    return (values - values.mean(axis=0) * (terms != "none")) / values.std(axis=0)


def check_condition_number(moments: Moments) -> None:
    """Refuse data that are too ill-conditioned for statsmodels' tests."""
    r = moments.r_factor
    if np.linalg.cond(r / np.linalg.norm(r, axis=0)) > _MAX_CONDITION:
        raise VarlibError(
            "The series and their lags are too nearly collinear for this test. Take logs or "
            "differences."
        )
