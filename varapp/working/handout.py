"""The worked solution as files, made from the same blocks as the pages."""

import io
import re
import zipfile
from collections.abc import Iterator

from varapp.state import results
from varapp.typesetting import Block, Formula, Heading, Matrices, Names, Prose, Table, as_markdown
from varapp.working import model as model_working
from varapp.working import moments, roots
from varlib import VARMA, VarlibError, limits
from varlib.algebra import tidy_thread
from varlib.formats import latex_text
from varlib.roots import ar_roots, ma_roots

_LAGS = 3
_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage{amsmath,graphicx,longtable}
\usepackage[margin=2cm]{geometry}
\setcounter{MaxMatrixCols}{30}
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


@tidy_thread()
def archive(model: VARMA) -> bytes:
    with limits.page_time():
        blocks, packed = list(solution(model)), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as files:
        files.writestr("handout.tex", as_latex(blocks))
        files.writestr("handout.md", markdown_document(blocks))
    return packed.getvalue()


def solution(model: VARMA) -> Iterator[Block]:
    yield Heading("The model")
    yield from model_working.summary(model)
    if not model_working.fits_on_a_line(model.expressions):
        yield from model_working.matrices(model.expressions)
    try:
        yield from _results(model)
    except VarlibError:
        yield Prose("The rest is past a limit of the app; the pages say which.")


def _results(model: VARMA) -> Iterator[Block]:
    parts = [(roots.AR, ar_roots(model))] + [(roots.MA, ma_roots(model))] * bool(model.q)
    for part, analysis in parts:
        yield Heading(part.heading)
        yield from roots.polynomial_matrix(model, part, "shortest")
        yield from roots.determinant(model, part, analysis, "shortest", in_full=True)
        yield from roots.factor_table(analysis, "shortest")
        yield roots.verdict(part, analysis)
    yield from roots.cancellation(model)
    yield Heading("The mean")
    yield from moments.mean_working(model)
    yield Heading("The causal moving-average form")
    yield from moments.psi_working(model, _LAGS)
    yield Heading("Autocovariances")
    if not ar_roots(model).is_stationary:
        yield from moments.why_no_autocovariances(model)
        return
    exact = results.exact_gamma(model, _LAGS)
    gamma = results.reference(model, _LAGS)[0] if exact is None else exact
    yield Prose(
        r"Here $\Gamma(h) = \operatorname{Cov}(x_t, x_{t-h})$, and $\Gamma(-h) = \Gamma(h)'$."
    )
    yield Matrices({rf"\Gamma({h})": matrix for h, matrix in enumerate(gamma)}, digits=6)


def markdown_document(blocks: list[Block]) -> str:
    single = [part for block in blocks for part in _one_matrix_each(block)]
    pieces = map(as_markdown, single)
    return "\n\n".join(["# Worked solution", *pieces]).replace(r"\allowbreak", " ") + "\n"


def as_latex(blocks: list[Block]) -> str:
    pieces = [_latex(part) for block in blocks for part in _one_matrix_each(block)]
    return "\n".join([_PREAMBLE, "\n\n".join(pieces), r"\end{document}", ""])


def _one_matrix_each(block: Block) -> list[Block]:
    return list(map(Formula, block.equations())) if isinstance(block, Matrices) else [block]


def _latex(block: Block) -> str:
    match block:
        case Heading(text):
            return rf"\subsection*{{{text}}}"
        case Prose(text, _):
            return re.sub(r"\*\*(.+?)\*\*", r"\\textbf{\1}", text)
        case Formula(latex):
            fitted = re.sub(r"\\begin\{([pv]matrix)\}.*?\\end\{\1\}", r"\\fit{\g<0>}", latex)
            return rf"\quad $\displaystyle {fitted}$"
        case Names(names):
            return ", ".join(f"$x_{{{i}}}$ is {latex_text(x)}" for i, x in enumerate(names, 1))
        case Table(header, rows):
            top, *lines = (" & ".join(map(_table_cell, row)) + r" \\" for row in (header, *rows))
            body = "\n".join([top, r"\hline", *lines])
            columns = "l" * len(header)
            return (
                f"{{\\footnotesize\\begin{{longtable}}{{{columns}}}\n{body}\n\\end{{longtable}}}}"
            )
    raise TypeError(block)


def _table_cell(cell: str) -> str:
    return rf"\fit[0.22]{{{cell[1:-1]}}}" if cell[:1] == "$" and cell.count("$") == 2 else cell
