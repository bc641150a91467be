"""A table of results, as a DataFrame, as plain text and as HTML."""

import html
import math
import textwrap
from collections.abc import Mapping
from itertools import islice, product
from typing import Any, NamedTuple

import numpy as np

from varlib.algebra import Array, rational
from varlib.errors import excerpt
from varlib.typesetting import PlainTypesetter

Axes = Mapping[str, Any]
"""The name of each axis and its labels, outermost first. The labels may be a pandas Index."""

MOST_ROWS = 25
"""The most that are shown. A table that is only shown needs labels for no more."""

# The most rows, columns and characters in a cell that are shown.
_IN_TEXT = (6, 9, 24)
_IN_HTML = (MOST_ROWS, 12, 200)
# A float this near ±1 is taken to differ from it by rounding error alone.
_NOISE = 1e-14


class Table(NamedTuple):
    """Values whose leading axes are the rows, and whose other axes are the columns."""

    title: str
    values: Array
    rows: Axes
    columns: Axes
    digits: int = 4

    def to_pandas(self) -> Any:
        """A DataFrame with its own copy of the values, or a Series if there are no columns."""
        import pandas as pd

        def index(axes: Axes) -> Any:
            (name, labels), *others = axes.items()
            if others:
                return pd.MultiIndex.from_product(list(axes.values()), names=list(axes))
            is_index = isinstance(labels, pd.Index)
            return labels.copy() if is_index else pd.Index(labels, name=name or None)

        values, rows = self._flat().copy(), index(self.rows)
        if not self.columns:
            return pd.Series(values[:, 0], rows)
        return pd.DataFrame(values, rows, index(self.columns)).infer_objects()

    def text(self) -> str:
        head, body, note = self._cells(*_IN_TEXT)
        widths = [max(map(len, column)) for column in zip(*head, *body, strict=True)]
        aligns = [str.ljust] * len(self.rows) + [str.rjust] * len(widths)
        lines = [
            "  ".join(f(x, n) for f, x, n in zip(aligns, row, widths, strict=False)).rstrip()
            for row in head + body
        ]
        return "\n".join([*textwrap.wrap(self.title, 96), *lines, note]).rstrip()

    def html(self) -> str:
        def section(tag: str, rows: list[list[str]], headings: float) -> str:
            def cell(k: int, text: str) -> str:
                kind = "th" if k < headings else "td"
                return f'<{kind} style="text-align: right">{html.escape(text)}</{kind}>'

            lines = (f"<tr>{''.join(cell(*pair) for pair in enumerate(row))}</tr>" for row in rows)
            return "\n".join([f"<{tag}>", *lines, f"</{tag}>"])

        head, body, note = self._cells(*_IN_HTML)
        # The classes stop MathJax 2 and 3 from reading $…$ in a name as maths. Quarto's PDF keeps
        # only the table, so the title is its caption.
        return (
            '<div class="tex2jax_ignore mathjax_ignore">\n<table class="dataframe">\n'
            '<caption style="caption-side: top; text-align: left; min-width: 24em">'
            f"{html.escape(f'{self.title} {note}'.strip())}</caption>\n"
            f"{section('thead', head, math.inf)}\n{section('tbody', body, len(self.rows))}\n"
            "</table>\n</div>"
        )

    def _flat(self) -> Array:
        height = math.prod(self.values.shape[: len(self.rows)])
        return np.asarray(self.values).reshape(height, math.prod(map(len, self.columns.values())))

    def _cells(self, height: int, width: int, length: int) -> tuple[Any, Any, str]:
        """The head and the body as rows of text, and a note on what was rounded or left out."""
        writer, values = PlainTypesetter("rounded", self.digits), self._flat()

        def cell(value: Any) -> str:
            if value is None or isinstance(value, str | int):
                return excerpt("" if value is None else value, length)
            if isinstance(value, complex):
                return writer.complex(value)
            if not math.isfinite(value):
                return "NaN" if math.isnan(value) else str(value)
            is_near_one = _NOISE < abs(abs(value) - 1) < 0.01
            return writer.number(rational(value) if is_near_one else value)

        left, top = _labels(self.rows, height, length), _labels(self.columns, width, length)
        corner = [""] * (len(self.rows) - 1)
        head = [[*corner, *row] for row in zip(self.columns, *top, strict=True)]
        names = [excerpt(name, length) for name in self.rows]
        if head and not head[-1][len(corner)]:
            head[-1][: len(names)] = names
        else:
            head.append(names + [""] * len(top))
        shown = values[:height, :width].tolist()
        body = [[*labels, *map(cell, row)] for labels, row in zip(left, shown, strict=True)]
        cuts = [
            f"{most} of {count:,} {what}"
            for what, most, count in zip(
                ("rows", "columns"), (height, width), values.shape, strict=True
            )
            if count > most
        ]
        notes = [f"The first {' and '.join(cuts)}."] * bool(cuts)
        notes += [f"Rounded to {self.digits} digits."] * writer.has_rounded
        return head, body, " ".join(notes)


def _labels(axes: Axes, most: int, length: int) -> list[list[str]]:
    """The labels of the first rows or columns. An outer label is given only where it changes."""
    each = ([excerpt(x, length).removesuffix(" 00:00:00") for x in a[:most]] for a in axes.values())
    places = islice(product(*map(enumerate, each)), most)
    return [
        ["" if any(k for k, _ in place[i + 1 :]) else label for i, (_, label) in enumerate(place)]
        for place in places
    ]
