"""Pickling of a job's arguments and results, to pass them to a worker and back."""

import io
import pickle
import sys
from types import FunctionType
from typing import Any

from varlib.algebra import reduce_for_pickle


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        if isinstance(value, FunctionType):
            # pickle finds a function by its name, which `@job` and `@warns` give to their wrapper.
            named = getattr(sys.modules[value.__module__], value.__qualname__, None)
            if getattr(named, "__wrapped__", None) is value:
                return getattr, (named, "__wrapped__")
        return reduce_for_pickle(value)


def dumps(value: object) -> bytes:
    """As `pickle.dumps`, but able to send flint's balls and a wrapped function too."""
    stream = io.BytesIO()
    _Pickler(stream, pickle.HIGHEST_PROTOCOL).dump(value)
    return stream.getvalue()
