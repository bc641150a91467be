"""Helpers that make results behave as values: they can be compared, hashed and pickled."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, NoReturn, TypeVar

import numpy as np

Key = TypeVar("Key")
Value = TypeVar("Value")


class ComparedByValue:
    """Base of a `@dataclass(frozen=True, eq=False)` that equals another with equal fields.

    A dataclass's own `==` raises on arrays. Here they are compared entry by entry, and NaN equals
    NaN, so that a copy equals its original. A field with `compare=False`, such as a timing, is
    left out.
    """

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return _equal(_compared(self), _compared(other))

    def __hash__(self) -> int:
        # Arrays may be written to, so only their shapes count.
        values = _compared(self)
        return hash((type(self), *(v.shape for v in values if isinstance(v, np.ndarray))))


class ReadOnlyDict(dict[Key, Value]):
    """A dict that cannot be changed. Unlike a `MappingProxyType`, it can be pickled."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("This mapping is read-only. Change a copy, made with dict(...).")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)


def _compared(result: Any) -> list[Any]:
    return [getattr(result, field.name) for field in fields(result) if field.compare]


def _equal(a: Any, b: Any) -> bool:
    if a is b:
        return True
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        is_alike = isinstance(a, np.ndarray) and isinstance(b, np.ndarray) and a.shape == b.shape
        return is_alike and bool(np.all((a == b) | ((a != a) & (b != b))))
    if isinstance(a, Mapping) and isinstance(b, Mapping):
        return a.keys() == b.keys() and all(_equal(a[key], b[key]) for key in a)
    if isinstance(a, tuple | list) and isinstance(b, tuple | list):
        return len(a) == len(b) and all(map(_equal, a, b))
    if isinstance(a, BaseException):
        return type(a) is type(b) and a.args == b.args
    return bool(a == b) or (isinstance(a, float) and isinstance(b, float) and a != a and b != b)
