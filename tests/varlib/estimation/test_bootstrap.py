import numpy as np
import pytest
from numpy.testing import assert_allclose

import varlib
from tests.datasets import GROWTH, LOGS
from tests.models import named, random_model
from varlib import VARMA
from varlib.dynamics import simulate_many
from varlib.estimation import moments, monte_carlo_fits


@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("method", ["least_squares", "yule_walker", "exact"])
def test_each_draw_is_a_fit_to_a_rebuilt_sample(method, intercept, monkeypatch):
    # Several stretches, so that the joins between them are tested too.
    monkeypatch.setattr(moments, "_CHUNK_NUMBERS", 1500)
    found = varlib.fit(GROWTH, 2, method, intercept)
    draws, model = found.bootstrap(3, seed=4), found.model
    shocks = (found.residuals - found.residuals.mean(axis=0)) * np.sqrt(200 / (194 - intercept))
    picks = np.random.default_rng(4).integers(200, size=(200, 3))
    for k in range(3):
        path = list(GROWTH.to_numpy()[:2])
        for shock in shocks[picks[:, k]]:
            path.append(model.intercept + model.ar[0] @ path[-1] + model.ar[1] @ path[-2] + shock)
        again = varlib.fit(np.array(path), 2, method, intercept).model
        assert_allclose(draws.ar[k], again.ar, atol=1e-6)
        assert_allclose(draws.sigma[k], again.sigma, rtol=1e-6)
        assert_allclose(draws.responses(6)[k], varlib.impulse_responses(again, 6), atol=1e-5)
        assert_allclose(draws.radii[k], varlib.stationarity(again).decay_rate, rtol=1e-5)


def test_the_spread_of_the_draws_is_the_standard_error():
    found = varlib.fit(varlib.simulate(random_model(0, 2, 2, 0), 800, 0), 2)
    draws = found.bootstrap(2000, seed=0)
    assert_allclose(draws.ar.std(axis=0), found.standard_errors, rtol=0.08)
    assert_allclose(draws.sigma.mean(axis=0), found.model.sigma, rtol=0.01)


def test_a_seed_fixes_the_draws():
    found = varlib.fit(LOGS, 1)
    same, other = ([found.bootstrap(5, seed).ar.tolist() for seed in s] for s in ([1, 1], [1, 2]))
    assert same[0] == same[1]
    assert other[0] != other[1]
    for arguments in ((0,), (2.5,), (5, "x"), (10**9,)):
        with pytest.raises(varlib.VarlibError):
            found.bootstrap(*arguments)


def test_a_short_sample_draws_singular_shocks_and_still_has_responses():
    draws = varlib.fit(GROWTH[:8], 1).bootstrap(300, seed=0)
    impact = draws.responses(0)[:, 0]
    assert np.linalg.matrix_rank(draws.sigma, tol=1e-9).min() < 3
    assert_allclose(impact @ impact.mT, draws.sigma, atol=1e-6)


def test_the_bias_is_kendalls():
    """Least squares is short by (1 + 3φ)/n, and Yule-Walker by φ/n more (Shaman and Stine 1988)."""
    found = monte_carlo_fits(VARMA([0.8], intercept=[3]), 200, 1, 4000, seed=0)
    assert_allclose(found["least_squares"].ar.mean(), 0.8 - 3.4 / 200, atol=0.002)
    assert_allclose(found["yule_walker"].ar.mean(), 0.8 - 4.2 / 200, atol=0.002)


def test_a_random_walk_nearly_always_looks_stationary():
    found = monte_carlo_fits(VARMA([1]), 200, 1, 2000, seed=0)
    # Dickey and Fuller's table with a constant has its 95% point just under zero.
    assert 0.94 < (found["least_squares"].radii < 1).mean() < 0.97
    assert found["yule_walker"].radii.max() < 1


@pytest.mark.parametrize("model", [random_model(1, 2, 2, 1), VARMA([1.01]), named("(1 - 0.9z)^8")])
def test_many_paths_are_those_of_simulate(model):
    generator = np.random.default_rng(3)
    expected = [varlib.simulate(model, 30, generator) for _ in range(3)]
    assert_allclose(simulate_many(model, 30, 3, np.random.default_rng(3)), expected, rtol=1e-9)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (VARMA([[[0.5, 0], [0, 0.5]]], sigma=np.ones((2, 2))), "collinear"),
        (VARMA([1e9]), "overflow"),
    ],
)
def test_paths_that_cannot_be_fitted_are_explained(model, message):
    with pytest.raises(varlib.VarlibError, match=message):
        monte_carlo_fits(model, 50, 1, 3, seed=0)
