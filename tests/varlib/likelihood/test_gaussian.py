from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import multivariate_normal

import varlib
from tests import oracles
from tests.models import DENSE, moving_average, random_model, repeated_root, stacked_covariance
from tests.varlib.likelihood.sizes import lengths, shapes
from varlib import VARMA, log_likelihood, simulate
from varlib.likelihood import dense_log_likelihood


@shapes
@lengths
def test_likelihood_against_scipy(shape, n):
    model = random_model(1, *shape)
    data = np.random.default_rng(n).normal(size=(n, model.m)) * 2
    mu = np.linalg.solve(np.eye(model.m) - model.ar.sum(axis=0), model.intercept)
    expected = multivariate_normal(np.tile(mu, n), stacked_covariance(model, n)).logpdf(
        data.ravel()
    )
    assert log_likelihood(model, data) == pytest.approx(expected, rel=1e-11)
    assert dense_log_likelihood(model, data) == pytest.approx(expected, rel=1e-11)


@shapes
@pytest.mark.parametrize("n", [15, 16, 17, 23, 38])
def test_chains_of_odd_and_even_lengths(shape, n):
    model = random_model(1, *shape)
    data = simulate(model, n, seed=0)
    assert log_likelihood(model, data) == pytest.approx(dense_log_likelihood(model, data), 1e-11)


@pytest.mark.parametrize(
    ("model", "n"),
    [
        (moving_average("9/10", 8), 200),
        (repeated_root("99/100", 8), 100),
        (moving_average(1, 4), 1000),
        (moving_average(3, 5), 500),
    ],
)
def test_long_series_that_defeat_floats(model, n):
    data = simulate(model, n, 1)
    expected = oracles.log_likelihood(model, data, digits=100)
    assert log_likelihood(model, data) == pytest.approx(expected, rel=1e-10)


@pytest.mark.slow
@pytest.mark.parametrize("name", DENSE)
@pytest.mark.parametrize("values", [4, 38])
def test_hard_models_on_their_own_paths_and_on_noise(name, values):
    model = DENSE[name]
    n = 1 + values // model.m
    for data in simulate(model, n, 1), np.random.default_rng(n).normal(size=(n, model.m)):
        expected = oracles.log_likelihood(model, data)
        assert log_likelihood(model, data) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("seed", range(60))
def test_ten_digits_on_either_side_of_where_floats_give_up(seed):
    draw = np.random.default_rng(seed)
    ar, ma = (
        -np.poly(draw.choice([-1, 1]) * draw.uniform(0.6, most, draw.integers(0, 5)))
        for most in (0.99, 1.3)
    )
    model = VARMA(np.ravel(ar)[1:], -np.ravel(ma)[1:], 1, [10.0 ** draw.integers(0, 7)])
    data = simulate(model, draw.integers(1, 60), seed)
    expected = oracles.log_likelihood(model, data, digits=80)
    assert log_likelihood(model, data) == pytest.approx(expected, rel=1e-10)


def test_a_long_overdifferenced_series_against_its_closed_form():
    n = 30_000
    data = simulate(moving_average(1, 1), n, 1).ravel()
    # The sums are the shocks less ε_0, whose variance I + 11' has determinant n + 1.
    sums = np.concatenate([[0], data.cumsum()])
    expected = -(n * np.log(2 * np.pi) + np.log(n + 1) + (n + 1) * sums.var()) / 2
    assert log_likelihood(moving_average(1, 1), data) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("kind", [int, Fraction, np.int64])
def test_exact_data_keep_the_digits_that_floats_would_lose(kind):
    model, data = VARMA(intercept=[10**18]), [kind(10**18 + 3)]
    assert log_likelihood(model, data) == pytest.approx(-(np.log(2 * np.pi) + 9) / 2, rel=1e-14)


def test_masked_values_and_overflow_are_refused():
    with pytest.raises(varlib.VarlibError, match="row 2, column 1"):
        log_likelihood(VARMA([0.5]), np.ma.masked_equal([1, -999, 2], -999))
    with pytest.raises(varlib.LimitError, match="largest float"):
        log_likelihood(VARMA([0.5]), [1e200, 0.0])
