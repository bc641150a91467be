"""Names of series, matrices and entries, and finding the series that an argument refers to."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from numbers import Integral
from typing import TypeAlias

from varlib import limits
from varlib.errors import LimitError, VarlibError, excerpt

SeriesSelection: TypeAlias = int | str | Iterable[int | str]
"""One series, by its index from 0 or by its name, or several."""

SYMBOLS = {"ar": "Φ", "ma": "Θ", "sigma": "Σ", "intercept": "δ"}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)


def matrix_name(kind: str, lag: int = 0) -> str:
    """Φ₂ for ("ar", 2), Σ for ("sigma", 0)."""
    return SYMBOLS[kind] + (subscript(lag) if lag else "")


def entry_name(matrix: str, *index: int) -> str:
    """An entry's name, such as "Φ₁, row 1, column 2" for the zero-based index (0, 1)."""
    axes = [f"{axis} {i + 1}" for axis, i in zip(("row", "column"), index, strict=False)]
    return ", ".join([matrix, *axes] if matrix else axes)


@lru_cache(maxsize=64)
def default_names(m: int) -> tuple[str, ...]:
    return tuple(f"x{i + 1}" for i in range(m))


def read_names(names: Iterable[str], m: int) -> tuple[str, ...]:
    """Check that there are m names, and that they are distinct, printable and short."""
    checked = tuple(map(str, names)) if isinstance(names, Iterable) else ()
    if isinstance(names, str) or len(checked) != m:
        raise VarlibError(f"There are {m} series, so give a list of {m} names.")
    for i, name in enumerate(checked):
        if len(name) > limits.MAX_NAME_LENGTH:
            raise LimitError(
                f"The name of series {i + 1} is past the limit of "
                f"{limits.MAX_NAME_LENGTH} characters. Shorten it."
            )
        if not name.strip() or not name.replace("\u200d", "").isprintable():
            raise VarlibError(f"The name of series {i + 1} is blank or unprintable. Retype it.")
        if name in checked[:i]:
            raise VarlibError(f"Two series are named {excerpt(name)}. Rename series {i + 1}.")
    return checked


def series_index(names: Sequence[str], series: object, argument: str) -> int:
    """The index of one series, given by index or by name. Errors name the caller's `argument`."""
    if isinstance(series, str) and series in names:
        return names.index(series)
    if (
        isinstance(series, Integral)
        and not isinstance(series, bool)
        and 0 <= int(series) < len(names)
    ):
        return int(series)
    raise VarlibError(
        f"In {argument}, {excerpt(series)} is not a series. Give an index from 0 to "
        f"{len(names) - 1}, or one of the names {excerpt(', '.join(names), 200)}."
    )


def series_indices(names: Sequence[str], series: SeriesSelection, argument: str) -> list[int]:
    """The indices of one or more series, none of them repeated."""
    is_one = isinstance(series, str | bytes | Mapping) or getattr(series, "shape", None) == ()
    listed = series if isinstance(series, Iterable) and not is_one else [series]
    indices = [series_index(names, one, argument) for one in listed]
    if not indices:
        raise VarlibError(f"{argument} is empty. Give at least one series.")
    for k, index in enumerate(indices):
        if index in indices[:k]:
            raise VarlibError(f"{argument} has {excerpt(names[index])} twice. Give each once.")
    return indices


def series_order(names: Sequence[str], first: SeriesSelection | None, argument: str) -> list[int]:
    """The indices of all series: those in `first`, and then the rest in their own order."""
    chosen = [] if first is None else series_indices(names, first, argument)
    return chosen + [i for i in range(len(names)) if i not in chosen]
