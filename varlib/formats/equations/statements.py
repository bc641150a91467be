"""Split a text into statements, dropping LaTeX layout, equation numbers and comments."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import NamedTuple

from varlib import limits
from varlib.errors import LimitError, ParseError, VarlibError, excerpt
from varlib.grammar import TimeNotation, normalise_subscripts

_FONT = (
    r"\\(?:math(?:bf|rm|it|cal|sf|bb)|boldsymbol|bm|pmb|bf|vec|underline|(?:wide)?hat"
    r"|text(?:rm|it|bf)?|operatorname|mbox)(?![a-z])"
)
_LAYOUTS = "equation|align(?:ed|at)?|gather(?:ed)?|split|cases|eqnarray|displaymath|multline"
_TYPESETTING = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (rf"{_FONT} *(?:\{{((?:[^{{}}\n]|\{{[^{{}}\n]{{0,40}}\}}){{0,200}})\}})?", r" \1"),
        (r"\\(?:overset|stackrel) *\{[^{}]{0,20}\} *\{?\\sim\}?|\\sim(?![a-z])|∼", " ~ "),
        (rf"\\(?:begin|end)\{{(?:{_LAYOUTS})\*?\}}|\\(?:tag|label)\{{[^{{}}]{{0,80}}\}}", " "),
        (r"\\nonumber|\\notag|\\[bB]igg?[lr]?(?![a-z])|(?<!\\)\\[\[\]()]|\$", " "),
        # An array that holds an equals sign lays equations out, and is not a matrix.
        (r"\\begin\{array\}(?:\{[a-z]*\})?((?:[^\\=]|\\(?!end|begin))*+=(?:[^\\]|\\(?!end|begin))*+)"
         r"\\end\{array\}", r" \1 "),
        (r"\\left *\\\{((?:[^\\]|\\(?!left *\\\{|right *\.))*+)\\right *\.", r" \1 "),
        (r"(?<!\\)\\([{}])", r"\1"),
        (r"(?<=\d)\{,\}(?=\d)", "."),
        (r"(?<=σ|a)(\^\{?2\}?|²)(_\{[^{}]{1,20}\}|_\\?[^\W_]+)", r"\2\1"),
        (r"\\(tilde|bar) *(?:\{([A-Za-z])\}|([A-Za-z]))", r"\2\3\1"),
        (r"(?m)(?<=\S) +\(([^()\n=~]{1,30}[=~](?:[^()\n]|\([^()\n]*\)){1,80})\)\.? *$", r", \1"),
        (r":=|<-(?= )", "="),
    ]
]  # fmt: skip
_LABEL = r"\((?:[1-9]\d?(?:\.\d\d?)*[a-z]?|[a-h]|[iv]{2,4})\)"
_LABEL_OR_COMMENT = re.compile(
    rf"^ *(?:{_LABEL}|[1-9]\d?[.)]|[a-h]\)|[A-Za-z][\w (),]{{1,40}}:)(?=\s+[^\s=*/^]|\s*$)"
    r"|^ *(?:Consider|Let|Suppose|Assume|Given)(?: +(?:the|that|an?|following|model|process|series"
    r"|system|time|stationary|bivariate|V?(?:AR|MA|ARMA) ?\([\d, ]+\))(?=\s|$))*(?=\s|$)"
    rf"|(?<=[\w)}}\].,])\s+{_LABEL} *$"
    r"|(?:^|(?<=\s))[#%]+ *[^\W\d_]{2}(?:[\w ,.'()](?<![_(]t))*$",
)
_SEPARATOR = re.compile(
    r'"[^"\n]{0,120}"|\\begin\b|\\end\b|\\\\(?:\[[-\d.]+[a-z]{2}\])?|\\q?quad\b|\\[,;]'
    r"|[(\[{}\])&;\n]|(?<!\d),|,(?!\d|t\b)|\.(?= +[A-Z][a-z]{2,} )"
    r"|\b(?:[Ww]here|[Ww]ith|and|for)\b"
    r"(?![\w(\[]| +(?:mean|variance|zero|unit|covariance|standard))"
)
# The range of t says nothing about the model.
_TIME_RANGE = re.compile(
    r"(?:\\forall|∀|\ball)? *(?<![\w(\[{_,\\])[tn] *(?:(?:∈|\\in\b) *[ZNℤℕ]\b"
    r"|(?:≥|>=?|\\geq?) *[01]\b"
    r"|= *(?:(?:\\pm|±|-)? *\d *, *){1,5}(?:\.\.\.|…|\\[lc]?dots)(?: *, *[TnN\d]+\b)?)"
)


class Statement(NamedTuple):
    text: str
    line: int

    @contextmanager
    def named_in_errors(self) -> Iterator[None]:
        """Start any error message with this statement's line number and text."""
        try:
            yield
        except VarlibError as error:
            if str(error).startswith("Line "):
                raise
            kind = LimitError if isinstance(error, LimitError) else ParseError
            cause = str(error)
            # The grammar's messages lack a subject, as in "has a division by zero".
            cause = f"It {cause}" if re.match("(?:is|has|takes) ", cause) else cause
            raise kind(f"Line {self.line} ({excerpt(self.text, 50)}): {cause}") from None


def strip_typesetting(text: str) -> str:
    """Remove LaTeX's fonts, accents and layout. Names in quotes are left unchanged."""
    pieces = re.split(r'("(?:[^"\n]|""){1,120}")', text) if '"' in text else [text]
    for k in range(0, len(pieces), 2):
        pieces[k] = normalise_subscripts(pieces[k])
        for pattern, replacement in _TYPESETTING:
            pieces[k] = pattern.sub(replacement, pieces[k])
    return "".join(pieces)


def distribute_time_index(text: str, notation: TimeNotation) -> str:
    """Move a vector's time index onto its entries: (x, y)'_{t-1} to (x_{t-1}, y_{t-1})'."""

    def dated(match: re.Match[str]) -> str:
        names = re.sub(r"[^\W_](?:_\{\w+\}|\w)*", lambda n: n[0] + match["date"], match["names"])
        return match["start"] + names + match["end"]

    vector = (
        r"(?P<start>\\begin\{\w+\}|[(\[])(?P<names>(?:_\{\w+\}|[\w\s,;&]|\\\\){1,400}+)"
        r"(?P<end>(?:\\end\{\w+\}|[)\]])'?)(?=_)"
    )
    return re.sub(f"{vector}(?P<date>{notation.time_index})", dated, text)


def split_statements(text: str) -> tuple[list[Statement], list[str]]:
    """The statements, with continuation lines joined; and the labels and comments skipped."""
    skipped: list[str] = []

    def skip(match: re.Match[str]) -> str:
        skipped.append(match[0].strip())
        return " "

    lines = re.sub(r"[^\S\n]{3,}", "  ", text).split("\n")
    limits.check_count(len(lines), limits.MAX_LINES, "lines")
    text = "\n".join(_LABEL_OR_COMMENT.sub(skip, _TIME_RANGE.sub(" ", line)) for line in lines)
    pieces = list(islice(_split_at_separators(text), limits.MAX_LINES + 1))
    limits.check_count(len(pieces), limits.MAX_LINES, "lines")
    groups: list[tuple[list[str], int]] = []
    has_relation = False
    for (piece, follows_line_break), (after, _) in zip(
        pieces, [*pieces[1:], (None, False)], strict=False
    ):
        last = groups[-1][0][-1] if groups else ""
        has_own_relation = bool(re.search("[=~]", piece.text[1:])) or bool(
            after and after.text[0] == "="
        )
        is_unfinished = last.endswith(tuple("+-*/=~")) or piece.text[0] in "=~"
        may_continue = piece.text[0] in "+-*" or "\\begin" in last + piece.text
        if (
            groups
            and follows_line_break
            and (is_unfinished or (may_continue and not (has_own_relation and has_relation)))
        ):
            groups[-1][0].append(piece.text)
        elif (
            groups
            and not follows_line_break
            and re.fullmatch(r"\{?[\w\\{}(), ]{1,30}", last)
            and (not has_relation and re.search(r"~|\bare\b|^[\w\\{}(), ]{1,30}$", piece.text))
        ):
            # A list of shocks, as in "u_t and v_t are white noise".
            groups[-1][0].extend([",", piece.text])
        else:
            groups.append(([piece.text], piece.line))
            has_relation = False
        has_relation = has_relation or bool(re.search("[=~]", piece.text))
    return [Statement(" ".join(parts).rstrip(". "), line) for parts, line in groups], skipped


def _split_at_separators(text: str) -> Iterator[tuple[Statement, bool]]:
    """Each piece of the text, and whether only line breaks separate it from the one before."""
    parts: list[str] = []
    start = depth = 0
    line = first_line = 1
    follows_line_break = True
    for match in _SEPARATOR.finditer(text + "\n"):
        mark = match[0]
        line += mark == "\n"
        if mark in ("(", "[", "{", "\\begin"):
            depth += 1
        elif mark in (")", "]", "}", "\\end"):
            depth -= 1
            if depth < 0:
                raise ParseError(f"Line {line} closes a bracket that was not opened.")
        elif not depth and mark[0] != '"' and mark not in ("\\,", "\\;"):
            parts.append(text[start : match.start()])
            start = match.end()
            if mark == "&":
                continue
            if (piece := " ".join(parts).strip()).strip(".\\,; "):
                yield Statement(piece, first_line), follows_line_break
                follows_line_break = True
            parts, first_line = [], line
            follows_line_break &= mark[0] in "\n\\"
    if depth:
        raise ParseError(f"Line {first_line} opens a bracket that is not closed.")
