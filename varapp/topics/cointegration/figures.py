"""Series that wander, above what stays put; and two of them around their attractor."""

from collections.abc import Sequence

import numpy as np

from varapp.ui.figures import style
from varapp.ui.figures.style import Spec, label
from varapp.ui.figures.time_series import extremes, over_time, phase
from varlib.algebra import Array

_HEIGHT, _MOST_TERMS, _MOST_COMBINATIONS = 400, 3, 3
_COLOURS = (
    style.VERMILION,
    style.PURPLE,
    style.GREY,
    style.SKY,
    style.GREEN,
    style.ORANGE,
    style.BLUE,
)


def wandering(path: Array, names: Sequence[str], series: Sequence[int]) -> Spec:
    return over_time(path, names, series, "The series", height=_HEIGHT)


def above_combinations(
    path: Array,
    names: Sequence[str],
    series: Sequence[int],
    steady: Array,
    levels: Array | None,
    slopes: Array,
) -> Spec:
    traces, taken = [], {style.series_look(i).colour for i in series}
    free = [colour for colour in _COLOURS if colour not in taken][:_MOST_COMBINATIONS]
    for j, (weights, colour) in enumerate(zip(steady.T, free, strict=False)):
        values = path @ weights - slopes[j] * np.arange(1, len(path) + 1)
        # A combination that no shock moves would otherwise show its rounding errors, magnified.
        if np.ptp(values) <= 1e-11 * np.abs(path * weights).max():
            values = np.full(len(path), values[0])
        name = _combination(weights, names, j) + ", less its trend" * bool(slopes[j])
        traces.append(_trace(values, name, colour, style.series_look(j).dash))
        if levels is not None:
            level = style.line([1, len(path)], [levels[j]] * 2, "Its mean", colour, width=1)
            traces.append(level | {"showlegend": False})
    return _stacked(wandering(path, names, series), traces, "What stays put")


def above_differences(
    path: Array, names: Sequence[str], series: Sequence[int], orders: Sequence[int]
) -> Spec:
    traces = []
    for i in series:
        lost = np.full(orders[i], np.nan)
        values = np.concatenate([lost, np.diff(style.drawable(path[:, i]), orders[i])])[: len(path)]
        name = f"Δ<sup>{orders[i]}</sup>" if orders[i] > 1 else "Δ" * orders[i]
        trace = _trace(values, name + label(names[i]), style.series_look(i).colour, "solid")
        traces.append(trace | {"showlegend": False})
    return _stacked(wandering(path, names, series), traces, "Differenced")


def around_attractor(path: Array, names: Sequence[str], weights: Array, level: float) -> Spec:
    """The line is where weights·x equals its mean."""
    figure = phase(path, names, 0, 1, _HEIGHT)
    points = np.column_stack([figure["data"][0][axis] for axis in "xy"])
    along, nearest = np.array([-weights[1], weights[0]]), weights * level
    with np.errstate(all="ignore"):
        reach = np.nan_to_num(points @ along)
        ends = (nearest + np.outer([reach.min(), reach.max()], along)) / (weights @ weights)
    x, y = style.drawable(ends).T
    attractor = style.line(x, y, "Attractor", style.VERMILION, width=2.5, dash="dash")
    figure["data"].insert(0, {"type": "scatter", **attractor})
    return figure


def _trace(values: Array, name: str, colour: str, dash: str) -> Spec:
    kept = extremes(values := style.drawable(values))
    return style.line(kept + 1, values[kept], name, colour, dash=dash, width=1.5)


def _stacked(figure: Spec, lower: list[Spec], title: str) -> Spec:
    layout = figure["layout"]
    layout["yaxis"]["domain"], layout["xaxis"]["anchor"] = [0.45, 1], "y2"
    layout["yaxis2"] = style.axis(title, domain=[0, 0.38], gridcolor=style.FAINT)
    figure["data"] += [{"type": "scatter", "yaxis": "y2", **trace} for trace in lower]
    return figure


def _combination(weights: Array, names: Sequence[str], j: int) -> str:
    if np.count_nonzero(weights) > _MOST_TERMS or len(names) > _MOST_TERMS:
        return f"Combination {j + 1}"
    text = ""
    for i in sorted(np.flatnonzero(weights).tolist(), key=lambda i: weights[i] != 1):
        size = "" if abs(weights[i]) == 1 else f"{abs(weights[i]):.3g} "
        text += f" {'−' if weights[i] < 0 else '+'} {size}{label(names[i])}"
    return text.removeprefix(" + ")
