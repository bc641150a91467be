"""The data as they were read: each series on a scale of its own."""

import numpy as np

from varapp.ui.figures import style
from varapp.ui.figures.style import Spec, label
from varapp.ui.figures.time_series import extremes
from varlib.data import Sample

_MOST_STACKED, _MOST_MARKED = 3, 60


def series_apart(sample: Sample) -> Spec:
    columns = 1 if sample.m <= _MOST_STACKED else 2
    rows = -(-sample.m // columns)
    times = sample.times.astype(str) if sample.unit else sample.times
    traces, titles, axes = [], [], Spec()
    for i, name in enumerate(sample.names):
        values, look = style.drawable(sample.values[:, i]), style.series_look(i)
        is_missing = np.isnan(values)
        level = 0 if is_missing.all() else np.nanmedian(values)
        # The first of a run of missing values breaks the line, however much else is thinned out.
        breaks = np.flatnonzero(np.diff(is_missing.astype(int)) > 0)[:2000] + 1
        kept = np.union1d(extremes(np.where(is_missing, level, values)), breaks)
        trace = style.line(times[kept], values[kept], label(name), look.colour, width=1.8)
        if sample.n <= _MOST_MARKED or len(breaks):
            size = 6 if sample.n <= _MOST_MARKED else 3
            trace |= {"mode": "lines+markers", "marker": {"symbol": look.marker, "size": size}}
        (row, column), k = divmod(i, columns), str(i + 1) * (i > 0)
        left, top = column * 0.55, 1 - row / rows
        is_last = i + columns >= sample.m
        axes[f"xaxis{k}"] = style.axis(
            ("Date" if sample.unit else "Row") * is_last,
            domain=[left, left + (0.45 if columns > 1 else 1)],
            anchor=f"y{k}",
            showticklabels=is_last,
            type="date" if sample.unit else "linear",
            **({"matches": "x"} if i else {}),
        )
        domain = [max(top - 1 / rows + 0.02, 0), top - 0.2 / rows]
        axes[f"yaxis{k}"] = style.axis(domain=domain, anchor=f"x{k}", nticks=4, minexponent=6)
        traces.append(trace | {"xaxis": f"x{k}", "yaxis": f"y{k}"})
        place = {"x": left, "y": domain[1], "xref": "paper", "yref": "paper"}
        words = {"text": label(name, 40), "showarrow": False, "font": {"size": 14}}
        titles.append(place | words | {"xanchor": "left", "yanchor": "bottom"})
    height = max(320, 60 + 85 * rows)
    return style.figure(
        traces,
        height,
        {"t": 8, "b": 66},
        330 * columns,
        annotations=titles,
        showlegend=False,
        **axes,
    )
