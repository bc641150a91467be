import shutil
import subprocess

import numpy as np
import pytest
from statsmodels.tsa.arima_process import ArmaProcess

import varlib
from tests import oracles
from tests.models import DENSE, HARD, kronecker_autocovariance, random_model
from varlib import VARMA, LimitError, NotStationaryError, VarlibError, partial_autocorrelation
from varlib.likelihood import unique_partial_autocorrelations

ARMAS = [([0.5, -0.3], []), ([], [0.4, 1.5]), ([0.9], [-0.5]), ([0.2, 0.1, -0.6], [0.3, 0.2])]


@pytest.mark.parametrize("name", [name for name, x in (HARD | DENSE).items() if x.m < 8])
def test_twelve_digits_on_the_hard_models(name):
    model = (HARD | DENSE)[name]
    found = unique_partial_autocorrelations(model, 9)
    assert len(found) == (2 if model.has_singular_sigma else 10)
    truth = oracles.partial_autocorrelation(model, len(found) - 1)
    spread = np.sqrt(kronecker_autocovariance(model, 0)[0].diagonal())
    assert (abs(found - truth) <= 1e-12 * np.maximum(abs(truth), spread[:, None] / spread)).all()


@pytest.mark.parametrize("shape", [(2, 3, 0), (2, 0, 2), (3, 2, 1), (2, 1, 3), (2, 0, 0)])
@pytest.mark.parametrize("lags", [0, 1, 2, 5])
def test_it_is_whittles_partial_on_the_exact_autocovariances(shape, lags):
    model = random_model(1, *shape)
    partial = varlib.whittle(varlib.exact_autocovariance(model, lags)).partial
    expected = [np.eye(model.m), *partial]
    np.testing.assert_allclose(partial_autocorrelation(model, lags), expected, rtol=1e-14)


@pytest.mark.parametrize("ar, ma", ARMAS)
def test_against_statsmodels(ar, ma):
    ours = partial_autocorrelation(VARMA(ar, ma), 15).ravel()
    np.testing.assert_allclose(ours, ArmaProcess.from_coeffs(ar, ma).pacf(16), atol=1e-11)


def test_against_r(require):
    calls = [f"ARMAacf(c({str(a)[1:-1]}), c({str(b)[1:-1]}), 15, pacf = TRUE)" for a, b in ARMAS]
    script = f"cat(sprintf('%.17g', c({', '.join(calls)})))"
    command = [require(shutil.which("Rscript"), "R"), "--vanilla", "-e", script]
    printed = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    ours = np.ravel([partial_autocorrelation(VARMA(*parts), 15)[1:] for parts in ARMAS])
    np.testing.assert_allclose(ours, np.array(printed.split(), float), atol=1e-11)


@pytest.mark.parametrize("theta", [0.6, -0.999, 1, -1, 3])
def test_an_ma1_keeps_its_digits_far_into_the_tail(theta):
    lags, t = np.arange(1, 301), theta if abs(theta) <= 1 else 1 / theta
    expected = -((-t) ** lags) / np.cumsum(t ** (2.0 * np.arange(301)))[1:]
    found = partial_autocorrelation(VARMA(ma=[theta]), 300)[1:].ravel()
    np.testing.assert_allclose(found, expected, rtol=1e-12)


def test_zeros_are_exact():
    model = random_model(0, 3, 2, 0)
    partial = partial_autocorrelation(model, 6)
    assert np.array_equal(partial[2], model.ar[1]) and not partial[3:].any()
    seasonal = partial_autocorrelation(VARMA([0, 0, 0.3], [0, 0, 0.7]), 9)
    assert np.flatnonzero(seasonal).tolist() == [0, 3, 6, 9]
    # (1 − 0.3z)(1 − 0.5z) x = (1 − 0.3z) ε.
    cancelling = partial_autocorrelation(VARMA([0.8, -0.15], [-0.3]), 4)
    assert cancelling.ravel().tolist() == [1, 0.5, 0, 0, 0]


def test_coefficients_can_pass_one():
    model = VARMA([[[0.5, 40], [0, 0.5]]], names=["a", "b"])
    assert partial_autocorrelation(model, 1).to_pandas().loc[1, ("a", "b")] == 40


@pytest.mark.parametrize(
    "model, first",
    [
        (VARMA([0.5], sigma=0), 1),
        (VARMA([np.eye(2) / 2], sigma=np.diag([1, 0])), 1),
        (VARMA([np.eye(2) / 2], sigma=np.outer([0.1, 0.7], [0.1, 0.7])), 1),
        (VARMA([np.eye(2) / 2], sigma=[[1, "sqrt(2)"], ["sqrt(2)", 2]]), 1),
        (VARMA([[[0.5, 0.2], [1, 0]]], sigma=np.diag([1, 0])), 2),
        (VARMA([[[0.5, 0.2], [1, 0]], np.zeros((2, 2))], sigma=np.diag([1, 0])), 2),
        (VARMA(ma=[np.zeros((2, 2)), [[0, 0], [1, 0]]], sigma=np.diag([1, 0])), 3),
    ],
)
def test_a_singular_sigma_is_refused_from_the_first_lag_that_is_not_unique(model, first):
    assert len(partial_autocorrelation(model, first - 1)) == first
    with pytest.raises(VarlibError, match=f"at lag {first} is not unique"):
        partial_autocorrelation(model, 8)


@pytest.mark.parametrize(
    "model, lags, error",
    [
        (VARMA([1]), 0, NotStationaryError),
        (VARMA([2], [-2]), 3, NotStationaryError),
        (VARMA([0.5]), -1, VarlibError),
        (VARMA([0.5]), 2.0, VarlibError),
        (VARMA([0.5]), 10**12, LimitError),
    ],
)
def test_refusals(model, lags, error):
    with pytest.raises(error):
        partial_autocorrelation(model, lags)
