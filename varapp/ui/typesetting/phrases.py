"""Names of series, lists and plurals, for use in sentences."""

from collections.abc import Iterable

from varapp.ui.typesetting.markdown import escaped
from varlib import VARMA
from varlib.model import default_names


def series_name(model: VARMA, series: int) -> str:
    """A series' name, escaped for Markdown but not LaTeX, so the handout drops names first."""
    if model.names == default_names(model.m):
        return f"$x_{{{series + 1}}}$"
    return escaped(model.names[series])


def series_list(model: VARMA, series: Iterable[int]) -> str:
    return join_with_and(series_name(model, i) for i in series)


def join_with_and(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def series_sequence(model: VARMA, series: Iterable[int]) -> str:
    return ", ".join(series_name(model, i) for i in series)


def pluralise(count: int, noun: str) -> str:
    return f"{'one' if count == 1 else count} {noun}{'s' * (count != 1)}"
