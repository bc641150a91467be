"""The verdict in words, with the root that decides it."""

from enum import Enum

from varapp.topics.stationarity import cancel
from varapp.topics.stationarity.jobs import cancellation, invertibility, stationarity
from varapp.ui.typesetting.blocks import Prose, Tone
from varapp.ui.typesetting.notation import Notation
from varlib import VARMA
from varlib.algebra import rational
from varlib.errors import Result
from varlib.roots import Cancellation, Root, RootAnalysis
from varlib.typesetting import Typesetter, approximately


class LagPolynomial(Enum):
    """The AR or the MA polynomial, with its symbol and the name of its condition."""

    AR = "Phi", "Stationarity"
    MA = "Theta", "Invertibility"

    def __init__(self, letter: str, heading: str) -> None:
        self.letter, self.symbol, self.heading = letter, f"\\{letter}", heading

    def analyse(self, model: VARMA) -> Result[RootAnalysis]:
        return stationarity(model) if self is AR else invertibility(model)


AR, MA = LagPolynomial.AR, LagPolynomial.MA
_MAX_CAUTIONS = 2


def verdict_blocks(part: LagPolynomial, model: VARMA) -> list[Prose]:
    """The verdict on the series: if a factor cancels, on the model that is left."""
    found = cancellation(model)
    analysis, cautions = part.analyse(found.model if found else model)
    symbol = Notation(model.m).determinant(part.letter)
    if found is None:
        headline = _headline(part, analysis, f"${symbol}$")
    else:
        tilde = symbol.replace(r"\det", r"\det\tilde") if model.m > 1 else rf"\tilde{symbol}"
        headline = _after_cancelling(part, analysis, f"the remaining ${tilde}$", found)
    return [headline, *(Prose(str(c), "aside") for c in cautions[:_MAX_CAUTIONS])]


def _headline(part: LagPolynomial, analysis: RootAnalysis, polynomial: str) -> Prose:
    title, tone = _title(part, analysis)
    reason = _reason(part, analysis, polynomial)
    return Prose(f"**{title[0].upper()}{title[1:]}.** {reason[0].upper()}{reason[1:]}", tone)


def _after_cancelling(
    part: LagPolynomial, analysis: RootAnalysis, polynomial: str, found: Cancellation
) -> Prose:
    (title, tone), reason = _title(part, analysis), _reason(part, analysis, polynomial)
    reason = reason[0].upper() + reason[1:]
    if part is MA:
        return Prose(f"**Once the common factor is cancelled, {title}.** {reason}", tone)
    if analysis.all_outside:
        has_trend = found.level == "trend"
        left = cancel.kind(found.model, "causal, stationary") + " around a trend" * has_trend
        title, tone = f"A factor cancels: this is {left}", "caution" if has_trend else tone
        reason = f"Shocks fade {_rate(analysis)}." if analysis.roots else ""
    else:
        title = f"A factor cancels, leaving {cancel.kind(found.model)}. {title.capitalize()}"
    rest = f"{cancel.what_cancels(found)}{cancel.what_is_left_out(found)} {reason}"
    return Prose(f"**{title}.** {rest.rstrip()}", tone)


def _title(part: LagPolynomial, analysis: RootAnalysis) -> tuple[str, Tone]:
    if analysis.all_outside:
        return "stationary" if part is AR else "invertible", "good"
    root = analysis.roots[0]
    if part is MA:
        return "not invertible", "caution"
    if root.position == "inside":
        return "not stationary: explosive", "bad"
    unit = "not stationary: unit root" if root.is_proved else "unit root, as far as can be told"
    return unit, "caution"


def _reason(part: LagPolynomial, analysis: RootAnalysis, polynomial: str) -> str:
    if not analysis.roots:
        return f"{polynomial} is 1, so it has no roots at all."
    root = analysis.roots[0]
    named = cancel.named_root(root)
    where = f"{named}, with modulus ${modulus(root)}$"
    if root.position == "outside":
        fading = f" Shocks fade {_rate(analysis)} after $h$ periods." if part is AR else ""
        return (
            f"Every root of {polynomial} lies outside the unit circle. "
            f"The nearest is {where}.{fading}"
        )
    if root.position == "on":
        how = "lies exactly on" if root.is_proved else "is too near to be told from"
        fact = f"The root {named} of {polynomial} {how} the unit circle"
    else:
        fact = f"{polynomial} has the root {where}, inside the unit circle"
    if part is MA:
        return (
            f"{fact}, so the shocks cannot be written as a convergent sum of past values. That "
            "has no bearing on stationarity or on the autocovariances."
        )
    if root.position == "on":
        return f"{fact}, so shocks never die out."
    return (
        f"{fact}, so shocks grow {_rate(analysis)}. Some books call this “not causal”; stationary "
        "here means causal: driven by past shocks alone."
    )


def _rate(analysis: RootAnalysis) -> str:
    root = analysis.roots[0]
    near_one = _one_plus(-root.gap / root.modulus) if abs(root.gap) < 0.01 else None
    base = _bracketed(near_one or approximately(analysis.decay_rate))
    # A repeated root can multiply the rate by a power of h.
    return f"{'roughly ' * (root.multiplicity > 1)}like ${base}^h$"


def modulus(root: Root) -> str:
    """A root's modulus in LaTeX, with enough digits that it is never rounded to 1."""
    return _one_plus(root.gap) if 0 < abs(root.gap) < 0.01 else approximately(root.modulus)


def _one_plus(gap: float) -> str:
    return Typesetter("decimals", 6).rounded_not_one(1 + rational(gap))


def _bracketed(base: str) -> str:
    return f"({base})" if "^" in base and base[0] != "(" else base
