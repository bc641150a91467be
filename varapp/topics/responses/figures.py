"""Plots of impulse responses, and of the forecast error variance decomposition."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from varapp.ui.figures.description import Axis, Curve, Figure, Panel, lag_grid
from varapp.ui.figures.style import (
    DASHED_REFERENCE,
    GREY,
    REFERENCE,
    Style,
    drawable,
    series_style,
    shortened,
)
from varlib.algebra import Array
from varlib.formatting import format_number


def order_title(names: Sequence[str], order: Sequence[int]) -> str:
    """A label for a Cholesky order, naming as few series as tell it from the model's own."""
    if list(order) == sorted(order):
        return "(own order)"
    count = next(k for k in range(1, len(order) + 1) if list(order[k:]) == sorted(order[k:]))
    first = [shortened(names[i]) for i in order[:count]]
    return f"({', '.join(first if count <= 2 else [*first[:2], '…'])} first)"


def response_grid(
    by_order: Mapping[str, Array],
    names: Sequence[str],
    series: Sequence[int],
    rate: float = 0,
    total: Array | None = None,
    y_title: str = "Response",
) -> Figure:
    """A grid of impulse responses. A second Cholesky order is a grey ghost.

    With a `rate` they lie between ±c·rate^s, where c is the least that holds the early responses.
    """
    (name, psi), *others = ((f"Response {order}".strip(), x) for order, x in by_order.items())
    lags = np.arange(len(psi))
    with np.errstate(all="ignore"):
        decay = drawable(np.float64(rate) ** lags)
        sizes = np.nan_to_num(np.abs(psi[:8]) / decay[:8, None, None], posinf=0).max(axis=0)
        bounds = drawable(sizes * decay[:, None, None])
    fading = f"Rate of the nearest root: × {format_number(rate, notation='unicode')} each period"
    size, panels = 7 if len(psi) <= 41 else 0, []
    for i, j in product(series, repeat=2):
        dashed = [(fading, sign * bounds[:, i, j]) for sign in (1, -1) if rate]
        if total is not None:
            dashed.append(("Long-run total", np.full(len(psi), total[i, j])))
        curves = [Curve(title, lags, values, DASHED_REFERENCE, 1.5) for title, values in dashed]
        style = series_style(i).solid
        # Unlike the pinned model's marker too, so that all three curves can coincide.
        grey = Style(GREY, "square" if style.marker == "diamond" else "diamond").ghost
        curves += [Curve(other, lags, x[:, i, j], grey, 2, size) for other, x in others]
        curves.append(Curve(name, lags, psi[:, i, j], style, 2, size, in_legend=bool(others)))
        panels.append(Panel(curves, response_title(names, i, j)))
    return lag_grid(panels, "Periods later", Axis(y_title, includes_zero=True))


def response_title(names: Sequence[str], response: int, shock: int) -> tuple[str, str]:
    if len(names) == 1:
        return f"Response of {shortened(names[0])}", "to a shock"
    return f"{shortened(names[shock])} shock", f"→ {shortened(names[response])}"


def share_grid(
    by_order: Mapping[str, Array], names: Sequence[str], series: Sequence[int]
) -> Figure:
    """A row of panels for each order. Shocks to series that are not drawn are lumped together."""
    rest, panels = [j for j in range(len(names)) if j not in series], []
    for (order, table), i in product(by_order.items(), series):
        parts = [(f"{shortened(names[j])} shock", table[:, i, j], series_style(j)) for j in series]
        parts += [("Other shocks", table[:, i, rest].sum(axis=1), REFERENCE)] if rest else []
        curves, base, steps = [], np.zeros(len(table)), np.arange(1, len(table) + 1)
        for name, share, style in parts:
            curves.append(
                Curve(name, steps, share, style, marker_size=7, fill="bars", base=base, opacity=0.9)
            )
            base = base + share
        panels.append(Panel(curves, (shortened(names[i]), order)))
    y = Axis("Share of error variance", range=(0, 1), includes_zero=True)
    return lag_grid(panels, "Steps ahead", y, columns=len(series))


def share_divisions(shares: Figure) -> Figure:
    """Lines where the bars of `share_grid` are divided, which can be drawn over other bars."""
    style, panels = Style("currentColor"), []
    for panel in shares.panels:
        tops = np.cumsum([bar.y for bar in panel.curves], axis=0)[:-1]
        steps = panel.curves[0].x
        size = 2 if len(steps) <= 41 else 0
        panels.append(Panel([Curve("", steps, top, style, 0.5, size) for top in tops]))
    return shares._replace(panels=panels)
