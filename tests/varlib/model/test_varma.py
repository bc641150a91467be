import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy

import varlib
from varlib import VARMA, VarlibError


@pytest.mark.parametrize(
    "tenth",
    [0.1, "0.1", "1/10", Fraction(1, 10), Decimal("0.1"), np.float32(0.1), sympy.Float(0.1)],
)
def test_every_spelling_of_a_tenth_is_exactly_a_tenth(tenth):
    assert VARMA([[[tenth]]]).expressions.ar[0, 0, 0] == sympy.Rational(1, 10)


def test_containers_agree():
    rows = [[0.5, 0.1], [0.2, 0.3]]
    forms = [np.array([rows]), [np.array(rows)], [sympy.Matrix(rows)], [pd.DataFrame(rows)]]
    forms.append(np.array([rows], dtype=np.float32))
    assert {VARMA(form) for form in forms} == {VARMA([rows])}


def test_a_long_integer_beside_a_float_is_kept():
    assert VARMA([[[2**53 + 1, 0.5], [0, 0]]]).expressions.ar[0, 0, 0] == 2**53 + 1


def test_defaults_and_sizes():
    model = VARMA(ma=np.zeros((3, 2, 2)))
    assert (model.m, model.p, model.q, model.names) == (2, 0, 3, ("x1", "x2"))
    assert model.sigma.tolist() == [[1, 0], [0, 1]]
    assert model.intercept.tolist() == [0, 0]


def test_immutable_even_through_the_callers_array():
    source = np.full((1, 1, 1), 0.5)
    model = VARMA(source)
    source[0, 0, 0] = 2
    assert varlib.stationarity(model).is_stationary
    with pytest.raises(AttributeError):
        model.m = 3
    with pytest.raises(ValueError, match="read-only"):
        model.ar[0, 0, 0] = 2


def test_pickles():
    model = VARMA(["1/3", "sqrt(2)/9"], sigma=2.5, names=["gdp"])
    assert pickle.loads(pickle.dumps(model)) == model


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "m is unknown"),
        ({"ar": [[[1, 2]]]}, "Φ₁ is not square"),
        ({"ar": [[0.5, 0], [0, 0.5]]}, "flat list"),
        ({"ar": [np.eye(2), np.eye(3)]}, "Φ₂ has 3 rows"),
        ({"ar": [np.eye(2)], "ma": [np.eye(3)]}, "Θ has 3 rows but Φ has 2"),
        ({"ar": [np.eye(2)], "intercept": [1]}, "δ has 1 rows"),
        ({"ar": np.array([[[0, np.nan], [0, 0]]])}, "Φ₁, row 1, column 2 is not a finite"),
        ({"ma": [[[1j]]]}, "must be real"),
        ({"ma": [[[sympy.I]]]}, "must be real"),
        ({"ar": [[[sympy.oo]]]}, "not a finite"),
        ({"ar": [[[None]]]}, "not a number"),
        ({"ar": [[["a"]]]}, "use Family"),
        ({"ar": [[["exit()"]]]}, "nothing is run"),
        ({"ar": [[[10**400]]]}, "largest float"),
        ({"sigma": [[1, 0.5], [0.4, 1]]}, "not symmetric: row 1, column 2 is 0.5"),
        ({"sigma": [[1, "1e-40"], [0, 1]]}, "not symmetric"),
        ({"sigma": [[-1]]}, "variance cannot be negative"),
        ({"sigma": [[1, 2], [2, 1]]}, "correlation beyond"),
        ({"sigma": [[0, 1e-30], [1e-30, 1]]}, "semidefinite"),
        ({"sigma": [[1, 1], [1, "1-1e-30"]]}, "semidefinite"),
        ({"sigma": np.eye(3) * 1.9 - 0.9}, "combination"),
        ({"sigma": np.eye(2), "names": ["a", "a"]}, "Two series"),
    ],
)
def test_refusals_name_the_place_and_cause(arguments, message):
    with pytest.raises(VarlibError, match=message):
        VARMA(**arguments)


def test_a_sigma_computed_in_floats_is_accepted():
    rng = np.random.default_rng(0)
    for _ in range(50):
        a = rng.normal(size=(4, 2))
        model = VARMA(sigma=a @ np.diag([1.7, 0.3]) @ a.T)
        assert (model.sigma == model.sigma.T).all()
        assert model.has_singular_sigma


def test_rounding_does_not_decide_whether_an_irrational_sigma_is_singular():
    for k in (2, 3, 5, 7):
        assert VARMA(sigma=[[1, f"sqrt({k})"], [f"sqrt({k})", k]]).has_singular_sigma
    assert not VARMA(sigma=[[1, "sqrt(2)"], ["sqrt(2)", "2+1e-35"]]).has_singular_sigma
