"""The `@job()` decorator."""

import copy
import pickle
from collections.abc import Callable, Generator, Hashable, Iterator
from functools import partial, wraps
from typing import Any, ParamSpec, Protocol, TypeVar, overload

from varapp.jobs.cache import SHARED, Outcome, own_shelf
from varapp.jobs.cost import weight
from varapp.jobs.pickling import packed
from varapp.jobs.queue import Errand, wait_for
from varapp.jobs.workers import Unfinished, WorkerLost, is_inside_worker
from varlib import VarlibError

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")


class _Decorator(Protocol):
    @overload
    def __call__(
        self, compute: Callable[Arguments, Iterator[Value]]
    ) -> Callable[Arguments, tuple[Value, ...]]: ...

    @overload
    def __call__(self, compute: Callable[Arguments, Value]) -> Callable[Arguments, Value]: ...


def job(extent: Callable[..., float] = lambda *_, **__: 0, is_private: bool = False) -> _Decorator:
    """Make a job of a module's function, whose arguments must be hashable.

    `extent` takes the same arguments, and is over 1 where a length or a number of lags makes even
    a light model slow. A generator's items come back as a tuple. Never change what a job returns.
    A job that may be given a user's data `is_private`: nothing of it reaches the shared cache.
    """

    def decorate(compute: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(compute)
        def call(*arguments: Hashable, **options: Hashable) -> Any:
            shelf = own_shelf() if is_private else SHARED
            # A frozenset keeps its hash, and that of a large model takes a while.
            key = frozenset([(call, arguments, tuple(options.items()), id(shelf))])
            outcome, keep = shelf.get(call, key), partial(shelf.keep, call, key)
            if outcome is None:
                weights = map(weight, (*arguments, *options.values()))
                if is_inside_worker() or max(extent(*arguments, **options), *weights) <= 1:
                    outcome = _outcome(partial(compute, *arguments, **options))
                    keep(outcome)
                else:
                    task = partial(call, *arguments, **options)
                    outcome = wait_for(key, arguments[:1], partial(_delegate, keep, task))
            if outcome.refusal:
                raise copy.copy(outcome.refusal)
            return outcome.value

        return call

    return decorate


def _outcome(task: Callable[[], Any]) -> Outcome:
    try:
        value = task()
        return Outcome(tuple(value) if isinstance(value, Generator) else value)
    except VarlibError as refusal:
        # A copy has no traceback, which would keep every frame's arrays alive.
        return Outcome(refusal=copy.copy(refusal))


def _delegate(keep: Callable[[Outcome], None], task: Callable[[], Any], errand: Errand) -> Outcome:
    try:
        answer = errand.run_in_worker(_answer, packed(task))
        outcome = pickle.loads(answer)._replace(size=len(answer))
    except Unfinished as refusal:
        outcome = Outcome(refusal=copy.copy(refusal))
    if not isinstance(outcome.refusal, WorkerLost):
        keep(outcome)
    return outcome


def _answer(request: bytes) -> bytes:
    """What a worker runs."""
    return packed(_outcome(pickle.loads(request)))
