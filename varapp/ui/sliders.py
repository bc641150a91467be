"""Sliders whose positions are short decimals, so that they can land on a boundary."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import sympy

from varapp.session.slider_range import Scale
from varapp.session.state import session
from varapp.ui import components as parts


class Knob(NamedTuple):
    """A letter or an entry that the browser can move."""

    address: str
    name: str
    value: float
    scale: Scale
    move_to: Callable[[str], None]

    def for_browser(self, is_active: bool = True) -> dict[str, Any]:
        address = session().widgets.listen(self.address, self._take) if is_active else ""
        shown = {"address": address, "name": self.name, "value": self.value}
        return shown | self.scale._asdict() | {"step": float(self.scale.fine_step)}

    def _take(self, text: str) -> None:
        with suppress(ValueError):
            if math.isfinite(value := float(text)):
                self.move_to(self.scale.snapped(value))


def letter_address(letter: sympy.Symbol | str) -> str:
    return f"slider-{letter}"


def draw(knob: Knob, place: str, is_active: bool = True, can_play: bool = False) -> None:
    shown = knob.for_browser(is_active)
    parts.draw("slider", f"{place}-{knob.address}", sends=True, knob=shown, canPlay=can_play)
