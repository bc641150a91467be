from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from varlib.formatting import format_number, format_percent


@pytest.mark.parametrize(
    "value, options, text",
    [
        (2 / 3, {}, "0.6667"),
        (0.5, {}, "0.5"),
        (1234.5, {"digits": 3}, "1230"),
        (-1.5e-7, {}, "-1.5e-7"),
        (-1.5e-7, {"notation": "unicode"}, "−1.5e−7"),
        (-1.5e-7, {"notation": "latex"}, r"-1.5{\times}10^{-7}"),
        (-1e30, {"notation": "latex"}, "-10^{30}"),
        (0.5, {"places": 3}, "0.500"),
        (-0.001, {"places": 2}, "0.00"),
        (-0.0, {}, "0"),
        (1.23456e200, {"places": 2}, "1.235e200"),
        (Decimal("1.50"), {"digits": None}, "1.50"),
        (Decimal("1.23456e-5000"), {}, "1.235e-5000"),
        (float("inf"), {}, "overflow"),
        (float("nan"), {"notation": "latex"}, r"\text{undefined}"),
    ],
)
def test_spellings(value, options, text):
    assert format_number(value, **options) == text


@given(st.floats(allow_nan=False, allow_infinity=False), st.integers(1, 17))
def test_it_rounds_as_python_does(value, digits):
    assert Decimal(format_number(value, digits)) == Decimal(f"{value:.{digits}g}")


@pytest.mark.parametrize(
    "share, text",
    [(0, "0%"), (1, "100%"), (0.95, "95%"), (0.002, "0.2%"), (0.999, "99.9%"), (0.9999, "99.99%")],
)
def test_a_share_is_never_rounded_to_all_or_none(share, text):
    assert format_percent(share) == text
