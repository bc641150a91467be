"""Steps that more than one method takes."""

from collections.abc import Iterator
from typing import Any

from varapp.ui.typesetting.blocks import LARGEST_TYPESET, Block, Heading, by_lag
from varapp.ui.typesetting.equations import Term, filled_in, lagged_terms
from varlib.algebra import Array
from varlib.model import Coefficients

_GAMMA = r"\Gamma(#)"


def unknown_labels(letter: str, unknowns: Array) -> list[str]:
    def label(k: int, i: int, j: int) -> str:
        return rf"{letter}_{{{i + 1}{j + 1}}}({k})" if unknowns[:, 1:].any() else f"{letter}({k})"

    return [label(*unknown) for unknown in unknowns[:LARGEST_TYPESET]]


def size_note(working: Any) -> str:
    drawn = (
        " The heat map shows its coefficients; blank means zero."
        if working.size > LARGEST_TYPESET
        else ""
    )
    return f"Here that makes **{working.size:,} unknowns**.{drawn}"


def next_lag(model: Coefficients, gamma: Array, forcing: Array, name: str) -> Iterator[Block]:
    h = model.p + 1
    extra: list[Term] = [{name.replace("#", str(h)): forcing[h]}] if h <= model.q else []
    yield from filled_in(
        rf"\Gamma({h})", lagged_terms(model.ar, _GAMMA, gamma, h) + extra, gamma[h]
    )


def result(gamma: Array) -> Iterator[Block]:
    yield Heading("Result")
    yield by_lag(_GAMMA, gamma)
