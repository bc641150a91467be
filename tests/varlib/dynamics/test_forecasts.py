import copy
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.statespace.varmax import VARMAX
from statsmodels.tsa.vector_ar.var_model import forecast_interval

from tests import oracles
from tests.models import DENSE, HARD, LECTURE, from_course, random_model
from varlib import VARMA, AccuracyWarning, VarlibError, autocovariance, forecast, mean, simulate
from varlib.algebra import as_floats
from varlib.dynamics import exact_forecast


def values(n, m):
    return np.random.default_rng([n, m]).normal(size=(n, m)).round(2)


def assert_ten_digits(model, history, steps):
    found, (means, errors) = (
        forecast(model, history, steps),
        oracles.forecast(model, history, steps),
    )
    spread = np.sqrt(errors.diagonal(0, 1, 2))
    size = np.maximum(np.maximum.accumulate(np.abs(means)), spread)
    assert (np.abs(found.mean - means) <= 1e-10 * size).all()
    assert (np.abs(found.mse - errors) <= 1e-10 * spread[:, :, None] * spread[:, None]).all()


@pytest.mark.parametrize("name", ["three-series", "two-series"])
def test_the_textbook_values(name):
    model, history, truth = from_course(name)
    found = forecast(model, history, 3)
    np.testing.assert_allclose(found.mean, truth["forecast_h1_3"], 1e-14)
    np.testing.assert_allclose(found.mse, truth["mse_h1_3"], 1e-14)
    low, high = found.interval()
    np.testing.assert_allclose(high - found.mean, truth["interval95_halfwidth_h1_3"], 1e-13)
    np.testing.assert_allclose(found.mean - low, truth["interval95_halfwidth_h1_3"], 1e-13)


@pytest.mark.parametrize("radius", [0.8, 1.1])
def test_a_var_against_statsmodels(radius):
    model, history = random_model(0, 3, 3, 0, radius), values(9, 3)
    constant = np.ones((8, 1))
    _, *ends = forecast_interval(
        history, model.ar, model.intercept[None], model.sigma, 8, 0.2, constant
    )
    np.testing.assert_allclose(forecast(model, history, 8).interval(0.8), ends, 1e-11)


@pytest.mark.filterwarnings("ignore:Estimation of VARMA")
def test_a_long_history_against_statsmodels_kalman_filter():
    model = random_model(3, 2, 2, 1)
    history = simulate(model, 300, 0)
    theirs = VARMAX(history - mean(model), order=(2, 1), trend="n")
    theirs.ssm.tolerance = 0
    root = np.linalg.cholesky(model.sigma)[np.tril_indices(2)]
    result = theirs.smooth([*np.hstack(model.ar).flat, *np.hstack(model.ma).flat, *root])
    ahead, found = result.get_forecast(5), forecast(model, history, 5)
    np.testing.assert_allclose(found.mean, ahead.predicted_mean + mean(model), 1e-9)
    np.testing.assert_allclose(found.mse, ahead.var_pred_mean, 1e-9)


@pytest.mark.parametrize(
    "size", [(1, 0, 1), (2, 1, 1), (2, 3, 1), (2, 1, 3), (3, 0, 2), (2, 4, 0), (2, 0, 0)]
)
@pytest.mark.parametrize("n", [1, 2, 7])
def test_against_brute_force_however_few_the_values(size, n):
    model = random_model(0, *size)
    assert_ten_digits(model, values(n, model.m), 5)


@pytest.mark.slow
@pytest.mark.parametrize("name", DENSE)
def test_hard_models_keep_ten_digits(name):
    model = DENSE[name]
    for n in {max(model.p - 1, 1), model.p + 3}:
        assert_ten_digits(model, values(n, model.m), 6)
        assert_ten_digits(model, simulate(model, n, 1), 6)


def test_the_limit_is_the_mean_and_the_variance():
    model = random_model(0, 3, 2, 2)
    found = forecast(model, values(4, 3), 300)
    np.testing.assert_allclose(found.mean[-1], mean(model), 1e-12)
    np.testing.assert_allclose(found.mse[-1], autocovariance(model, 0)[0], 1e-12)
    assert not found.takes_earlier_shocks_as_zero


def test_an_integrated_ma_is_exponential_smoothing_from_zero_shocks():
    found = forecast(VARMA([1], [-0.5], 4, [1]), [10, 13, 12], 3)
    # ε_2 = 13 − 10 − 1 = 2, and ε_3 = 12 − 13 − 1 + 1 = −1.
    assert found.mean.ravel().tolist() == [13.5, 14.5, 15.5]
    assert found.mse.ravel().tolist() == [4, 5, 6]
    assert found.takes_earlier_shocks_as_zero
    assert forecast(VARMA([1], [-0.5]), [10], 1).mean.item() == 10
    with pytest.warns(AccuracyWarning, match="neither stationary nor invertible"):
        forecast(VARMA([1], [2]), [10, 13, 12], 3)


@pytest.mark.filterwarnings("ignore:The model is neither")
def test_an_explosive_varma_continues_its_own_path():
    model, shocks = random_model(4, 2, 2, 3, radius=1.1), values(12, 2)
    shocks[:2] = shocks[8:] = 0
    path = list(values(2, 2))
    for t in range(2, 12):
        past = sum(phi @ path[t - k] for k, phi in enumerate(model.ar, 1))
        moving = sum(theta @ shocks[t - k] for k, theta in enumerate(model.ma[:t], 1))
        path.append(model.intercept + past + moving + shocks[t])
    np.testing.assert_allclose(forecast(model, path[:8], 4).mean, path[8:], 1e-11)


@pytest.mark.parametrize(
    "model", [random_model(0, 2, 1, 1), random_model(0, 2, 3, 0), VARMA([1], [0.4])]
)
def test_fractions_agree_with_floats(model):
    history = values(2, model.m)
    exact, found = exact_forecast(model, history, 3), forecast(model, history, 3)
    np.testing.assert_allclose(as_floats(exact.mean), found.mean, 1e-11)
    np.testing.assert_allclose(as_floats(exact.mse), found.mse, 1e-11)


def test_a_singular_sigma_with_an_ma_part():
    twins = VARMA([np.eye(2) / 2], [np.eye(2) * 0.3], [[1, 2], [2, 4]])
    alone = forecast(VARMA([0.5], [0.3]), [1, -2, 3], 4)
    found = forecast(twins, [[1, 2], [-2, -4], [3, 6]], 4)
    np.testing.assert_allclose(found.mean, alone.mean * [1, 2], 1e-12)
    np.testing.assert_allclose(found.mse, alone.mse * twins.sigma, 1e-12)
    with pytest.warns(AccuracyWarning, match="row 2, column 2 fix it at -4, but it is 5"):
        forecast(twins, [[1, 2], [-2, 5], [3, 6]], 4)


def test_a_series_that_is_known_a_step_ahead_has_no_error():
    # x2 is yesterday's shock to x1, which the values reveal.
    model = VARMA(ma=[[["1/3", 0], [1, 0]]], sigma=[[1, 0], [0, 0]])
    found = forecast(model, [[2, 3]], 2)
    assert found.mean.tolist() == [[pytest.approx(1 / 3), pytest.approx(1)], [0, 0]]
    assert 0 <= found.standard_errors[0, 1] < 1e-20
    errors = forecast(HARD["difference of twins"], [[1, 1, 0]], 2).mse[:, 2, 2]
    assert errors.tolist() == [0, pytest.approx(1e-100, rel=1e-12, abs=0)]


def test_a_history_is_read_by_its_labels_and_exactly():
    model = VARMA(LECTURE.ar, names=["a", "b"])
    assert forecast(model, pd.DataFrame({"b": [0], "a": [2]}), 1).mean.tolist() == [[2, 1]]
    with pytest.raises(VarlibError, match="columns are b, c"):
        forecast(model, pd.DataFrame({"b": [0], "c": [2]}), 1)
    assert forecast(VARMA([3, -1]), [1, Fraction(1, 3)], 1).mean.item() == 0
    assert forecast(VARMA([3, -1]), [0.3, 0.1], 1).mean.item() == 0


def test_overflow_is_owned_up_to():
    with pytest.warns(AccuracyWarning, match="overflow at step 513"):
        found = forecast(VARMA([2]), [1], 600)
    assert np.isnan(found.interval()[0][512:]).all()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: forecast(VARMA([1, 0.5]), [1], 1), "at least 2 rows"),
        (lambda: forecast(LECTURE, [[1, 2, 3]], 1), "shape"),
        (lambda: forecast(LECTURE, [[1, np.nan]], 1), "row 1, column 2"),
        (lambda: forecast(LECTURE, [[1, 2]], 0), "steps is 0"),
        (lambda: forecast(LECTURE, [[1, 2]], 1).interval(95), "level is 95"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(VarlibError, match=words):
        call()


@pytest.mark.parametrize("model", [VARMA([0.5]), VARMA([0.5], [0.3]), VARMA([1], [0.3])])
def test_a_forecast_equals_its_copies_and_no_other(model):
    found = forecast(model, [1, 2], 3)
    copies = pickle.loads(pickle.dumps(found)), copy.deepcopy(found), forecast(model, [1, 2], 3)
    assert all((found == each) is True and hash(found) == hash(each) for each in copies)
    others = forecast(model, [1, 3], 3), forecast(model, [1, 2], 2), forecast(VARMA([0.4]), [2], 3)
    assert all((found == each) is False for each in others)
    assert found.mean.flags.writeable
