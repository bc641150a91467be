"""The precision that balls are computed at: how it is set, and how it is chosen."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

import flint

from varlib import limits

_PRECISION_LOCK = threading.RLock()
_waiting: set[int] = set()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work at this precision. Keep the block short: it holds a lock.

    flint has one precision for the whole process, and the app gives each user a thread.
    """
    limits.check_time()
    if not _PRECISION_LOCK.acquire(blocking=False):
        _wait_for_turn()
    elif _waiting:
        # Python's locks are not fair: step aside, or a long job starves the short ones.
        _PRECISION_LOCK.release()
        time.sleep(0.001)
        _wait_for_turn()
    before, flint.ctx.prec = flint.ctx.prec, bits
    try:
        yield
    finally:
        flint.ctx.prec = before
        _PRECISION_LOCK.release()


def _wait_for_turn() -> None:
    _waiting.add(threading.get_ident())
    try:
        _PRECISION_LOCK.acquire()
    finally:
        _waiting.discard(threading.get_ident())


@contextmanager
def tidy_thread() -> Iterator[None]:
    """Free flint's caches for this thread afterwards; a thread that just ends leaks 230 kB."""
    try:
        yield
    finally:
        flint.ctx.cleanup()
