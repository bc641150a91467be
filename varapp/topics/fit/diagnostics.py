"""The tests on a fit and on its data, as private jobs."""

import warnings
from typing import NamedTuple

from varapp.jobs.decorator import job
from varapp.topics.fit.jobs import LAGS
from varlib import estimation
from varlib.algebra import Array
from varlib.dynamics import sample_autocorrelation
from varlib.estimation import (
    AdjustedGrangerTests,
    BlockCausalityTests,
    Fit,
    GrangerTest,
    JohansenTest,
    Portmanteau,
    StationarityEvidence,
    UnitRootTest,
    Whiteness,
    result_or_reason,
)

MAX_LM_LAGS = 24


@job(is_private=True)
def residual_correlations(found: Fit) -> Array:
    return sample_autocorrelation(found.residuals, min(LAGS, len(found.residuals) - 1))


@job(is_private=True)
def whiteness(found: Fit, lags: int | None) -> Whiteness | str:
    return result_or_reason(found.whiteness, lags)


def usual_portmanteau_lags(found: Fit) -> int:
    p = found.model.p
    return min(max(LAGS, p + 8), max(found.moments.rows // 2, p + 1))


@job(is_private=True)
def portmanteau(found: Fit, lags: int) -> Portmanteau | str:
    return result_or_reason(estimation.portmanteau, found.residuals, found.model.p, lags)


class TestOptions(NamedTuple):
    """The deterministic terms and lags that a user may choose for the unit-root tests."""

    adf_terms: str = "constant"
    adf_lags: int | None = None
    johansen_terms: str = "constant"


class UnitRootTests(NamedTuple):
    """ADF, KPSS and Johansen's test. Where one cannot be run, the reason is in its place."""

    options: TestOptions
    unit_roots: list[UnitRootTest | str]
    kpss: list[UnitRootTest | str]
    rank: JohansenTest | str


@job(is_private=True)
def unit_root_tests(found: Fit, options: TestOptions) -> UnitRootTests:
    from statsmodels.tools.sm_exceptions import InterpolationWarning

    # The page itself says when a p-value is past the end of KPSS's table. A lasting filter is
    # safe between threads, unlike catch_warnings.
    warnings.filterwarnings("ignore", category=InterpolationWarning)
    sample, (terms, lags, johansen_terms) = found.sample, options
    return UnitRootTests(
        options,
        [
            result_or_reason(estimation.dickey_fuller, sample, i, terms, lags)
            for i in range(sample.m)
        ],
        [result_or_reason(estimation.kpss, sample, i, terms) for i in range(sample.m)],
        _why_no_system_test(found) or result_or_reason(estimation.johansen, found, johansen_terms),
    )


@job(is_private=True)
def evidence(found: Fit) -> StationarityEvidence | None:
    return estimation.assess_stationarity(found) if found.model.p else None


class Causality(NamedTuple):
    pairs: list[GrangerTest]
    links: AdjustedGrangerTests | str
    against_others: list[BlockCausalityTests] | str


@job(is_private=True)
def causality(found: Fit, extra_lags: int) -> Causality:
    if lack := _why_no_system_test(found):
        return Causality([], lack, lack)
    return Causality(
        estimation.granger_tests(found),
        result_or_reason(estimation.adjusted_granger_tests, found, extra_lags),
        result_or_reason(estimation.block_causality_tests, found),
    )


def _why_no_system_test(found: Fit) -> str:
    if found.model.m == 1:
        return "It needs two series or more."
    return "" if found.model.p else "It needs at least one lag."
