"""From what a caller passes as data to a checked array (n, m)."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple

import numpy as np

from varlib.algebra import Array, each, rational, rounded
from varlib.errors import VarlibError, excerpt
from varlib.model import read_entry


class Data(NamedTuple):
    given: Array
    floats: Array

    def exact(self) -> Array:
        """Floats stand for their binary values, and longer numbers keep every digit."""
        return self.given if self.given.dtype == float else each(_exact, self.given)


def read_array(data: Any, m: int) -> Data:
    try:
        given = np.asarray(data.astype(object).filled(np.nan) if np.ma.is_masked(data) else data)
        floats = given if np.iscomplexobj(given) else given.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise VarlibError("The data are not a table of numbers. Give an array (n, m).") from None
    if floats.ndim == 1 and m == 1:
        floats = floats[:, None]
    if np.iscomplexobj(floats) or floats.ndim != 2 or floats.shape[1] != m or not len(floats):
        raise VarlibError(
            f"The data have shape {floats.shape}; give real numbers, in one row for each time and "
            f"one column for each of the {m} series."
        )
    for t, i in np.argwhere(~np.isfinite(floats)):
        raise VarlibError(
            f"{floats[t, i]} in row {t + 1}, column {i + 1} of the data is not a finite number. "
            "Fill in or cut off missing values."
        )
    return Data(given.reshape(floats.shape), floats)


def read_history(data: Any, names: Sequence[str], most: int | None = None) -> Array:
    """The last `most` rows, or all, in rationals. A float means its shortest decimal."""
    labels = [str(label) for label in getattr(data, "columns", ())]
    given = read_array(data, len(names)).given
    if sorted(labels) == sorted(names):
        given = given[:, [labels.index(name) for name in names]]
    elif any(label in names and label != name for label, name in zip(labels, names, strict=False)):
        raise VarlibError(
            f"The columns are {excerpt(', '.join(labels), 200)}, but the series are "
            f"{excerpt(', '.join(names), 200)}. Name them alike, or give an array."
        )
    last = given if most is None else given[max(len(given) - most, 0) :]
    return each(lambda value: rounded(read_entry(value, "the history")), last)


def _exact(value: Any) -> Any:
    if isinstance(value, np.floating):
        value = Fraction(*value.as_integer_ratio())
    return rational(value) if isinstance(value, Rational | Decimal) else float(value)
