"""A `Figure` as data for the browser: for Plotly, or for the SVG panels of pictures/panels.js."""

import html
from typing import Any

import numpy as np

from varapp.ui.figures.description import Axis, Curve, Figure
from varapp.ui.figures.style import Spec, drawable

FAINT = "rgba(138, 143, 152, 0.35)"
FONT = {"size": 15}


def to_svg(figure: Figure) -> Spec:
    def curve(each: Curve) -> Spec:
        colour, marker, dash = each.style
        drawn = {"name": each.name, "values": _values(each.y), "inLegend": each.in_legend}
        drawn |= {"width": each.line_width, "size": each.marker_size}
        drawn |= {"colour": colour, "marker": marker, "isDashed": dash != "solid"}
        if each.fill:
            drawn |= {"fill": each.fill, "base": _values(each.base), "opacity": each.opacity}
        return drawn

    panels = [{"title": x.title, "curves": list(map(curve, x.curves))} for x in figure.panels]
    return {
        **{"panels": panels, "columns": figure.columns, "height": figure.height},
        **{"lags": figure.panels[0].curves[0].x, "xTitle": figure.x.title},
        **{"yTitle": figure.y.title, "range": figure.y.range},
        **{"sharesY": figure.shares_y, "includesZero": figure.y.includes_zero},
    }


def to_plotly(figure: Figure) -> Spec:
    traces, layout, listed = [], Spec(annotations=[]), set[str]()
    for k, panel in enumerate(figure.panels):
        suffix = str(k + 1) if k else ""
        for curve in panel.curves:
            is_listed = curve.in_legend and curve.name not in listed
            place = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}", "showlegend": is_listed}
            traces.append(_trace(curve) | place)
        listed |= {curve.name for curve in panel.curves if curve.in_legend}
        x, y = layout[f"xaxis{suffix}"], layout[f"yaxis{suffix}"] = _panel_axes(figure, k, suffix)
        if title := " ".join(panel.title).strip():
            corner = {"x": x["domain"][0], "y": y["domain"][1], "xref": "paper", "yref": "paper"}
            words = {"text": plotly_text(title), "showarrow": False, "font": {"size": 14}}
            layout["annotations"].append(corner | words | {"xanchor": "left", "yanchor": "bottom"})
    has_titles = bool(layout["annotations"])
    # Dates take two lines.
    margin = {"t": 34 if listed else 8, "b": 66} if has_titles else {}
    min_width = 330 * figure.columns * has_titles
    return plotly_figure(
        traces, figure.height, margin, min_width, showlegend=bool(listed), **layout
    )


def _values(values: Any) -> Any:
    array = np.asarray(values)
    if array.dtype.kind == "M":
        return array.astype(str)
    return drawable(array) if array.dtype.kind == "f" else array


def _trace(curve: Curve) -> Spec:
    colour, marker, dash = curve.style
    x, y, name = _values(curve.x), _values(curve.y), plotly_text(curve.name)
    if curve.fill == "bars":
        bars = {"base": _values(curve.base), "marker": {"color": colour}, "opacity": curve.opacity}
        return {"type": "bar", "name": name, "x": x, "y": y, "offset": -0.44, "width": 0.88, **bars}
    parts = ["lines"] * bool(curve.line_width or curve.fill) + ["markers"] * bool(curve.marker_size)
    trace: Spec = {"name": name, "x": x, "y": y, "mode": "+".join(parts) or "none"}
    trace["line"] = {"color": colour, "width": curve.line_width, "dash": dash}
    trace["marker"] = {"color": colour, "symbol": marker, "size": curve.marker_size}
    trace["marker"]["maxdisplayed"] = curve.max_markers
    if curve.fill == "band":
        base = _values(curve.base)
        kept = np.isfinite(y) & np.isfinite(base)
        red, green, blue = bytes.fromhex(colour[1:])
        trace["x"], trace["y"] = np.r_[x[kept], x[kept][::-1]], np.r_[y[kept], base[kept][::-1]]
        trace["fillcolor"] = f"rgba({red}, {green}, {blue}, {curve.opacity})"
        trace |= {"fill": "toself", "hoveron": "points"}
    return trace


def _panel_axes(figure: Figure, k: int, suffix: str) -> tuple[Spec, Spec]:
    panel, columns = figure.panels[k], figure.columns
    rows, (row, column) = -(-len(figure.panels) // columns), divmod(k, columns)
    width, top = (1.1 / columns - 0.1), 1 - row / rows
    left = column * (width + 0.1)
    above = 0.2 / rows if any(panel.title) else 0.05 * (row > 0)
    is_lowest = k + columns >= len(figure.panels)
    x = _axis(figure.x._replace(title=figure.x.title * is_lowest))
    x |= {"domain": [left, min(left + width, 1)], "anchor": f"y{suffix}"}
    x |= {"showticklabels": is_lowest} | ({"dtick": 1} if figure.x.is_log else {})
    if np.asarray(panel.curves[0].x if panel.curves else ()).dtype.kind == "M":
        x["type"] = "date"
    y = _axis(figure.y._replace(title=panel.y_title or figure.y.title * (column == 0)))
    y |= {"domain": [max(top - 1 / rows + 0.02 * (rows > 1), 0), top - above]}
    y |= {"anchor": f"x{suffix}"} | ({"nticks": 7} if figure.y.is_log else {})
    if any(panel.title):
        y |= {"nticks": 4, "minexponent": 6}
    if k:
        x["matches"] = "x"
        y |= {"matches": "y"} if figure.shares_y else {}
    return x, y


def _axis(axis: Axis) -> Spec:
    spec = plotly_axis(plotly_text(axis.title), type="log" if axis.is_log else "linear")
    if axis.range:
        spec["range"] = np.log10(axis.range) if axis.is_log else axis.range
    if axis.includes_zero:
        spec["rangemode"] = "tozero"
    if axis.ticks:
        spec |= {"tickvals": list(axis.ticks), "ticktext": list(axis.ticks.values())}
    return spec


def plotly_text(text: str) -> str:
    """Text that is safe from Plotly's markup, templates and maths."""
    return html.escape(text, quote=False).replace("$", "&#36;").replace("%", "&#37;")


def plotly_axis(title: str = "", **options: Any) -> Spec:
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


def plotly_figure(
    traces: list[Spec],
    height: int,
    margin: Spec,
    min_width: int = 0,
    max_width: int | None = None,
    **layout: Any,
) -> Spec:
    """A Plotly figure as plain data. The tests validate it; on each edit that would be slow.

    On a screen narrower than `min_width`, it scrolls sideways.
    """
    # Automatic margins make the browser draw each figure several times over.
    margin = {"l": 74, "r": 12, "t": 34, "b": 52, "pad": 2, "autoexpand": False, **margin}
    legend = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "font": {"size": 14}}
    layout = {"height": height, "margin": margin, "legend": legend, "font": FONT, **layout}
    layout |= {"hovermode": "closest", "meta": {"minWidth": min_width, "maxWidth": max_width}}
    return {"data": [{"type": "scatter", **trace} for trace in traces], "layout": layout}
