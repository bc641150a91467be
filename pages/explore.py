"""The whole stationary region, as one or two letters or entries vary."""

from contextlib import suppress
from functools import partial

import streamlit as st

from varapp.session import results
from varapp.shell import frame
from varapp.topics.explore import derivation as letters
from varapp.topics.explore import varied_view as varying
from varapp.topics.explore.figures import radius_along, stationary_map
from varapp.topics.stationarity import live_view as live
from varapp.topics.stationarity import verdict as roots
from varapp.topics.stationarity.figures import root_trails
from varapp.ui import components as parts
from varapp.ui import display, sliders
from varapp.ui import model_echo as statement
from varapp.ui import shared_settings as choices
from varapp.ui.typesetting.blocks import Heading
from varlib import LimitError
from varlib.letters import FULL_RESOLUTION, largest_modulus

current = frame.current()
model = current.model
analysis = results.stationarity(model).value


def draw_map(chosen: varying.Varying, knobs: list[dict]) -> str:
    axes = tuple((letter, knob.scale) for letter, knob in chosen.knobs.items())
    region = results.region(chosen.part, axes)
    description = "Map of the stationary region, with your model as a point on it"
    drawn = stationary_map(region)
    parts.draw("map", sends=True, knobs=knobs, height=350, description=description, **drawn)
    caption = "A click moves the star too. Where the shade is darker, shocks fade faster."
    if len(region.x) < FULL_RESOLUTION // 2:
        caption += f" A model this large gets a coarse map, of {len(region.x)} points a side."
    return caption


def draw_line(chosen: varying.Varying, knobs: list[dict]) -> str:
    ((letter, knob),) = chosen.knobs.items()
    display.show(letters.intervals(chosen.part, letter))
    values, eigenvalues = results.eigenvalue_paths(chosen.part, letter, *knob.scale)
    intervals = []
    with suppress(LimitError):
        intervals = results.intervals(chosen.part, letter)
    drawn = radius_along(knob.scale, values, largest_modulus(eigenvalues), intervals)
    drawn |= {"radius": analysis.decay_rate, "height": 320}
    description = "The largest eigenvalue modulus as the letter varies"
    parts.draw("line", sends=True, knobs=knobs, description=description, **drawn)
    return "Play runs through the range and returns. Pause keeps the value that it has reached."


def draw_roots(chosen: varying.Varying, as_eigenvalues: bool) -> None:
    trails, hint = [], ""
    if len(chosen.knobs) == 1:
        ((letter, knob),) = chosen.knobs.items()
        trails = root_trails(results.eigenvalue_paths(chosen.part, letter, *knob.scale)[1])
        hint = f"The dots run from dark to light as {letter} rises."
    live.roots(analysis, as_eigenvalues, 275, trails=trails, hint=hint, farthest=2.5)


def explore() -> varying.Varying:
    left, right = st.columns([1, 1.08])
    with left:
        picture, controls = st.container(), st.container(horizontal=True, key="sliders")
        chosen = varying.choose(current)
    if not chosen.knobs:
        picture.info("Choose one or two things to vary.")
        return chosen
    with verdict:
        live.follow(current, chosen)
    with picture:
        knobs = [knob.for_browser(live.is_active()) for knob in chosen.knobs.values()]
        left.caption((draw_map if len(knobs) == 2 else draw_line)(chosen, knobs))
    with controls:
        for knob in chosen.knobs.values():
            sliders.draw(knob, "page", live.is_active(), can_play=len(knobs) == 1)
    with right:
        followers = st.container(gap=None, key="followers")
        as_eigenvalues = choices.uses_eigenvalues()
    with followers:
        draw_roots(chosen, as_eigenvalues)
        live.path(model, 96)
        live.correlations(model, 96)
    return chosen


with (verdict := st.container(key="verdict")):
    display.show(roots.verdict(roots.AR, model))
if not model.p:
    st.markdown(
        "With no AR part the model is always stationary. Raise p to have something to vary."
    )
elif (chosen := explore()).knobs:
    summary = partial(letters.summary, chosen.whole, chosen.values)
    if letters.is_brief(chosen.whole):
        display.show([Heading("The exact conditions"), *summary()])
    else:
        display.on_demand("The exact conditions, which are long for this model", summary)
statement.echo(model)
