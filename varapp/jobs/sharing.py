"""The `@job()` decorator, and the one cache behind it."""

import copy
import pickle
import threading
from collections.abc import Callable, Generator, Hashable, Iterator
from contextlib import suppress
from functools import partial, wraps
from typing import Any, NamedTuple, ParamSpec, Protocol, TypeVar, overload

from cachetools import TTLCache

from varapp.jobs.packing import packed
from varapp.jobs.waiting import Errand, wait_for
from varapp.jobs.weighing import weight
from varapp.jobs.workers import Unfinished, WorkerLost, is_inside_worker
from varlib import VarlibError

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

_CACHE_BYTES = 64_000_000
# For the key, and for objects taking more room than their bytes do.
_BYTES_AN_ENTRY = 64_000
# A job that ran out of time on a busy server gets another chance.
_CACHE_SECONDS = 300


class _Outcome(NamedTuple):
    value: Any = None
    refusal: VarlibError | None = None
    size: int = 0


_cache: TTLCache[Hashable, _Outcome] = TTLCache(
    _CACHE_BYTES, _CACHE_SECONDS, getsizeof=lambda outcome: _BYTES_AN_ENTRY + outcome.size
)
_lock = threading.Lock()


class _Decorator(Protocol):
    @overload
    def __call__(
        self, compute: Callable[Arguments, Iterator[Value]]
    ) -> Callable[Arguments, tuple[Value, ...]]: ...

    @overload
    def __call__(self, compute: Callable[Arguments, Value]) -> Callable[Arguments, Value]: ...


def job(extent: Callable[..., float] = lambda *_, **__: 0) -> _Decorator:
    """Make a job of a module's function, whose arguments must be hashable.

    `extent` takes the same arguments, and is over 1 where a length or a number of lags makes even
    a light model slow. A generator's items come back as a tuple. Never change what a job returns.
    """

    def decorate(compute: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(compute)
        def call(*arguments: Hashable, **options: Hashable) -> Any:
            # A frozenset keeps its hash, and that of a large model takes a while.
            key = frozenset([(call, arguments, tuple(options.items()))])
            with _lock:
                outcome = _cache.get(key)
            if outcome is None:
                weights = map(weight, (*arguments, *options.values()))
                if is_inside_worker() or max(extent(*arguments, **options), *weights) <= 1:
                    outcome = _outcome(partial(compute, *arguments, **options))
                    _keep(key, outcome._replace(size=len(packed(outcome))))
                else:
                    task = partial(call, *arguments, **options)
                    outcome = wait_for(key, arguments[:1], partial(_delegate, key, task))
            if outcome.refusal:
                raise copy.copy(outcome.refusal)
            return outcome.value

        return call

    return decorate


def _outcome(task: Callable[[], Any]) -> _Outcome:
    try:
        value = task()
        return _Outcome(tuple(value) if isinstance(value, Generator) else value)
    except VarlibError as refusal:
        # A copy has no traceback, which would keep every frame's arrays alive.
        return _Outcome(refusal=copy.copy(refusal))


def _delegate(key: Hashable, task: Callable[[], Any], errand: Errand) -> _Outcome:
    try:
        answer = errand.run_in_worker(_answer, packed(task))
        outcome = pickle.loads(answer)._replace(size=len(answer))
    except Unfinished as refusal:
        outcome = _Outcome(refusal=copy.copy(refusal))
    _keep(key, outcome)
    return outcome


def _answer(request: bytes) -> bytes:
    """What a worker runs."""
    return packed(_outcome(pickle.loads(request)))


def _keep(key: Hashable, outcome: _Outcome) -> None:
    if not isinstance(outcome.refusal, WorkerLost):
        # cachetools refuses an entry that is larger than the whole cache.
        with _lock, suppress(ValueError):
            _cache[key] = outcome
