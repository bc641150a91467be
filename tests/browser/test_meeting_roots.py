"""Dropping a root of one series on another, in the browser, checked by SymPy."""

import numpy as np
import pytest
import sympy

import varlib
from varapp.topics.stationarity.figures import PARTS, as_ar, expression_trees, root_marks
from varlib import VARMA

Z = sympy.Symbol("z")
# The held root goes to a target or to a place, and with a second place, on as a pair.
SCRIPT = """async (load, polynomials, of, index, target, to) => {
    const {moveOf, rootDrag} = await load("pictures/root_drag");
    const [live, outbox] = await Promise.all([load("live"), load("outbox")]);
    const held = rootDrag(polynomials, of, index, moveOf(polynomials[of], index));
    const met = target && held.targets().find(x => x.of === target[0] && x.index === target[1]);
    if (target && !met) return null;
    if (met) held.moveTo(met.eigenvalue, met);
    if (to) held.join(), held.moveTo(to);
    outbox.acknowledge(outbox.lastNumber());
    live.setModel(null, "", outbox.lastNumber());
    live.release();
    return outbox.unacknowledged().map(([, address, text]) => [address, JSON.parse(text)]);
}"""


def roots(model, part):
    return (varlib.stationarity if part == "ar" else varlib.invertibility)(model).roots


def polynomial(model, part):
    lags = as_ar(model.expressions, part).flat
    return sympy.Poly(1 - sum(x * Z**k for k, x in enumerate(lags, 1)), Z)


def from_eigenvalues(eigenvalues):
    return VARMA((-np.poly(eigenvalues)[1:].real).round(12).tolist())


@pytest.fixture
def drop(run):
    def dropped(model, of, index, target=None, to=None):
        polynomials = {
            part: {
                "ar": expression_trees(as_ar(model.expressions, part), {}),
                "roots": root_marks(roots(model, part)),
                **{"reason": "", "isNegated": part == "ma"},
            }
            for part in PARTS
        }
        if (messages := run(SCRIPT, polynomials, of, index, target, to)) is None:
            return None
        cells = {part: getattr(model.expressions, part).copy() for part in PARTS}
        for address, message in messages:
            assert message["keepsRoots"]
            for k, i, j, text in message["cells"]:
                cells[address.removeprefix("root-")][k, i, j] = text
        return VARMA(cells["ar"].tolist(), cells["ma"].tolist())

    return dropped


def test_a_rational_root_is_met_exactly_and_its_own_polynomial_stays(drop):
    assert drop(VARMA(["1/3"], [0.4]), "ma", 0, ["ar", 0]) == VARMA(["1/3"], ["-1/3"])
    assert drop(VARMA([3.5, -1.5], [0.4]), "ma", 0, ["ar", 0]) == VARMA([3.5, -1.5], [-3])
    assert drop(VARMA([0.5], [0.4]), "ar", 0, ["ma", 0]) == VARMA([-0.4], [0.4])
    assert drop(VARMA([1, -0.5], [0.1, 0.3]), "ma", 1, ["ar", 0]) == VARMA([1, -0.5], [-1, 0.5])


def test_a_real_root_cannot_land_on_a_pair(drop):
    assert drop(VARMA([1, -0.5], [0.4]), "ma", 0, ["ar", 0]) is None


@pytest.mark.parametrize("seed", range(12))
def test_irrational_roots_are_rounded_until_equal_and_the_others_stay(drop, seed):
    rng = np.random.default_rng(seed)
    ar, ma = (rng.uniform(-0.9, 0.9, rng.integers(2, 6)).round(2).tolist() for _ in PARTS)
    model, met = VARMA(ar, ma), 0
    for held, target in np.ndindex(len(ma), len(ar)):
        if (after := drop(model, "ma", held, ["ar", target])) is None:
            continue
        met += 1
        wanted = roots(model, "ar")[target]
        common = sympy.gcd(polynomial(after, "ar"), polynomial(after, "ma"))
        assert min(abs(1 / complex(z) - wanted.eigenvalue) for z in common.nroots()) < 2e-3
        for before, now in zip(roots(model, "ar"), roots(after, "ar"), strict=True):
            assert now.position == before.position
            assert abs(now.eigenvalue) == pytest.approx(abs(before.eigenvalue), abs=3e-3)
    assert met or all(root.value.imag for root in roots(model, "ar"))


def test_a_unit_root_stays_when_a_neighbour_is_rounded(drop):
    # (1 − z)(1 − 0.5z − 0.3z²).
    after = drop(VARMA([1.5, -0.2, -0.3], [0.4]), "ma", 0, ["ar", 1])
    assert polynomial(after, "ar").eval(1) == 0
    assert varlib.cancel(after).p == 2


def test_a_common_factor_survives_the_move_of_another_root(drop):
    model = VARMA(["3.1234567+0.5", "-3.1234567*0.5"], ["-3.1234567"])
    assert varlib.cancel(drop(model, "ar", 1, to=-0.7321 + 0j)) == VARMA([-0.7321])


@pytest.mark.parametrize(
    ("eigenvalues", "held", "other", "staying"),
    [
        ([0.8, 0.3], 0, 1, []),
        ([0.5, 0.5], 0, 0, []),
        ([1, 0.6, -0.4, 0.2j, -0.2j], 2, 1, [1, 0.2j, -0.2j]),
    ],
)
def test_two_real_roots_leave_the_axis_as_a_pair(drop, eigenvalues, held, other, staying):
    after = drop(from_eigenvalues(eigenvalues), "ar", held, ["ar", other], 0.3 + 0.7j)
    assert after == from_eigenvalues([0.3 + 0.7j, 0.3 - 0.7j, *staying])


def test_a_real_root_dropped_on_another_is_exactly_a_double_root(drop):
    after = drop(VARMA(ma=[0.5, -0.3, -0.01]), "ma", 0, ["ma", 1])
    assert [root.multiplicity for root in roots(after, "ma")] == [2, 1]
