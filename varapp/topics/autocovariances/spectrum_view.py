"""The spectral density of a stationary model, and the coherence and phase of its pairs."""

from collections.abc import Sequence
from functools import partial
from itertools import combinations

from streamlit.delta_generator import DeltaGenerator

from varapp.jobs.decorator import job
from varapp.topics.autocovariances import spectrum, spectrum_tables, spectrum_text
from varapp.topics.autocovariances.pinned_view import of_pin
from varapp.topics.autocovariances.spectrum import Curves
from varapp.topics.autocovariances.spectrum_figures import (
    UNITS,
    Scale,
    coherence_figure,
    density_figure,
)
from varapp.ui import display, settings, shared_settings, tables
from varapp.ui.typesetting.blocks import Heading
from varlib import VARMA

_of_model = job(spectrum.of_model)


def show(model: VARMA, controls: DeltaGenerator, picture: DeltaGenerator) -> None:
    plots = {"density": "Density", "coherence": "Coherence, phase"}
    with controls:
        is_cross = model.m > 1 and settings.switch("plot", "Plot", plots) == "coherence"
        unit = choose_unit()
    answer, place, below = picture.container(), picture.container(), display.toolbar()
    (_show_coherence if is_cross else _show_density)(model, unit, answer, place, below)


def choose_unit() -> str:
    return settings.switch("frequency", "Frequency as", UNITS)


def is_log_chosen() -> bool:
    return settings.switch("axis", "Scale", {"log": "Log", "linear": "Linear"}) == "log"


def pinned_curves(model: VARMA) -> dict[str, Curves]:
    """The pin's spectrum by its name in the legend, if there is one."""
    ghost = of_pin(model, "spectrum", _of_model)
    return {ghost.name: ghost.value} if ghost else {}


def _show_density(
    model: VARMA, unit: str, answer: DeltaGenerator, place: DeltaGenerator, below: DeltaGenerator
) -> None:
    with below:
        scale, series = Scale(unit, is_log_chosen()), shared_settings.series(model.names)
    found = _of_model(model)
    below.caption(spectrum_text.density_caption(model, found, series, scale), width=400)
    ghosts = pinned_curves(model)
    with answer:
        display.show([spectrum_text.density_headline(model, found, series, scale)])
    with place:
        figure = density_figure(found, ghosts, model.names, series, scale)
        display.figure(figure, "The spectral density by frequency, with the roots' angles marked")
    display.echo_model(model)
    display.show([Heading("The values"), *spectrum_text.definition(model)])
    tables.show(
        spectrum_tables.density_table(found, model.names, series, scale),
        "spectral-density.csv",
        partial(spectrum_tables.density_file, found, model.names, scale),
    )
    _show_pairs(found)


def _show_coherence(
    model: VARMA, unit: str, answer: DeltaGenerator, place: DeltaGenerator, below: DeltaGenerator
) -> None:
    with below:
        pair = _choose_pair(model.names)
    found = _of_model(model)
    below.caption(spectrum_text.coherence_caption(found, pair), width=400)
    ghosts = pinned_curves(model)
    with answer:
        display.show([spectrum_text.coherence_headline(model, found, pair)])
    with place:
        figure = coherence_figure(found, ghosts, model.names, pair, Scale(unit))
        display.figure(figure, "The squared coherence and the phase of two series, by frequency")
    display.echo_model(model)
    display.show([Heading("The values"), *spectrum_text.definition(model)])
    display.show(spectrum_text.coherence_definition(model, pair))
    tables.show(
        spectrum_tables.coherence_table(found, model.names, pair),
        "coherence-and-phase.csv",
        partial(spectrum_tables.coherence_file, found, model.names),
    )
    _show_pairs(found)


def _show_pairs(found: Curves) -> None:
    if found.pairs:
        display.show([Heading("The roots' frequencies"), *spectrum_text.pair_table(found)])


def _choose_pair(names: Sequence[str]) -> tuple[int, int]:
    if len(names) == 2:
        return 0, 1
    pairs = combinations(enumerate(names, 1), 2)
    options = {f"{i}-{j}": f"{first} with {second}" for (i, first), (j, second) in pairs}
    i, j = settings.menu("pair", "Series", options, width=240).split("-")
    return int(i) - 1, int(j) - 1
