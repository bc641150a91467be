"""One user's state, and the link between it and the widgets that show it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import streamlit as st

from varapp.state.offers import Offer
from varapp.state.sheet import Sheet
from varlib import VARMA, Family
from varlib.formats import Draft, Imported


class Current(NamedTuple):
    """The valid model that a page works on."""

    model: VARMA
    family: Family
    draft: Draft


@dataclass
class _Binding:
    key: str
    value: Any
    on_edit: Callable[[Any], None]
    shape: str


@dataclass
class Session:
    sheet: Sheet = field(default_factory=Sheet)
    current: Current | None = None
    example: str | None = None
    lessons_opened: int = 0
    exercise: int | None = None
    is_revealed: bool = False
    notes: tuple[str, ...] = ()
    """What the last reading of a text had to say."""
    reading: Imported | None = None
    """The reading that gave the model, until it is edited."""
    offer: Offer | None = None
    is_pasting: bool = False
    upload: bytes | None = None
    link_fault: str | None = None
    settings: dict[str, str] = field(default_factory=dict)
    unchecked_settings: set[str] = field(default_factory=set)
    """Those that came from a link and have not met their widget yet."""
    shown_settings: dict[str, str] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    """Typed text that is no part of the model, such as answers."""
    count: int = 0
    _bindings: dict[str, _Binding] = field(default_factory=dict)
    _keys_made: int = 0

    @property
    def is_hidden(self) -> bool:
        return self.exercise is not None and not self.is_revealed

    def load(
        self, draft: Draft, *, example: str | None = None, exercise: int | None = None
    ) -> None:
        self.sheet = Sheet.of(draft)
        if exercise not in (None, self.exercise):
            self.texts = {k: text for k, text in self.texts.items() if not k.startswith("answer")}
        self.example, self.exercise, self.is_revealed = example, exercise, False
        self.note(None)

    def note(self, reading: Imported | None) -> None:
        """Keep what there is to say about the model as it arrives, in place of what was said."""
        self.reading, self.notes, self.link_fault = reading, reading.notes if reading else (), None

    def accept(self, reading: Imported) -> None:
        """Take a reading that was shown. Unlike an example, it does not wipe the sheet."""
        self.sheet.take_reading(reading)
        self.sheet.sliders |= {slider.letter: slider for slider in reading.draft.sliders}
        self.example = self.exercise = self.upload = None
        self.is_pasting = False
        self.note(reading)

    def next_number(self) -> int:
        """1, 2, 3, … within a run, for keys that need only be distinct."""
        self.count += 1
        return self.count

    def reveal(self) -> None:
        self.is_revealed = True

    def bind(self, name: str, value: Any, on_edit: Callable[[Any], None], shape: str = "") -> str:
        """The key for a widget that should show `value`, and whose edits go to `on_edit`.

        A value set by the app, or a new `shape` (options or range), gets a new key, so a late
        message about the old widget can never undo it. Streamlit's callbacks are not used: a quick
        second edit can interrupt them, and then they are not called again.
        """
        binding = self._bindings.get(name)
        if binding is None or (binding.value, binding.shape) != (value, shape):
            self._keys_made += 1
            key = f"{name}--{self._keys_made}"
            binding = self._bindings[name] = _Binding(key, value, on_edit, shape)
        binding.on_edit = on_edit
        return binding.key

    def collect_edits(self) -> None:
        """Pass on what has changed in any widget, even one that this run will not draw."""
        state = st.session_state.to_dict()
        for binding in list(self._bindings.values()):
            value = state.get(binding.key, binding.value)
            if value != binding.value:
                binding.value = value
                if binding.key.startswith(("cell-", "paste-", "size-")):
                    self.note(None)
                binding.on_edit(value)


def session() -> Session:
    return st.session_state["session"]
