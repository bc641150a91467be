import numpy as np
import pytest

import varlib
from tests.models import LECTURE, kronecker_autocovariance, named
from varlib import VARMA
from varlib.check import check_autocovariances, check_mean, check_roots
from varlib.exercise import exercise

MODEL = named("McElroy example 3")


def typed(gamma):
    return {
        h: "; ".join(" ".join(f"{x:.4f}" for x in row) for row in g) for h, g in enumerate(gamma)
    }


def solved(ar=MODEL.ar, ma=MODEL.ma, sigma=MODEL.sigma):
    return kronecker_autocovariance(VARMA(ar, ma, sigma), 1)


def test_each_entry_is_marked_at_its_own_precision():
    marking = check_autocovariances(LECTURE, {0: "4.05 1.428; 1.4 125/63"})
    assert [mark.is_right for mark in marking.marks] == [True, False, True, True]
    assert marking.marks[1].place == "Γ(0), row 1, column 2"
    assert marking.explanations == ()


def test_a_whole_number_takes_the_precision_of_its_neighbours():
    assert check_autocovariances(LECTURE, {0: "4 1; 1 2"}).is_right
    marking = check_autocovariances(LECTURE, {0: "4.0 1; 1.4 2"})
    assert [mark.is_right for mark in marking.marks] == [True, False, True, True]


def test_right_answers_in_either_convention_and_at_negative_lags():
    answers = typed(solved())
    assert check_autocovariances(MODEL, answers).is_right
    assert check_autocovariances(MODEL, {-1: answers[1]}, lead=True).is_right


SD = np.sqrt(np.diag(solved()[0]))


@pytest.mark.parametrize(
    ("gamma", "slips"),
    [
        (solved().transpose(0, 2, 1), ("convention",)),
        (solved(ar=MODEL.ar.transpose(0, 2, 1)), ("transposed",)),
        (solved(ar=-MODEL.ar), ("ar_sign",)),
        (solved(ma=-MODEL.ma), ("ma_sign",)),
        (solved() / np.outer(SD, SD), ("correlation",)),
        (solved(sigma=None), ("identity",)),
        (solved(ma=-MODEL.ma).transpose(0, 2, 1), ("convention", "ma_sign")),
    ],
)
def test_classic_slips_are_named(gamma, slips):
    marking = check_autocovariances(MODEL, typed(gamma))
    assert not marking.is_right
    assert marking.explanations == (slips,)


@pytest.mark.parametrize(
    "text",
    ["1.25, -2", "-2 5/4", "z1 = 1.25 and z2 = −2", "[1] 1.25+0i -2.00-0i", "c(1.25, -2)",
     "array([ 1.25+0.j, -2.  +0.j])", "1,25; -2", "(1.25, -2)"],
)  # fmt: skip
def test_roots_in_any_order_and_spelling(text):
    assert check_roots(LECTURE, text).is_right


@pytest.mark.parametrize("text", ["1+i, 1-i", "1 ± 1.0i", "1.0 + 1.0im; 1.0 - 1.0im", "(2 ± 2i)/2"])
def test_complex_roots(text):
    assert check_roots(VARMA([1, "-0.5"]), text).is_right


def test_wrong_and_missing_roots():
    assert check_roots(LECTURE, "0.8, -0.5").explanations == (("eigenvalues",),)
    assert check_roots(LECTURE, "0.8, 0.5").explanations == (("eigenvalues", "moduli"),)
    assert check_roots(LECTURE, "-1.25, 2").explanations == (("ar_sign",),)
    assert check_roots(LECTURE, "1.25").missing == (-2,)
    assert not check_roots(LECTURE, "1.25, 1.25, -2").is_right
    assert not check_roots(VARMA([1, "-0.5"]), "1, 1").is_right
    double = VARMA([1, "-0.25"])
    assert check_roots(double, "2").is_right
    assert check_roots(double, "2, 2").is_right


def test_mean():
    model = VARMA(LECTURE.ar, intercept=[3, 0])
    assert check_mean(model, "17, 5").is_right
    assert check_mean(model, "17\n-6").explanations == (("transposed",),)
    assert check_mean(model, "3.0 0.0").explanations == (("intercept",),)
    with pytest.raises(varlib.ParseError, match="3 entries"):
        check_mean(model, "1 2 3")


def test_exercises_factor_in_tenths_and_come_in_both_kinds():
    verdicts = set()
    for number in range(1, 150):
        result = varlib.stationarity(exercise(number))
        assert [factor.degree for factor in result.factors] == [1, 1]
        assert all((10 * factor.coefficients[1]).is_Integer for factor in result.factors)
        verdicts.add(result.roots[0].position)
    assert verdicts == {"inside", "on", "outside"}
