import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import varlib
from tests.models import LECTURE, kronecker_autocovariance, named
from varlib import VARMA
from varlib.practice import check_autocovariances, check_determinant, check_mean, check_roots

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


@pytest.mark.parametrize(
    ("text", "grades"),
    [
        ("4 1; 1 2", ["too few digits"] * 4),
        ("4.0 1.4; 1.4 2.0", ["rough"] * 4),
        ("4.05 1.43; 1.43 2", ["right"] * 3 + ["too few digits"]),
        ("4.05 1.43; 1.43 3", ["right"] * 3 + ["wrong"]),
    ],
)
def test_a_single_digit_must_be_exact(text, grades):
    assert [mark.grade for mark in check_autocovariances(LECTURE, {0: text}).marks] == grades


def test_a_program_may_print_one_digit_for_three_or_for_its_places():
    model = VARMA(sigma=[["122.4", "0.0031"], ["0.0031", "2.001"]])
    for text in ("122 0.0031; 0.0031 2", "122.400 0.003; 0.003 2.001"):
        assert check_autocovariances(model, {0: text}).is_right
    assert not check_autocovariances(VARMA(sigma="0.0031"), {0: "0.003"}).is_right


def test_what_a_mistake_would_give_too_is_asked_for_more_digits():
    # The mean is 1.2/0.97 = 1.237, and the variance 1.2/0.9991.
    model = VARMA(["0.03"], sigma="1.2", intercept="1.2")
    marking = check_mean(model, "1.2")
    assert (marking.is_right, marking.marks[0].grade) == (False, "too few digits")
    assert ("intercept",) in marking.explanations
    assert check_mean(model, "1.24").is_right
    assert check_mean(VARMA(["0.3"], intercept=1), "1.4").is_right, "no mistake gives this"
    assert check_mean(VARMA(sigma=1, intercept="1.24"), "1.2").is_right, "no mistake changes this"


@pytest.mark.parametrize(
    ("phi", "text", "grade"),
    [
        ("0.96", "1.0", "other side"),
        ("0.9999", "1.00", "other side"),
        ("-1.0001", "-1.00", "other side"),
        ("0.8", "1", "other side"),
        ("0.96", "1.04", "right"),
        ("1", "1", "right"),
        ("1", "1.00", "right"),
        ("-1/3", "-3", "right"),
    ],
)
def test_a_root_must_be_typed_on_its_own_side_of_the_circle(phi, text, grade):
    assert check_roots(VARMA([phi]), text).marks[0].grade == grade


def test_a_pair_on_the_circle_may_be_rounded_off_it():
    assert check_roots(VARMA([1, -1]), "0.5 ± 0.866i").is_right
    assert not check_roots(VARMA([1, "-0.9999"]), "0.500 ± 0.866i").is_right


@pytest.mark.parametrize(
    ("text", "near_miss"),
    [
        ("4.04 1.42; 1.42 1.98", "cut_off"),
        ("4.05 -1.43; -1.43 1.98", "sign"),
        ("4.11 1.45; 1.45 2.02", "carried"),
        ("4.06 1.43; 1.43 1.98", "carried"),
        ("4.05 1.43; 1.43 2.51", ""),
        ("-4.91 1.43; 1.43 1.98", ""),
        ("4.05 1.43; 1.43 1.98", ""),
    ],
)
def test_near_misses(text, near_miss):
    assert check_autocovariances(LECTURE, {0: text}).near_miss == near_miss


def test_one_root_with_the_wrong_sign_is_paired_with_its_own():
    assert check_roots(VARMA(["1.3", "-0.4"]), "-2, 1.25").near_miss == "sign"


@pytest.mark.parametrize(
    "text",
    ["(1 - 0.8z)(1 + 0.5z)", "det Φ(z) = (1 + z/2)*(1 − 4z/5)", "-0.4(z - 1.25)(z + 2)",
     "(1-0.8L)(1+0.5L)", "(5 - 4z)(2 + z)/10", "-(0.8z - 1)(0.5z + 1)",
     "φ(Z) = (1 - 0,8Z)(1 + 0,5Z) = 0", "det = 1 - 0.3z - 0.4z^2 = (1.0 - 0.8z)(1.0 + 0.5z)"],
)  # fmt: skip
def test_a_determinant_in_any_factored_form(text):
    assert check_determinant(LECTURE, text).is_right


def test_determinants_that_are_not_right():
    assert check_determinant(LECTURE, "1 - 0.3z - 0.4z^2").is_unfactored
    assert check_determinant(LECTURE, "(z - 1.25)(z + 2)").near_miss == "scale"
    assert check_determinant(LECTURE, "(z - 0.8)(z + 0.5)").explanations == (("eigenvalues",),)
    assert check_determinant(LECTURE, "(1 - 0.8z)").missing == (-2,)
    for text in ("(1 - 0.8z)(1 + 0.5z)^2", "(1 - 0.81z)(1 + 0.5z)", "z(1 - 0.8z)(1 + 0.5z)"):
        assert not check_determinant(LECTURE, text).is_right
    for text in ("(1.0 - 0.82z)(1.0 + 0.51z)", "(1 - 8.2e-1z)(1 + 5e-1z)", "1 - 0.00e5z + z"):
        assert not check_determinant(LECTURE, text).is_right
    with pytest.raises(varlib.ParseError, match="does not equal"):
        check_determinant(LECTURE, "1 + 0.3z - 0.4z^2 = (1 - 0.8z)(1 + 0.5z)")
    double, pair = VARMA([1, "-0.25"]), VARMA([1, "-0.5"])
    assert [check_determinant(double, x).is_right for x in ("(1-z/2)^2", "1-z/2")] == [True, False]
    assert check_determinant(pair, "1 - z + 0.5z^2").is_right


@pytest.mark.parametrize(
    "text", ["2", "(1 - a)(1 - z)", "1/(1 - z)", "(1 - z)^2/(1 - z)", "0*z", "(1 - z", "sqrt(z)^2"]
)
def test_what_is_no_polynomial_is_refused(text):
    with pytest.raises(varlib.VarlibError):
        check_determinant(LECTURE, text)


def test_right_answers_in_either_convention_and_at_negative_lags():
    answers = typed(solved())
    assert check_autocovariances(MODEL, answers).is_right
    assert check_autocovariances(MODEL, {-1: answers[1]}, lead=True).is_right


SD = np.sqrt(np.diag(solved()[0]))


@pytest.mark.parametrize(
    ("gamma", "mistakes"),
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
def test_common_mistakes_are_named(gamma, mistakes):
    marking = check_autocovariances(MODEL, typed(gamma))
    assert not marking.is_right
    assert marking.explanations == (mistakes,)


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


def with_roots(*roots):
    product = sympy.expand(sympy.prod(1 - varlib.z / sympy.nsimplify(root) for root in roots))
    return VARMA([-sympy.simplify(c) for c in sympy.Poly(product, varlib.z).all_coeffs()[-2::-1]])


PAIR = (1.25 + 1.4j, 1.25 - 1.4j)


@pytest.mark.parametrize(
    ("roots", "text"),
    [
        ((1.25, -2.5), "[1.25 -2.]"),
        (PAIR, "1.25 ± 1i"),
        (PAIR, "1 ± 1.4i"),
        (PAIR, "1.25 1.4i"),
        ((4 / 3,), "7*105"),
        ((4 / 3,), "1*10500"),
        ((4 / 3,), "0e9"),
        ((1.5,), "1/0.7"),
        ((0.0013,), "1.4×10⁻³"),
        ((2, 3), "2, 3, 1e-17"),
    ],
)
def test_wrong_roots_are_marked_wrong(roots, text):
    assert not check_roots(with_roots(*roots), text).is_right


@pytest.mark.parametrize(
    ("roots", "text"),
    [
        ((0.00131,), "1.3×10⁻³"),
        ((0.00131,), r"1.3 \times 10^{-3}"),
        ((0.00131,), "1.3*10**-3"),
        ((2,), "[2]"),
        ((2,), "[1] 2"),
        ((1.25,), "1,25"),
        ((2, 25), "2,25"),
        ((2, -2, 3), "-2 2\n3"),
        ((2, -2, 3, 3), "-2 2\n3 3"),
        (PAIR, "1.25 +1.4i, 1.25 -1.4i"),
        (PAIR, "1.25+1.4i 1.25-1.4i"),
        (PAIR, "z1 = 1.25 + 1.4 i and z2 = 1.25 - 1.4 i"),
        (PAIR, "eigen() decomposition\n$values\n[1] 1.25+1.4i 1.25-1.4i"),
        (PAIR, "(2.5 ± 2.8i)/2"),
        (PAIR, "5/4 +/- 7i/5"),
        (PAIR, "[(1.25+1.4j), (1.25-1.4j)]"),
        (PAIR, "1.25 + 1.4*I, 1.25 - I*1.4"),
        (PAIR, r"$z_{1,2} = 1.25 \pm 1.4i$"),
        (PAIR, "1,25 + 1,4i; 1,25 - 1,4i"),
        (PAIR, "ans =\n\n   1.0e+02 *\n\n   0.0125 + 0.0140i\n   0.0125 - 0.0140i"),
        (PAIR, "2-element Vector{ComplexF64}:\n 1.25 - 1.4im\n 1.25 + 1.4im"),
        (PAIR, "1.25 - 1.40i\t1.876832\n1.25 + 1.40i\t1.876832"),
        (
            PAIR,
            "| Eigenvalue | Modulus |\n|---+---|\n| 1.25 + 1.4i | 1.877 |\n| 1.25 - 1.4i | 1.877 |",
        ),
        ((1.25, -2), "Root 1: 1.25\nRoot 2: -2"),
        ((1.25, -2), "λ₁ ≈ 1.25, λ₂ ≈ −2"),
        ((1.25, -2), "The roots are: 1.25 or -2"),
        ((1.25, -2), "z = 5/4 = 1.25, z = -2"),
        (
            (1.25, -2),
            "Lag specification: 1 2\nRoot\tModulus\n1.25\t1.25\n-2.00\t2.00\nNo root lies.",
        ),
        ((sympy.GoldenRatio, 1 - sympy.GoldenRatio), "(1 ± sqrt(5))/2"),
    ],
)
def test_right_roots_are_marked_right(roots, text):
    assert check_roots(with_roots(*roots), text).is_right


@pytest.mark.parametrize(
    "text",
    ["1*10^500", "1 + 2i +", "i^2", "1/i", "1.25 (", "x", "Root Modulus\n2 3", "1 $ @", "2'"],
)
def test_what_is_no_list_of_roots_is_refused(text):
    with pytest.raises(varlib.VarlibError):
        check_roots(LECTURE, text)


@settings(max_examples=600)
@given(st.lists(st.sampled_from([*"0129.,; \n+-±*/^()[]ijz=|'", "10^", "e", "sqrt", "Modulus"])))
def test_any_answer_is_marked_or_refused(pieces):
    for check in (check_roots, check_mean, check_determinant):
        try:
            assert check(LECTURE, "".join(pieces)).marks
        except varlib.VarlibError as error:
            assert len(str(error)) > 20


def test_powers_of_ten_in_matrices_and_numerical_zeros():
    small = VARMA(sigma=[["0.00131", 0], [0, 2]])
    assert check_autocovariances(small, {0: "1.3×10⁻³ 1e-19; -2.2e-19 2"}).is_right
    assert not check_autocovariances(small, {0: "1.3*103 0; 0 2"}).is_right
    assert check_mean(VARMA(LECTURE.ar), "[1.1e-16, 0]").is_right
    assert check_roots(VARMA([[[0.3, 0.4], [0.3, 0.4]]]), "[3.6e+16 1.42857143e+00]").is_right


def test_ma_roots():
    model = VARMA([0.25], [-0.9, 0.2])
    assert check_roots(model, "2, 2.5", of_ma=True).is_right
    assert check_roots(model, "0.5, 0.4", of_ma=True).explanations == (("eigenvalues",),)
    assert check_roots(model, "-0.92, 5.42", of_ma=True).explanations == (("ma_sign",),)
    assert check_roots(model, "2, 2.5").explanations == (("other_part",),)
