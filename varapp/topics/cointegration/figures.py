"""Plots of integrated series: above their stationary combinations, and around their attractor."""

from collections.abc import Sequence

import numpy as np

from varapp.ui.figures.description import Axis, Curve, Figure, Panel
from varapp.ui.figures.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    Style,
    drawable,
    series_style,
    shortened,
)
from varapp.ui.figures.time_series import level_line, phase_plot, thinned_curve, time_plot
from varlib.algebra import Array
from varlib.formatting import format_number

_HEIGHT, _MAX_TERMS, _MAX_COMBINATIONS = 400, 3, 3
_COLOURS = (VERMILION, PURPLE, GREY, SKY, GREEN, ORANGE, BLUE)
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def levels_only(path: Array, names: Sequence[str], series: Sequence[int]) -> Figure:
    return time_plot(path, names, series, "The series", height=_HEIGHT)


def levels_and_combinations(
    path: Array,
    names: Sequence[str],
    series: Sequence[int],
    steady: Array,
    levels: Array | None,
    slopes: Array,
) -> Figure:
    curves, taken = [], {series_style(i).colour for i in series}
    free = [colour for colour in _COLOURS if colour not in taken][:_MAX_COMBINATIONS]
    for j, (weights, colour) in enumerate(zip(steady.T, free, strict=False)):
        values = path @ weights - slopes[j] * np.arange(1, len(path) + 1)
        # A combination that no shock moves would otherwise show its rounding errors, magnified.
        if np.ptp(values) <= 1e-11 * np.abs(path * weights).max():
            values = np.full(len(path), values[0])
        name = _combination(weights, names, j) + ", less its trend" * bool(slopes[j])
        style = Style(colour, dash=series_style(j).dash)
        curves.append(thinned_curve(name, values, style, 1.5))
        if levels is not None:
            curves.append(level_line("Its mean", levels[j], len(path), style))
    return _with_panel_below(levels_only(path, names, series), curves, "What stays put")


def levels_and_differences(
    path: Array, names: Sequence[str], series: Sequence[int], orders: Sequence[int]
) -> Figure:
    curves = []
    for i in series:
        lost = np.full(orders[i], np.nan)
        values = np.concatenate([lost, np.diff(drawable(path[:, i]), orders[i])])[: len(path)]
        power = str(orders[i]).translate(_SUPERSCRIPTS) * (orders[i] > 1)
        name = f"Δ{power}" * bool(orders[i]) + shortened(names[i])
        curve = thinned_curve(name, values, series_style(i).solid, 1.5)
        curves.append(curve._replace(in_legend=False))
    return _with_panel_below(levels_only(path, names, series), curves, "Differenced")


def phase_with_attractor(path: Array, names: Sequence[str], weights: Array, level: float) -> Figure:
    """One series against the other, with the line on which weights·x equals its mean."""
    figure = phase_plot(path, names, 0, 1, _HEIGHT)
    curves = figure.panels[0].curves
    points = np.column_stack([curves[0].x, curves[0].y])
    along, nearest = np.array([-weights[1], weights[0]]), weights * level
    with np.errstate(all="ignore"):
        reach = np.nan_to_num(points @ along)
        ends = (nearest + np.outer([reach.min(), reach.max()], along)) / (weights @ weights)
    attractor = Curve("Attractor", ends[:, 0], ends[:, 1], Style(VERMILION, dash="dash"), 2.5)
    return figure._replace(panels=[Panel([attractor, *curves])])


def _with_panel_below(figure: Figure, curves: list[Curve], y_title: str) -> Figure:
    return figure._replace(panels=[*figure.panels, Panel(curves, y=Axis(y_title))])


def _combination(weights: Array, names: Sequence[str], j: int) -> str:
    if np.count_nonzero(weights) > _MAX_TERMS or len(names) > _MAX_TERMS:
        return f"Combination {j + 1}"
    text = ""
    for i in sorted(np.flatnonzero(weights).tolist(), key=lambda i: weights[i] != 1):
        size = "" if abs(weights[i]) == 1 else f"{format_number(abs(weights[i]), 3)} "
        text += f" {'−' if weights[i] < 0 else '+'} {size}{shortened(names[i])}"
    return text.removeprefix(" + ")
