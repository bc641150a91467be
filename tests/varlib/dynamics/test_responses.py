import numpy as np
import pytest
from statsmodels.tsa.vector_ar.var_model import VARProcess

from tests import oracles
from tests.models import HARD, LECTURE, from_course, random_model
from varlib import (
    VARMA,
    AccuracyWarning,
    NotStationaryError,
    VarlibError,
    impulse_responses,
    psi_weights,
    variance_decomposition,
)

KINDS = ["orthogonal", "generalised", "long_run"]


def assert_ten_digits(found, truth):
    scale = np.maximum.accumulate(np.abs(truth))
    assert (np.abs(found - truth) <= 1e-10 * scale + 1e-300).all()


@pytest.mark.parametrize("name", ["three-series", "two-series"])
def test_the_textbook_values(name):
    model, _, values = from_course(name)
    np.testing.assert_allclose(
        impulse_responses(model, 3), values["orthogonal_responses_lag0_3"], 1e-14
    )
    total = impulse_responses(model, 300, "unit", cumulative=True)[-1]
    np.testing.assert_allclose(total, values["long_run_effects"], 1e-13)
    shares = variance_decomposition(model, 10)[[0, 1, 2, 3, 4, 9]]
    np.testing.assert_allclose(shares, values["fevd_h1_2_3_4_5_10"], 1e-13)


def test_against_statsmodels():
    model = random_model(0, 4, 3, 0)
    theirs = VARProcess(model.ar, model.intercept, model.sigma)
    np.testing.assert_allclose(impulse_responses(model, 15), theirs.orth_ma_rep(15), atol=1e-13)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size", [(1, 2, 1), (3, 2, 1), (3, 1, 3), (3, 0, 2), (4, 0, 0)])
def test_against_the_definitions_in_any_order(kind, size):
    model = random_model(1, *size)
    order = np.random.default_rng(size).permutation(model.m).tolist()
    truth = oracles.responses(model, 12, kind, order)
    assert_ten_digits(impulse_responses(model, 12, kind, order), truth)
    summed = impulse_responses(model, 12, kind, order, cumulative=True)
    assert_ten_digits(summed, truth.cumsum(axis=0))


@pytest.mark.parametrize("name", HARD)
def test_hard_models_keep_ten_digits(name):
    model = HARD[name]
    for order in (list(range(model.m)), list(range(model.m))[::-1]):
        for kind in KINDS:
            if kind != "generalised" or model.sigma.diagonal().all():
                truth = oracles.responses(model, 40, kind, order)
                assert_ten_digits(impulse_responses(model, 40, kind, order), truth)
        shares, cautions = variance_decomposition.result(model, 30, order)
        np.testing.assert_allclose(shares, oracles.shares(model, 30, order), 1e-10, 1e-300)
        assert bool(cautions) == np.isnan(shares).any()


def test_an_order_moves_the_zeros_and_not_the_series():
    model = VARMA(LECTURE.ar, sigma=[[4, 2], [2, 2]], names=["a", "b"])
    assert impulse_responses(model, 0).tolist() == [[[2, 0], [1, 1]]]
    for order in ([1, 0], ["b", "a"], ["b"], "b", np.array([1, 0])):
        np.testing.assert_allclose(
            impulse_responses(model, 0, order=order)[0] ** 2, [[2, 2], [0, 2]]
        )
    assert (impulse_responses(model, 5, "unit") == psi_weights(model, 5)).all()


def test_long_run_shocks_have_triangular_totals():
    model = random_model(2, 3, 2, 1, radius=0.5)
    summed = impulse_responses(model, 200, "long_run", cumulative=True)
    np.testing.assert_allclose(summed[0] @ summed[0].T, model.sigma, 1e-13)
    np.testing.assert_allclose(np.triu(summed[-1], 1), 0, atol=1e-13)
    assert (summed[-1].diagonal() > 0).all()


@pytest.mark.parametrize(
    "sigma",
    [
        [[1, 1, 0], [1, 1, 0], [0, 0, 2]],
        [[0, 0, 0], [0, 1, 2], [0, 2, 5]],
        [[2, "sqrt(2)", 0], ["sqrt(2)", 1, 0], [0, 0, 1]],
        *(np.outer(v, v) for v in np.random.default_rng(0).normal(size=(5, 3))),
    ],
)
def test_a_singular_sigma_has_a_factor_with_a_zero_column(sigma):
    model = VARMA(sigma=sigma)
    (root,) = impulse_responses(model, 0)
    np.testing.assert_allclose(root @ root.T, model.sigma, 1e-13)
    assert (np.triu(root, 1) == 0).all()
    assert root.any(axis=0).sum() == np.linalg.matrix_rank(model.sigma, 1e-12)


def test_twins_that_cancel_are_seen_wherever_they_stand():
    for m in range(3, 9):
        for i in range(m - 2):
            ar, sigma = np.zeros((m, m), int), np.zeros((m, m), object)
            ar[-1, i : i + 2] = 1, -1
            sigma[i : i + 2, i : i + 2] = [[1, "1+1e-30"], ["1+1e-30", 2]]
            response = impulse_responses(VARMA([ar], sigma=sigma), 1)[1, -1, i]
            assert response == pytest.approx(-1e-30, rel=1e-12, abs=0)


def test_shares_of_an_explosive_model_outlast_its_squares():
    model = VARMA([[[4, 0], [1, 0]]])
    assert variance_decomposition(model, 400)[-1].tolist() == [[1, 0], [1, 0]]
    with pytest.warns(AccuracyWarning, match="overflow at lag 512"):
        assert np.isnan(variance_decomposition(model, 600)[512:]).all()


@pytest.mark.parametrize(
    ("model", "options", "error", "words"),
    [
        (VARMA([1]), {"kind": "long_run"}, NotStationaryError, "z = 1"),
        (VARMA([0.5], [-1]), {"kind": "long_run"}, VarlibError, "root z = 1"),
        (HARD["tiny chain"], {"kind": "generalised"}, VarlibError, "Shock 2 has zero variance"),
        (LECTURE, {"kind": "cholesky"}, VarlibError, "unit, orthogonal"),
        (LECTURE, {"order": [1, 2]}, VarlibError, "2 is not a series"),
        (LECTURE, {"order": [-1, 0]}, VarlibError, "-1 is not a series"),
        (LECTURE, {"order": [True, False]}, VarlibError, "True is not a series"),
        (LECTURE, {"order": ["x1", 0]}, VarlibError, "x1 twice"),
        (LECTURE, {"order": []}, VarlibError, "empty"),
    ],
)
def test_what_does_not_exist_gets_the_reason(model, options, error, words):
    with pytest.raises(error, match=words):
        impulse_responses(model, 3, **options)
