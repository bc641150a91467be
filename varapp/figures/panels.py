"""A grid of small plots that share their axes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from varapp.figures.style import FONT, Spec, axis, figure

_TITLE_HEIGHT = 42


class Panels:
    """Laid out by hand, as Plotly's make_subplots is too slow to run on every edit.

    A line break in a title marks where it may be broken, if it is too long for its panel.
    """

    def __init__(
        self, titles: Sequence[Sequence[str]], x_title: str, y_title: str, **y_options: Any
    ) -> None:
        self.rows, self.columns = len(titles), len(titles[0])
        self.plot_height = {1: 250, 2: 320, 3: 330}.get(self.rows, 100 * self.rows)
        self.traces: list[Spec] = []
        self.layout: Spec = {"annotations": []}
        across, down = 0.12 if self.columns == 2 else 0.075, (_TITLE_HEIGHT + 6) / self.plot_height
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
            one_line, two_lines = (titles[i][j].replace("\n", gap) for gap in (" ", "<br>"))
            title = {
                "text": one_line,
                "name": two_lines,
                "x": left + (width - across) / 2,
                "y": top,
            }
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

    def figure(self, legend_rows: int = 1, least_width: int | None = None) -> Spec:
        """By default, it keeps room for each column's own tick labels."""
        if least_width is None:
            least_width = 207 * self.columns if self.columns > 2 else 0
        top = _TITLE_HEIGHT + 29 * legend_rows - 4
        return figure(
            self.traces,
            self.plot_height + top + 50,
            margin={"t": top, "b": 50},
            legend_y=1 + _TITLE_HEIGHT / self.plot_height,
            least_width=least_width,
            titled_columns=self.columns,
            **self.layout,
        )
