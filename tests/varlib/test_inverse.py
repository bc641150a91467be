import numpy as np
import pytest
import scipy.sparse
import sympy
from scipy.stats import multivariate_normal

import varlib
from tests.models import (
    LECTURE,
    kronecker_autocovariance,
    named,
    random_model,
    repeated_root,
    scaled_error,
    stacked_covariance,
)
from varlib import VARMA, backward_model, inverse_covariance, log_likelihood, whittle
from varlib.likelihood import Wilson, dense_log_likelihood

shapes = pytest.mark.parametrize(
    "shape", [(2, 3, 0), (3, 1, 0), (1, 2, 0), (2, 0, 0), (2, 2, 1), (2, 1, 3), (2, 0, 2)], ids=str
)
lengths = pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 9])


@shapes
@lengths
def test_inverse_against_brute_force(shape, n):
    model = random_model(0, *shape)
    inverse = inverse_covariance(model, n)
    assert isinstance(inverse, scipy.sparse.sparray)
    assert np.allclose(inverse.toarray(), np.linalg.inv(stacked_covariance(model, n)), atol=1e-10)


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
@pytest.mark.parametrize("n", [15, 16, 24])
def test_likelihood_in_short_stretches(shape, n, monkeypatch):
    monkeypatch.setattr(varlib.likelihood.gaussian, "_STRETCH_NUMBERS", 1)
    model = random_model(1, *shape)
    data = varlib.simulate(model, n, seed=0)
    assert log_likelihood(model, data) == pytest.approx(dense_log_likelihood(model, data), 1e-11)


@pytest.mark.parametrize("n", [3, 4, 8])
def test_the_papers_parts(n):
    model = random_model(2, 2, 3, 0)
    parts = Wilson(model, backward_model(model), n)
    m_matrix, n_matrix = parts.m_matrix().toarray(), parts.n_matrix()
    w = np.kron(np.eye(n), np.linalg.inv(model.sigma))
    w_back = np.kron(np.eye(3), np.linalg.inv(parts.backward.sigma))
    truth = np.linalg.inv(stacked_covariance(model, n))
    assert np.allclose(m_matrix.T @ w @ m_matrix - n_matrix.T @ w_back @ n_matrix, truth)
    assert np.allclose(parts.forward_term().toarray()[:6, :6] - parts.correction(), truth[:6, :6])
    for block in (parts.p_block_by_20, parts.p_block_by_22):
        assert np.allclose(block, np.linalg.inv(stacked_covariance(model, 3)))


def test_a_long_series_is_banded():
    n, model = 100_000, random_model(0, 3, 2, 0)
    inverse = inverse_covariance(model, n)
    assert inverse.nnz == 9 * (5 * n - 6)
    short = np.linalg.inv(stacked_covariance(model, 6))
    assert np.allclose(inverse[-6:, -6:].toarray(), short[-6:, -6:])


def test_no_digits_are_lost_near_a_unit_root():
    assert inverse_covariance(VARMA(["1-1e-14"]), 1)[0, 0] == pytest.approx(2e-14, rel=1e-13, abs=0)
    model = repeated_root("9/10", 8)
    gamma = [g[0] for g in varlib.exact_autocovariance(model, 9)]
    for n in (5, 10):
        covariance = sympy.Matrix(n, n, lambda s, t: gamma[abs(s - t)])
        exact = covariance.inv()
        assert np.allclose(inverse_covariance(model, n).toarray(), np.array(exact, float), 1e-12, 0)
        x = sympy.Matrix([10**7 + k * k for k in range(n)])
        total = n * sympy.log(2 * sympy.pi) + sympy.log(covariance.det()) + (x.T * exact * x)[0]
        assert log_likelihood(model, np.array(x, float)) == pytest.approx(float(-total / 2), 1e-7)


@pytest.mark.parametrize("shape", [(2, 1), (3, 2), (1, 4), (4, 4)])
def test_backward_model_has_the_transposed_autocovariances_and_the_same_mean(shape):
    model = random_model(3, *shape, 0)
    backward = backward_model(model)
    forward = varlib.autocovariance(model, 8)
    assert scaled_error(varlib.autocovariance(backward, 8), forward.transpose(0, 2, 1)) < 1e-12
    assert np.allclose(varlib.mean(backward), varlib.mean(model))


def test_small_backward_models_are_exact():
    backward = varlib.exact_autocovariance(backward_model(LECTURE), 2)
    assert backward == [g.T for g in varlib.exact_autocovariance(LECTURE, 2)]


@pytest.mark.parametrize("order", [8, 16])
def test_a_scalar_model_is_its_own_reverse_however_ill_conditioned(order):
    model = repeated_root("9/10", order)
    assert np.allclose(backward_model(model).ar, model.ar, rtol=1e-15, atol=0)


@pytest.mark.parametrize("shape", [(1, 3), (2, 2), (3, 3), (2, 0)])
def test_whittle_recovers_the_model(shape):
    model = random_model(4, *shape, 0)
    gamma = kronecker_autocovariance(model, model.p + 1)
    result = whittle(gamma[:-1])
    assert np.allclose(result.forward.ar, model.ar)
    assert np.allclose(result.forward.sigma, model.sigma)
    assert np.allclose(result.backward.ar, backward_model(model).ar)
    assert np.allclose(whittle(gamma).backward_partial[0], gamma[1].T @ np.linalg.inv(gamma[0]))
    partial = whittle(gamma).partial
    assert np.allclose(partial[0], gamma[1] @ np.linalg.inv(gamma[0]))
    assert np.allclose(partial[-1], 0)


def test_whittle_is_exact_on_fractions_and_copes_with_a_singular_sigma():
    assert whittle(varlib.exact_autocovariance(LECTURE, 1)).forward == LECTURE
    model = named("singular sigma")
    assert np.allclose(whittle(varlib.autocovariance(model, 1)).forward.sigma, model.sigma)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: whittle([[[1]], [[2]]]), "No process"),
        (lambda: whittle([[[1.0]], [[1.0]], [[1.0]]]), "singular"),
        (lambda: whittle([]), "square matrices"),
        (lambda: backward_model(VARMA([0.5], [0.5])), "MA part"),
        (lambda: backward_model(VARMA([1])), "not stationary"),
        (lambda: inverse_covariance(named("singular sigma"), 4), "Σ is singular"),
        (lambda: inverse_covariance(VARMA(ma=[0.5]), 2001), "limit of 2,000"),
        (lambda: inverse_covariance(LECTURE, 0), "1 or more"),
        (lambda: log_likelihood(named("singular sigma"), np.zeros((3, 2))), "Σ is singular"),
        (lambda: log_likelihood(LECTURE, np.zeros((2, 3))), "one column for each"),
        (lambda: log_likelihood(LECTURE, [[0, 0], [np.nan, 0]]), "row 2, column 1"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(varlib.VarlibError, match=message):
        call()
