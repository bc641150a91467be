import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.api import OLS
from statsmodels.stats.diagnostic import acorr_breusch_godfrey
from statsmodels.stats.multitest import multipletests
from statsmodels.tsa import stattools
from statsmodels.tsa.api import VAR, adfuller
from statsmodels.tsa.vector_ar.vecm import VECM, coint_johansen

import varlib
from tests.datasets import DANISH, GROWTH, LOGS, walks
from varlib import VARMA
from varlib.data import numbered_sample
from varlib.estimation import (
    adjusted_granger_tests,
    block_causality_tests,
    dickey_fuller,
    granger_tests,
    johansen,
    kpss,
)

TERMS = {"none": "n", "constant": "c", "trend": "ct"}


@pytest.mark.parametrize("terms", TERMS)
@pytest.mark.parametrize("lags", [None, 0, 3])
@pytest.mark.parametrize("data", [GROWTH, LOGS, DANISH, GROWTH[:21], LOGS[:33]])
def test_dickey_fuller_is_statsmodels(data, lags, terms):
    most = len(data) // 8 if len(data) < 50 else None
    for k, name in enumerate(data):
        ours = dickey_fuller(numbered_sample(data.to_numpy(), data), k, terms, lags)
        choice = {"maxlag": most} if lags is None else {"maxlag": lags, "autolag": None}
        theirs = adfuller(data[name], regression=TERMS[terms], result_object=True, **choice)
        expected = theirs.statistic, theirs.critical_values["5%"], theirs.pvalue, theirs.lags
        assert_allclose(ours[:4], expected, rtol=1e-6)


@pytest.mark.filterwarnings("ignore:The test statistic is outside")
@pytest.mark.parametrize("terms", ["constant", "trend"])
def test_kpss_is_statsmodels(terms):
    theirs = stattools.kpss(DANISH.ibo, TERMS[terms], result_object=True)
    expected = theirs.statistic, theirs.critical_values["5%"], theirs.pvalue, theirs.lags
    assert_allclose(kpss(numbered_sample(DANISH.to_numpy(), DANISH), 2, terms)[:4], expected)


@pytest.mark.filterwarnings("ignore:The test statistic is outside")
def test_adf_rejects_for_white_noise_and_kpss_for_a_random_walk():
    sample = numbered_sample(np.hstack([walks(0, 500, 1, order) for order in (0, 1)]), "ab")
    assert [dickey_fuller(sample, i).rejects for i in (0, 1)] == [True, False]
    assert [kpss(sample, i).rejects for i in (0, 1)] == [False, True]


@pytest.mark.parametrize(
    ("data", "p", "lags", "intercept", "statistic", "degrees", "p_value"),
    [
        (GROWTH, 2, 4, True, 1.84754268934, (36, 529), 0.002364),
        (GROWTH, 3, 5, False, 2.27848479711, (45, 514), 1.0171e-05),
        (DANISH, 2, 4, True, 1.16621782533, (64, 100), 0.242836),
        (DANISH, 1, 2, True, 1.69922698761, (32, 141), 0.019239),
    ],
)
def test_the_lm_test_against_r(data, p, lags, intercept, statistic, degrees, p_value):
    """From serial.test(type = "ES") of vars 1.6.1, which rounds the second degrees down."""
    found = varlib.fit(data, p, intercept=intercept).whiteness(lags)
    assert (found.lags, *map(int, found.degrees)) == (lags, *degrees)
    assert_allclose(found.statistic, statistic, rtol=1e-9)
    assert_allclose(found.p_value, p_value, rtol=5e-3)


@pytest.mark.parametrize("p", [0, 2])
def test_the_lm_test_of_one_series_is_breusch_godfreys_f(p, monkeypatch):
    x = GROWTH.realinv.to_numpy()
    design = np.column_stack([np.ones(len(x) - p), *(x[p - k : -k] for k in range(1, p + 1))])
    theirs = tuple(acorr_breusch_godfrey(OLS(x[p:], design).fit(), 4, result_object=False))
    monkeypatch.setattr("varlib.estimation.moments._CHUNK_NUMBERS", 100)
    found = varlib.fit(1e9 + 1e3 * x, p, "yule_walker").whiteness()
    assert_allclose([found.statistic, found.p_value], theirs[2:], rtol=1e-7)


def test_the_lm_tests_lags():
    months = pd.Series(walks(0, 200, 1)[:, 0], pd.period_range("2000-01", periods=200, freq="M"))
    fits = varlib.fit(months, 1), varlib.fit(GROWTH, 1), varlib.fit(DANISH, 6)
    assert [each.whiteness().lags for each in fits] == [12, 4, 2]
    assert [bool(fits[0].whiteness()), bool(varlib.fit(months, 0).whiteness())] == [True, False]
    with pytest.raises(varlib.VarlibError, match=r"takes 59 rows\. Use at most 5 lags"):
        fits[2].whiteness(6)
    with pytest.raises(varlib.VarlibError, match="1 or more"):
        fits[2].whiteness(0)


@pytest.mark.parametrize(("terms", "order"), [("none", -1), ("constant", 0), ("trend", 1)])
def test_johansens_three_cases_are_statsmodels(terms, order):
    ours, theirs = johansen(varlib.fit(DANISH, 2), terms), coint_johansen(DANISH, order, 1)
    assert_allclose(ours[:2], [theirs.trace_stat, theirs.cvt[:, 1]], rtol=1e-6)


def test_the_trace_statistic_with_one_lag_and_no_constant():
    whole = varlib.fit(DANISH, 1, intercept=False).log_likelihood
    fits = (VECM(DANISH.to_numpy(), k_ar_diff=0, coint_rank=r).fit() for r in range(4))
    ratios = np.real([2 * (whole - each.llf) for each in fits])
    assert_allclose(johansen(varlib.fit(DANISH, 1), "none").statistics, ratios, rtol=1e-5)


@pytest.mark.parametrize("p", [1, 2, 3])
def test_the_trace_statistic_is_the_likelihood_ratio(p):
    found = varlib.fit(DANISH, p)
    fits = (
        VECM(DANISH.to_numpy(), None, k_ar_diff=p - 1, coint_rank=r, deterministic="co")
        for r in range(4)
    )
    ratios = [2 * (found.log_likelihood - each.fit().llf) for each in fits]
    tested = johansen(found)
    assert_allclose(tested.statistics, np.real(ratios), rtol=1e-6)
    assert_allclose(tested.critical_values, coint_johansen(DANISH, 0, 1).cvt[:, 1])


def test_the_rank_of_known_systems():
    pair = VARMA([[[0.7, 0.1], [0.3, 0.9]]], intercept=[1, 1])
    samples = walks(0, 400, 2) + np.arange(400)[:, None], varlib.simulate(pair, 400, 0), GROWTH
    assert [johansen(varlib.fit(data, 1)).rank for data in samples] == [0, 1, 3]


def test_granger_is_statsmodels_f_test_in_any_units():
    theirs = VAR(GROWTH.to_numpy()).fit(2)
    tests = granger_tests(varlib.fit(GROWTH * [1e-9, 1, 1e9] + [0, 1e4, 0], 2))
    assert len(tests) == 6
    for cause, effect, *found in tests:
        expected = theirs.test_causality(effect, cause)
        assert_allclose(found, [expected.test_statistic, expected.pvalue], rtol=1e-7)
    both = theirs.test_causality([0, 2], 1), theirs.test_inst_causality(1)
    expected = [(each.test_statistic, each.pvalue) for each in both]
    assert_allclose(
        block_causality_tests(varlib.fit(GROWTH * [1e-9, 1, 1e9], 2))[1], expected, rtol=1e-7
    )


def test_links_are_toda_and_yamamotos_tests_with_holms_correction():
    x = LOGS.to_numpy()
    design = np.column_stack([*(x[3 - k : -k] for k in (1, 2, 3)), np.ones(len(x) - 3)])
    ours = adjusted_granger_tests(varlib.fit(x, 2), 1).p_values
    alone = [OLS(x[3:, j], design).fit().f_test(np.eye(10)[[i, i + 3]]).pvalue for i, j in ours]
    assert_allclose(list(ours.values()), multipletests(alone, method="holm")[1], rtol=1e-5)


def test_a_test_that_floats_cannot_do_is_refused():
    found = varlib.fit(varlib.simulate(VARMA([[[1.1, 0], [1, 0.5]]]), 200, 0), 2)
    for test in (block_causality_tests, johansen):
        with pytest.raises(varlib.VarlibError, match="too nearly collinear"):
            test(found)
    with pytest.raises(varlib.VarlibError, match="needs 12 rows"):
        dickey_fuller(numbered_sample(walks(0, 11, 1), "a"), 0)
