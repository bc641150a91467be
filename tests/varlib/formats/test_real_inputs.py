"""Inputs modelled on public questions and printouts, each with its right reading."""

import numpy as np
import pytest
import sympy

import varlib
from tests.varlib.formats.reading import REAL_INPUTS, expected, numbers, read
from varlib import VARMA, parse_matrix
from varlib.practice import check_mean, check_roots


def cases(wanted):
    chosen = {name: case for name, case in REAL_INPUTS.items() if wanted(case)}
    return pytest.mark.parametrize("case", chosen.values(), ids=chosen)


@cases(lambda case: case.keys() & {"is_stationary", "sigma"})
def test_models(case):
    model, _ = read(case["text"])
    parts = {key: case[key] for key in ("ar", "ma", "sigma", "intercept") if key in case}
    assert numbers(model) == expected(**parts)
    assert list(model.names) == case.get("names", list(model.names))
    assert varlib.stationarity(model).is_stationary == case.get("is_stationary", True)
    if "mean" in case:
        assert np.allclose(varlib.mean(model), case["mean"], rtol=1e-9)


@cases(lambda case: "matrix" in case)
def test_matrices(case):
    rows = [list(map(sympy.Rational, row)) for row in case["matrix"]]
    assert parse_matrix(case["text"]).tolist() == rows


@pytest.mark.parametrize(
    "name",
    ["params-block-in-phi-box", "eviews-block-in-phi-box", "bvar-block-in-phi-box",
     "matlab-ar-rows", "series-named-pi", "series-named-inf", "stata-matrix-literal",
     "mts-block-hash-prefix"],
)  # fmt: skip
def test_one_block_is_phi_and_never_its_transpose(name):
    case = REAL_INPUTS[name]
    assert parse_matrix(case["text"]).tolist() == expected(case["ar"])["ar"][0]


def test_numbered_coefficients_are_still_a_matrix_too():
    text = REAL_INPUTS["r-ar-scalar-coefficients"]["text"]
    assert parse_matrix(text)[0, :].tolist() == [[1, 2]]
    assert "could also be read as Φ₁" in read(text)[1]


def test_a_letter():
    family = varlib.read_family(REAL_INPUTS["equation-letter"]["text"])
    (k,) = family.parameters
    assert family.conditions.as_set() == sympy.Interval.open(-1, sympy.Rational(1, 2))
    assert family.determinant == 1 - varlib.z / 2 - k * varlib.z**2


def test_a_rounded_unit_root():
    assert "The rounding decides" in read(REAL_INPUTS["vec2var-rounded-unit-root"]["text"])[1]


@cases(lambda case: "answer_to" in case)
def test_answers(case):
    given = case["answer_to"]
    ar = [parse_matrix(lag) if isinstance(lag, str) else lag for lag in given["ar"]]
    model = VARMA(ar, given.get("ma", ()), intercept=given.get("c"))
    if "mean" in case:
        marking = check_mean(model, case["text"])
    else:
        marking = check_roots(model, case["text"], of_ma="roots_of_theta" in case)
    assert marking.explanations == ((("eigenvalues",),) if "slip" in case else ())
    assert marking.is_right == ("slip" not in case)
