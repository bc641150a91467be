import numpy as np
import pytest

from tests.models import LECTURE, error_correcting
from varlib import VARMA, VarlibError
from varlib.practice import check_alpha, check_beta, check_pi

# α = (−0.3, 0.6)' and β = (1, −1/3)'.
MODEL = VARMA([[[0.7, 0.1], [0.6, 0.8]]])


@pytest.mark.parametrize(
    "text",
    [
        "1, -1/3",
        "3; -1",
        "(-3, 1)'",
        "β' = (3, -1)",
        "1 -0.333",
        "-0.3 0.1",
        "0.949 -0.316",
        "3e-20 -1e-20",
        "sqrt(9/10) -sqrt(1/10)",
    ],
)
def test_any_multiple_of_beta_is_right(text):
    assert check_beta(MODEL, text).is_right


@pytest.mark.parametrize(
    ("text", "mistake"),
    [
        ("1 0", None),
        ("0 0", None),
        ("0.0 0.0", None),
        ("1 -0.34", None),
        ("1 -2", "alpha"),
        ("3 1", "equation_sign"),
        ("1 3", "attractor"),
    ],
)
def test_wrong_betas(text, mistake):
    marking = check_beta(MODEL, text)
    assert (marking.is_right, marking.explanations) == (False, ((mistake,),) if mistake else ())


def test_a_wrong_beta_is_shown_the_multiple_that_it_aimed_at():
    assert [mark.truth for mark in check_beta(MODEL, "-4 1").marks] == pytest.approx([-3, 1])


def test_several_relations_in_any_basis():
    model, _, beta, _ = error_correcting(0, 3, 2, 2)

    def marked(mixture):
        columns = beta.astype(float) @ mixture
        return check_beta(model, "; ".join(" ".join(f"{x:.3f}" for x in row) for row in columns))

    assert marked([[1.234, 2], [-0.777, 1]]).is_right
    for mixture in ([[1], [1]], [[1, 2.345], [1, 2.345]]):
        assert (marked(mixture).is_right, marked(mixture).relations_missing) == (False, 1)
    assert not check_beta(model, "1 0 0").marks[2].is_right


def test_a_relation_that_the_ma_part_makes():
    assert check_beta(VARMA([np.eye(2)], [[[-0.5, 0.5], [1, 0]]]), "2 -1").is_right


def test_pi_and_alpha():
    assert check_pi(MODEL, "-0.3 0.1; 0.6 -0.2").is_right
    assert check_pi(MODEL, "0.3 -0.1; -0.6 0.2").explanations == (("pi_sign",),)
    assert check_pi(MODEL, "0.7 0.1; 0.6 0.8").explanations == (("no_identity",),)
    assert check_alpha(MODEL, "-0.3 0.6").is_right
    assert check_alpha(MODEL, "-0.300 0.600", "1 -0.33").is_right
    assert check_alpha(MODEL, "0.1 -0.2", "-3 1").is_right
    assert check_alpha(MODEL, "0.3 -0.6", "-1 0.3").is_right, "a β that only lacks digits"
    assert check_alpha(MODEL, "0.1 -0.2", "3 -1").explanations == (("pi_sign",),)


@pytest.mark.parametrize(
    ("model", "text", "words"),
    [
        (LECTURE, "1 1", "full rank"),
        (VARMA([np.eye(2)]), "1 1", "Π is zero"),
        (MODEL, "1 2 3", "2 series"),
    ],
)
def test_refusals(model, text, words):
    with pytest.raises(VarlibError, match=words):
        check_beta(model, text)


def test_too_few_digits_do_not_pass_for_anything():
    pair = VARMA([[[0.8, 0.2], [0.2, 0.8]]])
    assert not check_pi(pair, "0 0; 0 0").is_right
    assert not check_alpha(pair, "0 0").is_right
    assert [check_beta(pair, x).is_right for x in ("0.1 -0.2", "0.1 0.0", "0.1 -0.1")] == [0, 0, 1]


def test_the_beta_of_pi_is_right_whatever_the_ma_part_adds():
    cancelled = VARMA([[[0.5, 0.5], [0, 1]]], [[[0, 0], [0, -1]]])
    assert check_beta(cancelled, "1 -1").is_right
    assert not all(mark.is_right for mark in check_beta(cancelled, "1 5").marks)
    tied = VARMA([np.diag([0.5, 1, 1])], sigma=[[1, 0, 0], [0, 1, 1], [0, 1, 1]])
    assert check_beta(tied, "1 0 0").is_right
    assert check_beta(tied, "1 0; 0 1; 0 -1").is_right
    assert check_beta(tied, "0 1 -1").relations_missing == 1
    with pytest.raises(VarlibError, match="no α to find: Π is zero"):
        check_alpha(VARMA([np.eye(2)], sigma=np.ones((2, 2))), "1 1")
