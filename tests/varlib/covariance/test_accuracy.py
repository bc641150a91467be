"""The promise of method="auto": 1e-12 on the scale of correlations, on any stationary model."""

import numpy as np
import pytest
import sympy
from sympy import Rational

import varlib
from tests import oracles
from tests.models import (
    HARD,
    from_case,
    jordan,
    kronecker_autocovariance,
    random_model,
    scaled_error,
    similar,
    stationary_cases,
)
from varlib import VARMA, autocovariance
from varlib.covariance import solve_in_floats
from varlib.covariance.floats import TOLERANCE, autocovariance_from_state
from varlib.roots import is_clearly_stationary


@stationary_cases
def test_cases(case):
    assert scaled_error(autocovariance(from_case(case), 4), np.array(case["gamma"])) < 1e-12


@pytest.mark.parametrize("name", HARD)
def test_hard_models_at_every_lag(name):
    model = HARD[name]
    assert scaled_error(autocovariance(model, 150), kronecker_autocovariance(model, 150)) < 1e-12


@pytest.mark.parametrize("seed", range(60))
def test_the_float_error_bound_holds(seed):
    rng = np.random.default_rng(seed)
    radius = 1 - 10 ** -rng.uniform(0.5, 5)
    model = random_model(seed, 1 + seed % 3, 1 + seed % 2, seed % 2, radius, decimals=17)
    solution = solve_in_floats(model.floats)
    truth = kronecker_autocovariance(model, 40)
    for lags in (20, 40):
        assert (
            scaled_error(autocovariance_from_state(solution, model.ar, lags), truth[: lags + 1])
            < solution.error
        )
    assert scaled_error(autocovariance(model, 40), truth) < 1e-12


@pytest.mark.parametrize("shape", [(2, 2, 0), (5, 4, 0), (10, 4, 0), (5, 2, 2)])
def test_ordinary_float_models_never_pay_for_exact_arithmetic(shape):
    model = random_model(0, *shape, radius=0.9, decimals=17)
    autocovariance(model, 20)
    assert solve_in_floats(model.floats).error < TOLERANCE
    assert "rationals" not in vars(model)


@pytest.mark.parametrize("seed", range(60))
def test_the_fast_path_lets_no_unit_root_through(seed):
    rng = np.random.default_rng(seed)
    turn = sympy.Matrix([[3, -4], [4, 3]]) / 5
    unit = [sympy.eye(1), -sympy.eye(1), turn, jordan(1, 2)][seed % 4]
    stable = jordan(Rational(int(rng.integers(-99, 100)), 100), 1 + seed % 3)
    matrix = sympy.diag(unit, stable)
    # With no shock on the unit root, the variances stay finite and cannot give it away.
    sigma = sympy.diag(sympy.eye(unit.rows) * (seed % 2), sympy.eye(stable.rows))
    model = VARMA([similar(matrix, seed) if seed % 5 else matrix], sigma=sigma)
    assert solve_in_floats(model.floats) is None
    assert not is_clearly_stationary(model.floats)
    with pytest.raises(varlib.NotStationaryError):
        autocovariance(model, 1)


def test_a_variance_that_cancels_to_zero_is_zero():
    twins = VARMA(
        [[["0.3", 0, 0], [0, "0.3", 0], [1, -1, 0]]], sigma=[[1, 1, 0], [1, 1, 0], [0, 0, 0]]
    )
    assert autocovariance(twins, 1)[:, 2].tolist() == [[0, 0, 0]] * 2
    assert not autocovariance(VARMA([0.5], sigma=0), 1).any()


def test_irrational_entries():
    variance = autocovariance(VARMA(["sqrt(1-1e-20)"]), 0).item()
    assert variance == pytest.approx(1e20, rel=1e-13)


def test_an_answer_past_the_range_of_floats_is_refused():
    with pytest.raises(varlib.LimitError, match="largest float"):
        autocovariance(VARMA([[[0, 1e200], [0, 0]]]), 0)


@pytest.mark.parametrize("name", HARD)
def test_autocorrelations_of_hard_models(name):
    found, truth = varlib.autocorrelation(HARD[name], 9), oracles.autocorrelation(HARD[name], 9)
    assert np.abs(found - truth).max() < 1e-12


@pytest.mark.parametrize("digits", [160, 200])
def test_a_variance_too_small_for_floats_is_owned_up_to(digits):
    model = VARMA([[[0, 0], [Rational(1, 10**digits), 0]]], sigma=[[1, 0], [0, 0]])
    with pytest.warns(varlib.AccuracyWarning, match="series 2 is not zero"):
        autocovariance(model, 1)
