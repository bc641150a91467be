"""Write exact numbers as text that `parse_cell` reads back unchanged."""

from decimal import Decimal

import sympy

from varlib import limits
from varlib.errors import VarlibError, excerpt


def exact_decimal(number: sympy.Rational, digits: int = limits.MAX_DIGITS) -> Decimal | None:
    """The number as a terminating decimal of at most this many significant digits, or None."""
    places = number.q.bit_length()
    if places > 2000 or number.p.bit_length() > 2000 or 10**places % number.q:
        return None
    whole = str(abs(number.p) * 10**places // number.q)
    kept = whole.rstrip("0")
    if len(kept) > digits:
        return None
    exponent = len(whole) - len(kept) - places if kept else 0
    return Decimal((int(number.p < 0), tuple(map(int, kept or "0")), exponent))


def cell_text(value: sympy.Expr) -> str:
    """A number or polynomial as text with no spaces, in decimals where they are exact."""
    if value.is_Rational:
        return _rational_text(value)
    if value.is_Symbol:
        return str(value.name)
    if value is sympy.pi:
        return "pi"
    if value.is_Add:
        return "+".join(cell_text(term) for term in value.args).replace("+-", "-")
    if value.is_Mul:
        coefficient, factors = value.as_coeff_mul()
        product = "*".join(_operand(factor) for factor in factors)
        sign = "-" if coefficient < 0 else ""
        size = "" if abs(coefficient) == 1 else _operand(abs(coefficient)) + "*"
        return sign + size + product
    if value.is_Pow and value.exp == sympy.S.Half:
        return f"sqrt({cell_text(value.base)})"
    if value.is_Pow:
        return f"({cell_text(value.base)})^{_operand(value.exp)}"
    if isinstance(value, sympy.sin | sympy.cos):
        return f"{type(value).__name__}({cell_text(value.args[0])})"
    raise VarlibError(f"{excerpt(value)} cannot be written in a cell. Give it as a decimal.")


def _operand(value: sympy.Expr) -> str:
    text = cell_text(value)
    is_compound = value.is_Add or (value.is_Rational and any(c in text for c in "/+-*"))
    return f"({text})" if is_compound else text


def _rational_text(number: sympy.Rational) -> str:
    decimal = exact_decimal(number)
    if decimal is not None and abs(decimal.adjusted()) <= limits.MAX_EXPONENT:
        return f"{decimal:f}" if -7 < decimal.adjusted() < 16 else f"{decimal:e}".replace("e+", "e")
    if max(abs(number.p), number.q) > 10**limits.MAX_COMPUTED_DIGITS:
        raise VarlibError("An entry has too many digits to be written in a cell. Round it.")
    sign = "-" if number < 0 else ""
    if max(abs(number.p), number.q) < 10**limits.MAX_DIGITS:
        return f"{sign}{abs(number.p)}/{number.q}"
    # One shift for both keeps each within the limit on a number's size.
    shift = len(str(max(abs(number.p), number.q))) - 1
    return f"{sign}{_long_number_text(abs(number.p), shift)}/{_long_number_text(number.q, shift)}"


def _long_number_text(whole: int, shift: int) -> str:
    """whole / 10^shift, as nested sums of numbers that are each short enough to type."""
    digits, size = str(whole), limits.MAX_DIGITS
    pieces = [digits[i : i + size] for i in range(0, len(digits), size)]
    text = "0." + pieces.pop()
    while pieces:
        text = f"0.{pieces.pop()}+1e-{size}*({text})"
    scale = len(digits) - shift
    return f"(({text})*1e{scale // 2}*1e{scale - scale // 2})"
