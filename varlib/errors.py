"""What varlib raises and warns. Each message gives the value, the cause and the remedy."""

import inspect
import warnings
from collections.abc import Callable
from functools import wraps
from typing import Any, Generic, NamedTuple, ParamSpec, Protocol, TypeVar, get_args

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value", covariant=True)


class VarlibError(ValueError):
    """Input that varlib cannot use."""


class ParseError(VarlibError):
    """Text that has no reading, or more than one."""


class NotStationaryError(VarlibError):
    """A quantity that exists only for stationary models was asked of another."""


class LimitError(VarlibError):
    """Input or work beyond a stated limit."""


class AccuracyWarning(RuntimeWarning):
    """A result that may have lost over half its digits, or has overflowed."""


class ReadingWarning(UserWarning):
    """Something that a text lacked, held in vain or left open, or rounding that decides."""


class Result(NamedTuple, Generic[Value]):
    """A value, and what its user should be told about it."""

    value: Value
    cautions: tuple[Warning, ...] = ()


class Warns(Protocol[Arguments, Value]):
    """A function that `@warns` has made."""

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Value: ...

    def result(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result[Value]: ...


def warns(compute: Callable[Arguments, Result[Value]]) -> Warns[Arguments, Value]:
    """Make `f(…)` return the value and warn of each caution, and `f.result(…)` return both.

    A page needs the second, because warnings cannot be caught in one thread alone.
    """

    @wraps(compute)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Value:
        value, cautions = compute(*args, **kwargs)
        for caution in cautions:
            warnings.warn(caution, stacklevel=2)
        return value

    public: Any = call
    public.result = compute
    # help() should show what the caller gets.
    signature = inspect.signature(compute)
    (returned,) = get_args(signature.return_annotation)
    public.__signature__ = signature.replace(return_annotation=returned)
    return public


def excerpt(value: object, width: int = 40) -> str:
    """A user's value, short enough and printable enough to quote in a message."""
    text = "".join(c if c.isprintable() else " " for c in str(value)[: width + 1])
    return text if len(text) <= width else text[:width] + "…"
