from fractions import Fraction

import numpy as np
import pytest
import sympy
from statsmodels.tsa.vector_ar.vecm import VECM

import varlib
from tests.datasets import DANISH
from tests.models import HARD, HIDDEN_IDENTITY, LECTURE, error_correcting, from_course, rescaled
from varlib import VARMA, AccuracyWarning, cointegration, forecast, psi_weights

SIZES = [(1, 0, 2, 1), (2, 1, 1, 0), (3, 1, 2, 1), (3, 2, 3, 2), (4, 0, 2, 0), (5, 3, 2, 1)]


def test_the_textbook_values():
    model, _, values = from_course("cointegrated")
    found = cointegration(model)
    assert (found.case, found.rank, found.orders, found.short_run) == (
        "cointegrated",
        1,
        (1, 1),
        [],
    )
    for name in ("pi", "alpha", "beta", "long_run_impact"):
        assert (
            np.array(getattr(found, name), float).ravel().tolist() == values[name].ravel().tolist()
        )
    assert found.beta == sympy.Matrix([1, sympy.Rational(-1, 3)])
    other = cointegration(model, normalise="x2")
    assert (list(other.beta), other.alpha * other.beta.T) == ([-3, 1], found.pi)


@pytest.mark.parametrize("size", SIZES)
def test_it_recovers_what_the_model_was_built_from(size):
    model, alpha, beta, short = error_correcting(0, *size)
    found = cointegration(model)
    assert (found.rank, found.orders) == (size[1], (1,) * model.m)
    assert found.alpha.shape == found.beta.shape == size[:2]
    assert (found.alpha.tolist(), found.beta.tolist()) == (alpha.tolist(), beta.tolist())
    assert [gamma.tolist() for gamma in found.short_run] == short.tolist()


@pytest.mark.parametrize("size", SIZES)
def test_the_long_run_is_where_responses_and_forecasts_end_up(size):
    model = error_correcting(1, *size)[0]
    found, without_ma = cointegration(model), VARMA(model.given.ar, intercept=model.intercept)
    impact = np.array(found.long_run_impact, float)
    np.testing.assert_allclose(impact, psi_weights(model, 2000)[-1], atol=1e-10)
    *_, before, last = forecast(without_ma, np.zeros((model.p, model.m)), 2000).mean
    np.testing.assert_allclose(np.array(found.drift, float).ravel(), last - before, atol=1e-8)
    levels = last @ np.array(found.beta, float).reshape(size[:2])
    np.testing.assert_allclose(found.long_run.levels.astype(float), levels, atol=1e-7)


@pytest.mark.parametrize(
    ("model", "case", "rank", "orders"),
    [
        (LECTURE, "stationary", 2, (0, 0)),
        (VARMA(sigma=np.eye(2)), "stationary", 2, (0, 0)),
        (VARMA([0.7, 0.3]), "unrelated", 0, (1,)),
        (VARMA([np.eye(3)]), "unrelated", 0, (1, 1, 1)),
        (VARMA([[[1, 0.3], [0, 0.5]]]), "unrelated", 1, (1, 0)),
        (VARMA([[[1, 0], [0.3, 0.5]]]), "cointegrated", 1, (1, 1)),
        (VARMA([[[1, 1], [0, 1]]]), "I(2)", 1, (2, 1)),
        (VARMA([[[1, 1], [0, 1]]], sigma=[[1, 0], [0, 0]]), "I(2)", 1, (1, 0)),
        (VARMA([3, -3, 1]), "I(2)", 0, (3,)),
        (VARMA([0, 0, 0, 1]), "seasonal", 0, (1,)),
        (VARMA([[[1, 0], [0, -1]]]), "seasonal", 1, (1, 0)),
        (VARMA([[[1, 0], [0, 2]]]), "explosive", 1, (1, 0)),
        (VARMA([1], [-1]), "cancelled", 0, (0,)),
        (VARMA([np.eye(2)], [[[-0.5, 0.5], [0.5, -0.5]]]), "cointegrated", 0, (1, 1)),
        (VARMA([np.eye(2)], sigma=[[1, 2], [2, 4]]), "cointegrated", 0, (1, 1)),
        (VARMA([np.eye(2)], [[[-1, 0], [0, 0]]]), "unrelated", 0, (0, 1)),
    ],
)
def test_cases(model, case, rank, orders):
    found = cointegration(model)
    assert (found.case, found.rank, found.orders) == (case, rank, orders)
    assert found.alpha * found.beta.T == found.pi
    assert (found.long_run_impact is None) == (
        case in ("stationary", "I(2)", "seasonal", "explosive")
    )


def test_each_series_has_its_own_other_roots():
    found = cointegration(VARMA([[[2, 0, 0], [0, -1, 0], [0, 0, 0.5]]]))
    assert [root and root.value for root in found.other_roots] == [0.5, -1, None]


def test_a_combination_that_only_the_ma_part_holds_steady():
    found = cointegration(VARMA([np.eye(2)], [[[-0.5, 0.5], [1, 0]]])).long_run
    assert (found.trends, found.stationary_combinations.ravel().tolist()) == (
        1,
        [1, sympy.Rational(-1, 2)],
    )


@pytest.mark.parametrize("name", HARD)
def test_hard_models_have_full_rank(name):
    found = cointegration(HARD[name])
    assert (found.case, found.rank, any(found.orders)) == ("stationary", HARD[name].m, False)


def test_scale_does_not_change_the_rank():
    found = cointegration(rescaled(error_correcting(0, 3, 2, 2)[0], [-60, 0, 60]))
    assert (found.case, found.rank, found.orders) == ("cointegrated", 2, (1, 1, 1))


def test_irrational_entries_stay_exact():
    found = cointegration(VARMA([[["1/2", "sqrt(2)/2"], ["sqrt(2)/8", "3/4"]]]))
    assert (found.case, list(found.beta)) == ("cointegrated", [1, -sympy.sqrt(2)])
    assert found.long_run_impact[0, :] * 3 == sympy.Matrix([[1, 2 * sympy.sqrt(2)]])
    with pytest.warns(AccuracyWarning, match="cannot be told"):
        assert cointegration(HIDDEN_IDENTITY).orders == (1,)


def test_long_irrational_answers_are_right_as_numbers():
    ar = np.array([[sympy.sqrt(2 + (i * j + i) % 4) / 12 for j in range(5)] for i in range(5)])
    ar[:, 0] += 1 - ar.sum(axis=1)
    model = VARMA([ar])
    found = cointegration(model)
    assert (found.rank, found.orders) == (4, (1,) * 5)
    np.testing.assert_allclose(np.array(found.long_run_impact, float), psi_weights(model, 200)[-1])


@pytest.mark.parametrize("seed", range(20))
def test_a_case_that_the_last_digits_of_floats_decide_is_warned_of(seed):
    rng, m = np.random.default_rng(seed), 2 + seed % 3
    beta = rng.normal(size=(m, 1 + seed % (m - 1)))
    units = np.diag(10.0 ** rng.integers(-6, 7, m))
    phi = units @ (np.eye(m) - 0.4 * beta @ np.linalg.pinv(beta)) @ np.linalg.inv(units)
    fitted = VECM(DANISH.to_numpy()[seed:], k_ar_diff=seed % 3, coint_rank=1 + seed % 2).fit()
    for ar in ([phi], [phi.tolist()], fitted.var_rep):
        with pytest.warns(varlib.ReadingWarning, match="last digits decide"):
            cointegration(VARMA(ar))


def test_floats_that_decide_nothing_draw_no_warning():
    rng = np.random.default_rng(0)
    for ar in (
        [[[0.7, 0.1], [0.3, 0.9]]],
        [np.diag([1, 1 / 3])],
        [np.diag([1, 1 - 1e-9 / 3])],
        [1 - Fraction(1, 10**20)],
        ["0.99999999999999"],
        varlib.fit(DANISH, 2).model.ar,
        *rng.normal(size=(20, 2, 3, 3)),
    ):
        assert cointegration.result(VARMA(ar)).cautions == ()
