"""The verdict in words, with the root that decides it."""

from enum import Enum

from varapp.topics.stationarity.jobs import invertibility, stationarity
from varapp.ui.typesetting.blocks import Prose
from varlib import VARMA
from varlib.algebra import rational
from varlib.errors import Result
from varlib.roots import Root, RootAnalysis
from varlib.typesetting import Typesetter, approximately


class LagPolynomial(Enum):
    """The AR or the MA polynomial, with its symbol and the name of its condition."""

    AR = r"\Phi", "Stationarity"
    MA = r"\Theta", "Invertibility"

    def __init__(self, symbol: str, heading: str) -> None:
        self.symbol, self.heading = symbol, heading

    def analyse(self, model: VARMA) -> Result[RootAnalysis]:
        return stationarity(model) if self is AR else invertibility(model)


AR, MA = LagPolynomial.AR, LagPolynomial.MA
_MAX_CAUTIONS = 2


def verdict_blocks(part: LagPolynomial, model: VARMA) -> list[Prose]:
    analysis, cautions = part.analyse(model)
    return [
        _headline(part, analysis, model.has_ma_part),
        *(Prose(str(c), "aside") for c in cautions[:_MAX_CAUTIONS]),
    ]


def _headline(part: LagPolynomial, analysis: RootAnalysis, has_ma_part: bool) -> Prose:
    det = rf"$\det{part.symbol}(z)$"
    good = "Stationary" if part is AR else "Invertible"
    if not analysis.roots:
        return Prose(f"**{good}.** {det} is 1, so it has no roots at all.", "good")
    root = analysis.roots[0]
    value = Typesetter().complex(root.value, both_signs=True)
    named = f"$z = {value}$" if _is_short(root) else rf"$z \approx {value}$"
    rate = _one_plus(-root.gap / root.modulus) if abs(root.gap) < 0.01 else None
    rate = f"${_bracketed(rate or approximately(analysis.decay_rate))}^h$"
    # A repeated root can multiply the rate by a power of h.
    rate = f"{'roughly ' * (root.multiplicity > 1)}like {rate}"
    unless = ", unless the MA part cancels it" * has_ma_part
    where = f"{named}, with modulus ${modulus(root)}$"
    if root.position == "outside":
        fading = f" Shocks fade {rate} after $h$ periods." if part is AR else ""
        return Prose(
            f"**{good}.** Every root of {det} lies outside the unit circle. "
            f"The nearest is {where}.{fading}",
            "good",
        )
    if root.position == "on":
        how = "lies exactly on" if root.is_proved else "is too near to be told from"
        fact = f"The root {named} of {det} {how} the unit circle"
    else:
        fact = f"{det} has the root {where}, inside the unit circle"
    if part is MA:
        return Prose(
            f"**Not invertible.** {fact}, so the shocks cannot be written as a convergent sum of "
            "past values. That has no bearing on stationarity or on the autocovariances.",
            "caution",
        )
    if root.position == "on":
        title = (
            "Not stationary: unit root" if root.is_proved else "Unit root, as far as can be told"
        )
        return Prose(f"**{title}.** {fact}, so shocks never die out{unless}.", "caution")
    return Prose(
        f"**Not stationary: explosive.** {fact}, so shocks grow {rate}{unless}. "
        "Stationary here means causal: driven by past shocks alone.",
        "bad",
    )


def modulus(root: Root) -> str:
    """A root's modulus in LaTeX, with enough digits that it is never rounded to 1."""
    return _one_plus(root.gap) if 0 < abs(root.gap) < 0.01 else approximately(root.modulus)


def _one_plus(gap: float) -> str:
    return Typesetter("decimals", 6).rounded_not_one(1 + rational(gap))


def _bracketed(base: str) -> str:
    return f"({base})" if "^" in base and base[0] != "(" else base


def _is_short(root: Root) -> bool:
    writer = Typesetter()
    writer.complex(root.value)
    return not writer.has_rounded and not 0 < abs(root.gap) < 1e-4
