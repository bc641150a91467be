"""The base of every result that describes itself in a terminal or a notebook."""

from collections.abc import Iterable

from varlib.display.formulas import Line, as_latex, as_text
from varlib.display.tables import Table
from varlib.typesetting import PlainTypesetter, Typesetter


class Displayed:
    """A subclass gives lines of words and maths, or a table, and gets a `repr` and a rich form.

    It gives one or the other, as VS Code typesets no maths inside HTML.
    """

    __slots__ = ()

    def _lines(self, writer: Typesetter) -> Iterable[Line]:
        """The words and maths, if there is no table. They are read only as far as there is room."""
        return ()

    def _table(self) -> Table | None:
        return None

    def __repr__(self) -> str:
        if table := self._table():
            return table.text()
        text = as_text(self._lines(PlainTypesetter()))
        # The brackets set one line apart from its neighbours in a tuple or a dict.
        return text if "\n" in text else f"<{text}>"

    def _repr_latex_(self) -> str | None:
        return as_latex(self._lines(Typesetter()))

    def _repr_html_(self) -> str | None:
        table = self._table()
        return table.html() if table else None
