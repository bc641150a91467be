"""A grid of small plots that share their axes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from varapp.figures.style import FONT, Spec, axis, figure


class Panels:
    """Laid out by hand, as Plotly's make_subplots is too slow to run on every edit."""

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
                "" if j else y_title,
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
