"""The handout's drawing of the autocorrelations: a panel for each entry, against the lag."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from varapp.exports.drawings import RULE, WIDTH, Drawing, Label, Paint, Path, Shape, marker
from varapp.session.result_options import GammaView
from varapp.topics.autocovariances.figures import pair_title
from varapp.ui.figures.style import Style, series_style
from varlib.algebra import Array
from varlib.formats import escape_latex
from varlib.model import default_names

_MAX_COLUMNS, _LONGEST_NAME = 4, 18
# Above the panels, left of each, and above and under each.
_HEADER, _LEFT, _TITLE, _TICKS = 20, 22, 28, 16


def correlogram(gamma: Array, names: Sequence[str], is_lead: bool) -> Drawing:
    """Every entry for a few series, and otherwise each series with itself."""
    view, m = GammaView(True, is_lead), len(names)
    values, columns, is_whole = view.apply(gamma), min(m, _MAX_COLUMNS), m <= _MAX_COLUMNS
    # A subnormal variance has too few digits to divide by.
    is_lost = gamma[0].diagonal() < np.finfo(float).smallest_normal
    values[:, is_lost] = values[:, :, is_lost] = np.nan
    # Names that would have to shrink to fit a title are left to the legend.
    are_short = all(len(escape_latex(name)) <= _LONGEST_NAME for name in names)
    symbols = names if are_short else default_names(m)
    entries = list(np.ndindex(m, m)) if is_whole else [(i, i) for i in range(m)]
    title = "Autocorrelations" + " of each series with itself" * (not is_whole)
    width, height = WIDTH / columns, 150 if m <= 2 else 112
    shapes: list[Shape] = [Label(4 + 14j, title, "start", 12)]
    for k, (i, j) in enumerate(entries):
        corner = complex(k % columns * width + _LEFT, k // columns * height + _HEADER + _TITLE)
        size = complex(width - _LEFT - 4, height - _TITLE - _TICKS)
        for text, up in zip(pair_title(symbols, i, j, view), (14j, 4j), strict=True):
            shapes.append(Label(corner + size.real / 2 - up, text, room=size.real))
        shapes += _panel(values[:, i, j], series_style(i), corner, size)
    bottom = _HEADER + math.ceil(len(entries) / columns) * height + 8
    shapes.append(Label(complex((WIDTH + _LEFT) / 2, bottom), "Lag h"))
    keys = (
        names if are_short else [f"{x} is {name}" for x, name in zip(symbols, names, strict=True)]
    )
    across = columns if are_short else 2
    shapes += _legend(keys, bottom + 16, across)
    later = "later" if is_lead else "earlier"
    pairs = f"with {'each series' if is_whole and m > 1 else 'itself'} h periods {later}"
    whose = "the series" if m == 1 else "each series"
    description = f"The correlation of {whose} {pairs}, for h from 0 to {len(gamma) - 1}."
    bottom += 11 + 13 * math.ceil(m / across)
    return Drawing("autocorrelations.svg", description, bottom, shapes)


def _legend(keys: Sequence[str], top: float, columns: int) -> Iterator[Shape]:
    width = WIDTH / columns
    for i, key in enumerate(keys):
        at, style = complex(i % columns * width + _LEFT, top + i // columns * 13), series_style(i)
        yield marker(at + 4 - 3j, style.marker, 3.2, Paint(fill=style.colour))
        yield Label(at + 13, key, "start", room=width - _LEFT - 15)


def _panel(values: Array, style: Style, corner: complex, size: complex) -> Iterator[Shape]:
    step = size.real / len(values)

    def place(lag: float, value: float) -> complex:
        return corner + complex((lag + 0.5) * step, size.imag * (1 - value / 1.1) / 2)

    last = len(values) - 1
    for level, text in ((1, "1"), (0, "0"), (-1, "−1")):
        left, right = place(-0.5, level), place(last + 0.5, level)
        yield Path([left, right], Paint(RULE, width=0.3 if level else 0.7))
        yield Label(left - 3 + 3j, text, "end", 8)
    for lag in range(0, last + 1, last // 4):
        yield Path([place(lag, -1), place(lag, -1) + 3j], Paint(RULE))
        yield Label(place(lag, -1) + 12j, str(lag), size=8)
    if np.isnan(values).any():
        for up, text in ((0.55, "None: a variance is"), (0.2, "zero, or too small")):
            yield Label(place(last / 2, up), text, size=8)
        return
    for lag, value in enumerate(values):
        yield Path([place(lag, 0), place(lag, value)], Paint(style.colour, width=min(1, step / 3)))
        yield marker(
            place(lag, value), style.marker, min(2.6, step / 2.6), Paint(fill=style.colour)
        )
