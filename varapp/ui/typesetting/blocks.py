"""The blocks that a derivation is made of. `display` puts them on a page, `documents` in a file."""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple, TypeAlias

from varlib.algebra import Array
from varlib.typesetting import Mode, Typesetter

# A matrix with more rows than this is drawn, not typeset.
LARGEST_TYPESET = 12

Tone: TypeAlias = Literal["plain", "aside", "note", "good", "caution", "bad"]


class Heading(NamedTuple):
    text: str


class Prose(NamedTuple):
    """Our own words, with **bold** and $maths$. Never a user's text."""

    text: str
    tone: Tone = "plain"


class Text(NamedTuple):
    """A message that may quote the user. Each renderer escapes it."""

    text: str


class Formula(NamedTuple):
    latex: str


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


class Names(NamedTuple):
    """What the user calls x_1, x_2, …; each renderer escapes them in its own way."""

    names: Sequence[str]

    def with_symbols(self) -> list[tuple[str, str]]:
        """Each name, after its symbol in LaTeX."""
        is_scalar = len(self.names) == 1
        return [("x" if is_scalar else f"x_{{{i}}}", x) for i, x in enumerate(self.names, 1)]


class Matrices(NamedTuple):
    """Arrays by their LaTeX names. A page typesets small ones and draws large ones."""

    items: dict[str, Array]
    mode: Mode = "shortest"
    digits: int = 4

    def equations(self) -> list[str]:
        writer = Typesetter(self.mode, self.digits)
        return [
            writer.equation(
                name, writer.number(array.item()) if array.size == 1 else writer.matrix(array)
            )
            for name, array in self.items.items()
        ]


Block: TypeAlias = Heading | Prose | Text | Formula | Table | Names | Matrices


class NumberTable(NamedTuple):
    """A long table for `ui.tables`. All is plain text, and may be a user's, except the note."""

    title: str
    header: Sequence[str]
    lags: range
    """The first column."""
    cells: Callable[[int], Iterable[str]]
    """The rest of a lag's row, which is written only if it is shown."""
    note: str
    """Written as the text of `Prose` is."""
    groups: Sequence[str] = ()
    """Headings that share the columns after the first equally."""
    label: Callable[[int], str] = str
    """What the first column shows, if not the lag itself."""


def by_lag(pattern: str, stack: Array, first: int = 0, most: int = 4) -> Matrices:
    """The first few matrices of a stack, named by putting their lag for # in `pattern`."""
    return Matrices({pattern.replace("#", str(k)): a for k, a in enumerate(stack[:most], first)})
