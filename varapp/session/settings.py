"""The pages' settings, and what each belongs to: the user, the model, or a source of data."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from varapp.session.origins import SOURCES, digest

LAST_VALUES, START = "last", "start"
# Last values that were typed beside a fit to a user's data. No link has them.
PRIVATE_VALUES = "last.private"
# These pick out a model's series or entries, and would mean others in the next model.
_RESET_WITH_MODEL = (
    *("order", "normalise", "causes", "effects", "series", "of", "entry", "entries", "vary"),
    *("pair", "simulate", PRIVATE_VALUES),
)
# An exercise's answers are right under the defaults of these.
_RESET_WITH_EXERCISE = ("kind", "step", "ahead", "lag", "at")
_KEPT_FOR_USER = (
    "plane",
    "beside",
    "numbers",
    "convention",
    "source",
    "p",
    "estimator",
    LAST_VALUES,
    START,
)
_PER_SOURCE = re.compile(r"use|take\d*|from|to|blanks|season|rank|\w+_(for|lags|terms)")
_PER_PAGE = ("length", "seed")


@dataclass
class Settings:
    values: dict[str, str] = field(default_factory=dict)
    """Each setting's text, under the key that `key` gives it."""
    unchecked: set[str] = field(default_factory=set)
    """The keys that came from a link, and that no widget has validated yet."""
    shown: dict[str, str] = field(default_factory=dict)
    """What this run's page puts in its link, by name."""

    @property
    def source(self) -> str:
        chosen = self.values.get("source", "")
        return chosen if chosen in SOURCES else SOURCES[0]

    def key(self, page: str, name: str) -> str:
        """Where a setting is stored. Fit to data has its own keys for each source of data."""
        if page == "data" and _PER_SOURCE.fullmatch(name):
            return f"{self.source}.{name}"
        return f"data.{name}" if page == "data" and name in _PER_PAGE else name

    def set_named(self, page: str, named: Mapping[str, str]) -> set[str]:
        """Set these as that page's link would. Returns their keys."""
        if "source" in named:
            self.values["source"] = named["source"]
        keyed = {self.key(page, name): text for name, text in named.items()}
        self.values |= keyed
        return set(keyed)

    def restore_fit(self, choices: Mapping[str, str]) -> None:
        """Set Fit to data as it was for a fit."""
        self.values["source"] = choices.get("source", "file")
        self.drop([*self.source_keys(), "simulate"])
        self.set_named("data", choices)

    def source_keys(self) -> list[str]:
        return [key for key in self.values if key.startswith(f"{self.source}.")]

    def data_choices(self) -> dict[str, str]:
        """The choices about the source, and of its fit, by the names that links give them."""
        keys = [*self.source_keys(), "p", "estimator"]
        return {
            key.removeprefix(f"{self.source}."): self.values[key]
            for key in keys
            if key in self.values and not key.endswith("_for")
        }

    def keep_per_subject(self, name: str, subject: object, keys: Iterable[str]) -> None:
        """Give these keys their own values for each `subject`, such as a table's columns."""
        marker, now = self.key("data", f"{name}_for"), digest(subject)
        if (before := self.values.get(marker, now)) != now:
            for key in set(keys) & self.values.keys():
                self.values[f"{before}/{key}"] = self.values.pop(key)
            for key in [key for key in self.values if key.startswith(f"{now}/{self.source}.")]:
                self.values[key.removeprefix(f"{now}/")] = self.values.pop(key)
        self.values[marker] = now

    def reset_views(self) -> None:
        """Leave only the user's notation, data and last values."""
        self.drop(key for key in self.values if key not in _KEPT_FOR_USER and "." not in key)

    def reset_for_model(self, keeps_last_values: bool = False) -> None:
        self.drop(
            _RESET_WITH_MODEL if keeps_last_values else (*_RESET_WITH_MODEL, LAST_VALUES, START)
        )

    def reset_for_exercise(self) -> None:
        self.drop(_RESET_WITH_EXERCISE)

    def drop(self, keys: Iterable[str]) -> None:
        for key in list(keys):
            self.values.pop(key, None)
