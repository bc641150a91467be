"""Blocks as a whole worked solution, in LaTeX or in Markdown."""

import re
from functools import partial
from itertools import accumulate

from varapp.exports.drawings import Drawing, as_tikz
from varapp.ui.typesetting.blocks import (
    Block,
    Formula,
    Heading,
    Matrices,
    Names,
    Prose,
    Table,
    Text,
)
from varapp.ui.typesetting.markdown import as_markdown
from varlib.formats import escape_latex

Part = Block | Drawing

_LONG_FRACTION, _LONG_CELL = 80, 24
_SYMBOLS = {
    **{"Σ": r"$\Sigma$", "Φ": r"$\Phi$", "Θ": r"$\Theta$", "…": r"\ldots{}"},
    **{"−": "$-$", "×": r"$\times$", "∞": r"$\infty$"},
    **{digit: rf"\textsubscript{{{k}}}" for k, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}
_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage{amsmath,graphicx,longtable,tikz}
\usepackage[margin=2cm]{geometry}
\setcounter{MaxMatrixCols}{30}
% A whole table in one chunk lines up on the first run.
\setcounter{LTchunksize}{600}
\setlength{\parindent}{0pt}
\setlength{\parskip}{8pt}
\setlength{\lineskip}{6pt}
\setlength{\lineskiplimit}{3pt}
\renewcommand{\arraystretch}{1.2}
\newsavebox{\wide}
% Shrinks a formula only if it is wider than the given share of the line.
\newcommand{\fit}[2][0.9]{\sbox{\wide}{$#2$}%
  \ifdim\wd\wide>#1\textwidth\resizebox{#1\textwidth}{!}{\usebox{\wide}}\else\usebox{\wide}\fi}
\raggedright
\begin{document}
{\LARGE Worked solution}
"""


def markdown_document(blocks: list[Part]) -> str:
    """It refers to each drawing by its file name."""
    single = [part for block in blocks for part in _one_matrix_each(block)]
    pieces = map(_markdown, single)
    return "\n\n".join(["# Worked solution", *pieces]).replace(r"\allowbreak", " ") + "\n"


def latex_document(blocks: list[Part]) -> str:
    pieces = [_latex(part) for block in blocks for part in _one_matrix_each(block)]
    return "\n".join([_PREAMBLE, "\n\n".join(pieces), r"\end{document}", ""])


def _one_matrix_each(block: Part) -> list[Part]:
    return list(map(Formula, block.equations())) if isinstance(block, Matrices) else [block]


def _markdown(block: Part) -> str:
    if isinstance(block, Drawing):
        return f"![{block.description}]({block.file_name})"
    return as_markdown(block)


def _latex(block: Part) -> str:
    match block:
        case Drawing():
            return as_tikz(block, _text)
        case Heading(text):
            return rf"\subsection*{{{text}}}"
        case Prose(text, _):
            return _prose(text)
        case Text(text):
            return _text(text)
        case Formula(latex):
            fitted = re.sub(r"\\begin\{([pv]matrix)\}.*?\\end\{\1\}", r"\\fit{\g<0>}", latex)
            return rf"\quad $\displaystyle {_with_fitted_fractions(fitted)}$"
        case Names():
            return ", ".join(f"${x}$ is {escape_latex(name)}" for x, name in block.with_symbols())
        case Table(header, rows):
            cell = partial(_table_cell, wraps=len(header) > 3)
            top, *lines = (" & ".join(map(cell, row)) + r" \\" for row in (header, *rows))
            body = "\n".join([top, r"\hline", *lines])
            columns = "l" * len(header)
            return (
                f"{{\\footnotesize\\begin{{longtable}}{{{columns}}}\n{body}\n\\end{{longtable}}}}"
            )
    raise TypeError(block)


def _with_fitted_fractions(latex: str) -> str:
    """A line cannot break inside a fraction, so a long one shrinks, as a matrix does."""
    done, rest = "", latex
    while (start := rest.find(r"\frac{")) >= 0:
        depths = accumulate((c == "{") - (c == "}") for c in rest[start:])
        ends = (k + 1 for k, depth in enumerate(depths, start) if not depth and rest[k] == "}")
        _, end = next(ends), next(ends)
        fraction, is_long = rest[start:end], end - start > _LONG_FRACTION
        done += rest[:start] + (rf"\fit[0.8]{{\displaystyle {fraction}}}" if is_long else fraction)
        rest = rest[end:]
    return done + rest


def _text(text: str) -> str:
    return "".join(_SYMBOLS.get(character) or escape_latex(character) for character in text)


def _table_cell(cell: str, wraps: bool) -> str:
    if cell[:1] == "$" and cell.count("$") == 2:
        return rf"\fit[0.22]{{{cell[1:-1]}}}"
    if wraps and len(re.sub(r"\\[a-zA-Z]+|[${}]", "", cell)) > _LONG_CELL:
        return rf"\parbox[t]{{0.22\textwidth}}{{\raggedright {_prose(cell)}\strut}}"
    return _prose(cell)


def _prose(text: str) -> str:
    text = re.sub(r"(?<!\\)%", r"\\%", text)
    return re.sub(r"\*\*(.+?)\*\*", r"\\textbf{\1}", text)
