"""The whole stationary region, as one or two letters or entries vary."""

from contextlib import suppress
from functools import partial

import streamlit as st

from varapp import figures, shell
from varapp.components import choices, display, statement, varying
from varapp.state import results
from varapp.typesetting import Heading
from varapp.working import letters, roots
from varlib import LimitError
from varlib.letters import FULL_RESOLUTION, largest_modulus

current = shell.current()
model = current.model
analysis = results.stationarity(model).value


def draw_path() -> None:
    path = results.path_from_zero(model, 80, seed=1)
    figure = figures.over_time(path, model.names, range(min(model.m, 3)), height=210)
    display.chart(figure, "A path from zero, with the same shocks wherever the point is")


def draw_map(chosen: varying.Varying) -> None:
    axes = tuple((knob.letter, knob.axis.scale) for knob in chosen.knobs)
    region = results.region(chosen.part, axes)
    left, right = st.columns([1.15, 1])
    with left:
        display.chart(
            figures.stationary_map(region, *(knob.axis for knob in chosen.knobs)),
            "Map of the stationary region. The sliders move the point, as a click does.",
            key="map",
            on_select=partial(varying.follow_click, chosen.knobs, "map"),
            selection_mode="points",
        )
        caption = "Shaded is stationary, and darker fades faster. Click to move the point."
        if len(region.x) < FULL_RESOLUTION // 2:
            caption += f" A model this large gets a coarse map, of {len(region.x)} points a side."
        st.caption(caption)
    with right:
        figure = figures.unit_circle(analysis.roots, choices.uses_eigenvalues(), height=260)
        display.chart(figure, "The roots at the current point, against the unit circle")
        draw_path()


def draw_line(chosen: varying.Varying) -> None:
    ((letter, axis, _),) = chosen.knobs
    display.show(letters.intervals(chosen.part, letter))
    values, eigenvalues = results.eigenvalue_paths(chosen.part, letter, *axis.scale)
    left, right = st.columns([1.15, 1])
    with left:
        as_eigenvalues = choices.uses_eigenvalues()
        figure = figures.moving_roots(
            letter.name, values, eigenvalues, analysis.roots, as_eigenvalues
        )
        display.chart(figure, "The paths of the roots across the unit circle as the letter varies")
    with right:
        intervals = []
        with suppress(LimitError):
            intervals = results.intervals(chosen.part, letter)
        figure = figures.radius_along(
            axis, values, largest_modulus(eigenvalues), analysis.decay_rate, intervals
        )
        display.chart(figure, "The largest eigenvalue modulus as the letter varies")
        draw_path()


display.show(roots.verdict(roots.AR, model))
if not model.p:
    st.markdown(
        "With no AR part the model is always stationary. Raise p to have something to vary."
    )
else:
    chosen = varying.choose(current)
    if chosen.knobs:
        (draw_map if len(chosen.knobs) == 2 else draw_line)(chosen)
        summary = partial(letters.summary, chosen.whole, chosen.values)
        if letters.is_brief(chosen.whole):
            display.show([Heading("The exact conditions"), *summary()])
        else:
            display.on_demand("The exact conditions, which are long for this model", summary)
    else:
        st.info("Choose one or two things to vary.")
statement.echo(model)
