import pytest
import sympy
from sympy import Matrix, Rational, sqrt

from varlib import LimitError, parse_matrix
from varlib.grammar import parse_cell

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


LONG = 1234567890123456789012345678901234567891


@pytest.mark.parametrize(
    "text",
    [
        f"(12*{LONG}^3)^(99/100)",
        f"1/(12*{LONG}^3)^(1/100)",
        f"((12*{LONG})^(1/97))^96",
        f"(12*{LONG})^(1/3)*(12*{LONG})^(60/97)",
        "(299973^2*7000000000273^3/12)^(90/97)",
    ],
)
def test_a_root_that_sympy_would_inflate_is_refused_before_it_is_formed(text, monkeypatch):
    factors = sympy.Rational.factors

    def only_short(number, **options):
        assert number < 10**1000
        return factors(number, **options)

    monkeypatch.setattr(sympy.Rational, "factors", only_short)
    with pytest.raises(LimitError, match="300 digits when evaluated exactly"):
        parse_cell(text)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (f"{LONG}^(99/100)", LONG**0.99),
        ("0.987654^(1/52)", 0.987654 ** (1 / 52)),
        (f"2^(1/97)*{LONG}^(50/97)", 2 ** (1 / 97) * LONG ** (50 / 97)),
        (
            "(3*2^(1/3)*(1-pi)*(2-pi))^(2/7)",
            (3 * 2 ** (1 / 3) * 2.14159265359 * 1.14159265359) ** (2 / 7),
        ),
    ],
)
def test_other_high_roots_are_read(text, value):
    assert float(parse_cell(text)) == pytest.approx(value, rel=1e-11)
