"""Moving a root and rounding Φ, in the browser, checked by NumPy, SymPy and varlib."""

import cmath

import numpy as np
import pytest
import sympy

from tests.models import LECTURE, companion, random_model, repeated_root, rescaled, similar
from varapp.topics.stationarity.figures import expression_trees, root_marks
from varlib import VARMA, stationarity
from varlib.grammar import exact_decimal

SHAPES = [(1, 1), (1, 2), (1, 8), (2, 1), (2, 2), (3, 1), (3, 2), (2, 4), (4, 4), (10, 1)]


def upper_roots(model):
    return [root for root in stationarity(model).roots if root.value.imag >= 0]


@pytest.fixture
def moved(run):
    """Φ in floats and the new cells, or else why the root cannot move."""
    script = """async (load, start, index, to) => {
        const move = (await load("pictures/root_drag")).moveOf(start, index);
        if (typeof move === "string") return move;
        const {cellText} = await load("exact/cells");
        const {roundMove} = await load("exact/round_move");
        const {changes, keepsRoots} = roundMove(start.ar, move, to);
        const cells = changes.map(([k, i, j, value]) => [k, i, j, cellText(value)]);
        return {ar: (await load("maths/move_root")).arAt(move, to), cells, keepsRoots};
    }"""

    def move(model, number, eigenvalue):
        roots = stationarity(model).roots
        start = {"ar": expression_trees(model.expressions.ar, {}), "roots": root_marks(roots)}
        return run(script, start, roots.index(upper_roots(model)[number]), complex(eigenvalue))

    return move


@pytest.fixture
def dropped(moved):
    def drop(model, number, eigenvalue):
        found, ar = moved(model, number, eigenvalue), model.expressions.ar.copy()
        assert found["keepsRoots"]
        for k, i, j, text in found["cells"]:
            ar[k, i, j] = text
        return VARMA(ar.tolist())

    return drop


def determinant(model, z):
    """By SymPy alone."""
    terms = (sympy.Matrix(phi.tolist()) * z**k for k, phi in enumerate(model.expressions.ar, 1))
    return (sympy.eye(model.m) - sum(terms, sympy.zeros(model.m))).det()


def places(model):
    return max(-exact_decimal(x).as_tuple().exponent for x in model.expressions.ar.flat)


@pytest.mark.parametrize(("m", "p"), SHAPES)
def test_one_eigenvalue_moves_and_every_eigenvector_stays(moved, m, p):
    model = random_model(1, m, p, 0)
    values, vectors = np.linalg.eig(companion(model.ar))
    for number, root in enumerate(upper_roots(model)):
        target = 0.31 + 0.52j if root.value.imag else -0.93
        after = companion(np.array(moved(model, number, target)["ar"]))
        for value, vector in zip(values, vectors.T, strict=True):
            if min(abs(value - root.eigenvalue), abs(value.conjugate() - root.eigenvalue)) < 1e-9:
                value = target if value.imag >= 0 else target.conjugate()
                vector = np.kron(value ** np.arange(p)[::-1], vector[-m:])
            np.testing.assert_allclose(after @ vector, value * vector, atol=1e-7)


def test_a_var_1_moves_by_its_spectral_projector(moved):
    projector = (LECTURE.ar[0] + 0.5 * np.eye(2)) / 1.3
    np.testing.assert_allclose(moved(LECTURE, 0, 0.2)["ar"][0], LECTURE.ar[0] - 0.6 * projector)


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
def test_a_short_answer_is_not_rounded(dropped, ar, number, target, expected):
    assert dropped(VARMA(ar), number, target) == VARMA(expected)


def test_the_lecture_keeps_its_other_factor_exactly(dropped):
    model = dropped(LECTURE, 0, 0.77)
    assert determinant(model, sympy.Integer(-2)) == 0
    assert places(model) <= 4


def test_one_series_passes_a_root_of_high_multiplicity(moved):
    model = repeated_root("9/10", 8)
    np.testing.assert_allclose(moved(model, 0, 0.9)["ar"], model.ar, rtol=1e-9)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("m", "p"), SHAPES)
def test_a_root_dropped_at_one_is_exactly_there(dropped, m, p, sign):
    for seed in range(3):
        model = random_model(seed, m, p, 0)
        for number, root in enumerate(upper_roots(model)[:3]):
            if not root.value.imag:
                assert determinant(dropped(model, number, sign), sympy.Integer(sign)) == 0


@pytest.mark.parametrize(("m", "p"), [(1, 2), (2, 1)])
def test_a_pair_dropped_on_the_circle_is_exactly_there(dropped, m, p):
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
def test_a_unit_root_stays_while_another_moves(dropped, m, p):
    models = (random_model(seed, m, p, 0) for seed in range(20))
    model = dropped(next(x for x in models if not upper_roots(x)[0].value.imag), 0, 1)
    assert determinant(dropped(model, 1, -0.41 + 0.3j), sympy.Integer(1)) == 0


@pytest.mark.parametrize(("m", "p"), SHAPES[:8])
def test_rounding_is_short_and_keeps_the_side(dropped, m, p):
    model = random_model(2, m, p, 0)
    for modulus in (0.999, 1.001):
        after = dropped(model, 0, cmath.rect(modulus, 1 if upper_roots(model)[0].value.imag else 0))
        assert stationarity(after).is_stationary == (modulus < 1)
        assert places(after) <= 5


def test_a_root_next_to_the_circle_is_not_pulled_onto_it(dropped):
    model = VARMA([[["1-1e-30", 0], [0, "0.5"]]])
    assert dropped(model, 1, 0.25) == VARMA([[["1-1e-30", 0], [0, "0.25"]]])


@pytest.mark.parametrize("exponent", [12, 80])
def test_the_units_of_the_series_do_not_matter(dropped, exponent):
    after = dropped(rescaled(LECTURE, [exponent, 0]), 0, 1)
    assert determinant(after, sympy.Integer(1)) == 0
    np.testing.assert_allclose(sorted(np.linalg.eigvals(after.ar[0])), [-0.5, 1], atol=3e-3)


@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (VARMA([[[0.5, 10], [0, 0.5]]]), "repeated 2 times but has only 1 eigenv"),
        (VARMA([[["0.5", 1], [0, "0.5+1e-25"]]]), "too close to another"),
        (random_model(0, 6, 3, 0), "m·p = 18"),
    ],
)
def test_a_root_that_cannot_move_says_why(moved, model, reason):
    assert reason in moved(model, 0, 0.3)


def test_two_random_walks_stay_two_while_another_root_moves(dropped):
    walks = similar(sympy.diag(1, 1, sympy.Rational(1, 2), sympy.Rational(-1, 3)), 2)
    after = dropped(VARMA([walks]), 1, 0.123457)
    assert (sympy.Matrix(after.expressions.ar[0].tolist()) - sympy.eye(4)).rank() == 2
