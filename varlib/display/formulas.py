"""Lines of text and maths, as plain text and as LaTeX that MathJax, KaTeX and TeX all accept."""

import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from varlib.algebra import Array
from varlib.errors import excerpt
from varlib.typesetting import Typesetter, plain_symbols

LARGEST_MATRIX = 6
"""The most rows in a matrix that is shown."""

_TEXT_WIDTH, _LATEX_WIDTH = 96, 66
# The most rows, and the most characters in all.
_TEXT_LIMITS, _LATEX_LIMITS = (10, 800), (20, 6000)
_NAMES_SHOWN = 6
_BRACKET_OR_BREAK = re.compile(r"(\\begin|[{(\[])|(\\end|[})\]])|(?= [-+=≈] | \\approx )")
# MathJax takes no commands inside \text, so these are written in maths mode.
_ESCAPES = {
    **{character: "\\" + character for character in "#$%&_{}"},
    **{"\\": r"\backslash ", "^": r"{}^{\wedge}", "~": r"{\sim}", "|": "|"},
    # Bare braces could make {{<, which starts a shortcode in Quarto.
    **{"<": r"\mathord{<}", ">": r"\mathord{>}"},
}


class Formula(NamedTuple):
    """Maths from a `Typesetter`, with any plain words that go before and after it."""

    maths: str
    before: str = ""
    after: str = ""


Line = str | Formula
"""A string is plain words, and may hold users' text."""


def listed(names: Sequence[str]) -> str:
    """The first few names, for a title."""
    more = f" and {len(names) - _NAMES_SHOWN:,} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(excerpt(name, 30) for name in names[:_NAMES_SHOWN]) + more


def matrix_formula(writer: Typesetter, symbol: str, array: Array, before: str = "") -> Formula:
    return Formula(writer.equation(symbol, writer.matrix(array)), before)


def as_text(lines: Iterable[Line]) -> str:
    def rows(line: Line) -> list[str]:
        if isinstance(line, str):
            return textwrap.wrap(line, _TEXT_WIDTH)
        wrapped = _wrapped(plain_symbols(line.maths), len, _TEXT_WIDTH - len(line.before))
        return (line.before + "\n  ".join(wrapped) + line.after).splitlines()

    return "\n".join(_first(map(rows, lines), *_TEXT_LIMITS, "…"))


def as_latex(lines: Iterable[Line]) -> str | None:
    def rows(line: Line) -> list[str]:
        if isinstance(line, str):
            return list(map(_words, textwrap.wrap(line, _LATEX_WIDTH)))
        first, *rest = _wrapped(line.maths, _typeset_width, _LATEX_WIDTH - len(line.before))
        found = [_words(line.before) + first, *(rf"\qquad {{}}{row}" for row in rest)]
        return [*found[:-1], found[-1] + _words(line.after)]

    body = r" \\[3pt] & ".join(_first(map(rows, lines), *_LATEX_LIMITS, r"\cdots"))
    # Quarto takes LaTeX for maths only if it starts and ends with $.
    return rf"$\displaystyle \begin{{aligned}} & {body} \end{{aligned}}$" if body else None


def _first(lines: Iterable[list[str]], most: int, length: int, ellipsis: str) -> list[str]:
    """The rows of as many lines as fit. Part of a formula would be false, so none is cut."""
    kept: list[str] = []
    for rows in lines:
        if len(kept) + len(rows) > most or sum(map(len, kept + rows)) > length:
            return [*kept, ellipsis]
        kept += rows
    return kept


def _wrapped(maths: str, measure: Callable[[str], float], width: int) -> list[str]:
    """Break a formula at signs outside all brackets, as MathJax 3 and TeX will not."""
    ends, depth = [], 0
    for match in _BRACKET_OR_BREAK.finditer(maths):
        depth += bool(match[1]) - bool(match[2])
        if not (depth or match[0]):
            ends.append(match.start())
    rows, start, used = [""], 0, 0.0
    for end in (*ends, len(maths)):
        piece, start = maths[start:end], end
        if used > 10 and used + measure(piece) > width:
            rows.append("")
            used = 0
        rows[-1] += piece
        used += measure(piece)
    return [row.strip() for row in rows]


def _typeset_width(maths: str) -> float:
    """Roughly, in characters. A matrix is as wide as its average row."""
    bare = re.sub(r"pmatrix|\[4pt\]|\\[A-Za-z]+|[\\{}_^]", "", maths)
    return len(bare) / (1 + maths.count(r"\\")) + 6 * (r"\\" in maths)


def _words(text: str) -> str:
    pieces = re.split(f"([{re.escape(''.join(_ESCAPES))}])", text)
    return "".join(_ESCAPES.get(piece) or rf"\text{{{piece}}}" for piece in pieces if piece)
