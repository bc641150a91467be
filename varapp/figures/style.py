"""The look that all figures share. Colours are Okabe and Ito's, and each has its own marker."""

import html
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
import plotly.graph_objects as go

from varlib import METHODS
from varlib.algebra import Array

Spec = dict[str, Any]

BLUE, ORANGE, GREEN, VERMILION = "#1C83C4", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, GREY = "#CC79A7", "#56B4E9", "#8A8F98"
FAINT = "rgba(138, 143, 152, 0.35)"
FONT = {"size": 15}
# Plotly's own arithmetic overflows long before a float does.
LARGEST_DRAWN = 1e150


class Look(NamedTuple):
    colour: str
    marker: str
    dash: str


_LOOKS = list(
    map(
        Look,
        [BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY],
        ["circle", "square", "diamond", "triangle-up", "x", "star"],
        ["solid", "dash", "dot", "dashdot", "longdash", "longdashdot"],
    )
)


def series_look(index: int) -> Look:
    """Past six, the colours come round again with other markers and dashes."""
    shifted = _LOOKS[(index + index // len(_LOOKS)) % len(_LOOKS)]
    return shifted._replace(colour=_LOOKS[index % len(_LOOKS)].colour)


def method_look(name: str) -> Look:
    return series_look(list(METHODS).index(name))


def label(text: str, width: int = 18) -> str:
    """A user's text, safe from Plotly's markup, templates and maths."""
    short = text if len(text) <= width else text[: width - 1] + "…"
    return html.escape(short, quote=False).replace("$", "&#36;").replace("%", "&#37;")


def drawable(values: Array) -> Array:
    return np.where(np.abs(values) < LARGEST_DRAWN, values, np.nan)


def axis(title: str = "", **options: Any) -> Spec:
    return {
        "title": {"text": title, "font": FONT, "standoff": 10},
        "tickfont": {"size": 14},
        "exponentformat": "power",
        "ticklabeloverflow": "allow",
        "tickangle": 0,
        "automargin": False,
        "zerolinecolor": FAINT,
        **options,
    }


def line(x: Any, y: Any, name: str, colour: str, **style: Any) -> Spec:
    return {"x": x, "y": y, "name": name, "mode": "lines", "line": {"color": colour, **style}}


def points(x: Any, y: Any, name: str, colour: Any, symbol: Any, size: Any, **style: Any) -> Spec:
    marker = {"color": colour, "symbol": symbol, "size": size, **style}
    return {"x": x, "y": y, "name": name, "mode": "markers", "marker": marker}


def figure(
    traces: Sequence[Spec],
    height: int,
    frames: Any = None,
    margin: Spec | None = None,
    legend_y: float = 1,
    fit: Literal["narrow", "wide"] | None = None,
    **layout: Any,
) -> go.Figure:
    # Automatic margins make the browser draw each figure several times over.
    margin = {"l": 74, "r": 12, "t": 34, "b": 52, "pad": 2, "autoexpand": False, **(margin or {})}
    legend = {
        "orientation": "h",
        "x": 0,
        "y": legend_y,
        "yanchor": "bottom",
        "font": {"size": 14},
    }
    layout = {"height": height, "margin": margin, "legend": legend, "font": FONT, **layout}
    layout |= {"hovermode": "closest", "meta": fit or ""}
    data = [{"type": "scatter", **trace} for trace in traces]
    # The tests validate every figure. Doing it on each edit would double the server's work.
    return go.Figure(data, layout, frames, _validate=False)


class Panels:
    """A grid of small plots. Plotly's make_subplots is too slow to run on every edit."""

    def __init__(
        self, titles: Sequence[Sequence[str]], x_title: str, y_title: str, **y_options: Any
    ) -> None:
        self.rows, self.columns = len(titles), len(titles[0])
        self.top = 58
        self.plot_height = self.rows * {1: 230, 2: 160}.get(self.rows, 140)
        self.traces: list[Spec] = []
        self.layout: Spec = {"annotations": []}
        across, down = 0.075, 42 / self.plot_height
        width, depth = (1 + across) / self.columns, (1 + down) / self.rows
        for i, j in np.ndindex(self.rows, self.columns):
            k, left, top = self._number(i, j), j * width, 1 - i * depth
            if i == self.rows - 1:
                # A column shares one x axis; drawing axes is most of the browser's work.
                self.layout[f"xaxis{self._number(0, j)}"] = axis(
                    x_title,
                    domain=[left, min(1, left + width - across)],
                    anchor=f"y{k}",
                    **({"matches": "x"} if j else {}),
                )
            self.layout[f"yaxis{k}"] = axis(
                y_title * (j == 0),
                domain=[max(0, top - depth + down), top],
                anchor=f"x{self._number(0, j)}",
                nticks=4,
                **y_options,
            )
            title = {"text": titles[i][j], "x": left + (width - across) / 2, "y": top}
            place = {"xref": "paper", "yref": "paper", "xanchor": "center", "yanchor": "bottom"}
            self.layout["annotations"].append({**title, **place, "showarrow": False, "font": FONT})

    def _number(self, i: int, j: int) -> str:
        return str(i * self.columns + j + 1) if i or j else ""

    def add(self, i: int, j: int, trace: Spec, in_legend: bool | None = None) -> None:
        """By default, the first panel's traces speak for the rest in the legend."""
        k = self._number(i, j)
        in_legend = not k if in_legend is None else in_legend
        place = {"xaxis": f"x{self._number(0, j)}", "yaxis": f"y{k}", "legendgroup": trace["name"]}
        self.traces.append({**trace, **place, "showlegend": in_legend})

    def figure(self) -> go.Figure:
        height = self.plot_height + self.top + 52
        above = 1 + 26 / self.plot_height
        return figure(
            self.traces,
            height,
            margin={"t": self.top},
            legend_y=above,
            fit="wide" if self.columns > 1 else None,
            **self.layout,
        )
