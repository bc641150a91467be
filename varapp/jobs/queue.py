"""The queue of jobs for the workers, and progress reports for the threads that wait."""

import threading
import time
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any, NamedTuple

from varapp.jobs import workers

WORKERS = 3

_REPORT_SECONDS = 0.2
# An edit ends a run and starts another, which often asks for the same job again.
_GRACE_SECONDS = 1.0


class Progress(NamedTuple):
    started: float | None
    """When a worker took the job up, by the monotonic clock."""
    limit: float
    """In seconds."""


class Task:
    """One queued or running job, which any number of callers may wait for."""

    future: Future[Any]

    def __init__(self, subject: int) -> None:
        self._subject, self._asked = subject, time.monotonic()
        self._begun: float | None = None

    def run_in_worker(self, function: Callable[[bytes], bytes], request: bytes) -> bytes:
        if not self._is_wanted():
            raise CancelledError
        with _lock:
            # A worker that has seen this model still has its determinant.
            seen = (worker for worker, subject in _idle.items() if subject == self._subject)
            worker = next(seen, None) or next(reversed(_idle))
            del _idle[worker]
        try:
            return worker.run(function, request, self._is_wanted, self._begin)
        finally:
            with _lock:
                _idle[worker] = self._subject

    def progress(self) -> Progress:
        """The job's progress. A job that nobody has asked about for a second is cancelled."""
        self._asked = time.monotonic()
        return Progress(self._begun, workers.MAX_SECONDS)

    def _is_wanted(self) -> bool:
        return time.monotonic() - self._asked < _GRACE_SECONDS

    def _begin(self) -> None:
        self._begun = self._begun or time.monotonic()


_lock = threading.Lock()
_tasks: dict[Hashable, Task] = {}
_idle: dict[workers.Worker, int | None] = {workers.Worker(): None for _ in range(WORKERS)}
_supervisors = ThreadPoolExecutor(WORKERS, "supervisor")
_report: ContextVar[Callable[[Progress], None]] = ContextVar("report", default=lambda _: None)


@contextmanager
def reporting_to(report: Callable[[Progress], None]) -> Iterator[None]:
    """While this thread waits for a worker, call `report` often. It may raise, to stop waiting."""
    token = _report.set(report)
    try:
        yield
    finally:
        _report.reset(token)


def wait_for(key: Hashable, subject: Hashable, run: Callable[[Task], Any]) -> Any:
    """Call `run` once a worker is free, and return its value. Callers with one key share it.

    A worker that last had the same `subject` is preferred, as its cache may help.
    """
    while True:
        task = _find_or_submit(key, subject, run)
        is_done = False
        while not is_done:
            is_done = bool(wait([task.future], _REPORT_SECONDS).done)
            # Also at the very end, so that a run which is out of date goes no further.
            _report.get()(task.progress())
        # On a busy server a job can be cancelled while its caller still waits, so ask again.
        with suppress(CancelledError):
            return task.future.result()


def _find_or_submit(key: Hashable, subject: Hashable, run: Callable[[Task], Any]) -> Task:
    def supervise(task: Task) -> Any:
        try:
            return run(task)
        finally:
            with _lock:
                del _tasks[key]

    with _lock:
        if key not in _tasks:
            task = _tasks[key] = Task(hash(subject))
            task.future = _supervisors.submit(supervise, task)
        return _tasks[key]
