"""The small plots that follow a drag: the path, or the ACF, the PACF and the spectrum."""

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from varapp.topics.stationarity import series
from varapp.topics.stationarity.figures import LAGS, PERIODS, SERIES_DRAWN
from varapp.ui import components, settings
from varapp.ui.figures.style import series_style
from varapp.ui.pin import Pinned
from varlib import VARMA, LimitError, VarlibError
from varlib.algebra import Array


class Plot(NamedTuple):
    kind: str
    title: str
    description: str
    compute: Callable[[VARMA], series.Rows]


PATH = Plot("path", "Path", "A path from zero, with the same shocks for every model", series.path)
CORRELATIONS = Plot(
    "correlations", "Autocorrelation", "Each series' autocorrelations, by lag", series.correlations
)
_PARTIALS = Plot(
    "partials", "PACF", "Each series' partial autocorrelations, by lag", series.partials
)
_OWN_LAGS = _PARTIALS._replace(
    title="PACF coefficients",
    description="Each series' coefficient on its own last lag in a VAR(h), which can pass 1",
)
_SPECTRUM = Plot(
    "spectrum", "Spectrum", "Each series' spectral density, on a log scale", series.spectrum
)


def shows_spectrum() -> bool:
    """The switch between the path and the textbook's three plots."""
    options = {"path": "Path", "spectrum": "ACF, PACF and spectrum"}
    label = "What to draw beside the roots"
    return settings.switch("beside", label, options, label_visibility="collapsed") == "spectrum"


def draw_three(model: VARMA, pin: Pinned | None, height: int) -> None:
    with st.container(horizontal=True, gap=None, key="halves"):
        draw(CORRELATIONS._replace(title="ACF"), model, pin, height)
        draw(_PARTIALS if model.m == 1 else _OWN_LAGS, model, pin, height)
    draw(_SPECTRUM, model, pin, height)


def draw(plot: Plot, model: VARMA, pin: Pinned | None, height: int) -> None:
    found, names, ghost = _rows(plot, model), model.names[:SERIES_DRAWN], None
    if pin:
        pinned = _rows(plot, pin.model)
        ghost = {"name": pin.name, "values": _first_columns(pinned), "absence": pinned.absence}
    components.draw(
        "series",
        plot.kind,
        sends=True,
        kind=plot.kind,
        title=plot.title + (f", first {len(names)}" if len(names) < model.m else ""),
        description=plot.description,
        series=[{"name": x, **series_style(i)._asdict()} for i, x in enumerate(names)],
        values=_first_columns(found),
        ghost=ghost,
        length=PERIODS if plot is PATH else LAGS + 1,
        **{"absence": found.absence, "eigenvalues": found.eigenvalues, "height": height},
    )


def _rows(plot: Plot, model: VARMA) -> series.Rows:
    try:
        return plot.compute(model)
    except LimitError:
        return series.Rows(None, "Past a limit on size")
    except VarlibError:
        return series.Rows(None, "Too long to work out")


def _first_columns(rows: series.Rows) -> Array | None:
    """With one to spare, for the spectrum's frequencies."""
    return None if rows.values is None else rows.values[:, : SERIES_DRAWN + 1]
