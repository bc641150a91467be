"""Pickling of a job's arguments and results, to pass them to a worker and back."""

import io
import pickle
import sys
from types import FunctionType, MappingProxyType
from typing import Any

from varlib import VARMA
from varlib.algebra import reduced_for_pickle
from varlib.letters import Slice


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        if isinstance(value, VARMA):
            # Plain pickling would construct the model again, and checking Σ can be slow.
            return object.__new__, (VARMA,), dict(vars(value))
        if isinstance(value, Slice):
            return Slice, (value.entries, value.shape)
        if isinstance(value, MappingProxyType):
            return _read_only, (dict(value),)
        if isinstance(value, FunctionType):
            # pickle finds a function by its name, which `@job` and `@warns` give to their wrapper.
            named = getattr(sys.modules[value.__module__], value.__qualname__, None)
            if getattr(named, "__wrapped__", None) is value:
                return getattr, (named, "__wrapped__")
        return reduced_for_pickle(value)


def dumps(value: object) -> bytes:
    """As `pickle.dumps`, but quicker for models, and able to send a wrapped function."""
    stream = io.BytesIO()
    _Pickler(stream, pickle.HIGHEST_PROTOCOL).dump(value)
    return stream.getvalue()


def _read_only(items: dict[Any, Any]) -> MappingProxyType[Any, Any]:
    return MappingProxyType(items)
