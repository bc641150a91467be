"""All that belongs to one user, from one run of the script to the next."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

import streamlit as st

from varapp.state.holdings import Holdings
from varapp.state.offers import Offer
from varapp.state.sheet import Sheet
from varapp.state.widgets import Widgets
from varlib import VARMA, Family, VarlibError
from varlib.formats import Draft, Imported
from varlib.practice import exercise

LAST_VALUES = "last"
_OF_SOURCE = re.compile(r"use|take\d*|from|to|rank|blanks")
# An edit to one of these outdates what was said about the model as it arrived.
_MODEL_WIDGETS = ("cell-", "paste-", "size-", "entry-", "root")


class Current(NamedTuple):
    """The valid model that a page works on."""

    model: VARMA
    family: Family
    draft: Draft


@dataclass
class Session:
    sheet: Sheet = field(default_factory=Sheet)
    current: Current | None = None
    last_good: Current | None = None
    """What the page shows: the current model, or while the editor has a fault, the one before."""
    example: str | None = None
    lessons_opened: int = 0
    exercise: int | None = None
    topic: str = "roots"
    """Which series of exercises the number is from."""
    is_revealed: bool = False
    page: str = ""
    notes: tuple[str, ...] = ()
    """What the last reading of a text had to say."""
    reading: Imported | None = None
    """The reading that gave the model, until it is edited."""
    offer: Offer | None = None
    is_pasting: bool = False
    is_exporting: bool = False
    upload: bytes | None = None
    link_fault: str | None = None
    settings: dict[str, str] = field(default_factory=dict)
    unchecked_settings: set[str] = field(default_factory=set)
    """Those that came from a link and have not met their widget yet."""
    shown_settings: dict[str, str] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    """Typed text that is no part of the model, such as answers."""
    holdings: Holdings = field(default_factory=Holdings)
    starts_from_data: bool = False
    """Whether the model is a fit, whose forecasts should start from the data's last values."""
    has_plain_charts: bool = False
    """Whether the browser could not get at Plotly, and has left the charts to Streamlit."""
    count: int = 0
    widgets: Widgets = field(default_factory=Widgets)

    @property
    def is_hidden(self) -> bool:
        return self.exercise is not None and not self.is_revealed

    def load(
        self,
        draft: Draft,
        *,
        example: str | None = None,
        exercise: int | None = None,
        topic: str = "roots",
    ) -> None:
        self.sheet = Sheet.of(draft)
        if (exercise, topic) != (self.exercise, self.topic):
            self.last_good = None
            if exercise is not None:
                self.texts = {k: x for k, x in self.texts.items() if not k.startswith("answer")}
        self.example, self.exercise, self.topic, self.is_revealed = example, exercise, topic, False
        self.starts_from_data = False
        self.note(None)

    def start_example(self, draft: Draft, name: str) -> None:
        self.load(draft, example=name)
        self.settings.pop(LAST_VALUES, None)

    def start_exercise(self, number: int, topic: str) -> None:
        if topic != self.topic:
            self.settings.pop("answer", None)
        self.load(Draft.of(exercise(number, topic)), exercise=number, topic=topic)
        self.settings.pop(LAST_VALUES, None)

    def start_fit(self, draft: Draft, last_values: str, note: str) -> None:
        self.load(draft)
        self.settings.pop(LAST_VALUES, None)
        self.holdings.last_values, self.starts_from_data, self.notes = last_values, True, (note,)

    def take_data(self, content: str | bytes, name: str = "") -> None:
        """In place of any that was here, and of the choices that were made about it."""
        self.holdings.take(content, name)
        self.choose_source("file")
        self.settings["stage"] = "data"

    def forget_data(self) -> None:
        self.holdings.clear()
        self.texts, self.upload, self.widgets = {}, None, Widgets()

    def choose_source(self, source: str) -> None:
        self.settings = {k: x for k, x in self.settings.items() if not _OF_SOURCE.fullmatch(k)}
        self.settings["source"] = source

    def revise(self, draft: Draft) -> None:
        """Take the same model with other entries, as an edit."""
        self.sheet.take(draft)
        self.note(None)

    def note(self, reading: Imported | None) -> None:
        """Keep what there is to say about the model as it arrives, in place of what was said."""
        self.reading, self.notes, self.link_fault = reading, reading.notes if reading else (), None

    def accept(self, reading: Imported) -> None:
        """Take a reading that was shown. Unlike an example, it does not wipe the sheet."""
        self.sheet.take_reading(reading)
        self.sheet.sliders |= {slider.letter: slider for slider in reading.draft.sliders}
        self.example = self.exercise = self.upload = None
        self.is_pasting = self.starts_from_data = False
        self.note(reading)

    def next_number(self) -> int:
        """1, 2, 3, … within a run, for keys that need only be distinct."""
        self.count += 1
        return self.count

    def reveal(self) -> None:
        self.is_revealed = True

    def collect_edits(self) -> None:
        for name, apply in self.widgets.edits():
            if name.startswith(_MODEL_WIDGETS):
                self.note(None)
            try:
                apply()
            except VarlibError as error:
                self.notes = (str(error),)


def session() -> Session:
    return st.session_state["session"]
