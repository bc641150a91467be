"""The whole stationary region, as one or two letters or entries vary."""

from contextlib import suppress
from functools import partial

import streamlit as st

from varapp.shell import frame
from varapp.topics.explore import derivation, varied_view
from varapp.topics.explore.figures import radius_along, root_trails, stationary_map
from varapp.topics.explore.jobs import eigenvalue_paths, letter_intervals, stationary_region
from varapp.topics.stationarity import live_view
from varapp.topics.stationarity import verdict as roots
from varapp.topics.stationarity.jobs import stationarity
from varapp.ui import components, display, model_echo, shared_settings, sliders
from varapp.ui.typesetting.blocks import Heading
from varlib import LimitError
from varlib.letters import FULL_RESOLUTION, largest_modulus

current = frame.current()
model = current.model
analysis = stationarity(model).value


def draw_map(chosen: varied_view.Varying, knobs: list[dict]) -> str:
    axes = tuple((letter, knob.scale) for letter, knob in chosen.knobs.items())
    region = stationary_region(chosen.part, axes)
    description = "Map of the stationary region, with your model as a point on it"
    drawn = stationary_map(region)
    components.draw("map", sends=True, knobs=knobs, height=350, description=description, **drawn)
    caption = "A click moves the star too. Where the shade is darker, shocks fade faster."
    if len(region.x) < FULL_RESOLUTION // 2:
        caption += f" A model this large gets a coarse map, of {len(region.x)} points a side."
    return caption


def draw_line(chosen: varied_view.Varying, knobs: list[dict]) -> str:
    ((letter, knob),) = chosen.knobs.items()
    display.show(derivation.intervals(chosen.part, letter))
    values, eigenvalues = eigenvalue_paths(chosen.part, letter, *knob.scale)
    intervals = []
    with suppress(LimitError):
        intervals = letter_intervals(chosen.part, letter)
    drawn = radius_along(knob.scale, values, largest_modulus(eigenvalues), intervals)
    drawn |= {"radius": analysis.decay_rate, "height": 320}
    description = "The largest eigenvalue modulus as the letter varies"
    components.draw("line", sends=True, knobs=knobs, description=description, **drawn)
    return "Play runs through the range and returns. Pause keeps the value that it has reached."


def draw_roots(chosen: varied_view.Varying, as_eigenvalues: bool) -> None:
    trails, hint = [], ""
    if len(chosen.knobs) == 1:
        ((letter, knob),) = chosen.knobs.items()
        trails = root_trails(eigenvalue_paths(chosen.part, letter, *knob.scale)[1])
        hint = f"The dots run from dark to light as {letter} rises."
    live_view.roots(analysis, as_eigenvalues, 275, trails=trails, hint=hint, farthest=2.5)


def explore() -> varied_view.Varying:
    left, right = st.columns([1, 1.08])
    with left:
        picture, controls = st.container(), st.container(horizontal=True, key="sliders")
        chosen = varied_view.choose(current)
    if not chosen.knobs:
        picture.info("Choose one or two things to vary.")
        return chosen
    with verdict:
        live_view.follow(current, chosen.whole.ar, chosen.knobs)
    with picture:
        knobs = [knob.for_browser(live_view.is_active()) for knob in chosen.knobs.values()]
        left.caption((draw_map if len(knobs) == 2 else draw_line)(chosen, knobs))
    with controls:
        for knob in chosen.knobs.values():
            sliders.draw(knob, "page", live_view.is_active(), can_play=len(knobs) == 1)
    with right:
        followers = st.container(gap=None, key="followers")
        as_eigenvalues = shared_settings.uses_eigenvalues()
    with followers:
        draw_roots(chosen, as_eigenvalues)
        live_view.path(model, 96)
        live_view.correlations(model, 96)
    return chosen


with (verdict := st.container(key="verdict")):
    display.show(roots.verdict(roots.AR, model))
if not model.p:
    st.markdown(
        "With no AR part the model is always stationary. Raise p to have something to vary."
    )
elif (chosen := explore()).knobs:
    summary = partial(derivation.summary, chosen.whole, chosen.values)
    if derivation.is_brief(chosen.whole):
        display.show([Heading("The exact conditions"), *summary()])
    else:
        display.on_demand("The exact conditions, which are long for this model", summary)
model_echo.echo(model)
