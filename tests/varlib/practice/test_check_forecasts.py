import numpy as np
import pytest

from tests.models import from_course
from varlib import VARMA, LimitError, ParseError, psi_weights
from varlib.practice import check_forecasts, check_mse, check_responses

THREE = from_course("three-series")[0]
LAST = np.array([[-6, 3, 5]])
PAIR = VARMA([[[0.5, 0.1], [0.4, 0.3]]], sigma=[[4, 2], [2, 2]])


def written(matrix):
    return "; ".join(" ".join(f"{x:.5f}" for x in row) for row in matrix)


@pytest.mark.parametrize(
    ("text", "step", "mistakes"),
    [
        ("-3 3.2 3.1\n-3/2 2.95 2.57", 1, None),
        ("-0.75; 2.916; 2.361", 3, None),
        ("-3.0 1.2 2.1", 1, ("no_intercept",)),
        ("-3 3.2 3.1", 2, ("early",)),
        ("-6.0 3 5\n-3 3.2 3.1", 1, ("early",)),
        ("-1.5 2.95 2.57", 1, ("late",)),
        ("-2.7 1.3 2.4", 1, ("no_intercept", "transposed")),
    ],
)
def test_forecasts(text, step, mistakes):
    marking = check_forecasts(THREE, LAST, text, step)
    assert (marking.is_right, marking.explanations) == (
        not mistakes,
        (mistakes,) if mistakes else (),
    )


def test_forecasts_with_lags_and_an_ma_part():
    reversed_ = check_forecasts(VARMA([0.5, 0.2]), np.array([[1], [2]]), "0.90")
    assert reversed_.explanations == (("newest_first",),)
    # The best forecast from one value is θ/(1 + θ²) times it.
    assert check_forecasts(VARMA(ma=[0.5]), np.array([[1]]), "2/5").is_right
    by_hand = check_forecasts(VARMA(ma=[0.5]), np.array([[1]]), "0.50")
    assert by_hand.explanations == (("zero_shocks",),)


def test_mean_squared_errors():
    two_steps = "45/16 9/80 0; 9/80 1.1291 0.6316; 0 0.6316 0.9066"
    assert check_mse(THREE, two_steps, 2).is_right
    assert check_mse(THREE, two_steps, 1).explanations == (("late",),)
    assert check_mse(THREE, two_steps, 3).explanations == (("early",),)
    for text in ("1.00", "1.05"):
        assert check_mse(VARMA(ma=[0.5]), text, 1, np.array([[1]])).is_right
    assert not check_mse(VARMA(ma=[0.5]), "1.05", 1).is_right


def test_psi_weights():
    assert check_responses(PAIR, "0.29 0.08; 0.32 0.13", 2).is_right
    assert check_responses(PAIR, "0.29 0.08; 0.32 0.13", 1).explanations == (("late",),)
    assert check_responses(PAIR, "0.29 0.32; 0.08 0.13", 2).explanations == (("transposed",),)
    with pytest.raises(ParseError, match="Ψ₂ is 1 by 1"):
        check_responses(PAIR, "1", 2)


@pytest.mark.parametrize(
    ("start", "mistake"),
    [
        ([[2, 0], [1, 1]], None),
        ([[2, 1], [0, 1]], "upper"),
        ([[2**0.5, 2**0.5], [0, 2**0.5]], "other_order"),
        ([[1, 0], [0.5, 1]], "unit_diagonal"),
        (np.eye(2), "not_orthogonal"),
    ],
)
def test_orthogonal_responses(start, mistake):
    text = written(psi_weights(PAIR, 1)[1] @ start)
    marking = check_responses(PAIR, text, 1, "orthogonal")
    assert (marking.is_right, marking.explanations) == (
        not mistake,
        ((mistake,),) if mistake else (),
    )
    assert check_responses(PAIR, text, 1, "orthogonal", [1]).is_right == (mistake == "other_order")


def test_single_digits_are_exact_and_larger_numbers_may_be_rounded():
    assert not check_responses(PAIR, "0 0; 0 0", 2).is_right
    assert check_responses(PAIR, "2 0; 1 1", 0, "orthogonal").is_right
    assert check_forecasts(VARMA([0.9]), np.array([[136]]), "122").is_right


def test_forecasts_written_as_columns():
    marking = check_forecasts(PAIR, np.array([[1, 0]]), "0.5 0.29\n0.4 0.32")
    assert ("by_column",) in marking.explanations


@pytest.mark.parametrize(
    "text",
    ["0.29 0.32", "(0.29, 0.32)'", "0.5 0.4\n0.29 0.32", "(0.5, 0.4)', (0.29, 0.32)'",
     "x_{T+2} = (0.29, 0.32)'", "x(T+1) = (0.5, 0.4)' and x(T+2) = (0.29, 0.32)'",
     "\\hat{x}_{T+2|T} = 0.29 0.32", "T+2: 0.29 0.32", "Xhat_{T+2} ≈ 0.29, 0.32"],
)  # fmt: skip
def test_a_forecast_two_steps_ahead_in_the_notation_of_an_exercise(text):
    assert check_forecasts(PAIR, np.array([[1, 0]]), text, 2, is_last=True).is_right


@pytest.mark.parametrize(
    "text",
    [
        "x_{T+1} = 0.5 0.4",
        "x_{T+3} = 0.177 0.212",
        "0.5 0.4; x_{T+2} = 0.29 0.32",
        "x_{T+2} = 1 1, x_{T+1} = 1 1",
    ],
)
def test_the_name_of_a_forecast_is_not_passed_over(text):
    with pytest.raises(ParseError, match=r"T \+"):
        check_forecasts(PAIR, np.array([[1, 0]]), text, 2, is_last=True)


def test_a_zero_that_floats_miss_is_right():
    assert check_responses(VARMA([0.2, -0.04]), "0", 2).is_right
    assert check_forecasts(VARMA([0.1], intercept=-0.3), np.array([[3]]), "0").is_right
    assert not check_forecasts(VARMA([0.1], intercept=-0.2999), np.array([[3]]), "0").is_right


def test_too_many_vectors_are_refused():
    with pytest.raises(LimitError, match="one by one"):
        check_forecasts(PAIR, np.array([[1, 0]]), "(1, 2)'\n" * 10_000)
