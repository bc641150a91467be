"""Classify a statement as an equality, or as a specification of the shocks like e_t ~ N(0, 4)."""

import re
from typing import Literal, NamedTuple

from varlib.errors import ParseError, excerpt
from varlib.formats.equations.statements import Statement
from varlib.formats.tables import split_outside_brackets

_IID = r"(?:i\.? ?i\.? ?d\.?|indep\w*|mutually|uncorrelated|[Gg]aussian|a|an|,)"
_NOISE = r"(?:white[- ]noises?(?: process(?:es)?)?|[Nn]ormal|G?WN|N(?:ID|IID)?|IID|IIN|MVN)"
_DISTRIBUTION = re.compile(
    rf"(?P<subject>[^=~]{{1,400}}?)(?:~| is | are )\s*(?:{_IID}\s*){{0,6}}"
    rf"(?:{_NOISE}(?:_\{{?\w\}}?)?)?\s*"
    rf"(?:(?:\\left)?[(\[](?P<arguments>.*?)(?:\\right)?[)\]])?(?:\s*{_IID}){{0,6}}"
    r"(?: *(?:with )?(?:mean (?:0|zero)|zero mean))?"
    r"(?: *(?:with |and )?(?:(?P<unit>unit variance)|(?:variance|covariance matrix) (?P<value>.+)"
    r"|standard deviation (?P<sd>.+)))?",
    re.DOTALL,
)
_MOMENT = re.compile(
    r"(?P<kind>(?i:var|cov|corr?|sd)|V|E)\s*(?:\\left)?[(\[{](?P<subject>.+?)(?:\\right)?[)\]}]"
    r"|(?P<word>(?i:var|sd))\s+(?P<bare>\S+)",
    re.DOTALL,
)

Kind = Literal["mean", "var", "sd", "cov", "corr", "product", "shock"]
_KINDS: dict[str, Kind] = {
    **{"var": "var", "v": "var", "cov": "cov", "corr": "corr", "cor": "corr"},
    **{"sd": "sd", "e": "product"},
}


class Equality(NamedTuple):
    """An equation of the model, or a definition such as a = 0.5."""

    left: str
    right: str
    source: Statement


class ShockSpec(NamedTuple):
    """One moment of the shocks named in `subject`, such as Var(e) = 4.

    The kind "product" is an expectation E(subject). The kind "shock" has no value, and only
    declares its subject to be a shock.
    """

    kind: Kind
    subject: str
    value: str
    source: Statement


def classify(statement: Statement) -> list[Equality | ShockSpec]:
    if match := _DISTRIBUTION.fullmatch(statement.text):
        return list(_distribution(match, statement))
    *lefts, right = (side.strip() for side in split_outside_brackets(statement.text, "="))
    if not lefts:
        raise ParseError(
            "This is not an equation, as it has no = sign. Remove it, or join it to the one "
            "before. A variance is written as in e_t ~ N(0, 4)."
        )
    if not all((*lefts, right)):
        raise ParseError("One side of an = sign is empty.")
    found: list[Equality | ShockSpec] = []
    for left in lefts:
        moment = _MOMENT.fullmatch(left)
        # V(t) and E(t) are series.
        if moment and not re.match(r"[tnk]\b|[-+]", subject := moment["subject"] or moment["bare"]):
            kind = _KINDS[(moment["kind"] or moment["word"]).lower()]
            found.append(ShockSpec(kind, subject, right, statement))
        else:
            found.append(Equality(left, right, statement))
    return found


def _distribution(match: re.Match[str], source: Statement) -> list[ShockSpec]:
    moments: list[tuple[Kind, str]] = [("shock", "")]
    if (arguments := match["arguments"]) is not None:
        parts = _arguments(arguments)
        if len(parts) != 2 and not (len(parts) == 1 and "WN" in match[0]):
            raise ParseError(
                f"({excerpt(arguments)}) should be a mean and a variance, as in (0, 4)."
            )
        moments.append(("var", parts.pop()))
        moments += [("mean", part) for part in parts]
    if match["unit"] or match["value"]:
        moments.append(("var", match["value"] or "1"))
    if match["sd"]:
        moments.append(("sd", match["sd"]))
    shock_specs = []
    for kind, text in moments:
        # In "variance σ² = 4" only the value is needed.
        *names, value = split_outside_brackets(text, "=")
        if not all(re.fullmatch(r"\s*(?:σ|Σ|\\?[sS]igma)[\w\\{}^]*\s*", name) for name in names):
            raise ParseError(
                f"{excerpt(text)} is not understood. Give the variance, as in N(0, 4)."
            )
        shock_specs.append(ShockSpec(kind, match["subject"], value, source))
    return shock_specs


def _arguments(text: str) -> list[str]:
    """Split (mean, variance). Try ";" and ", " before ",", which may be a decimal comma."""
    for marked in (text, text.replace(", ", ";"), text.replace(",", ";")):
        if len(parts := split_outside_brackets(marked, ";")) > 1:
            cut = len(parts[0])
            rest = text[cut + 1 :]
            return [text[:cut], rest] if len(parts) == 2 else parts
    return [text]
