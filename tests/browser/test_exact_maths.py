"""The browser's BigInt arithmetic against varlib, on the hard models and on random ones."""

from fractions import Fraction

import numpy as np
import pytest
import sympy

import varlib
from tests.models import (
    CASES,
    DENSE,
    HARD,
    HIDDEN_IDENTITY,
    error_correcting,
    from_case,
    jordan,
    random_model,
    repeated_root,
    similar,
)
from varapp.topics.stationarity.figures import expression_trees
from varlib import VARMA, VarlibError
from varlib.grammar import parse_cell

SHAPES = [(1, 1, 0), (1, 8, 2), (2, 1, 1), (2, 4, 0), (3, 2, 2), (8, 1, 0), (3, 10, 2), (10, 3, 0)]
MODELS = {case["name"]: from_case(case) for case in CASES} | HARD | DENSE
MODELS |= {f"{shape}": random_model(1, *shape, decimals=17) for shape in SHAPES}
MODELS |= {
    "0.7 and 0.3": VARMA(["0.7", "0.3"]),
    "0.7 and just under 0.3": VARMA(["0.7", "0.2999999999999999999"]),
    "0.7 and just over 0.3": VARMA(["0.7", "0.3000000000000000001"]),
    "a root and its reciprocal": VARMA(["2.5", -1]),
    "reciprocals 1e-20 from the circle": VARMA(["2+1e-40", -1]),
    "every 24th root of 1": VARMA([0] * 23 + [1]),
    "airline": VARMA([1, *[0] * 10, 1, -1]),
    "real roots 1e-100 apart": VARMA([[["0.5", 1], [0, "0.5+1e-100"]]]),
    "a pair 1e-50 off the axis": VARMA([[["0.5", 1], ["-1e-100", "0.5"]]]),
    "a triple root at 1": VARMA([similar(jordan(1, 3), 4)]),
    "a root 30 times over": repeated_root("9/10", 30),
    "cointegrated": error_correcting(0, 4, 2, 2)[0],
    "a variance of zero": VARMA(
        [[[0, 0, 0], [0, 0, 0], ["1/3", "-1/3", 0]]], sigma=[[1, 1, 0], [1, 1, 0], [0, 0, 0]]
    ),
}
SCRIPT = """async (load, ar, ma, sigma) => {
    const {evaluateAll, exactly} = await load("maths/expressions");
    [ar, ma, [sigma]] = [ar, ma, [sigma]].map(stack => evaluateAll(stack, exactly({})));
    const found = {};
    try {
        const {coefficients, factors, roots} = (await load("exact/roots")).analyse(ar);
        const {toFloat} = await load("exact/rationals");
        const texts = terms => terms.map(term => term.join("/"));
        found.roots = roots.map(root => ({...root, gap: toFloat(root.gap)}));
        found.determinant = texts(coefficients);
        found.factors = factors.map(x => [texts(x.coefficients), x.multiplicity]);
        if (roots.every(root => root.side === "outside")) {
            found.gamma = (await load("exact/covariances")).autocovariances({ar, ma, sigma}, 12);
        }
    } catch (error) {
        if (!(error instanceof (await load("exact/isolation")).LimitError)) throw error;
        found.refusal = error.message;
    }
    return found;
}"""


@pytest.fixture
def analyse(run):
    return lambda model: run(SCRIPT, *(expression_trees(x, {}) for x in model.expressions[:3]))


def rationals(texts):
    return tuple(sympy.Rational(*map(int, text.split("/"))) for text in texts)


def assert_agrees(found, model):
    truth = varlib.stationarity(model)
    assert "refusal" not in found
    assert rationals(found["determinant"]) == tuple(truth.coefficients)
    factors = {(rationals(terms), count) for terms, count in found["factors"]}
    assert factors == {(tuple(x.coefficients), x.multiplicity) for x in truth.factors}
    for ours, root in zip(found["roots"], truth.roots, strict=True):
        assert (ours["side"], ours["multiplicity"]) == (root.position, root.multiplicity)
        assert complex(*ours["eigenvalue"]) == pytest.approx(root.eigenvalue, rel=1e-13, abs=0)
        assert (ours["eigenvalue"][1] == 0) == (root.value.imag == 0)
        assert ours["gap"] == pytest.approx(root.gap, rel=1e-7, abs=0)
    if truth.is_stationary:
        gamma = varlib.autocovariance(model, 12)
        scale = np.sqrt(gamma[0].diagonal())
        assert (abs(np.array(found["gamma"]) - gamma) <= 1e-10 * np.outer(scale, scale)).all()


@pytest.mark.parametrize("name", MODELS)
def test_determinant_factors_roots_and_autocovariances(analyse, name):
    assert_agrees(analyse(MODELS[name]), MODELS[name])


def test_random_models_in_small_fractions_which_often_factor_or_touch_the_circle(analyse):
    rng, sides = np.random.default_rng(0), set()
    for _ in range(300):
        m, p = rng.integers(1, 4), rng.integers(1, 4)
        ar = rng.integers(-2, 3, (p, m, m)) * rng.integers(0, 2, (p, m, m)) / rng.choice([1, 2, 4])
        assert_agrees(found := analyse(VARMA(ar)), VARMA(ar))
        sides |= {(root["side"], root["multiplicity"] > 1) for root in found["roots"]}
    assert len(sides) == 6


@pytest.mark.parametrize(
    ("model", "sides"),
    [
        (VARMA(["sqrt(2)", -1]), [("on", 1), ("on", 1)]),
        (HIDDEN_IDENTITY, [("on", 1)]),
        (VARMA([[["cos(1)", "-sin(1)"], ["sin(1)", "cos(1)"]]]), [("on", 1), ("on", 1)]),
        (VARMA(["sqrt(2)", "-1/2"]), [("outside", 2)]),
        (VARMA([[["sqrt(2)/2", "sqrt(2)/2"], ["sqrt(2)/8", "sqrt(2)/8"]]]), [("outside", 1)]),
        (VARMA(["sqrt(1-1e-30)"]), [("outside", 1)]),
        (VARMA(["sqrt(1+1e-30)"]), [("inside", 1)]),
        (VARMA(["sqrt(1-1e-60)"]), [("on", 1)]),
    ],
)
def test_the_rounding_of_an_irrational_entry_never_decides_a_side(analyse, model, sides):
    found = [(root["side"], root["multiplicity"]) for root in analyse(model)["roots"]]
    assert found == [(side.replace("on", "near"), count) for side, count in sides]


@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (VARMA([[[0, 1e140], [0, 0]]], sigma=[[1, 0], [0, 1e100]]), "past the largest float"),
        (VARMA(["sqrt(1-1e-33)"]), "more digits of the irrational entries"),
        (
            VARMA(np.reshape([Fraction(1, 10**39 + k) for k in range(300)], (3, 10, 10))),
            "too many digits",
        ),
    ],
)
def test_what_cannot_be_worked_out_is_withheld_with_the_reason(analyse, model, reason):
    found = analyse(model)
    assert reason in found["refusal"]
    assert "gamma" not in found


def test_a_cell_that_is_read_at_all_is_read_as_varlib_reads_it(run):
    script = """async (load, texts) => {
        const {readNumber, cellText} = await load("exact/cells");
        return texts.map(readNumber).map(x => Array.isArray(x) ? [x.join("/"), cellText(x)] : x);
    }"""
    rng = np.random.default_rng(0)
    pieces = [*"0123456789..--+//eE− ,a", "00", "9" * 20, "e-99", "e101"]
    texts = ["".join(rng.choice(pieces, rng.integers(1, 7))) for _ in range(4000)]
    plain = ["0.5", "-.5", "+2.", " 1e-3 ", "−0.25", "1/3", "-2 / 7", "1/-3", "0.1/0.3", "1E2"]
    found = dict(zip(texts + plain, run(script, texts + plain), strict=True))
    for text, reading in found.items():
        if isinstance(reading, list):
            assert parse_cell(text) == rationals(reading[:1])[0], text
            assert reading[1] is None or parse_cell(reading[1]) == parse_cell(text), text
        elif reading:
            with pytest.raises(VarlibError):
                parse_cell(text)
    assert all(isinstance(found[text], list) for text in plain)
    assert {type(reading) for reading in found.values()} == {list, str, type(None)}
