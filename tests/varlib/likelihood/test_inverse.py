import numpy as np
import pytest
import scipy.sparse
import sympy

import varlib
from tests import oracles
from tests.models import DENSE, LECTURE, named, random_model, repeated_root, stacked_covariance
from tests.varlib.likelihood.sizes import lengths, shapes
from varlib import VARMA, backward_model, inverse_covariance, log_likelihood, whittle
from varlib.likelihood import WilsonFormula, wilson_formula_applies


@shapes
@lengths
def test_inverse_against_brute_force(shape, n):
    model = random_model(0, *shape)
    inverse = inverse_covariance(model, n)
    assert isinstance(inverse, scipy.sparse.sparray)
    assert np.allclose(inverse.toarray(), np.linalg.inv(stacked_covariance(model, n)), atol=1e-10)


@pytest.mark.parametrize("n", [3, 4, 8])
def test_the_papers_parts(n):
    model = random_model(2, 2, 3, 0)
    parts = WilsonFormula(model, n)
    m_matrix, n_matrix = parts.m_matrix(), parts.n_matrix()
    w = np.kron(np.eye(n), np.linalg.inv(model.sigma))
    w_back = np.kron(np.eye(3), np.linalg.inv(parts.backward.sigma))
    truth = np.linalg.inv(stacked_covariance(model, n))
    assert np.allclose(m_matrix.T @ w @ m_matrix - n_matrix.T @ w_back @ n_matrix, truth)
    assert np.allclose(parts.forward_corner() - parts.correction(), truth[:6, :6])
    for block in (parts.p_block_from_d(), parts.p_block_from_c()):
        assert np.allclose(block, np.linalg.inv(stacked_covariance(model, 3)))


def test_a_last_lag_of_zero_leaves_a_correction_of_zero():
    parts = WilsonFormula(VARMA([0, 0], sigma="1/3"), 5)
    assert not parts.correction().any()
    assert np.array_equal(parts.inverse().toarray(), 3 * np.eye(5))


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
        assert log_likelihood(model, np.array(x, float)) == pytest.approx(float(-total / 2), 1e-10)


def scaled_gap(found, truth):
    scale = np.sqrt(truth.diagonal())
    return np.abs((found - truth) / scale / scale[:, None]).max()


@pytest.mark.parametrize("name", DENSE)
def test_hard_models_below_at_and_past_the_order(name):
    model = DENSE[name]
    for n in {max(model.p - 1, 1), max(model.p, 1), 2 * model.p + 3}:
        found, truth = inverse_covariance(model, n), oracles.inverse_covariance(model, n)
        assert scaled_gap(found.toarray(), truth) < (
            1e-14 if wilson_formula_applies(model, n) else 1e-10
        )


@pytest.mark.parametrize("name", ["collinear VAR(7)", "seasonal, 1e-99 from the circle"])
def test_both_forms_of_the_corner_on_hard_models(name):
    parts = WilsonFormula(DENSE[name], DENSE[name].p)
    truth = oracles.inverse_covariance(parts.forward, parts.n)
    assert scaled_gap(parts.p_block_from_d(), truth) < 1e-14
    assert scaled_gap(parts.p_block_from_c(), truth) < 1e-14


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
        (lambda: inverse_covariance(VARMA([0.5], sigma=1e-320), 3), "largest float"),
        (lambda: inverse_covariance(LECTURE, 0), "1 or more"),
        (lambda: log_likelihood(named("singular sigma"), np.zeros((3, 2))), "Σ is singular"),
        (lambda: log_likelihood(LECTURE, np.zeros((2, 3))), "one column for each"),
        (lambda: log_likelihood(LECTURE, [[0, 0], [np.nan, 0]]), "row 2, column 1"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(varlib.VarlibError, match=message):
        call()


def test_the_blocks_in_high_precision_meet_the_memory_limit(monkeypatch):
    # The band of floats would fit in this.
    monkeypatch.setattr(varlib.limits, "MAX_ARRAY_BYTES", 2**16)
    with pytest.raises(varlib.LimitError, match="In high precision, Wilson's formula"):
        inverse_covariance(VARMA([np.eye(10) / 2]), 3)
