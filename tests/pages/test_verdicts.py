"""The sentences of Fit to data, on data whose truth is known."""

import csv
import io
import re

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.api import VAR, adfuller
from statsmodels.tsa.vector_ar.vecm import coint_johansen

import varlib
from tests.datasets import CO2, DANISH, GROWTH, walks
from tests.pages.driver import checked, click, linked, messages, open_app, put, text, widget
from tests.pages.test_data import at, go_to, pasted
from varapp.topics.fit import summary
from varapp.topics.fit.summary import coefficients_csv
from varlib import VARMA
from varlib.data import numbered_sample
from varlib.estimation import dickey_fuller, granger_tests


def sure(values, **settings):
    return at(pasted(pd.DataFrame(values).add_prefix("s").to_csv(index=False), **settings), "sure")


def simulated(model, stage="sure", **settings):
    return open_app("data", model, source="simulate", stage=stage, **settings)


def test_a_seasonal_root_is_named_and_a_seasonal_difference_removes_it():
    app = at(pasted(CO2.to_csv()), "sure")
    assert not app.success
    assert "A seasonal root** shows in co2: cycles of 4 and 2 quarters" in messages(app.warning)
    put(app, "selectbox", "Take", "seasonal")
    assert widget(app, "number_input", "Season").value == 4
    assert "Δ₄ co2" in text(app)
    assert "support stationarity" in messages(app.success)


def test_a_root_at_minus_one_is_named_and_one_at_one_is_not_seasonal():
    assert "a cycle of 2 periods ($z = -1$)" in text(simulated(VARMA([-1]), p=1))
    assert "fade, though the sample is too short" in text(simulated(VARMA([-1]), p=1, length=60))
    for phi in (1, -0.5):
        assert "seasonal" not in text(simulated(VARMA([phi]), p=1))


def test_a_seasonal_fit_comes_back_from_its_link():
    app = open_app("data", take="seasonal_growth", season=2, stage="fit", p=1)
    link = linked(go_to(click(app, "Use this model"), "forecasts"))
    assert link["fit.season"] == "2"
    assert "These come from the data" in text(open_app("forecasts", **link))


def test_a_short_sample_is_said_to_be():
    app = open_app("data", source="danish", stage="check", p=6)
    assert "too short to tell" in messages(app.info)
    assert not (app.warning or app.success)
    noise = VARMA(sigma=np.eye(3))
    assert "too short to tell" in messages(simulated(noise, length=120, p=12).warning)
    assert "too short" not in text(simulated(noise, length=120, p=1))
    assert "pass for white" in messages(simulated(noise, "check", length=120, p=12).success)


def test_a_missing_lag_is_seen_on_both_steps():
    app = simulated(VARMA([0, 0.5]), "check", p=1)
    assert "not white" in messages(app.warning)
    assert "assume white residuals" in text(at(app, "sure"))
    assert "assume white" not in text(put(app, "selectbox", "Lags p", "2"))


def test_a_link_that_only_the_uncorrected_tests_find_is_not_announced():
    samples = (walks(seed, 100, 2) + np.arange(100)[:, None] for seed in range(99))
    data = next(
        x for x in samples if min(t.p_value for t in granger_tests(varlib.fit(x, 1))) < 0.01
    )
    page = text(sure(data, p=1))
    assert "no link between the series, allowing for 2 tests and for unit roots" in page
    leader = simulated(VARMA([[[0.5, 0], [0.5, 0.5]]]), p=1)
    assert "allowing for 2 tests, that $x_{1}$ helps to forecast $x_{2}$." in text(leader)


def test_adf_is_doubted_only_where_the_system_may_have_a_unit_root():
    assert "may be false" in text(simulated(VARMA([np.diag([1, 0.2])]), p=1))
    assert "may be false" not in text(simulated(VARMA([np.diag([0.5, 0.2])]), p=1))
    assert "fewer lags than the fit" in text(simulated(VARMA([0.1]), p=8, length=40))


def test_a_p_value_never_contradicts_the_sentence_beside_it():
    tests = ((k, dickey_fuller(numbered_sample(walks(k, 24, 1), "a"), 0)) for k in range(2000))
    seed, test = next((k, x) for k, x in tests if x.p_value < 0.05 and not x.rejects)
    page = text(sure(walks(seed, 24, 1), p=1)).replace("$", "")
    assert f"cannot reject a unit root in s0 ({test.statistic:.2f} against" in page
    assert "the critical value is for this many rows" in page
    assert "up to 3; statsmodels would search up to 9" in page
    for value in (0.04, 0.0496, 0.0500004):
        assert summary.p_value(value) == f"*p* = {value}"


def test_the_tests_take_a_problem_sheets_choices():
    choices = {"adf_terms": "trend", "adf_lags": "3", "johansen_terms": "none"}
    app = open_app("data", source="danish", stage="sure", p=2, **choices)
    page = text(app).replace("−", "-").replace("$", "")
    theirs = adfuller(DANISH.lrm, 3, "ct", None, result_object=True)
    assert f"| lrm | 3 | {theirs.statistic:.2f} |" in page
    assert f"| 0 | {coint_johansen(DANISH, -1, 1).trace_stat[0]:.2f} |" in page
    instantaneous = VAR(DANISH.to_numpy()).fit(2).test_inst_causality(1)
    assert f"| {instantaneous.test_statistic:.2f}, " in page
    assert "KPSS, for stationarity" in page
    assert "keeps the usual choices" in page
    assert choices.items() <= linked(app).items()
    assert "coint_johansen" not in page
    assert "coint_johansen" in text(put(app, "selectbox", "Lags p", "1"))
    short = sure(walks(0, 20, 1), p=1)
    assert "at most 8 lags" in text(put(short, "selectbox", "ADF lags", "9"))


def test_the_portmanteau_lag_is_the_users():
    app, theirs = open_app("data", stage="check", p=2), VAR(GROWTH.to_numpy()).fit(2)
    page = text(put(app, "number_input", "Portmanteau", 10))
    for is_adjusted in (True, False):
        test = theirs.test_whiteness(10, adjusted=is_adjusted)
        assert f"{test.test_statistic:.1f} against" in page
    assert "more lags than the order" in messages(put(app, "number_input", "Portmanteau", 2).info)


def test_every_coefficient_is_in_one_table_and_one_file():
    app, theirs = open_app("data", stage="fit", p=2), VAR(GROWTH).fit(2)
    app.session_state[widget(app, "expander", "All equations").key] = True
    page = text(checked(app.run()))
    assert f"| {theirs.tvalues.realinv['L1.realcons']:.2f} |" in page.replace("$", "")
    named = GROWTH.set_axis(["=a", "b", "c"], axis=1)
    file = coefficients_csv(varlib.fit(named, 2)).decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(file)))
    assert [float(row["p"]) for row in rows] == pytest.approx(theirs.pvalues.T.to_numpy().ravel())
    assert (rows[1]["equation"], rows[1]["term"], rows[0]["term"]) == ("'=a", "'=a", "constant")


@pytest.mark.parametrize(
    ("model", "length"),
    [
        (VARMA([0.9]), 100),
        (VARMA([0.9 * np.eye(3)]), 200),
        (VARMA([0.5 * np.eye(3)]), 200),
        (VARMA([0.05]), 200),
        (VARMA([-0.9]), 100),
    ],
)
def test_what_is_said_of_the_bias_is_what_the_table_shows(model, length):
    page = text(open_app("data", model, stage="refits", length=length)).replace("−", "-")
    found = re.findall(r"([-+]0\.\d+)\s±\s(0\.\d+)", page)
    signs = {np.sign(float(bias)) * (abs(float(bias)) > 2 * float(noise)) for bias, noise in found}
    assert len(found) == 2
    assert ("root outwards" in page, "root inwards" in page) == (-1 in signs, 1 in signs)
    assert "comes out short" not in page or signs == {-1}
    assert ("both estimators" in page) == (len(signs) == 1)
