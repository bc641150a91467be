import numpy as np
import pytest
import sympy

from tests.models import DENSE, HARD, LECTURE, from_course, kronecker_autocovariance, random_model
from varlib import (
    VARMA,
    VarlibError,
    autocovariance,
    invertibility,
    mean,
    read_model,
    stationarity,
    univariate,
    write_model,
)


def parts(model):
    return (
        model.ar.ravel().tolist(),
        model.ma.ravel().tolist(),
        model.sigma.item(),
        model.intercept.item(),
    )


def assert_same_series(model, series, gamma):
    alone, own = univariate(model, series), gamma[:, series, series]
    found = autocovariance(alone, len(own) - 1).ravel()
    np.testing.assert_allclose(found, own, rtol=0, atol=1e-11 * own[0])
    assert mean(alone).item() == pytest.approx(mean(model)[series], rel=1e-12, abs=0)
    assert all(root.position != "inside" for root in invertibility(alone).roots)


@pytest.mark.parametrize("size", [(1, 2, 3), (2, 1, 0), (2, 2, 1), (3, 1, 2), (3, 0, 2), (2, 0, 0)])
def test_it_has_the_series_own_moments(size):
    model = random_model(0, *size)
    gamma = kronecker_autocovariance(model, 12)
    for series in range(model.m):
        assert_same_series(model, series, gamma)


@pytest.mark.parametrize("name", HARD | DENSE)
def test_hard_models_keep_ten_digits(name):
    model = (HARD | DENSE)[name]
    gamma = autocovariance(model, 20)
    for series in range(model.m):
        assert_same_series(model, series, gamma)


def test_its_variance_is_kolmogorovs():
    model, points = random_model(5, 3, 2, 1), np.exp(2j * np.pi * np.arange(4096) / 4096)
    phi, theta = (
        np.polynomial.polynomial.polyval(points, c).T.swapaxes(1, 2)
        for c in (model.floats.phi, model.floats.theta)
    )
    row = np.linalg.solve(phi, theta)[:, 1]
    density = np.einsum("ti,ij,tj->t", row, model.sigma, row.conj()).real
    assert univariate(model, 1).sigma.item() == pytest.approx(np.exp(np.log(density).mean()), 1e-10)


def test_the_lecture_model_by_hand():
    # (1 − 0.3B − 0.4B²)x1 = (1 + 0.7B)ε1 − 0.6Bε2, whose autocovariances are 1.85 and 0.7.
    theta = (1.85 - np.sqrt(1.85**2 - 4 * 0.7**2)) / 1.4
    alone = univariate(LECTURE, "x1")
    assert parts(alone) == ([0.3, 0.4], [pytest.approx(theta)], pytest.approx(0.7 / theta), 0)
    assert alone.names == ("x1",)
    assert read_model(write_model(alone)) == alone


@pytest.mark.parametrize(
    ("model", "series", "expected"),
    [
        (from_course("three-series")[0], 0, ([0.5], [], 2.25, 0)),
        (VARMA([0.5], [2]), 0, ([0.5], [0.5], 4, 0)),
        (VARMA([0.5], [-2], 1, [1]), 0, ([], [], 4, 2)),
        (VARMA([0.5], [-2, 1]), 0, ([0.5], [-2, 1], 1, 0)),
        (VARMA(ma=[0, 0, 0, -1]), 0, ([], [0, 0, 0, -1], 1, 0)),
        (VARMA([[[1, 0], [0, 0.5]]], intercept=[1, 3]), 1, ([0.5], [], 1, 3)),
        (VARMA([[[2, 0], [0, 1]]], intercept=[1, 3]), 1, ([1], [], 1, 3)),
        (VARMA([1], [-1]), 0, ([], [], 1, 0)),
        # A trend with noise round it needs its difference.
        (VARMA([1], [-1], 1, [2]), 0, ([1], [-1], 1, 2)),
        # A random walk seen through noise, with twice the variance.
        (VARMA([[[1, 0], [1, 0]]], sigma=[[1, 0], [0, 2]]), 1, ([1], [-0.5], 4, 0)),
        (
            VARMA([[[0.5, 0], [0, 0.5]]], sigma=[[1, 0], [0, 0]], intercept=[0, 1]),
            1,
            ([], [], 0, 2),
        ),
        (VARMA([[[0.5, 0], [1, 0]]], sigma=[[1, 0], [0, 0]]), 1, ([0.5], [], 1, 0)),
        (VARMA([[["sqrt(2)/2", 0], [1, 0.5]]]), 0, ([pytest.approx(0.5**0.5)], [], 1, 0)),
        (VARMA(["sqrt(2)/2"], ["-sqrt(2)"]), 0, ([], [], 2, 0)),
    ],
)
def test_closed_forms_and_cancellations(model, series, expected):
    assert parts(univariate(model, series)) == expected


def test_irrational_roots_on_the_circle_stay_there():
    turn = VARMA([[["sqrt(2)/2", "-sqrt(2)/2"], ["sqrt(2)/2", "sqrt(2)/2"]]])
    alone = univariate(turn, 0)
    assert alone.expressions.ar.ravel().tolist() == [sympy.sqrt(2), -1]
    assert {root.position for root in stationarity(alone).roots} == {"on"}
    np.testing.assert_allclose(
        univariate(VARMA(ma=["sqrt(2)", 1]), 0).ma.ravel(), [2**0.5, 1], 1e-15
    )


def test_a_rounded_determinant_still_loses_what_does_not_reach_the_series():
    ar = np.array([[f"sin({(6 * i + j + 1) ** 2})/5" for j in range(6)] for i in range(6)], object)
    ar[0, 1:], ar[5, 5] = 0, 3
    model = VARMA([ar])
    assert stationarity(model).is_rounded
    assert parts(univariate(model, 0)) == ([pytest.approx(np.sin(1) / 5)], [], 1, 0)


def test_an_unknown_series_is_refused():
    with pytest.raises(VarlibError, match="x1, x2"):
        univariate(LECTURE, 2)
