"""Rounded numbers as text, for messages, labels and formulas."""

from decimal import Context, Decimal
from typing import Literal, SupportsFloat

Notation = Literal["ascii", "unicode", "latex"]
"""-1.5e-7, the same with true minus signs, or -1.5{\\times}10^{-7}."""

# Past this, a fixed number of places would print digits that a float does not have.
_LARGEST_FIXED = 10**15


def format_number(
    value: SupportsFloat,
    digits: int | None = 4,
    *,
    places: int | None = None,
    notation: Notation = "ascii",
) -> str:
    """Round to significant `digits`, or else to decimal `places`, which keeps trailing zeros.

    With `digits=None`, a Decimal is written as it is. Very large and very small numbers get a
    power of ten, and one that rounds to zero loses its sign.
    """
    number = value if isinstance(value, Decimal) else Decimal(float(value))
    if not number.is_finite():
        word = "undefined" if number.is_nan() else "overflow"
        return rf"\text{{{word}}}" if notation == "latex" else word
    if places is not None and abs(number) < _LARGEST_FIXED:
        text = f"{number:z.{places}f}"
    else:
        text = _with_exponent(number.normalize(Context(digits)) if digits else number, notation)
    return text.replace("-", "−") if notation == "unicode" else text


def format_percent(share: float) -> str:
    """In whole percent, or with the places that keep it from rounding to 0% or 100%."""
    percent = 100 * share
    places = next((k for k in range(9) if round(percent, k) not in (0, 100)), 0)
    return f"{format_number(percent, places=places)}%"


def _with_exponent(number: Decimal, notation: Notation) -> str:
    exponent = number.adjusted()
    if -5 < exponent < 7 or not number:
        return f"{number:zf}"
    mantissa = f"{number:e}".partition("e")[0]
    if notation != "latex":
        return f"{mantissa}e{exponent}"
    power = f"10^{{{exponent}}}"
    return mantissa[:-1] + power if mantissa in ("1", "-1") else rf"{mantissa}{{\times}}{power}"
