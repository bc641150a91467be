"""Expand a printed ARIMA fit into an ARMA: seasonal factors, differences, and the mean as δ."""

from typing import NamedTuple

from flint import fmpq, fmpq_poly

from varlib import limits
from varlib.algebra import rational, to_float, to_sympy
from varlib.errors import ParseError
from varlib.formats.printouts.program import Tags
from varlib.formats.printouts.terms import Term
from varlib.formatting import format_number
from varlib.grammar import cell_text, parse_cell


class ExpandedArima(NamedTuple):
    terms: dict[Term, str]
    notes: list[str]
    is_differenced: bool


def expand_arima(
    terms: dict[Term, str], metadata: Tags, has_seasonal_numbering: bool
) -> ExpandedArima:
    """Multiply out φ(L)Φ(Lˢ)(w_t − μ) = θ(L)Θ(Lˢ)ε_t, where w_t = (1 − L)ᵈ(1 − Lˢ)ᴰ x_t.

    With `has_seasonal_numbering`, seasonal lag k means lag k·s, as in R's sar1.
    """
    d, seasonal_d = (int(metadata.get(key, "0")[:4]) for key in ("d", "seasonal_d"))
    seasonal_lags = [term.lag for term in terms if term.kind in ("sar", "sma")]
    period = int(metadata.get("period", "0")[:4])
    if not period and not has_seasonal_numbering:
        period = min(seasonal_lags, default=0)
    if not period and (seasonal_lags or seasonal_d):
        raise ParseError(
            "This fit is seasonal, but its output does not give the period. "
            "Add a line such as: period = 12"
        )
    step = period if has_seasonal_numbering else 1
    longest = d + seasonal_d * period + sum(seasonal_lags) * step
    limits.check_lag(longest + max((term.lag for term in terms), default=0))

    def factor(kind: str, sign: int, step: int = 1) -> fmpq_poly:
        polynomial = fmpq_poly([1])
        for term, text in terms.items():
            if term.kind == kind:
                polynomial[term.lag * step] = sign * _value(text)
        return polynomial

    stationary = factor("ar", -1) * factor("sar", -1, step)
    phi = stationary * fmpq_poly([1, -1]) ** d * (1 - fmpq_poly([0, 1]) ** period) ** seasonal_d
    theta = factor("ma", 1) * factor("sma", 1, step)
    result = {term: text for term, text in terms.items() if term.kind in ("sigma", "sd")}
    for kind, polynomial, sign in (("ar", phi, -1), ("ma", theta, 1)):
        typed = {term.lag: text for term, text in terms.items() if term.kind == kind}
        for lag in range(1, max(polynomial.degree(), *typed, 0) + 1):
            value = sign * polynomial[lag]
            is_same = lag in typed and _value(typed[lag]) == value
            result[Term(kind, lag)] = typed[lag] if is_same else cell_text(to_sympy(value))

    notes = []
    intercept, mean, drift = (terms.get(Term(kind)) for kind in ("intercept", "mean", "drift"))
    level = _value(mean or "0")
    if drift and d + seasonal_d == 1:
        level += _value(drift) * (1 if d else period)
    elif drift:
        notes.append("Left out, as the model can have a constant but no trend: drift.")
    delta = _value(intercept or "0") + stationary(1) * level
    result[Term("intercept")] = cell_text(to_sympy(delta)) if level else intercept or "0"
    if mean:
        what = "differenced series" if d or seasonal_d else "series"
        notes.append(
            f"In this output the constant {mean} is the mean of the {what}, "
            f"so δ is {format_number(to_float(delta), 6)}."
        )
    if d or seasonal_d:
        notes.append("The differences are multiplied into Φ, so the model is for the levels.")
    elif "d" not in metadata:
        notes.append(
            "The output does not say whether the series was differenced, so it is assumed that it "
            "was not."
        )
    return ExpandedArima(result, notes, bool(d or seasonal_d))


def _value(text: str) -> fmpq:
    return rational(parse_cell(text))
