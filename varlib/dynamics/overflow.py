"""Finding and reporting where an explosive model's results overflow the range of floats."""

import numpy as np

from varlib.algebra import Array
from varlib.errors import AccuracyWarning


def first_overflow(series: Array) -> int | None:
    """The first index along axis 0 at which an entry is not finite."""
    is_finite = np.isfinite(series).all(axis=tuple(range(1, series.ndim)))
    return None if is_finite.all() else int(is_finite.argmin())


def nan_after_overflow(series: Array) -> Array:
    """Set everything from the first overflow on to NaN, in place, and return the array."""
    if (start := first_overflow(series)) is not None:
        series[start:] = np.nan
    return series


def overflow_cautions(series: Array, message: str, first: int) -> tuple[Warning, ...]:
    """Warn of any overflow. `message` gets the index, counted from `first`, in its {}."""
    at = first_overflow(series)
    return () if at is None else (AccuracyWarning(message.format(first + at)),)
