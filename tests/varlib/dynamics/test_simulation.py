import numpy as np
import pytest
import sympy
from statsmodels.tsa.stattools import acf

import varlib
from tests import oracles
from tests.models import (
    HARD,
    LECTURE,
    kronecker_autocovariance,
    named,
    random_model,
    repeated_root,
    stacked_covariance,
)
from varlib import VARMA, psi_weights, simulate, z
from varlib.dynamics import sample_autocorrelation, simulate_alongside


@pytest.mark.parametrize("shape", [(2, 2, 0), (2, 1, 2), (1, 0, 1)], ids=str)
def test_a_path_is_stationary_from_its_first_value(shape):
    model = random_model(0, *shape, radius=0.97)
    draws = np.array([simulate(model, 4, seed).ravel() for seed in range(1500)])
    root = np.linalg.cholesky(stacked_covariance(model, 4))
    white = np.linalg.solve(root, (draws - np.tile(varlib.mean(model), 4)).T)
    assert np.abs(white @ white.T / 1500 - np.eye(len(root))).max() < 0.13


def test_an_ill_conditioned_model_starts_right_too():
    model = repeated_root("9/10", 8)
    draws = np.array([simulate(model, 80, seed).ravel() for seed in range(100)])
    assert np.allclose((draws**2).mean(axis=0) / 110413585318641.69, 1, atol=0.45)


def test_seeds_repeat_and_extend_and_leave_numpys_state_alone():
    before = np.random.get_state()[1].copy()
    assert np.allclose(simulate(LECTURE, 50, 1)[:20], simulate(LECTURE, 20, 1), 1e-14)
    assert (simulate(LECTURE, 5, 1) != simulate(LECTURE, 5, 2)).all()
    assert (np.random.get_state()[1] == before).all()


def test_a_singular_sigma_keeps_the_shocks_on_their_line():
    model = named("singular sigma")
    path = simulate(model, 20, 0)
    shocks = path[1:] - path[:-1] @ model.ar[0].T
    assert np.allclose(shocks[:, 1], 2 * shocks[:, 0])
    assert shocks.std() > 0.5


def test_other_models_start_from_zero():
    assert simulate(VARMA([1], sigma=0, intercept=[2]), 3).ravel().tolist() == [2, 4, 6]


def test_overflow_is_reported():
    with pytest.warns(varlib.AccuracyWarning, match="overflows at t = 1024"):
        path = simulate(VARMA([2], sigma=0, intercept=[1]), 1100)
    assert np.isfinite(path[:1023]).all()
    assert np.isnan(path[1023:]).all()
    with pytest.warns(varlib.AccuracyWarning, match="lag 1024"):
        psi_weights(VARMA([2]), 1100)


def test_sample_autocorrelations():
    path = simulate(LECTURE, 50_000, 0)
    sample = sample_autocorrelation(path, 5)
    assert np.allclose(sample[:, 0, 0], acf(path[:, 0], nlags=5))
    assert np.abs(sample - varlib.autocorrelation(LECTURE, 5)).max() < 0.03


@pytest.mark.parametrize("gap", [0, 1])
def test_the_difference_of_twin_series_is_zero_or_as_small_as_it_should_be(gap):
    ar = [[["0.3", 0, 0], [0, f"0.3+{gap}e-100", 0], [1, -1, 0]]]
    model = VARMA(ar, sigma=[[1, 1, 0], [1, 1, 0], [0, 0, 0]])
    difference = simulate(model, 300, seed=1)[100:, 2]
    assert difference.std() == pytest.approx(gap * 1.2e-100, rel=0.3, abs=0)


def test_rounding_the_start_does_not_inflate_the_path():
    model = HARD["(1 + 0.999z)^10"]
    deviation = kronecker_autocovariance(model, 0).item() ** 0.5
    assert 0.01 < np.abs(simulate(model, 4000, 1)).max() / deviation < 6


def test_shocks_that_floats_cannot_tell_apart_still_differ():
    difference = simulate(HARD["difference of twins"], 400, 1)[:, 2]
    assert difference.std() == pytest.approx(1e-50, rel=0.2, abs=0)


def test_a_path_from_zero_follows_the_exact_coefficients():
    # Rounded to floats, (1 − z)(1 − 0.99z)⁸ is explosive.
    phi = sympy.Poly((1 - z) * (1 - 99 * z / 100) ** 8, z).all_coeffs()[-2::-1]
    model, n = VARMA([-c for c in phi]), 3000
    shocks = np.random.default_rng(1).standard_normal(n)
    expected = np.convolve(oracles.psi_weights(model, n).ravel(), shocks)[:n]
    assert np.abs(simulate(model, n, 1).ravel() - expected).max() < 1e-3 * np.abs(expected).max()


def shocks_of(model, path):
    """ε_3, ε_4, … of a VAR of order 2 at most."""
    path = np.asarray(path)
    lagged = sum(path[2 - k : -k] @ phi.T for k, phi in enumerate(model.ar, 1))
    return path[2:] - model.intercept - lagged


SIGMA = [[1, 0.8, 0.1], [0.8, 2, 0.2], [0.1, 0.2, 1]]
ALONGSIDE = [
    VARMA([np.eye(3) / 2], sigma=SIGMA, intercept=[1, 2, 3]),
    VARMA([np.eye(3) / 2, np.full((3, 3), 0.1)], sigma=SIGMA),
    VARMA([np.eye(3) * 1.1], sigma=SIGMA),
    VARMA(sigma=SIGMA),
]


@pytest.mark.parametrize("leader", ALONGSIDE)
@pytest.mark.parametrize("model", ALONGSIDE)
def test_a_path_alongside_another_has_its_shocks_whatever_their_orders(model, leader):
    path, led = simulate_alongside(model, leader, 30, 7), simulate(leader, 30, 7)
    assert np.allclose(shocks_of(model, path), shocks_of(leader, led))
    assert np.allclose(simulate_alongside(model, leader, 40, 7)[:30], path)
    assert model is not leader or np.array_equal(path, led)


@pytest.mark.parametrize(
    "sigma", [[[4, 0.2, 1.6], [0.2, 1, 0.2], [1.6, 0.2, 2]], [[1, 1, 0], [1, 1, 0], [0, 0, 3]]]
)
def test_alongside_another_sigma_each_series_follows_its_own_shocks(sigma):
    leader, model = VARMA(sigma=SIGMA), VARMA(sigma=sigma)
    path, led = simulate_alongside(model, leader, 20_000, 0), simulate(leader, 20_000, 0)
    assert np.allclose(np.cov(path.T), sigma, atol=0.12)
    assert np.corrcoef(path.T, np.asarray(led).T).diagonal(3).min() > 0.85


def test_a_path_alongside_a_shorter_model_is_stationary_from_its_first_value():
    model = VARMA([0.5, 0.3], [0.9, 0.4])
    draws = [simulate_alongside(model, VARMA([1]), 3, seed).ravel() for seed in range(1500)]
    assert np.allclose(np.cov(np.transpose(draws)), stacked_covariance(model, 3), rtol=0.12)
