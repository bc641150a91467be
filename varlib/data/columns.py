"""A column of text cells that knows its place, and what its name says that it holds."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from varlib.errors import ParseError, excerpt

_NAMES_BY_ROLE = {
    "release": r".*(?:release|updat|revis|vintage|realtime|publi|stand vom).*",
    "date": r"(?:.*[_ .])?(?:date|datum|fecha)s?(?:[_ .(].*)?|[qmy]date"
    r"|date_?time|timestamp|time[_ ]period",
    "year": "years?|yr|yyyy|jahr|année|annee|año|anno|ano|jaar",
    "quarter": "quarter|qtr|quartal|trimestre|q",
    "month": "month|mon|monat|mois|mes|mm",
    "day": "day|tag|jour|dd",
    "time": "time|zeit|period|periode|période|t|week",
    "count": r"|obs\.?|observation|index|idx|id|n|no\.?|nr\.?|num|#"
    r"|row(?:[ _]?(?:name|number|no|id)s?)?|unnamed: 0(?:\.\d)?|\.\.\.1|(?-i:X)",
}


class Ambiguous(ParseError):
    """The file has two readings, and one of the `Choices` would settle it."""

    choice = ""

    def about(self, choice: str) -> "Ambiguous":
        self.choice = choice
        return self


class Column(NamedTuple):
    name: str
    cells: Sequence[str]
    position: int
    numbers: Sequence[int]
    word: str

    @property
    def title(self) -> str:
        return excerpt(self.name) or f"column {self.position + 1}"

    def quoted(self, cell: str) -> str:
        """The first such cell, and its place."""
        line = self.numbers[self.cells.index(cell)]
        shown = f'"{excerpt(cell)}"' if cell else "The blank"
        return f"{shown} in {self.title}, {self.word} {line:,}"


def column_role(name: str) -> str:
    return next((key for key, form in _NAMES_BY_ROLE.items() if re.fullmatch(form, name, re.I)), "")


def is_time_name(name: str) -> bool:
    return len(name) > 1 and column_role(name) not in ("", "count", "release")
