"""Tests on data for Granger causality and for instantaneous causality."""

from itertools import permutations
from typing import NamedTuple

import numpy as np

from varlib.errors import VarlibError
from varlib.estimation.data_checks import checked_moments, max_order
from varlib.estimation.fits import Fit
from varlib.estimation.inference import (
    SIGNIFICANCE_LEVEL,
    FTest,
    check_condition_number,
    holm_adjust,
    rao_f,
    standardise,
)
from varlib.estimation.moments import Moments, qr_r

# With k extra lags, a sample is short if it has under this many times (km)² degrees of freedom.
_DF_PER_SQUARED_UNIT_ROOTS = 4


class GrangerTest(NamedTuple):
    """The F test of whether one series Granger-causes another."""

    cause: int
    effect: int
    statistic: float
    p_value: float
    """As in statsmodels, whose F has the degrees of freedom of all equations together."""


class AdjustedGrangerTests(NamedTuple):
    """Granger tests for every ordered pair, adjusted for multiple testing and for unit roots."""

    extra_lags: int
    """The lags that were fitted but not tested."""
    p_values: dict[tuple[int, int], float]
    """Holm-adjusted, and keyed by (cause, effect)."""
    level: float
    """The significance level: lower than usual if the sample is short for so many unit roots."""

    @property
    def significant(self) -> list[tuple[int, int]]:
        """The pairs (cause, effect) that are significant."""
        return [pair for pair, value in self.p_values.items() if value < self.level]


class BlockCausalityTests(NamedTuple):
    """Tests of one series against all the others, each as (statistic, p-value)."""

    granger: tuple[float, float]
    instantaneous: tuple[float, float]


def granger_tests(fit: Fit) -> list[GrangerTest]:
    """The usual Granger F test for each ordered pair of series."""
    moments, tests = fit.moments, []
    for pair in permutations(range(moments.m), 2):
        statistic = _pair_f_test(moments, moments.p, *pair).statistic
        test = FTest(statistic, (moments.p, moments.m * moments.df_resid))
        tests.append(GrangerTest(*pair, float(statistic), test.p_value))
    return tests


def adjusted_granger_tests(fit: Fit, extra_lags: int) -> AdjustedGrangerTests:
    """Granger tests for every ordered pair, with Holm's correction and `extra_lags` untested lags.

    With as many extra lags as a series has roots on the unit circle, the statistic has its usual
    distribution (Toda and Yamamoto, 1995).
    """
    sample, p = fit.sample, fit.model.p
    if p + extra_lags > max_order(sample.n, sample.m):
        raise VarlibError("The sample is too short to tell, once unit roots are allowed for.")
    moments = checked_moments(sample, p + extra_lags)
    pairs = list(permutations(range(sample.m), 2))
    adjusted = holm_adjust([_pair_f_test(moments, p, *pair).p_value for pair in pairs])
    # The bias of least squares grows with the number of unit roots, and can look like causality.
    is_short = _DF_PER_SQUARED_UNIT_ROOTS * (extra_lags * sample.m) ** 2 > moments.df_resid
    level = SIGNIFICANCE_LEVEL / 10 if is_short else SIGNIFICANCE_LEVEL
    return AdjustedGrangerTests(extra_lags, dict(zip(pairs, adjusted.tolist(), strict=True)), level)


def _pair_f_test(moments: Moments, lags: int, cause: int, effect: int) -> FTest:
    """Test the first `lags` lags of `cause` in the equation of `effect`."""
    tested = np.arange(lags) * moments.m + cause
    columns = [
        *np.delete(np.arange(moments.state_size), tested),
        *tested,
        moments.state_size + effect,
    ]
    return rao_f(qr_r(moments.r_factor[:, columns]), lags, 1, moments.df_resid)


def block_causality_tests(fit: Fit) -> list[BlockCausalityTests]:
    """For each series against the rest, statsmodels' Granger F test and instantaneous Wald test."""
    from statsmodels.tsa.vector_ar.var_model import VAR

    check_condition_number(fit.moments)
    fitted, series = VAR(standardise(fit.sample.values)).fit(fit.model.p), range(fit.model.m)
    tests = (
        (fitted.test_causality([j for j in series if j != i], i), fitted.test_inst_causality(i))
        for i in series
    )
    return [BlockCausalityTests(*((x.test_statistic, x.pvalue) for x in both)) for both in tests]
