import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize_scalar
from statsmodels.regression.linear_model import yule_walker
from statsmodels.tsa.api import VARMAX

import varlib
from tests.datasets import DANISH, GROWTH, LOGS, walks
from tests.models import random_model
from varlib import VARMA
from varlib.estimation import maximum_likelihood

CASES = {
    "growth": (GROWTH.to_numpy(), 2),
    "trending logs": (LOGS.to_numpy(), 2),
    "danish": (DANISH.to_numpy()[:, :3], 1),
    "random walks": (walks(1, 150, 2), 2),
    "twice integrated": (walks(2, 150, 2, order=2), 2),
    "explosive": (varlib.simulate(VARMA([[[1.04, 0.1], [0, 0.5]]]), 150, 1), 1),
    "alternating": (varlib.simulate(VARMA([-1]), 100, 1), 2),
    "barely enough rows": (walks(3, 9, 2, order=0), 2),
    **{
        f"near the circle {seed}": (varlib.simulate(random_model(seed, 2, 2, 0, 0.99), 40, seed), 2)
        for seed in range(4)
    },
}


def test_yule_walker_for_one_series_against_statsmodels():
    theirs = yule_walker(GROWTH.realgdp, 3, "mle", result_object=True)
    ours = varlib.fit(GROWTH.realgdp, 3, "yule_walker").model
    assert_allclose(ours.ar.ravel(), theirs.rho, rtol=1e-10)
    assert_allclose(ours.sigma.item(), theirs.sigma**2, rtol=1e-10)


@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("name", CASES)
def test_yule_walker_has_the_samples_mean_and_autocovariances(name, intercept):
    data, p = CASES[name]
    model = varlib.fit(data, p, "yule_walker", intercept).model
    mean = data.mean(axis=0) * intercept
    x, n = data - mean, len(data)
    gamma = np.array([x[h:].T @ x[: n - h] / n for h in range(p + 1)])
    assert_allclose(varlib.autocovariance(model, p), gamma, atol=1e-8 * gamma.max())
    assert_allclose(varlib.mean(model), mean, atol=1e-9 * np.abs(data).max())


@pytest.mark.parametrize("name", CASES)
def test_the_exact_fit_is_never_below_varmax(name):
    data, p = CASES[name]
    found = varlib.fit(data, p, "exact")
    assert found.converged
    assert varlib.stationarity(found.model).is_stationary
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        # statsmodels takes a lone series only with a second, so that case is for SARIMAX.
        peer = (VARMAX if data.shape[1] > 1 else _sarimax)(data, order=(p, 0))
        theirs = peer.fit(disp=False).llf
    assert found.log_likelihood >= theirs - 1e-7
    assert found.log_likelihood >= varlib.fit(data, p, "yule_walker").log_likelihood


def _sarimax(data, order):
    from statsmodels.tsa.api import SARIMAX

    return SARIMAX(data, order=(*order, 0), trend="c")


@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("name", CASES)
def test_no_model_nearby_is_likelier(name, intercept):
    data, p = CASES[name]
    found = varlib.fit(data, p, "exact", intercept)
    model, generator = found.model, np.random.default_rng(0)
    assert intercept or not model.intercept.any()
    for size in (1e-3, 1e-5, 1e-7):
        ar, sigma, delta = (
            part * size * generator.normal(size=part.shape)
            for part in (model.ar, model.sigma, model.intercept)
        )
        for sign in (1, -1):
            parts = model.sigma + sign * (sigma + sigma.T) / 100, model.intercept + sign * delta
            other = VARMA(model.ar + sign * ar, (), *parts)
            if varlib.stationarity(other).is_stationary:
                assert varlib.log_likelihood(other, data) < found.log_likelihood + 1e-6


def test_the_exact_ar1_against_its_closed_form():
    x = walks(5, 60, 1)[:, 0]

    def squares(phi):
        return (1 - phi**2) * x[0] ** 2 + ((x[1:] - phi * x[:-1]) ** 2).sum()

    best = minimize_scalar(
        lambda phi: len(x) * np.log(squares(phi)) - np.log(1 - phi**2),
        bounds=(-1 + 1e-9, 1 - 1e-9),
        options={"xatol": 1e-12},
    ).x
    model = varlib.fit(x, 1, "exact", intercept=False).model
    assert_allclose([model.ar.item(), model.sigma.item()], [best, squares(best) / 60], rtol=1e-5)


def test_the_higher_of_two_peaks_is_found(monkeypatch):
    data = varlib.simulate(random_model(270, 2, 2, 0, 1.03), 200, 270)
    best = varlib.fit(data, 2, "exact")
    monkeypatch.setattr(maximum_likelihood, "_NEAR_LEAST_SQUARES", np.inf)
    nearest = varlib.fit(data, 2, "exact")
    assert nearest.converged
    assert best.log_likelihood > nearest.log_likelihood + 1


def test_a_search_that_is_cut_short_says_so(monkeypatch):
    climb = maximum_likelihood.minimise_bfgs
    monkeypatch.setattr(
        maximum_likelihood, "minimise_bfgs", lambda cost, size, aim, _: climb(cost, size, aim, 1)
    )
    with pytest.warns(varlib.AccuracyWarning, match="did not converge"):
        found = varlib.fit(LOGS, 2, "exact")
    assert not found.converged
    assert varlib.stationarity(found.model).is_stationary
