"""What the Explore page varies: the model's letters, or else entries that the user picks."""

from functools import partial
from typing import NamedTuple

import numpy as np
import sympy

from varapp.session import parsing
from varapp.session.slots import Slot
from varapp.session.state import Current
from varapp.ui import settings
from varapp.ui.sliders import Knob, Scale, letter_address
from varapp.ui.streamlit_state import session
from varlib.algebra import rounded, to_float
from varlib.letters import Slice
from varlib.model import matrix_name, place_name


class Varying(NamedTuple):
    whole: Slice
    """With every letter free, for the conditions."""
    part: Slice
    """With only the knobs free, for the picture."""
    values: tuple[tuple[sympy.Symbol, sympy.Expr], ...]
    knobs: dict[sympy.Symbol, Knob]


def choose(current: Current) -> Varying:
    whole = Slice.of(current.family.expressions.ar)
    return _letters(current, whole) if whole.letters else _entries(current)


def _letters(current: Current, whole: Slice) -> Varying:
    sliders = {letter: current.draft.slider(letter.name) for letter in whole.letters}
    values = {letter: parsing.number(slider) for letter, slider in sliders.items()}
    names = [letter.name for letter in whole.letters]
    if len(names) > 1:
        options = dict(zip(names, names, strict=True))
        names = settings.several("vary", "Letters to vary (one or two)", options, names[:2], 2)
    knobs = {
        letter: Knob(
            letter_address(letter),
            letter.name,
            to_float(values[letter]),
            Scale.of(sliders[letter]),
            partial(session().sheet.adjust, letter.name, "value"),
        )
        for letter in map(sympy.Symbol, names)
    }
    fixed = {letter: value for letter, value in values.items() if letter.name not in names}
    return Varying(whole, Slice.of(whole.ar, fixed), tuple(values.items()), knobs)


def _entries(current: Current) -> Varying:
    ar = current.model.expressions.ar
    places = {f"{k + 1}-{i + 1}-{j + 1}": (k, i, j) for k, i, j in np.ndindex(ar.shape)}
    options = {key: place_name(matrix_name("ar", k + 1), i, j) for key, (k, i, j) in places.items()}
    diagonal = [key for key, (_, i, j) in places.items() if i == j]
    label = "Entries to vary (one or two), or type letters in the editor"
    chosen = settings.several("entries", label, options, diagonal[:2], 2)
    unused = [
        s
        for s in sympy.symbols(["a", "b", "c", "d", "f", "g"])
        if s not in current.family.parameters
    ]
    freed = dict(zip(unused, chosen, strict=False))
    values = {letter: ar[places[key]] for letter, key in freed.items()}
    knobs = {}
    for letter, key in freed.items():
        value, write = to_float(rounded(values[letter])), partial(_write_entry, *places[key])
        name = f"{letter}: {options[key]}"
        knobs[letter] = Knob(f"entry-{key}", name, value, Scale.around(value), write)
    part = Slice.freeing(ar, {letter: places[key] for letter, key in freed.items()})
    return Varying(part, part, tuple(values.items()), knobs)


def _write_entry(k: int, i: int, j: int, text: str) -> None:
    sheet = session().sheet
    if "ar" in sheet.negated and text != "0":
        text = text[1:] if text.startswith("-") else f"-{text}"
    sheet.type_cell(Slot("ar", k + 1), i, j, text)
