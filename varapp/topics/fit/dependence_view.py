"""The data's ACF, PACF or periodogram: alone in step 1, and under the fit's curves in step 3."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np
import streamlit as st

from varapp.session import pins
from varapp.session.result_options import GammaView
from varapp.topics.autocovariances import correlograms_text
from varapp.topics.autocovariances.correlograms import ACF, PACF, Correlogram
from varapp.topics.autocovariances.correlograms_view import pinned_values
from varapp.topics.autocovariances.spectrum_figures import Scale
from varapp.topics.autocovariances.spectrum_view import choose_unit, is_log_chosen, pinned_curves
from varapp.topics.fit import dependence
from varapp.ui import display, settings, shared_settings, tables
from varapp.ui.figures.style import LARGEST_DRAWN
from varapp.ui.streamlit_state import session
from varapp.ui.typesetting.phrases import join_with_and
from varlib import VARMA, NotStationaryError, VarlibError
from varlib.data import Sample

Value = TypeVar("Value")

PLOTS = {"acf": "ACF", "pacf": "PACF", "periodogram": "Periodogram"}


def show(plot: str, sample: Sample, fitted: VARMA | None = None) -> None:
    """Draw one of PLOTS, with its own choices under it."""
    if sample.n < 2:
        st.info("One row has no correlations and no periodogram. Lengthen the sample.")
        return
    if plot == "periodogram":
        _show_periodogram(sample, fitted)
    else:
        _show_correlogram(PACF if plot == "pacf" else ACF, sample, fitted)


def compare_with_pin(fitted: VARMA) -> None:
    """Say if the pin is of other series. On other pages the frame does, for the editor's model."""
    if (pin := session().pin) is None:
        return
    if pin.draft.m != fitted.m:
        st.caption(
            f"The pinned model has {pin.draft.m} series and this fit has {fitted.m}, so it is not "
            "drawn."
        )
    elif set(pin.draft.names) != set(fitted.names):
        names = join_with_and(pins.aligned(pin.draft, fitted.names).names)
        display.show_escaped(st.caption, f"The pinned model is of {names}, not of these series.")


def _show_correlogram(kind: Correlogram, sample: Sample, fitted: VARMA | None) -> None:
    place = st.container()
    with (below := display.toolbar()):
        most, usual = dependence.max_lags(sample), dependence.usual_lags(sample)
        last = settings.integer("acf_lags", "To lag", 1, most, usual, width=130)
        series = shared_settings.series(sample.names)
    found, own, ghost = dependence.correlations(sample, last, kind), None, None
    below.caption(_correlogram_caption(kind, found, sample, last), width=600)
    if fitted:
        compare_with_pin(fitted)
        ghost = pinned_values(fitted, kind, last)
        with place:
            own = _of_fit(lambda: dependence.fit_correlations(fitted, last, kind), kind.name)
    ghosts = {ghost.name: ghost.value} if ghost else {}
    with place:
        figure = dependence.correlogram(found, kind, last, sample.names, series, own, ghosts)
        over = ", with the model's over them" * (own is not None)
        display.figure(figure, f"The data's {kind.name} by lag{over}")
    with (panel := display.expander(f"The data's {kind.name} in figures")):
        if panel.open and len(found.values) > 1:
            values = sample.names, kind, found.values
            tables.show(
                correlograms_text.table(*values, series, GammaView()),
                f"sample-{kind.name.replace(' ', '-')}.csv",
                partial(correlograms_text.file, *values, GammaView()),
            )


def _correlogram_caption(
    kind: Correlogram, found: dependence.Correlations, sample: Sample, last: int
) -> str:
    if kind.is_partial and sample.m > 1:
        said = (
            "Each stem is the last coefficient of a Yule-Walker VAR($h$). It depends on the units, "
            "and can pass 1. The band is ±1.96 standard errors, if $h - 1$ lags are enough."
        )
    elif kind.is_partial:
        said = (
            r"The band is $\pm 1.96/\sqrt n$. It also holds past lag $p$ of a stationary AR($p$)."
        )
    else:
        said = (
            r"The band is $\pm 1.96/\sqrt n$, for white noise; persistent series need a wider one."
        )
    if len(found.values) <= last:
        return (
            f"{said} There are none from lag {len(found.values)} on: a series is constant, the "
            "series are collinear, or there are too few rows."
        )
    if (np.abs(found.values) >= LARGEST_DRAWN).any():
        return f"{said} Values above 10¹⁵⁰ are too large to draw."
    if np.isnan(found.values).any():
        return f"{said} A constant series has no correlations."
    return f"{said} It is for each lag alone: about one true zero in 20 falls outside it."


def _show_periodogram(sample: Sample, fitted: VARMA | None) -> None:
    place = st.container()
    with (below := display.toolbar()):
        scale, series = Scale(choose_unit(), is_log_chosen()), shared_settings.series(sample.names)
    found, own, ghosts = dependence.periodogram(sample), None, {}
    if fitted:
        compare_with_pin(fitted)
        ghosts = pinned_curves(fitted)
        with place:
            own = _of_fit(lambda: dependence.fit_spectrum(fitted), "spectrum")
    with place:
        figure = dependence.periodogram_figure(found, sample.names, series, scale, own, ghosts)
        over = ", with the model's spectrum over it" * bool(own)
        display.figure(figure, f"The periodogram of each series{over}")
    centre = "the model's spectrum" if own else "the spectrum of white noise of this variance"
    said = (
        f"The band is 0.025 to 3.7 times {centre}. If that is the truth, it holds about 95% "
        "of a long sample's points; in a short one, high peaks leak into troughs. Only the mean "
        "is removed, and nothing is smoothed."
    )
    values = found.values[:, series]
    if not (values < LARGEST_DRAWN).all():
        said += " Values above 10¹⁵⁰ are too large to draw."
    elif scale.is_log and not values.all():
        said += " A log scale cannot show zeros."
    below.caption(said, width=430)


def _of_fit(compute: Callable[[], Value], what: str) -> Value | None:
    try:
        return compute()
    except NotStationaryError:
        st.info(f"This fit is not stationary, so it has no {what} to set beside the data's.")
    except VarlibError as error:
        display.show_escaped(st.info, f"The fit's curves are not drawn. {error}")
    return None
