"""Responses to shocks, and each shock's share of the forecast errors."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from varapp.ui.figures import style
from varapp.ui.figures.panels import REFERENCE, Panel, bars, curve, grid
from varapp.ui.figures.style import Spec, shortened
from varlib.algebra import Array

_DASHED = REFERENCE._replace(dash="dash")


def order_title(names: Sequence[str], order: Sequence[int]) -> str:
    """As many of the first series as it takes to tell this order from the model's own."""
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
) -> Spec:
    """Entry by entry, with the first of two orders in colour and the other in grey.

    With a `rate` they lie between ±c·rate^s, where c is the least that holds the early responses.
    """
    (name, psi), *others = ((f"Response {order}".strip(), x) for order, x in by_order.items())
    lags = np.arange(len(psi))
    with np.errstate(all="ignore"):
        decay = style.drawable(np.float64(rate) ** lags)
        sizes = np.nan_to_num(np.abs(psi[:8]) / decay[:8, None, None], posinf=0).max(axis=0)
        bounds = style.drawable(sizes * decay[:, None, None])
    fading = f"Rate of the nearest root: ±c × {rate:.4g}ˢ"
    size, panels = 7 if len(psi) <= 41 else 0, []
    for i, j in product(series, repeat=2):
        curves = [curve(fading, sign * bounds[:, i, j], _DASHED, 1.5) for sign in (1, -1) if rate]
        if total is not None:
            curves.append(curve("Long-run total", np.full(len(psi), total[i, j]), _DASHED, 1.5))
        curves += [
            curve(other, x[:, i, j], REFERENCE._replace(marker="x"), 2, size) for other, x in others
        ]
        look = style.series_look(i)._replace(dash="solid")
        curves.append(curve(name, psi[:, i, j], look, 2, size, in_legend=bool(others)))
        panels.append(Panel((f"{shortened(names[j])} shock", f"→ {shortened(names[i])}"), curves))
    return grid(panels, lags, "Periods later", y_title)


def share_grid(by_order: Mapping[str, Array], names: Sequence[str], series: Sequence[int]) -> Spec:
    """A row of panels for each order. Shocks to series that are not drawn are lumped together."""
    rest, panels = [j for j in range(len(names)) if j not in series], []
    for (order, table), i in product(by_order.items(), series):
        parts = [
            (f"{shortened(names[j])} shock", table[:, i, j], style.series_look(j)) for j in series
        ]
        parts += [("Other shocks", table[:, i, rest].sum(axis=1), REFERENCE)] if rest else []
        curves, base = [], np.zeros(len(table))
        for name, share, look in parts:
            curves.append(bars(name, base, share, look))
            base = base + share
        panels.append(Panel((shortened(names[i]), order), curves))
    steps = np.arange(1, len(table) + 1)
    return grid(
        panels, steps, "Steps ahead", "Share of error variance", y_range=(0, 1), columns=len(series)
    )
