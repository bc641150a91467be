"""Choosing the one or two letters or entries that Explore varies."""

from functools import partial
from typing import NamedTuple

import numpy as np
import sympy

from varapp.session import parsing
from varapp.session.slots import Slot
from varapp.session.state import Current
from varapp.topics.stationarity.figures import Part, as_ar, symbol_of
from varapp.ui import settings
from varapp.ui.sliders import Parameter, SliderRange, letter_address
from varapp.ui.streamlit_state import session
from varlib.algebra import round_to_rational, to_float
from varlib.letters import ParametricAR
from varlib.model import entry_name, subscript


class Varying(NamedTuple):
    """The letters or entries that the page varies, and Φ or −Θ as a function of them."""

    of: Part
    whole: ParametricAR
    """With every letter free, for the conditions."""
    part: ParametricAR
    """With only the varied letters free, for the picture."""
    values: tuple[tuple[sympy.Symbol, sympy.Expr], ...]
    parameters: dict[sympy.Symbol, Parameter]


def choose_varied(current: Current, of: Part) -> Varying:
    whole = ParametricAR.of(as_ar(current.family.expressions, of))
    return _vary_letters(current, of, whole) if whole.letters else _vary_entries(current, of)


def _vary_letters(current: Current, of: Part, whole: ParametricAR) -> Varying:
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
    return Varying(of, whole, ParametricAR.of(whole.ar, fixed), tuple(values.items()), parameters)


def _vary_entries(current: Current, of: Part) -> Varying:
    entries, m = getattr(current.model.expressions, of), current.model.m
    places = {f"{k + 1}-{i + 1}-{j + 1}": (k, i, j) for k, i, j in np.ndindex(entries.shape)}
    options = {
        key: entry_name(symbol_of(of, m) + subscript(k + 1), *([i, j] if m > 1 else []))
        for key, (k, i, j) in places.items()
    }
    diagonal = [key for key, (_, i, j) in places.items() if i == j]
    label = "Entries to vary (one or two), or type letters in the editor"
    chosen = settings.multiselect("entries", label, options, diagonal[:2], 2)
    unused = [
        s
        for s in sympy.symbols(["a", "b", "c", "d", "f", "g"])
        if s not in current.family.parameters
    ]
    freed = dict(zip(unused, chosen, strict=False))
    values = {letter: entries[places[key]] for letter, key in freed.items()}
    parameters = {}
    for letter, key in freed.items():
        value = to_float(round_to_rational(values[letter]))
        write = partial(_write_entry, of, *places[key])
        address = f"entry-{key}" if of == "ar" else f"entry-ma-{key}"
        name = f"{letter}: {options[key]}"
        parameters[letter] = Parameter(address, name, value, SliderRange.around(value), write)
    part = ParametricAR.with_free_entries(
        entries, {letter: places[key] for letter, key in freed.items()}
    )
    part = part if of == "ar" else ParametricAR.of(-part.ar)
    return Varying(of, part, part, tuple(values.items()), parameters)


def _write_entry(of: Part, k: int, i: int, j: int, text: str) -> None:
    sheet = session().sheet
    if of in sheet.negated and text != "0":
        text = text[1:] if text.startswith("-") else f"-{text}"
    sheet.type_cell(Slot(of, k + 1), i, j, text)
