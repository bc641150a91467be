"""A user's data, and what is worked out from it. None goes in a link or a shared cache."""

from dataclasses import dataclass, field

from varapp.jobs import Shelf
from varlib import VARMA, VarlibError
from varlib.formats import Choices, Draft, check_data_size


@dataclass(frozen=True, eq=False)
class Source:
    """A file's bytes or pasted text. A job knows it by identity, so it is never hashed."""

    content: str | bytes = field(repr=False)
    name: str


@dataclass
class Holdings:
    source: Source | None = None
    fault: str = ""
    """Why the last source was not even taken."""
    choices: Choices = field(default_factory=Choices)
    last_values: str = ""
    shelf: Shelf = field(default_factory=Shelf)
    uploads: int = 0
    truth: tuple[Draft, VARMA] | None = None
    """A fit to simulated data that went into the editor, and the model that made those data."""

    @property
    def pasted(self) -> str:
        return self.source.content if self.source and isinstance(self.source.content, str) else ""

    def take(self, content: str | bytes, name: str) -> None:
        self.shelf.clear()
        self.uploads += 1
        self.choices, self.fault = Choices(), ""
        self.source = Source(content, name) if content else None
        try:
            # Here, and not in a worker, which may take seconds to start.
            check_data_size(content)
        except VarlibError as error:
            self.fault = str(error)
            self.source = self.source if self.pasted else None

    def choose(self, choice: str, value: object) -> None:
        self.choices = self.choices._replace(**{choice: value})  # type: ignore[arg-type]

    def clear(self) -> None:
        self.take("", "")
        self.last_values = ""
