import warnings
from decimal import Decimal

import numpy as np
import pytest
import sympy
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.vector_ar.var_model import VARProcess

import varlib
from tests.models import (
    CASES,
    LECTURE,
    from_case,
    kronecker_autocovariance,
    named,
    random_model,
    scaled_error,
    stationary_cases,
)
from varlib import METHODS, VARMA, autocovariance
from varlib.methods import METHOD_REGISTRY, generating_function, mcelroy

every_method = pytest.mark.parametrize("method", ["auto", *METHODS])
SHAPES = [(1, 0, 0), (1, 3, 0), (2, 0, 2), (2, 1, 3), (2, 3, 1), (3, 2, 0), (3, 2, 2), (4, 1, 0)]

# McElroy (2017), Γ(0) to Γ(3), row by row.
PRINTED = {
    "McElroy example 1": """
        3.00000000 0.1608833 0.01892744 0.16088328 1.1723174 0.67368324 0.01892744 0.6736832
        0.95355460 1.50000000 0.08044164 0.009463722 0.32176656 0.33542504 0.355327448 0.03785489
        0.43656845 0.420803028 0.75000000 0.04022082 0.004731861 0.19353312 0.17255720 0.162720026
        0.07570978 0.19805554 0.197306398 0.37500000 0.02011041 0.002365931 0.11706625 0.08069447
        0.075937108 0.06141956 0.09392810 0.091735925""",
    "McElroy example 2": """
        0.13123055 0.06609815 0.06609815 0.18130995 0.07222509 0.05118007 0.10359757 0.14299363
        0.0464723 0.0398894 0.1134965 0.1084934 0.03458580 0.03079404 0.09339342 0.08299746""",
    "McElroy example 3": """
        0.270201 0.1908310 0.190831 0.3967657 0.2081836 0.1430920 0.2555418 0.3506007
        0.1296460 0.1066061 0.2785946 0.2802449 0.09268245 0.08132754 0.24320158 0.21853790""",
}


@every_method
@pytest.mark.parametrize("name", PRINTED)
def test_mcelroys_tables_to_the_digits_printed(name, method):
    gamma = autocovariance(named(name), 3, method)
    for value, printed in zip(gamma.flat, PRINTED[name].split(), strict=True):
        assert f"{value:.{-Decimal(printed).as_tuple().exponent}f}" == printed


@stationary_cases
@pytest.mark.parametrize("method", METHODS)
def test_a_named_method_warns_exactly_when_it_disagrees(case, method):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        gamma = autocovariance(from_case(case), 4, method)
    agrees = scaled_error(gamma, np.array(case["gamma"])) <= 1e-8
    assert [w.category for w in caught] == ([] if agrees else [varlib.AccuracyWarning])
    assert agrees or case["name"].startswith("(1 - 0.9")


@every_method
@pytest.mark.parametrize("shape", SHAPES, ids=str)
@pytest.mark.parametrize("lags", [0, 1, 7])
def test_agreement_with_the_exact_kronecker_formula(shape, lags, method):
    model = random_model(lags, *shape)
    gamma = autocovariance(model, lags, method)
    assert gamma.shape == (lags + 1, model.m, model.m)
    assert scaled_error(gamma, kronecker_autocovariance(model, lags)) < 1e-12


@every_method
@pytest.mark.parametrize("seed", range(6))
def test_yule_walker_identity_and_semidefiniteness(seed, method):
    model = random_model(seed, 3, 2, seed % 3, radius=0.95)
    gamma = autocovariance(model, 6, method)

    def at(h):
        return gamma[h] if h >= 0 else gamma[-h].T

    for h in range(model.q + 1, 7):
        assert np.allclose(at(h), model.ar[0] @ at(h - 1) + model.ar[1] @ at(h - 2), atol=1e-9)
    assert np.linalg.eigvalsh(np.block([[at(s - t) for t in range(7)] for s in range(7)]))[0] > 0


@every_method
def test_statsmodels_agrees(method):
    model = random_model(0, 4, 3, 0)
    theirs = VARProcess(model.ar, None, model.sigma)
    assert scaled_error(autocovariance(model, 9, method), theirs.acf(9)) < 1e-11
    assert np.allclose(varlib.autocorrelation(model, 9, method), theirs.acorr(9), atol=1e-11)
    scalar = autocovariance(VARMA([0.5, -0.3], [0.4, 0.2, 0.9]), 5, method).ravel()
    assert np.allclose(scalar, arma_acovf([1, -0.5, 0.3], [1, 0.4, 0.2, 0.9], 6), atol=1e-12)


@every_method
@pytest.mark.parametrize("case", [c for c in CASES if not c["stationary"]], ids=lambda c: c["name"])
def test_non_stationary_models_are_refused_naming_the_root(case, method):
    model = from_case(case)
    with pytest.raises(varlib.NotStationaryError) as caught:
        autocovariance(model, 2, method)
    assert f"z = {varlib.stationarity(model).roots[0]}," in str(caught.value)


@pytest.mark.parametrize(
    "name", [n for n, method in METHOD_REGISTRY.items() if not method.is_truncated]
)
def test_the_same_code_runs_exactly(name):
    model = random_model(0, 2, 2, 1, decimals=1)
    gamma = METHOD_REGISTRY[name].compute(model.rationals, 3).gamma
    assert [str(x) for x in gamma.flat] == [
        str(x) for matrix in varlib.exact_autocovariance(model, 3) for x in matrix
    ]


def test_intermediate_results_satisfy_their_papers_equations():
    model = random_model(0, 2, 1, 2)
    a = generating_function.compute(model.floats, 0).a
    assert a[0, 1, 0] == 0

    def at(stack, x):
        return sum(c * x**k for k, c in enumerate(stack))

    phi, theta, x = model.floats.phi, model.floats.theta, 0.7
    left = at(a, x) @ at(phi, 1 / x).T + at(phi, x) @ at(a, 1 / x).T
    assert np.allclose(left, at(theta, x) @ model.sigma @ at(theta, 1 / x).T)

    working, psi = mcelroy.compute(model.floats, 0), varlib.psi_weights(model, 2)
    assert np.allclose(working.gamma_ww[2], model.ma[1] @ model.sigma)
    wx = sum(theta[j] @ model.sigma @ psi[j - 1].T for j in (1, 2))
    assert np.allclose(working.gamma_wx[1], wx)


def test_chosen_terms_truncate_and_alias_as_the_closed_forms_say():
    with pytest.warns(varlib.AccuracyWarning):
        short = autocovariance(VARMA([0.99]), 0, "vma", terms=120).item()
    assert short == pytest.approx((1 - 0.99**240) / (1 - 0.99**2))
    with pytest.warns(varlib.AccuracyWarning):
        aliased = autocovariance(VARMA([0.5]), 0, "spectral", terms=4).item()
    assert aliased == pytest.approx(4 / 3 * (1 + 0.5**4) / (1 - 0.5**4))


def test_a_system_too_large_for_memory_is_refused():
    with pytest.raises(varlib.LimitError, match="unknowns"):
        autocovariance(VARMA(np.zeros((4, 80, 80))), 1, "yule_walker")


@pytest.mark.parametrize("arguments", [(-1,), (1.5,), (True,), (2, "kalman"), (10**12,)])
def test_bad_arguments(arguments):
    with pytest.raises(varlib.VarlibError):
        autocovariance(LECTURE, *arguments)


def test_what_has_no_answer_says_so():
    with pytest.raises(varlib.VarlibError, match="zero variance"):
        varlib.autocorrelation(VARMA(sigma=[[1, 0], [0, 0]]), 1)
    with pytest.raises(varlib.VarlibError, match="irrational"):
        varlib.exact_autocovariance(VARMA([sympy.sqrt(2) / 3]), 1)
