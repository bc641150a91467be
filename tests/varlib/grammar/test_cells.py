import pytest
import sympy
from sympy import Matrix, Rational, sqrt

from varlib import parse_matrix

a, b = sympy.symbols("a b")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", -4),
        ("2^-1", Rational(1, 2)),
        ("2^3^2", 512),
        ("1 - 0.25", Rational(3, 4)),
        ("2²", 4),
        ("1.5×10⁻³", Rational(3, 2000)),
        ("1D-02", Rational(1, 100)),
        ("2d-1", 2 * sympy.Symbol("d") - 1),
        ("1.234,5", Rational(2469, 2)),
        ("cos(pi/4)", sqrt(2) / 2),
        ("√2/2", sqrt(2) / 2),
        (r"\frac{\sqrt{3}}{2}", sqrt(3) / 2),
        ("2a", 2 * a),
        ("(1-a)(1+b)", (1 - a) * (1 + b)),
        ("a*b/2", a * b / 2),
        ("(1/2)", Rational(1, 2)),
        ("-2L", -2),
        ("1 - 1.2L", 1 - 6 * sympy.Symbol("L") / 5),
        ("1-2L", 1 - 2 * sympy.Symbol("L")),
        ("0.5L^2", sympy.Symbol("L") ** 2 / 2),
        ("a_{2}", sympy.Symbol("a_2")),
    ],
)
def test_cells(text, value):
    assert parse_matrix(text) == Matrix([[value]])
