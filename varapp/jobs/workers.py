"""A worker process, and the limits at which it is killed."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from multiprocessing.context import SpawnContext, SpawnProcess
from typing import Any

import psutil
from pebble import ProcessExpired, ProcessPool

from varlib import LimitError

MAX_SECONDS = 15
MAX_MEGABYTES = 1000

_POLL_SECONDS = 0.05
_REMEDY = "Use a smaller model or shorter numbers, or call varlib from Python."
_is_worker = False


class Unfinished(LimitError):
    """A job was stopped at a limit. Its input may be perfectly valid."""


class WorkerLost(Unfinished):
    """The worker died or never started. This is not cached, so the job can be tried again."""


def is_inside_worker() -> bool:
    return _is_worker


class _LowPriorityProcess(SpawnProcess):
    def start(self) -> None:
        super().start()
        # Set before the worker's slow imports, so that it never delays other users' edits.
        with suppress(psutil.Error):
            psutil.Process(self.pid).nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 19))


class _SpawnContext(SpawnContext):
    """Starts workers by spawning: a fork would copy the locks that other threads hold."""

    latest: SpawnProcess | None = None

    def Process(self, **options: Any) -> SpawnProcess:  # type: ignore[override]
        self.latest = _LowPriorityProcess(**options)
        return self.latest


class Worker:
    """One process, started when it is first needed and replaced whenever it is killed."""

    def __init__(self) -> None:
        self._pool: ProcessPool | None = None
        self._spawner = _SpawnContext()

    def run(
        self,
        function: Callable[[bytes], bytes],
        request: bytes,
        is_wanted: Callable[[], bool],
        on_start: Callable[[], None],
    ) -> bytes:
        """Raises Unfinished at a limit, and CancelledError once the answer is not wanted."""
        try:
            future = self._live_pool().schedule(function, [request], timeout=MAX_SECONDS)
            self._watch(future, is_wanted, on_start)
            return future.result()
        except TimeoutError:
            raise Unfinished(
                f"This was stopped at the app's limit of {MAX_SECONDS} seconds of work. {_REMEDY}"
            ) from None
        except MemoryError:
            self.stop()
            raise Unfinished(
                f"This was stopped at the app's limit of {MAX_MEGABYTES:,} MB of memory. {_REMEDY}"
            ) from None
        except (ProcessExpired, BrokenProcessPool, OSError):
            self.stop()
            raise WorkerLost(
                "The process that was working this out stopped unexpectedly. Nothing typed is "
                "lost: change any entry or setting to try again."
            ) from None
        finally:
            # What one job left behind must not count against the next.
            if self._megabytes() > MAX_MEGABYTES / 2:
                self.stop()

    def stop(self) -> None:
        if self._pool:
            self._pool.stop()
            self._pool.join()
        self._pool = self._spawner.latest = None

    def _live_pool(self) -> ProcessPool:
        # Pebble gives up on a pool whose process dies while it is idle.
        if self._pool is None or not self._pool.active:
            self.stop()
            self._pool = ProcessPool(1, initializer=_initialise_worker, context=self._spawner)
        return self._pool

    def _watch(
        self, future: Future[bytes], is_wanted: Callable[[], bool], on_start: Callable[[], None]
    ) -> None:
        while not wait([future], _POLL_SECONDS).done:
            if not is_wanted():
                # Pebble kills the process, and starts another.
                future.cancel()
                raise CancelledError
            if future.running():
                on_start()
                if self._megabytes() > MAX_MEGABYTES:
                    raise MemoryError

    def _megabytes(self) -> float:
        with suppress(psutil.Error):
            if (process := self._spawner.latest) and process.pid:
                return psutil.Process(process.pid).memory_info().rss / 1e6
        return 0


def _initialise_worker() -> None:
    """Mark this process as a worker, and make it easy to kill."""
    global _is_worker
    _is_worker = True
    # Pebble's handler is in Python, and would wait for flint to return.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_server, daemon=True).start()


def _end_with_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(0)
