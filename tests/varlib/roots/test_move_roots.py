import cmath

import numpy as np
import pytest
import sympy

from tests.models import LECTURE, companion, random_model, repeated_root, rescaled
from varlib import VARMA, LimitError, VarlibError, stationarity
from varlib.grammar import exact_decimal
from varlib.roots import plan_root_move
from varlib.rounding import move_and_round

SHAPES = [(1, 1), (1, 2), (1, 8), (2, 1), (2, 2), (3, 1), (3, 2), (2, 4), (4, 4), (10, 1)]


def upper_roots(model):
    return [root for root in stationarity(model).roots if root.value.imag >= 0]


def dropped(model, number, eigenvalue):
    ar, keeps_roots = move_and_round(model, upper_roots(model)[number], eigenvalue)
    assert keeps_roots
    return VARMA(list(ar))


def determinant(model, z):
    """By SymPy alone."""
    terms = (sympy.Matrix(phi.tolist()) * z**k for k, phi in enumerate(model.expressions.ar, 1))
    return (sympy.eye(model.m) - sum(terms, sympy.zeros(model.m))).det()


def places(model):
    return max(-exact_decimal(x).as_tuple().exponent for x in model.expressions.ar.flat)


@pytest.mark.parametrize(("m", "p"), SHAPES)
def test_one_eigenvalue_moves_and_every_eigenvector_stays(m, p):
    model = random_model(1, m, p, 0)
    values, vectors = np.linalg.eig(companion(model.ar))
    for root in upper_roots(model):
        target = 0.31 + 0.52j if root.value.imag else -0.93
        after = companion(plan_root_move(model, root).ar_at(target))
        for value, vector in zip(values, vectors.T, strict=True):
            if min(abs(value - root.eigenvalue), abs(value.conjugate() - root.eigenvalue)) < 1e-9:
                value = target if value.imag >= 0 else target.conjugate()
                vector = np.kron(value ** np.arange(p)[::-1], vector[-m:])
            np.testing.assert_allclose(after @ vector, value * vector, atol=1e-7)


def test_a_var_1_moves_by_its_spectral_projector():
    projector = (LECTURE.ar[0] + 0.5 * np.eye(2)) / 1.3
    move = plan_root_move(LECTURE, upper_roots(LECTURE)[0])
    np.testing.assert_allclose(move.ar_at(0.2)[0], LECTURE.ar[0] - 0.6 * projector)


@pytest.mark.parametrize(
    ("ar", "number", "target", "expected"),
    [
        (["0.9", "-0.14"], 0, 0.2, ["0.4", "-0.04"]),
        (["0.9", "-0.14"], 1, -0.5, ["0.2", "0.35"]),
        (["1", "-0.25"], 0, 0.9, ["1.4", "-0.45"]),
        (["1", "-0.5"], 0, 0.7, ["1.4", "-0.49"]),
        (["1", "-0.5"], 0, 1, ["2", "-1"]),
        (["1", "-0.5"], 0, cmath.rect(1, cmath.pi / 3), ["1", "-1"]),
        (["1.5", "-0.5"], 1, 1, ["2", "-1"]),
        (["0.5", "0", "0"], 0, -0.3, ["-0.3", "0", "0"]),
        ([[["0.5", 0], [0, "0.5"]]], 0, 0.8, [[["0.8", 0], [0, "0.8"]]]),
        ([[["0.5", 0], [0, "1/3"]]], 0, 1, [[[1, 0], [0, "1/3"]]]),
        ([[["0.9", 0], [0, "sqrt(2)/3"]]], 0, -1, [[[-1, 0], [0, "sqrt(2)/3"]]]),
        ([[["0.8", "0.2"], ["0.2", "0.8"]]], 1, 0.2, [[["0.6", "0.4"], ["0.4", "0.6"]]]),
    ],
)
def test_a_short_answer_is_not_rounded(ar, number, target, expected):
    assert dropped(VARMA(ar), number, target) == VARMA(expected)


def test_the_lecture_keeps_its_other_factor_exactly():
    model = dropped(LECTURE, 0, 0.77)
    assert determinant(model, sympy.Integer(-2)) == 0
    assert places(model) <= 4


def test_one_series_passes_a_root_of_high_multiplicity():
    model = repeated_root("9/10", 8)
    move = plan_root_move(model, upper_roots(model)[0])
    np.testing.assert_allclose(move.ar_at(0.9), model.ar, rtol=1e-9)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("m", "p"), SHAPES)
def test_a_root_dropped_at_one_is_exactly_there(m, p, sign):
    for seed in range(3):
        model = random_model(seed, m, p, 0)
        for number, root in enumerate(upper_roots(model)[:3]):
            if not root.value.imag:
                assert determinant(dropped(model, number, sign), sympy.Integer(sign)) == 0


@pytest.mark.parametrize(("m", "p"), [(1, 2), (2, 1)])
def test_a_pair_dropped_on_the_circle_is_exactly_there(m, p):
    models = [random_model(seed, m, p, 0) for seed in range(60)]
    cyclic = [model for model in models if len(upper_roots(model)) == 1]
    assert len(cyclic) > 10
    z = sympy.Symbol("z")
    for model, angle in zip(cyclic, np.linspace(0.1, 3, len(cyclic)), strict=True):
        after = dropped(model, 0, cmath.rect(1, angle))
        square, linear, _ = sympy.Poly(determinant(after, z), z).all_coeffs()
        assert square == 1
        assert float(linear) == pytest.approx(-2 * np.cos(angle), abs=0.01)
        assert places(after) <= 5


@pytest.mark.parametrize(("m", "p"), SHAPES[3:7])
def test_a_unit_root_stays_while_another_moves(m, p):
    models = (random_model(seed, m, p, 0) for seed in range(20))
    model = dropped(next(x for x in models if not upper_roots(x)[0].value.imag), 0, 1)
    assert determinant(dropped(model, 1, -0.41 + 0.3j), sympy.Integer(1)) == 0


@pytest.mark.parametrize(("m", "p"), SHAPES[:8])
def test_rounding_is_short_and_keeps_the_side(m, p):
    model = random_model(2, m, p, 0)
    for modulus in (0.999, 1.001):
        after = dropped(model, 0, cmath.rect(modulus, 1 if upper_roots(model)[0].value.imag else 0))
        assert stationarity(after).is_stationary == (modulus < 1)
        assert places(after) <= 5


def test_a_root_next_to_the_circle_is_not_pulled_onto_it():
    model = VARMA([[["1-1e-30", 0], [0, "0.5"]]])
    assert dropped(model, 1, 0.25) == VARMA([[["1-1e-30", 0], [0, "0.25"]]])


@pytest.mark.parametrize("exponent", [12, 80])
def test_the_units_of_the_series_do_not_matter(exponent):
    after = dropped(rescaled(LECTURE, [exponent, 0]), 0, 1)
    assert determinant(after, sympy.Integer(1)) == 0
    np.testing.assert_allclose(sorted(np.linalg.eigvals(after.ar[0])), [-0.5, 1], atol=3e-3)


@pytest.mark.parametrize(
    ("model", "error", "reason"),
    [
        (VARMA([[[0.5, 10], [0, 0.5]]]), VarlibError, "repeated 2 times but has only 1 eigenv"),
        (VARMA([[["0.5", 1], [0, "0.5+1e-25"]]]), VarlibError, "too close to another"),
        (random_model(0, 6, 3, 0), LimitError, "m·p = 18"),
    ],
)
def test_a_root_that_cannot_move_says_why(model, error, reason):
    with pytest.raises(error, match=reason):
        plan_root_move(model, upper_roots(model)[0])
