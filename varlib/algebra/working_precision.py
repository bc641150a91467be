"""Setting flint's working precision safely across threads, and raising it until it is enough."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

import flint

from varlib.errors import LimitError, VarlibError

Answer = TypeVar("Answer")

# All of a float's 17 digits.
_FLOAT_BITS = 57
# Enough that most problems need only one attempt.
_GUARD_BITS = 64
_MAX_BITS = 2**14

_PRECISION_LOCK = threading.RLock()
_waiting_threads: set[int] = set()


def with_enough_precision(
    attempt: Callable[[int], Answer | None],
    wanted_bits: int = _FLOAT_BITS,
    most_bits: int = _MAX_BITS,
    refusal: Callable[[], VarlibError] | None = None,
) -> Answer:
    """Call `attempt(bits)`, doubling the bits each time, until it returns an answer.

    An attempt measures its own error. If that is too large, it returns None or raises
    ZeroDivisionError, as flint does for a matrix of balls that may be singular. It sets the
    precision itself, so that a long attempt can release the lock between steps. Past `most_bits`,
    the error that `refusal` returns is raised, or else a LimitError.
    """
    bits = wanted_bits + _GUARD_BITS
    while bits <= most_bits:
        with suppress(ZeroDivisionError):
            if (answer := attempt(bits)) is not None:
                return answer
        bits *= 2
    if refusal:
        raise refusal()
    raise LimitError(
        f"This model is past the limit of {most_bits} bits of working precision. "
        "Use exact_autocovariance, or move the roots away from the unit circle."
    )


def bits_for(digits: int) -> int:
    return math.ceil(digits * math.log2(10))


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work at this precision. Keep the block short: it holds a lock.

    flint has one precision for the whole process, and the app gives each user a thread.
    """
    if not _PRECISION_LOCK.acquire(blocking=False):
        _wait_for_lock()
    elif _waiting_threads:
        # Python's locks are not fair. Let waiting threads go first, or a long job blocks them.
        _PRECISION_LOCK.release()
        time.sleep(0.001)
        _wait_for_lock()
    before, flint.ctx.prec = flint.ctx.prec, bits
    try:
        yield
    finally:
        flint.ctx.prec = before
        _PRECISION_LOCK.release()


def _wait_for_lock() -> None:
    _waiting_threads.add(threading.get_ident())
    try:
        _PRECISION_LOCK.acquire()
    finally:
        _waiting_threads.discard(threading.get_ident())


@contextmanager
def flint_cleanup() -> Iterator[None]:
    """Free flint's caches for this thread afterwards; a thread that just ends leaks 230 kB."""
    try:
        yield
    finally:
        flint.ctx.cleanup()
