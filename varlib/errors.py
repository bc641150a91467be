"""varlib's errors and warnings. Each message gives the value at fault, the cause and the remedy."""

import inspect
import warnings
from collections.abc import Callable
from functools import wraps
from typing import Any, Generic, NamedTuple, ParamSpec, Protocol, TypeVar, get_args

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value", covariant=True)


class VarlibError(ValueError):
    """The input cannot be used. It is a `ValueError`, and the base of varlib's other errors.

    Examples
    --------
    >>> import varlib
    >>> try:
    ...     varlib.VARMA(ar=[0.5], sigma=-1)
    ... except varlib.VarlibError as error:
    ...     print(error)
    Σ is not positive semidefinite: row 1, column 1 is -1, and a variance cannot be negative.
    """


class ParseError(VarlibError):
    """The text cannot be read, or can be read in more than one way.

    Examples
    --------
    >>> import varlib
    >>> try:
    ...     varlib.VARMA(ar=["0.5 +"])
    ... except varlib.ParseError as error:
    ...     print("Φ₁, row 1, column 1" in str(error))
    True
    """


class NotStationaryError(VarlibError):
    """The quantity exists only for a stationary model, and this model is not stationary.

    The message names a root of det Φ(z) that is on or inside the unit circle, and points to
    `cancel` if the model is stationary without its common factor.

    Examples
    --------
    >>> import varlib
    >>> try:
    ...     varlib.autocovariance(varlib.VARMA(ar=[2]), lags=1)
    ... except varlib.NotStationaryError as error:
    ...     print(str(error).split(". ")[0])
    The model is not stationary: det Φ(z) has the root z = 0.5, inside the unit circle
    """


class LimitError(VarlibError):
    """The input is too large, or the calculation would need too much memory, time or precision.

    Examples
    --------
    >>> import varlib
    >>> try:
    ...     varlib.autocovariance(varlib.VARMA(ar=[0.5]), lags=10**12)
    ... except varlib.LimitError as error:
    ...     print("past the memory limit" in str(error))
    True
    """


class AccuracyWarning(RuntimeWarning):
    """A result was returned, but may be less accurate than its function promises.

    For example, it may have lost over half its digits, have overflowed, or come from a search that
    did not converge. It is a `RuntimeWarning`.

    Examples
    --------
    Three terms of the VMA(∞) sum are far too few for a persistent series:

    >>> import varlib, warnings
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always")
    ...     gamma = varlib.autocovariance(varlib.VARMA(ar=[0.9]), 0, "vma", terms=3)
    >>> caught[0].category.__name__
    'AccuracyWarning'
    """


class ReadingWarning(UserWarning):
    """The input was read, but part was missing, ignored or ambiguous, or its rounding matters.

    It covers text and data: for example a model with no Σ, rows that were reordered or trimmed, or
    entries whose rounding could change the verdict on stationarity. It is a `UserWarning`.

    Examples
    --------
    >>> import varlib, warnings
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always")
    ...     model = varlib.read_model("0.5")  # No Σ is given.
    >>> caught[0].category.__name__
    'ReadingWarning'
    """


class Result(NamedTuple, Generic[Value]):
    """A function's return value, with the warnings that go with it."""

    value: Value
    cautions: tuple[Warning, ...] = ()


class Warns(Protocol[Arguments, Value]):
    """The type of a function that is decorated with `@warns`."""

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Value: ...

    def result(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result[Value]: ...


def warns(compute: Callable[Arguments, Result[Value]]) -> Warns[Arguments, Value]:
    """Decorate a function that returns a `Result`.

    `f(…)` then issues the warnings and returns the value, and `f.result(…)` returns both without
    issuing any. The app needs the second form, because warnings cannot be caught in one thread
    alone.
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
