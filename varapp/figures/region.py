"""The stationary region for two letters, and the roots' paths for one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from varapp.figures import roots, style
from varapp.figures.style import Spec
from varapp.state import Scale
from varlib.algebra import Array
from varlib.letters import Interval, RegionMap
from varlib.roots import Root

_SHADES = [[0, "#0B5C96"], [0.6, style.SKY], [1, "#CFE8F7"]]
_MOST_FRAMES = 101


class Axis(NamedTuple):
    name: str
    value: float
    scale: Scale


def stationary_map(region: RegionMap, x: Axis, y: Axis) -> go.Figure:
    grid = {"x": region.x, "y": region.y, "hoverinfo": "skip"}
    bar = {"title": {"text": "Largest eigenvalue modulus", "side": "right"}, "thickness": 12}
    shading = {
        "type": "heatmap",
        "z": np.where(region.is_stationary, region.radius, np.nan).astype(np.float32),
        **{
            "zsmooth": "fast",
            "zmin": 0,
            "zmax": 1,
            "colorscale": _SHADES,
            "colorbar": bar | {"tickfont": {"size": 14}},
        },
    }
    boundary = {
        "type": "contour",
        "name": "Boundary",
        "z": region.radius.clip(max=3).astype(np.float32),
        "contours": {"coloring": "none", "start": 0.999999, "end": 0.999999, "size": 1},
        "line": {"color": style.VERMILION, "width": 2.5},
        "showlegend": True,
    }
    here = style.points([x.value], [y.value], "Your model", style.ORANGE, "star", 20)
    here["marker"]["line"] = {"color": "#222", "width": 1.5}
    traces = [
        shading | grid,
        boundary | grid,
        *_click_targets(region, x, y),
        here | {"hoverinfo": "skip"},
    ]
    for trace in traces[2:]:
        trace["unselected"] = {"marker": {"opacity": 1}}
    axes: Spec = {
        f"{letter}axis": style.axis(style.label(a.name, 40), range=list(a.scale), fixedrange=True)
        for letter, a in zip("xy", (x, y), strict=True)
    }
    return style.figure(traces, 420, margin={"l": 62, "r": 78, "t": 70}, hoverdistance=40, **axes)


def _click_targets(region: RegionMap, x: Axis, y: Axis) -> list[Spec]:
    """Points on round numbers, as only points report a click. Those with complex roots show."""
    xs, ys = (axis.scale.ticks(axis.scale.step(at_least=18)) for axis in (x, y))
    columns, rows = (
        np.abs(np.subtract.outer(t, g)).argmin(axis=1) for t, g in ((xs, region.x), (ys, region.y))
    )
    is_complex, across, up = region.is_complex[np.ix_(rows, columns)], *np.meshgrid(xs, ys)
    hover = {"hovertemplate": "Move to (%{x}, %{y})<extra></extra>"}
    dotted = style.points(
        across[is_complex], up[is_complex], "Complex roots", "#70757E", "circle", 4
    )
    unseen = style.points(
        across[~is_complex], up[~is_complex], "Real", "rgba(0,0,0,0)", "circle", 4
    )
    return [dotted | hover, unseen | hover | {"showlegend": False}]


def moving_roots(
    letter: str, values: Array, eigenvalues: Array, now: Sequence[Root], as_eigenvalues: bool
) -> go.Figure:
    """Where the roots go as the letter varies. The frames play in the browser alone."""
    with np.errstate(all="ignore"):
        places = eigenvalues if as_eigenvalues else 1 / eigenvalues
    reach = 2.0 if as_eigenvalues else 2.5
    places = np.where(np.abs(places) < 1.5 * reach, places, complex(np.nan, np.nan))
    name, colours = style.label(letter), np.repeat(values, places.shape[1])
    bar = {"title": {"text": name}, "thickness": 12, "len": 0.8, "tickfont": {"size": 14}}
    trail = style.points(places.real.ravel(), places.imag.ravel(), "Paths", colours, "circle", 4)
    trail["marker"] |= {"colorscale": "Viridis", "colorbar": bar, "showscale": True}
    trail |= {"showlegend": False, "hovertemplate": "%{marker.color:.3g}<extra></extra>"}
    runner = style.points(
        [None], [None], "Playing", style.PURPLE, "circle-open", 18, line={"width": 3}
    )

    stride = -(-len(values) // _MOST_FRAMES)
    frames = [
        {
            "name": str(k),
            "traces": [1],
            "data": [{"type": "scatter", "x": z.real.tolist(), "y": z.imag.tolist()}],
        }
        for k, z in enumerate(places[::stride])
    ]
    at_once = {
        "mode": "immediate",
        "frame": {"duration": 0, "redraw": False},
        "transition": {"duration": 0},
    }
    steps = [
        {"label": f"{value:.3g}", "method": "animate", "args": [[str(k)], at_once]}
        for k, value in enumerate(values[::stride])
    ]
    playing = at_once | {"frame": {"duration": 70, "redraw": False}, "fromcurrent": True}
    buttons = [
        {"label": "Play", "method": "animate", "args": [None, playing]},
        {"label": "Pause", "method": "animate", "args": [[None], at_once]},
    ]
    above = {"y": 1, "yanchor": "bottom", "xanchor": "left", "pad": {"b": 8}}
    menu = {"type": "buttons", "direction": "left", "x": 0, "buttons": buttons, "showactive": False}
    slider = {"x": 0.38, "len": 0.62, "steps": steps, "ticklen": 0, "minorticklen": 0}
    slider |= {"font": {"color": "rgba(0,0,0,0)", "size": 1}}
    slider |= {"currentvalue": {"prefix": f"{name} = ", "font": {"color": style.GREY, "size": 15}}}
    return style.figure(
        [trail, runner | {"showlegend": False}, *roots.root_markers(now, as_eigenvalues, reach)],
        430,
        frames,
        {"l": 56, "r": 64, "t": 64},
        updatemenus=[menu | above | {"bordercolor": style.GREY}],
        sliders=[slider | above | {"pad": {"b": -8}}],
        showlegend=False,
        **roots.plane(reach * 1.1, as_eigenvalues),
    )


def radius_along(
    axis: Axis, values: Array, radii: Array, now: float, intervals: Sequence[Interval]
) -> go.Figure:
    low, high = axis.scale
    bands = [
        {
            "type": "rect",
            "x0": max(low, start.value if start else low),
            "x1": min(high, end.value if end else high),
            **{"y0": 0, "y1": 1, "layer": "below", "line": {"width": 0}},
            "fillcolor": "rgba(86, 180, 233, 0.3)",
        }
        for start, end in intervals
        if (start.value if start else low) < high and (end.value if end else high) > low
    ]
    traces = [
        style.line([low, high], [1, 1], "Boundary", style.VERMILION, dash="dash"),
        style.line(values, style.drawable(radii), "Modulus", style.BLUE) | {"showlegend": False},
        style.points([axis.value], [now], "Your model", style.ORANGE, "star", 16),
    ]
    x = style.axis(style.label(axis.name, 40), range=[low, high])
    y = style.axis("Largest modulus of 1/z", rangemode="tozero")
    return style.figure(traces, 240, xaxis=x, yaxis=y, shapes=bands)
