"""The whole stationary or invertible region, as one or two letters or entries vary."""

from contextlib import suppress
from functools import partial
from typing import cast

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from varapp.session.state import Current
from varapp.topics.explore import derivation
from varapp.topics.explore.figures import root_locus, spectral_radius_curve, stationary_map
from varapp.topics.explore.jobs import eigenvalue_paths, letter_intervals, stationary_region
from varapp.topics.explore.varying_view import Varying, choose_varied
from varapp.topics.stationarity import live_view, series_view
from varapp.topics.stationarity.cancel_view import offer_cancelling, with_button
from varapp.topics.stationarity.figures import POLYNOMIALS, Part
from varapp.topics.stationarity.jobs import cancellation
from varapp.topics.stationarity.verdict import AR, verdict_blocks
from varapp.ui import components, display, settings, shared_settings, sliders
from varapp.ui.pin import Pinned, pinned
from varapp.ui.typesetting.blocks import Heading
from varlib import VARMA, LimitError
from varlib.letters import FULL_RESOLUTION, largest_modulus


def show(current: Current) -> None:
    model = current.model
    with with_button("verdict"):
        verdict = st.container(key="verdict")
        offer_cancelling(model)
    if not (model.p or model.q):
        with verdict:
            display.show(verdict_blocks(AR, model))
        st.markdown("White noise has no roots. Raise p or q to have something to vary.")
    elif (chosen := _explore(current, verdict)).parameters:
        unless = derivation.exception(model)
        summary = partial(derivation.summary, chosen.whole, chosen.values, chosen.of, unless)
        if derivation.has_short_conditions(chosen.whole):
            display.show([Heading("The exact conditions"), *summary()])
        else:
            display.on_demand("The exact conditions, which are long for this model", summary)
    display.echo_model(model)


def _choose_part(model: VARMA) -> Part:
    if not (model.p and model.q):
        return "ar" if model.p else "ma"
    options = {"ar": "Stationary region", "ma": "Invertible region"}
    return cast(Part, settings.switch("region", "Region", options, label_visibility="collapsed"))


def _draw_map(chosen: Varying, parameters: list[dict]) -> str:
    axes = tuple((letter, parameter.scale) for letter, parameter in chosen.parameters.items())
    region = stationary_region(chosen.part, axes)
    quality = derivation.QUALITIES[chosen.of]
    drawn = stationary_map(region)
    drawn |= {"of": chosen.of, "height": 350}
    description = f"Map of the {quality} region, with your model as a point on it"
    components.draw("map", sends=True, parameters=parameters, description=description, **drawn)
    fading = "shocks fade" if chosen.of == "ar" else "the weights that recover the shocks fade"
    caption = f"A click moves the star too. Where the shade is darker, {fading} faster."
    if len(region.x) < FULL_RESOLUTION // 2:
        caption += f" A model this large gets a coarse map, of {len(region.x)} points a side."
    return caption


def _draw_line(model: VARMA, chosen: Varying, parameters: list[dict]) -> str:
    ((letter, parameter),) = chosen.parameters.items()
    display.show(derivation.intervals(chosen.part, letter, chosen.of, derivation.exception(model)))
    values, eigenvalues = eigenvalue_paths(chosen.part, letter, *parameter.scale)
    intervals = []
    with suppress(LimitError):
        intervals = letter_intervals(chosen.part, letter)
    drawn = spectral_radius_curve(parameter.scale, values, largest_modulus(eigenvalues), intervals)
    radius = POLYNOMIALS[chosen.of].analyse(model).value.decay_rate
    drawn |= {"of": chosen.of, "radius": radius, "height": 320}
    description = "The largest eigenvalue modulus as the letter varies"
    components.draw("line", sends=True, parameters=parameters, description=description, **drawn)
    return "Play runs through the range and returns. Pause keeps the value that it has reached."


def _draw_roots(model: VARMA, pin: Pinned | None, chosen: Varying, as_eigenvalues: bool) -> None:
    locus = None
    if len(chosen.parameters) == 1:
        ((letter, parameter),) = chosen.parameters.items()
        locus = root_locus(letter.name, eigenvalue_paths(chosen.part, letter, *parameter.scale)[1])
    live_view.roots(model, pin, as_eigenvalues, 250, locus=locus, farthest=2.5)


def _explore(current: Current, verdict: DeltaGenerator) -> Varying:
    model = current.model
    left, right = st.columns([1, 1.08])
    with left:
        picture, controls = st.container(), st.container(horizontal=True, key="sliders")
        chosen = choose_varied(current, _choose_part(model))
    with verdict:
        display.show(verdict_blocks(POLYNOMIALS[chosen.of], model))
    if not chosen.parameters:
        picture.info("Choose one or two things to vary.")
        return chosen
    with right:
        with st.container(gap=None, key="followers"):
            circle = st.container()
            has_spectrum, plots = series_view.shows_spectrum(), st.container(gap=None)
        as_eigenvalues = shared_settings.uses_eigenvalues()
    with verdict:
        freed = {chosen.of: chosen.whole.ar if chosen.of == "ar" else -chosen.whole.ar}
        live_view.enable_preview(current, has_spectrum, freed, chosen.parameters)
    with picture:
        parameters = [
            parameter.for_browser(live_view.is_active()) for parameter in chosen.parameters.values()
        ]
        is_map = len(parameters) == 2
        caption = _draw_map(chosen, parameters) if is_map else _draw_line(model, chosen, parameters)
        if cancellation(model):
            caption = f"The region is for the model as typed, with nothing cancelled. {caption}"
        left.caption(caption)
    with controls:
        for parameter in chosen.parameters.values():
            sliders.draw(parameter, "page", live_view.is_active(), can_play=len(parameters) == 1)
    with circle:
        pin = pinned(model)
        _draw_roots(model, pin, chosen, as_eigenvalues)
    with plots:
        if has_spectrum:
            series_view.draw_three(model, pin, 90)
        else:
            series_view.draw(series_view.PATH, model, pin, 90)
            series_view.draw(series_view.CORRELATIONS, model, pin, 90)
    return chosen
