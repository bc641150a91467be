"""Sliders whose positions are short decimals, so that they can land on a boundary."""

import math
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from typing import Any, NamedTuple

import sympy

from varapp.jobs.decorator import job
from varapp.ui import components
from varapp.ui.streamlit_state import session
from varlib.formats import Slider


class SliderRange(NamedTuple):
    low: float
    high: float

    @classmethod
    def of(cls, slider: Slider) -> "SliderRange":
        return cls(*job(Slider.ends)(slider))

    @classmethod
    def around(cls, value: float) -> "SliderRange":
        """The range ±2, doubled until it holds the value, so that it seldom changes."""
        reach = 2.0 ** max(1, math.ceil(math.log2(abs(value) or 1)))
        return cls(-reach, reach)

    @property
    def fine_step(self) -> Decimal:
        """The largest power of ten that gives a hundred steps."""
        most = Decimal(repr((self.high - self.low) / 100 * (1 + 1e-12)))
        return Decimal(1).scaleb(most.adjusted())

    def snapped(self, value: float) -> str:
        """The nearest fine step, as exact decimal text."""
        nearest = (round(Decimal(repr(value)) / self.fine_step) * self.fine_step).normalize()
        return f"{nearest:f}" if -9 < nearest.adjusted() < 9 else f"{nearest:e}"


class Parameter(NamedTuple):
    """A letter or an entry that the browser can move."""

    address: str
    name: str
    value: float
    scale: SliderRange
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


def draw(parameter: Parameter, place: str, is_active: bool = True, can_play: bool = False) -> None:
    shown = parameter.for_browser(is_active)
    components.draw(
        "slider", f"{place}-{parameter.address}", sends=True, parameter=shown, canPlay=can_play
    )
