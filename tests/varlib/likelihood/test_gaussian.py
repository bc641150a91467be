import numpy as np
import pytest
from scipy.stats import multivariate_normal

import varlib
from tests.models import random_model, stacked_covariance
from tests.varlib.likelihood.sizes import lengths, shapes
from varlib import log_likelihood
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
@pytest.mark.parametrize("n", [15, 16, 24])
def test_likelihood_in_short_stretches(shape, n, monkeypatch):
    monkeypatch.setattr(varlib.likelihood.gaussian, "_STRETCH_NUMBERS", 1)
    model = random_model(1, *shape)
    data = varlib.simulate(model, n, seed=0)
    assert log_likelihood(model, data) == pytest.approx(dense_log_likelihood(model, data), 1e-11)
