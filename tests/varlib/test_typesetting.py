import pytest
import sympy

import varlib
from varlib.typesetting import Typesetter


@pytest.mark.parametrize(
    ("mode", "value", "latex"),
    [
        ("decimals", "4/5", "x = 0.8"),
        ("decimals", "1/3", r"x \approx 0.3333"),
        ("shortest", "-1/3", r"x = -\frac{1}{3}"),
        ("fractions", "4/5", r"x = \frac{4}{5}"),
        ("decimals", "3e-20", r"x = 3{\times}10^{-20}"),
        ("decimals", "1-1e-30", r"x \approx (1 - 10^{-30})"),
        ("shortest", "sqrt(2)", r"x = \sqrt{2}"),
    ],
)
def test_rounding_is_owned_up_to(mode, value, latex):
    writer = Typesetter(mode)
    assert writer.equation("x", writer.number(varlib.parse_matrix(value)[0])) == latex


def test_signs_in_polynomials():
    a, b = sympy.symbols("a b")
    writer = Typesetter()
    assert (
        writer.polynomial([1, -1, 0, -a - b, a - b]) == r"1 - z - (a + b)\,z^{3} + (a - b)\,z^{4}"
    )
    assert writer.polynomial([0, -2]) == "-2z"
