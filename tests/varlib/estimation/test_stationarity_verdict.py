import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.api import adfuller

import varlib
from benchmarks import calibration
from benchmarks.calibration import DANISH_FIT, LIMIT, MISSING_LAG, POWER, Case
from tests.datasets import CO2, GROWTH, LOGS
from varlib import VARMA
from varlib.data import apply_transforms, dated_sample, numbered_sample, seasonal_period
from varlib.estimation import assess_stationarity
from varlib.estimation.unit_circle import unit_circle_test


def test_at_one_the_circle_test_is_dickey_fullers():
    ours = unit_circle_test(varlib.fit(GROWTH.realgdp, 3).moments).points[0]
    theirs = adfuller(GROWTH.realgdp, 2, autolag=None, result_object=True)
    assert_allclose(ours.distance, -theirs.statistic)
    assert_allclose(ours.critical, -theirs.critical_values["5%"], rtol=1e-3)


def test_at_minus_one_it_is_the_t_ratio_of_phi_plus_one():
    found = varlib.fit(GROWTH.realgdp, 1)
    expected = (1 + found.model.ar.item()) / found.standard_errors.item()
    assert_allclose(unit_circle_test(found.moments).at(np.pi).distance, expected)


def test_the_circle_test_does_not_depend_on_the_basis():
    mixed = GROWTH.to_numpy() @ [[1e6, 2, 0], [0, 1, -3e-6], [4e6, 0, 1e-6]]
    first, second = (
        sorted(unit_circle_test(varlib.fit(x, 2).moments).points) for x in (GROWTH, mixed)
    )
    assert_allclose(first, second, rtol=1e-6)


def test_real_data():
    assert assess_stationarity(varlib.fit(GROWTH, 1)).verdict == "supported"
    found = assess_stationarity(varlib.fit(LOGS, 2))
    assert (found.verdict, found.cycles, found.extra_lags) == ("not shown", None, 1)
    for p in (1, 4, 12):
        found = assess_stationarity(varlib.fit(CO2, p))
        assert found.verdict == "not shown"
        assert (found.cycles.season, found.cycles.periods[0]) == (4, 4)


@pytest.mark.parametrize(
    ("ar", "periods", "season"),
    [([-1], (2,), 4), ([0, -1], (4,), 4), ([1, -1], (6,), 12), ([1.56, -1], (9.3,), None)],
)
def test_a_root_on_the_circle_is_named(ar, periods, season):
    cycles = assess_stationarity(varlib.fit(varlib.simulate(VARMA(ar), 400, 1), 2)).cycles
    assert cycles == ((0,), periods, season, False)


def test_what_is_no_season():
    assert assess_stationarity(varlib.fit(varlib.simulate(VARMA([-1.1]), 100, 1), 1)).cycles is None
    x = varlib.simulate(VARMA([-1]), 200, 1)[:, 0]
    for frequency in ("YS", "W"):
        dates = pd.date_range("1800-01-01", periods=200, freq=frequency)
        assert assess_stationarity(varlib.fit(pd.Series(x, dates), 1)).cycles == (
            (0,),
            (2,),
            None,
            False,
        )


def test_four_years_of_months_cannot_rule_out_a_seasonal_root():
    x = varlib.simulate(VARMA([0.1]), 60, 0)[:, 0]
    months = pd.Series(x, pd.period_range("2000-01", periods=60, freq="M"))
    verdicts = [
        assess_stationarity(varlib.fit(data, 1)).verdict for data in (months[:48], months, x[:48])
    ]
    assert verdicts == ["few seasons", "supported", "supported"]


def test_a_series_that_repeats_exactly_is_not_cleared():
    found = assess_stationarity(varlib.fit(np.arange(60) % 4, 1))
    assert (found.verdict, "too exactly" in found.series_circle_tests[0]) == ("untested", True)


def test_a_test_that_cannot_be_run_is_never_support():
    x = varlib.simulate(VARMA([0.2 * np.eye(2)]), 300, 0)
    assert assess_stationarity(varlib.fit(x, 1)).verdict == "supported"
    found = assess_stationarity(varlib.fit(x @ [[1, 1], [0, 1.5e-6]], 1))
    assert (found.verdict, "collinear" in found.rank) == ("untested", True)


@pytest.mark.parametrize(
    ("frequency", "season"),
    [("QS", 4), ("MS", 12), ("W", 52), ("B", 5), ("D", 7), ("h", 24), ("YS", None)],
)
def test_the_season_of_dates(frequency, season):
    dates = pd.date_range("2001-01-01", periods=40, freq=frequency).to_numpy()
    assert seasonal_period(dated_sample(np.ones((40, 1)), "x", dates).value) == season


def test_seasonal_differences():
    sample = numbered_sample(LOGS.to_numpy(), "abc")
    found = apply_transforms(sample, ["seasonal", "seasonal_growth", "differences"], 4)
    a, b, c = (LOGS[name] for name in LOGS)
    assert_allclose(found.values.T, [x[4:] for x in (a.diff(4), 100 * np.log(b).diff(4), c.diff())])
    assert found.names == ("Δ₄ a", "b growth₄", "Δ c")
    with pytest.raises(varlib.VarlibError, match="4 rows, and a difference takes 5"):
        apply_transforms(sample.rows(slice(4)), ["seasonal"] * 3, 4)


@pytest.mark.parametrize(
    ("case", "verdict"),
    [
        (Case("root at −1", 100, 1, 1), "supported"),
        (Case("a monthly walk", 54, 1, 1), "supported"),
        (Case("roots at ±i", 100, 2, 1), "supported"),
        (Case(MISSING_LAG, 100, 2, 2), "seasonal"),
        (Case("white noise", 120, 3, 12), "not white"),
        (Case("white noise", 240, 6, 12), "not white"),
        (Case(DANISH_FIT, 55, 4, 6), "not white"),
        (Case("I(2)", 60, 4, 2), "not white"),
        (Case(MISSING_LAG, 140, 1, 4), "white"),
        (Case("φ = 0.5", 100, 4, 1), "link"),
        (Case("walks with drift", 100, 2, 1), "link"),
        (Case("random walks", 60, 4, 2), "rank"),
        (Case("cointegrated", 100, 2, 1), "adf"),
    ],
    ids=str,
)
def test_a_false_verdict_is_rare(case, verdict):
    assert verdict in calibration.false_verdicts(case)
    assert calibration.rates(case, [verdict], 150)[verdict] <= LIMIT


@pytest.mark.parametrize(
    ("case", "verdict"),
    [
        (Case("φ = 0.5", 100, 1, 1), "supported"),
        (Case("φ = 0.5", 100, 1, 12), "supported"),
        (Case("root at −1", 100, 1, 1), "seasonal"),
        (Case(MISSING_LAG, 120, 3, 1), "not white"),
        (Case("white noise", 240, 3, 1), "white"),
        (Case("one series leads", 100, 2, 1), "link"),
    ],
    ids=str,
)
def test_a_true_verdict_is_common(case, verdict):
    assert calibration.rates(case, [verdict], 150)[verdict] >= POWER
