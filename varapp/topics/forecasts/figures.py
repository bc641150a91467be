"""Fan charts, the graph of Granger causality, and the errors of univariate forecasts."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from varapp.ui.figures import ghosts
from varapp.ui.figures.description import Axis, Curve, Figure, Panel, band, lag_grid
from varapp.ui.figures.style import (
    DASHED_REFERENCE,
    REFERENCE,
    Spec,
    series_style,
    shortened,
)
from varlib.algebra import Array, to_decimal
from varlib.dynamics import Forecast, GrangerLink
from varlib.formatting import format_number, format_percent

_MAX_PAST = 40


def fan_charts(
    history: Array,
    found: Forecast,
    level: float,
    limit: Forecast | None,
    names: Sequence[str],
    series: Sequence[int],
) -> Figure:
    """The last values up to step 0, and the bands from there. `limit` has one row."""
    past, steps = history[-_MAX_PAST:], len(found.mean)
    gap, size = np.full((len(past) - 1, len(names)), np.nan), 6 if steps <= 40 else 0

    def ahead(values: Array) -> Array:
        return np.vstack([gap, past[-1], values])

    def flat(values: Array) -> Array:
        return np.vstack([gap, np.repeat(values, steps + 1, axis=0)])

    bands = {share: list(map(ahead, found.interval(share))) for share in (level, 0.5)}
    ends = [] if limit is None else list(map(flat, (limit.mean, *limit.interval(level))))
    known = np.vstack([past, np.full_like(found.mean, np.nan)])
    times, panels = np.arange(1 - len(past), steps + 1), []
    for i in series:
        style = series_style(i).solid
        curves = [
            band(f"{format_percent(share)} band", times, low[:, i], high[:, i], style, opacity)
            for (share, (low, high)), opacity in zip(bands.items(), (0.2, 0.35), strict=True)
        ]
        curves += [Curve("Limit", times, end[:, i], DASHED_REFERENCE, 1.3) for end in ends]
        curves.append(Curve("Forecast", times, ahead(found.mean)[:, i], style, 2.2, size))
        curves.append(Curve("Last values", times, known[:, i], REFERENCE, 2, 6))
        panels.append(Panel(curves, (shortened(names[i]), "")))
    return lag_grid(panels, "Steps ahead", Axis("Value"), columns=2 if len(series) == 4 else 1)


def fan_outlines(
    history: Array,
    beside: Array,
    found: Forecast,
    level: float,
    names: Sequence[str],
    series: Sequence[int],
) -> Figure:
    """A second model's curves, on the steps of a fan chart whose last values are `beside`."""
    past = np.vstack([np.full_like(beside, np.nan), history])[-len(beside) :]
    kept = ["Forecast", f"{format_percent(level)} band"]
    kept += [] if np.array_equal(past, beside) else ["Last values"]
    outlines = ghosts.only(fan_charts(past, found, level, None, names, series), kept)
    # The legend shows the first, which should be a line.
    return outlines._replace(panels=[Panel([*x.curves[1:], x.curves[0]]) for x in outlines.panels])


def univariate_errors(
    alone: Mapping[int, Array], together: Array | None, names: Sequence[str]
) -> Figure:
    """Standard errors by step: for each chosen series from its own past, and from all of them."""
    steps, panels = np.arange(1, 1 + len(next(iter(alone.values())))), []
    for i, own in alone.items():
        curves = [Curve("From its own past", steps, own, series_style(i).solid, 2.2, 7)]
        if together is not None:
            name = "From the past of every series"
            curves.append(Curve(name, steps, together[:, i], DASHED_REFERENCE, 2))
        panels.append(Panel(curves, (shortened(names[i]), "")))
    figure = lag_grid(panels, "Steps ahead", Axis("Standard error"), columns=len(panels))
    return figure._replace(height=270)


def causality_graph(
    links: Sequence[GrangerLink], is_correlated: Array, names: Sequence[str], series: Sequence[int]
) -> Spec:
    at = {i: k for k, i in enumerate(series)}
    drawn = [
        {"from": at[link.cause], "to": at[link.effect], **_edge_label(link)}
        for link in links
        if link.cause in at and link.effect in at
    ]
    drawn += [
        {"from": at[i], "to": at[j], "kind": "instant", "label": ""}
        for i, j in combinations(series, 2)
        if is_correlated[i, j]
    ]
    nodes = [{"name": shortened(names[i]), "colour": series_style(i).colour} for i in series]
    return {"nodes": nodes, "links": drawn, "height": 220 if len(series) <= 2 else 380}


def _edge_label(link: GrangerLink) -> Spec:
    if link.weight is None:
        return {"kind": "chain", "label": f"from step {link.horizon}"}
    text = format_number(to_decimal(link.weight, 3), None, notation="unicode")
    return {"kind": "direct", "label": text + (f", lag {link.lag}" if link.lag > 1 else "")}
