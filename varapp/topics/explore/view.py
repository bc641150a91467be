"""The whole stationary region, as one or two letters or entries vary."""

from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
import streamlit as st
import sympy
from streamlit.delta_generator import DeltaGenerator

from varapp.session import parsing
from varapp.session.slots import Slot
from varapp.session.state import Current
from varapp.topics.explore import derivation
from varapp.topics.explore.figures import root_locus, spectral_radius_curve, stationary_map
from varapp.topics.explore.jobs import eigenvalue_paths, letter_intervals, stationary_region
from varapp.topics.stationarity import live_view
from varapp.topics.stationarity.jobs import stationarity
from varapp.topics.stationarity.verdict import AR, verdict_blocks
from varapp.ui import components, display, settings, shared_settings, sliders
from varapp.ui.sliders import Parameter, SliderRange, letter_address
from varapp.ui.streamlit_state import session
from varapp.ui.typesetting.blocks import Heading
from varlib import VARMA, LimitError
from varlib.algebra import round_to_rational, to_float
from varlib.letters import FULL_RESOLUTION, ParametricAR, largest_modulus
from varlib.model import entry_name, matrix_name


class Varying(NamedTuple):
    """The letters or entries that the page varies, and the AR part as a function of them."""

    whole: ParametricAR
    """With every letter free, for the conditions."""
    part: ParametricAR
    """With only the varied letters free, for the picture."""
    values: tuple[tuple[sympy.Symbol, sympy.Expr], ...]
    parameters: dict[sympy.Symbol, Parameter]


def show(current: Current) -> None:
    model = current.model
    with (verdict := st.container(key="verdict")):
        display.show(verdict_blocks(AR, model))
    if not model.p:
        st.markdown(
            "With no AR part the model is always stationary. Raise p to have something to vary."
        )
    elif (chosen := _explore(current, verdict)).parameters:
        summary = partial(derivation.summary, chosen.whole, chosen.values)
        if derivation.has_short_conditions(chosen.whole):
            display.show([Heading("The exact conditions"), *summary()])
        else:
            display.on_demand("The exact conditions, which are long for this model", summary)
    display.echo_model(model)


def _draw_map(chosen: Varying, parameters: list[dict]) -> str:
    axes = tuple((letter, parameter.scale) for letter, parameter in chosen.parameters.items())
    region = stationary_region(chosen.part, axes)
    description = "Map of the stationary region, with your model as a point on it"
    drawn = stationary_map(region)
    components.draw(
        "map", sends=True, parameters=parameters, height=350, description=description, **drawn
    )
    caption = "A click moves the star too. Where the shade is darker, shocks fade faster."
    if len(region.x) < FULL_RESOLUTION // 2:
        caption += f" A model this large gets a coarse map, of {len(region.x)} points a side."
    return caption


def _draw_line(model: VARMA, chosen: Varying, parameters: list[dict]) -> str:
    ((letter, parameter),) = chosen.parameters.items()
    display.show(derivation.intervals(chosen.part, letter))
    values, eigenvalues = eigenvalue_paths(chosen.part, letter, *parameter.scale)
    intervals = []
    with suppress(LimitError):
        intervals = letter_intervals(chosen.part, letter)
    drawn = spectral_radius_curve(parameter.scale, values, largest_modulus(eigenvalues), intervals)
    drawn |= {"radius": stationarity(model).value.decay_rate, "height": 320}
    description = "The largest eigenvalue modulus as the letter varies"
    components.draw("line", sends=True, parameters=parameters, description=description, **drawn)
    return "Play runs through the range and returns. Pause keeps the value that it has reached."


def _draw_roots(model: VARMA, chosen: Varying, as_eigenvalues: bool) -> None:
    locus = None
    if len(chosen.parameters) == 1:
        ((letter, parameter),) = chosen.parameters.items()
        locus = root_locus(letter.name, eigenvalue_paths(chosen.part, letter, *parameter.scale)[1])
    analysis = stationarity(model).value
    live_view.roots(analysis, as_eigenvalues, 275, locus=locus, farthest=2.5)


def _explore(current: Current, verdict: DeltaGenerator) -> Varying:
    model = current.model
    left, right = st.columns([1, 1.08])
    with left:
        picture, controls = st.container(), st.container(horizontal=True, key="sliders")
        chosen = _choose_varied(current)
    if not chosen.parameters:
        picture.info("Choose one or two things to vary.")
        return chosen
    with verdict:
        live_view.enable_preview(current, chosen.whole.ar, chosen.parameters)
    with picture:
        parameters = [
            parameter.for_browser(live_view.is_active()) for parameter in chosen.parameters.values()
        ]
        is_map = len(parameters) == 2
        caption = _draw_map(chosen, parameters) if is_map else _draw_line(model, chosen, parameters)
        left.caption(caption)
    with controls:
        for parameter in chosen.parameters.values():
            sliders.draw(parameter, "page", live_view.is_active(), can_play=len(parameters) == 1)
    with right:
        followers = st.container(gap=None, key="followers")
        as_eigenvalues = shared_settings.uses_eigenvalues()
    with followers:
        _draw_roots(model, chosen, as_eigenvalues)
        live_view.path(model, 96)
        live_view.correlations(model, 96)
    return chosen


def _choose_varied(current: Current) -> Varying:
    whole = ParametricAR.of(current.family.expressions.ar)
    return _vary_letters(current, whole) if whole.letters else _vary_entries(current)


def _vary_letters(current: Current, whole: ParametricAR) -> Varying:
    sliders = {letter: current.draft.slider(letter.name) for letter in whole.letters}
    values = {letter: parsing.number(slider) for letter, slider in sliders.items()}
    names = [letter.name for letter in whole.letters]
    if len(names) > 1:
        options = dict(zip(names, names, strict=True))
        names = settings.multiselect("vary", "Letters to vary (one or two)", options, names[:2], 2)
    parameters = {
        letter: Parameter(
            letter_address(letter),
            letter.name,
            to_float(values[letter]),
            SliderRange.of(sliders[letter]),
            partial(session().sheet.adjust, letter.name, "value"),
        )
        for letter in map(sympy.Symbol, names)
    }
    fixed = {letter: value for letter, value in values.items() if letter.name not in names}
    return Varying(whole, ParametricAR.of(whole.ar, fixed), tuple(values.items()), parameters)


def _vary_entries(current: Current) -> Varying:
    ar = current.model.expressions.ar
    places = {f"{k + 1}-{i + 1}-{j + 1}": (k, i, j) for k, i, j in np.ndindex(ar.shape)}
    options = {key: entry_name(matrix_name("ar", k + 1), i, j) for key, (k, i, j) in places.items()}
    diagonal = [key for key, (_, i, j) in places.items() if i == j]
    label = "Entries to vary (one or two), or type letters in the editor"
    chosen = settings.multiselect("entries", label, options, diagonal[:2], 2)
    unused = [
        s
        for s in sympy.symbols(["a", "b", "c", "d", "f", "g"])
        if s not in current.family.parameters
    ]
    freed = dict(zip(unused, chosen, strict=False))
    values = {letter: ar[places[key]] for letter, key in freed.items()}
    parameters = {}
    for letter, key in freed.items():
        value, write = (
            to_float(round_to_rational(values[letter])),
            partial(_write_entry, *places[key]),
        )
        name = f"{letter}: {options[key]}"
        parameters[letter] = Parameter(
            f"entry-{key}", name, value, SliderRange.around(value), write
        )
    part = ParametricAR.with_free_entries(
        ar, {letter: places[key] for letter, key in freed.items()}
    )
    return Varying(part, part, tuple(values.items()), parameters)


def _write_entry(k: int, i: int, j: int, text: str) -> None:
    sheet = session().sheet
    if "ar" in sheet.negated and text != "0":
        text = text[1:] if text.startswith("-") else f"-{text}"
    sheet.type_cell(Slot("ar", k + 1), i, j, text)
