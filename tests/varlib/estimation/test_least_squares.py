import re
import subprocess
import sys
from itertools import pairwise

import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR

import varlib
from tests.browser.driver import ROOT
from tests.datasets import DANISH, GROWTH, LOGS, STORED, US, walks
from varlib.estimation import coefficient_tests, moments, portmanteau

JMULTI = US[["realcons", "realgdp", "realinv"]]
DATA = {"growth": GROWTH, "logs": LOGS, "danish": DANISH}


def stored(name):
    return (STORED / "JMulTi_results" / f"macrodata_jmulti_{name}.txt").read_text("latin-1")


def numbers(text):
    return np.array(re.findall(r"-?\d+\.\d+(?:e[-+]\d+)?", text), float)


@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("p", [1, 2, 5])
@pytest.mark.parametrize("name", DATA)
def test_against_statsmodels(name, p, intercept):
    ours = varlib.fit(DATA[name], p, intercept=intercept)
    theirs = VAR(DATA[name].to_numpy()).fit(p, trend="c" if intercept else "n")
    m = ours.model.m
    assert ours.model.names == tuple(DATA[name].columns)
    assert_allclose(ours.model.ar, theirs.coefs, atol=1e-9)
    assert_allclose(ours.model.intercept, theirs.intercept, atol=1e-9)
    assert_allclose(ours.model.sigma, theirs.sigma_u, rtol=1e-9)
    assert_allclose(ours.residuals, theirs.resid, atol=1e-9)
    assert_allclose(ours.log_likelihood, theirs.llf, rtol=1e-10)
    errors = theirs.stderr[int(intercept) :].reshape(p, m, m).swapaxes(1, 2)
    assert_allclose(ours.standard_errors, errors, rtol=1e-6)
    assert_allclose(ours.intercept_standard_errors, theirs.stderr[0] * intercept, rtol=1e-6)
    assert_allclose(varlib.impulse_responses(ours.model, 8), theirs.irf(8).orth_irfs, atol=1e-9)


@pytest.mark.parametrize("case", ["c", "nc"])
def test_against_jmulti(case):
    found = varlib.fit(JMULTI, 4, intercept=case == "c")
    table = stored(case).partition("Lagged endogenous term")[2].partition("Deterministic")[0]
    values, errors = numbers(table).reshape(4, 3, 4, 3).transpose(2, 0, 3, 1)[:2]
    assert_allclose(found.model.ar, values, atol=5.1e-4)
    assert_allclose(found.standard_errors, errors, atol=5.1e-4)
    printed = numbers(stored(f"{case}_Sigmau").partition("Log Likelihood")[2])
    assert_allclose(np.linalg.det(found.residuals.T @ found.residuals / 199), printed[1], rtol=1e-6)
    assert_allclose(found.model.sigma.ravel(), printed[2:11], rtol=1e-6)
    responses = numbers(stored(f"{case}_ir")).reshape(21, 3, 3)
    assert_allclose(varlib.impulse_responses(found.model, 20, "unit"), responses, atol=5.1e-5)


def test_the_criteria_and_the_whiteness_test_against_jmulti():
    best = varlib.select_order(JMULTI, 10).idxmin()
    printed = re.findall(r"(?:Criterion|Error): +(\d+)", stored("c_lagorder"))
    assert best[["aic", "fpe", "hqic", "bic"]].tolist() == list(map(int, printed))
    criteria = varlib.select_order(JMULTI, 4).loc[4, ["aic", "fpe", "bic", "hqic"]]
    assert_allclose(criteria, numbers(stored("c_Sigmau"))[-4:], rtol=1e-6)
    found = portmanteau(varlib.fit(JMULTI, 4).residuals, 4, 16)
    assert_allclose([found.df, *found.adjusted], [108, 115.6053, 0.2908], atol=5e-5)


def test_the_plain_portmanteau_is_statsmodels_default():
    theirs = VAR(GROWTH).fit(2).test_whiteness()
    ours = portmanteau(varlib.fit(GROWTH, 2).residuals, 2, 10).plain
    assert_allclose(ours, [theirs.test_statistic, theirs.pvalue])


def test_lutkepohls_west_german_var():
    """His (3.2.22), from the file that his book comes with."""
    data = varlib.read_data.result((STORED / "results" / "e1.dat").read_bytes()).value
    found = varlib.fit(np.log(data[:"1978"]).diff().iloc[1:], 2)
    printed = [[-0.320, 0.146, 0.961], [0.044, -0.153, 0.289], [-0.002, 0.225, -0.264]]
    assert_allclose(found.model.ar[0], printed, atol=5.1e-4)
    assert len(found.residuals) == 73


@pytest.mark.parametrize("most", [0, 1, 6])
@pytest.mark.parametrize("name", DATA)
def test_the_criteria_against_statsmodels(name, most):
    table, theirs = varlib.select_order(DATA[name], most), VAR(DATA[name].to_numpy())
    assert (list(table), list(table.index)) == (["aic", "bic", "hqic", "fpe"], [*range(most + 1)])
    for criterion, values in theirs.select_order(most).ics.items():
        assert_allclose(table[criterion], values, rtol=1e-8)


@pytest.mark.parametrize("method", ["least_squares", "yule_walker", "exact"])
def test_order_zero_is_the_mean_and_the_variance(method):
    found = varlib.fit(GROWTH, 0, method)
    assert_allclose(found.model.intercept, GROWTH.mean())
    assert_allclose(found.model.sigma, GROWTH.cov(ddof=int(method == "least_squares")))
    assert found.standard_errors.shape == (0, 3, 3)
    assert found.bootstrap(3, 0).responses(2)[:, 1:].max() == 0


def test_a_huge_mean_costs_no_digits():
    values = 2**40 + np.random.default_rng(0).integers(-9, 9, 40).cumsum()
    x = sympy.Matrix([[1, int(b), int(a)] for a, b in pairwise(values[:-1])])
    truth = (x.T * x).solve(x.T * sympy.Matrix(values[2:].tolist()))
    assert_allclose(varlib.fit(values, 2).model.ar.ravel(), list(map(float, truth[1:])), rtol=1e-12)


@pytest.mark.parametrize("method", ["least_squares", "yule_walker", "exact"])
def test_units_change_nothing_but_the_units(method):
    scale = np.array([1e-100, 1, 1e100])
    plain, scaled = (varlib.fit(GROWTH * units, 2, method) for units in (1, scale))
    assert_allclose(scaled.model.ar / scale[:, None] * scale, plain.model.ar, atol=1e-6)
    assert_allclose(scaled.log_likelihood, plain.log_likelihood, rtol=1e-9)
    draws = [each.bootstrap(3, 0).radii for each in (plain, scaled)]
    assert_allclose(*draws, rtol=1e-5)


def test_a_long_sample_is_taken_in_stretches_with_the_same_answer(monkeypatch):
    whole = varlib.fit(walks(0, 500, 2), 3).model
    monkeypatch.setattr(moments, "_CHUNK_NUMBERS", 100)
    assert_allclose(varlib.fit(walks(0, 500, 2), 3).model.ar, whole.ar, atol=1e-12)


def test_pandas_and_statsmodels_wait_until_they_are_needed():
    code = "import sys, varlib; varlib.fit([1, 3, 2, 5, 4], 1); "
    code += "print({'pandas', 'statsmodels', 'python_calamine'} & sys.modules.keys())"
    run = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True)
    assert run.stdout.strip() == b"set()"


@pytest.mark.parametrize("unit", [1e12, 1e-13])
def test_an_fpe_past_the_range_of_floats_keeps_its_pick(unit):
    data = varlib.simulate(varlib.VARMA([0.6 * np.eye(14)]), 300, 0)
    plain = varlib.select_order(data, 3).fpe
    with pytest.warns(varlib.AccuracyWarning, match="in units of 1e") as caught:
        scaled = varlib.select_order(data * unit, 3).fpe
    shift = int(re.search(r"1e(-?\d+)", str(caught[0].message))[1])
    assert scaled.idxmin() == plain.idxmin() == 1
    assert_allclose(np.log10(scaled) + shift, np.log10(plain) + 28 * np.log10(unit))


def test_t_and_p_values_are_statsmodels():
    theirs, ours = VAR(GROWTH).fit(2), coefficient_tests(varlib.fit(GROWTH, 2))
    assert_allclose([x.t for x in ours], theirs.tvalues.T.to_numpy().ravel())
    assert_allclose([x.p_value for x in ours], theirs.pvalues.T.to_numpy().ravel())
    assert [x[:3] for x in ours[7:10]] == [(1, None, 0), (1, 0, 1), (1, 1, 1)]
