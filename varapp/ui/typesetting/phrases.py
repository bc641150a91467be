"""The series as sentences name them."""

from collections.abc import Iterable

from varapp.ui.typesetting.markdown import escaped
from varlib import VARMA
from varlib.model import default_names


def named(model: VARMA, series: int) -> str:
    """Safe for Markdown alone, so the handout works on a model without names."""
    if model.names == default_names(model.m):
        return f"$x_{{{series + 1}}}$"
    return escaped(model.names[series])


def listed(model: VARMA, series: Iterable[int]) -> str:
    return joined(named(model, i) for i in series)


def joined(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def in_order(model: VARMA, series: Iterable[int]) -> str:
    return ", ".join(named(model, i) for i in series)


def counted(count: int, noun: str) -> str:
    return f"{'one' if count == 1 else count} {noun}{'s' * (count != 1)}"
