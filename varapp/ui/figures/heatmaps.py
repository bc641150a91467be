"""`HeatMaps` as a Plotly figure. Exact zeros are left blank, so that structure shows."""

import re

import numpy as np

from varapp.ui.figures.description import HeatMaps
from varapp.ui.figures.renderers import FAINT, FONT, plotly_axis, plotly_figure, plotly_text
from varapp.ui.figures.style import (
    SKY,
    Spec,
    drawable,
)
from varlib.algebra import Array, as_floats
from varlib.model import subscript

_MAX_CELLS = 300
_MAX_BORDERS = 60
_SCALE = [
    [0, "#0B5C96"],
    [0.35, SKY],
    [0.5, "#C4C7CC"],
    [0.65, "#F0B64D"],
    [1, "#C24A00"],
]
_GREEK = {"Gamma": "Γ", "Phi": "Φ", "Theta": "Θ", "Sigma": "Σ", "Psi": "Ψ", "delta": "δ", "mu": "μ"}


def plain_name(latex: str) -> str:
    """A matrix's LaTeX name as plain text, for titles and alternative text."""
    text = re.sub(r"\\([A-Za-z]+)", lambda word: _GREEK.get(word[1], word[0]), latex)
    text = re.sub(r"\\tilde ?(.)", "\\1\u0303", text.replace("^{-1}", "⁻¹"))
    text = re.sub(r"\\text|[{}]", "", text)
    return re.sub(r"_(\d+)", lambda run: subscript(int(run[1])), text).replace("_", " ")


def heat_maps_to_plotly(figure: HeatMaps) -> Spec:
    matrices, block = figure
    traces: list[Spec] = []
    layout: Spec = {"annotations": []}
    count = len(matrices)
    for k, (name, given) in enumerate(matrices.items()):
        matrix = drawable(np.atleast_2d(as_floats(given).T).T)
        suffix = str(k + 1) if k else ""
        left, right = k / count, (k + 1) / count - (0.09 if count > 1 else 0)
        place = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
        traces.append(_cells(matrix, block or 1, right) | place)
        if block and len(matrix) // block <= _MAX_BORDERS:
            traces.append(_borders(len(matrix) // block) | place)
        rows, columns = (size / (block or 1) for size in matrix.shape)
        across, down = ("Time", "Time") if block else ("Column", "Row")
        plain = {"showgrid": False, "zeroline": False, "constrain": "domain", "tickformat": "d"}
        plain |= {"showline": True, "mirror": True, "linecolor": FAINT}
        layout[f"xaxis{suffix}"] = plotly_axis(
            across,
            domain=[left + 0.02 if k else left, right],
            range=[0.5, columns + 0.5],
            anchor=f"y{suffix}",
            dtick=_tick(columns),
            **plain,
        )
        layout[f"yaxis{suffix}"] = plotly_axis(
            "" if k else down,
            range=[rows + 0.5, 0.5],
            anchor=f"x{suffix}",
            dtick=_tick(rows),
            **plain,
            **({"scaleanchor": f"x{suffix}"} if rows == columns else {}),
        )
        title = {
            "text": plotly_text(name),
            "x": 0.5,
            "y": 1,
            "yshift": 4,
            "yanchor": "bottom",
            "font": FONT,
        }
        anchor = {"xref": f"x{suffix} domain", "yref": f"y{suffix} domain", "showarrow": False}
        layout["annotations"].append(title | anchor)
    height, margin = {1: 400, 2: 380}.get(count, 240), {"l": 56, "r": 70 if count == 1 else 12}
    return plotly_figure(
        traces,
        height,
        margin=margin,
        max_width=520 if count == 1 else None,
        min_width=0 if count == 1 else 620,
        showlegend=False,
        **layout,
    )


def _tick(size: float) -> int:
    return next(step for step in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000) if size / step <= 6)


def _cells(matrix: Array, block: int, right: float) -> Spec:
    pool = -(-max(matrix.shape) // _MAX_CELLS)
    cells = _max_pool(matrix, pool) if pool > 1 else matrix
    largest = float(np.nan_to_num(np.abs(cells)).max()) or 1.0
    step = pool / block
    bar = {"x": right + 0.015, "xanchor": "left", "thickness": 10, "len": 0.75, "nticks": 5}
    return {
        "type": "heatmap",
        "z": np.where(cells == 0, np.nan, cells),
        **dict.fromkeys(["x0", "y0"], 0.5 + step / 2),
        **dict.fromkeys(["dx", "dy"], step),
        "zmin": -largest,
        "zmax": largest,
        "colorscale": _SCALE,
        "colorbar": bar | {"tickfont": {"size": 13}, "exponentformat": "power", "xpad": 2},
        "hoverongaps": False,
        "hovertemplate": "%{z:.6g}<extra></extra>",
    }


def _max_pool(matrix: Array, pool: int) -> Array:
    """Each square of cells replaced by its largest in size, so that no non-zero disappears."""
    padded = np.pad(matrix, [(0, -size % pool) for size in matrix.shape])
    squares = padded.reshape(len(padded) // pool, pool, -1, pool)
    highest, lowest = squares.max(axis=(1, 3)), squares.min(axis=(1, 3))
    return np.where(highest >= -lowest, highest, lowest)


def _borders(n: int) -> Spec:
    edges = np.repeat(np.arange(1.5, n), 3)
    spans = np.tile([0.5, n + 0.5, np.nan], n - 1)
    x, y = np.concatenate([edges, spans]), np.concatenate([spans, edges])
    line = {"color": "rgba(110, 114, 122, 0.6)", "width": 1}
    return {"x": x, "y": y, "name": "Blocks", "mode": "lines", "line": line, "hoverinfo": "skip"}
