"""How much the app takes on. The library itself takes whatever fits in memory."""

from contextlib import AbstractContextManager

from varlib import LimitError
from varlib.formats import Draft
from varlib.limits import time_limit

MAX_SERIES = 10
MAX_ORDER = 60
MAX_STATE = 120
MAX_LAGS = 500
MAX_LENGTH = 100_000
MAX_DRAWN = 300
MAX_PAGE_SECONDS = 15
# Longer links are still read. Common proxies refuse a request line over 8 kB.
MAX_LINK_LENGTH = 7000


def page_time() -> AbstractContextManager[None]:
    """Bound a page's high-precision work, so that one model cannot hold up a server."""
    return time_limit(
        MAX_PAGE_SECONDS,
        "This model is so large and so near to a unit root that it is past the app's limit of "
        f"{MAX_PAGE_SECONDS} seconds of work. Use a smaller one, or call varlib from Python.",
    )


def check_series(m: int) -> None:
    _check("m", m, MAX_SERIES)


def check_size(draft: Draft) -> None:
    """Refuse a model that is larger than the app shows."""
    m, p, q = draft.m, len(draft.ar), len(draft.ma)
    check_series(m)
    _check("p", p, MAX_ORDER)
    _check("q", q, MAX_ORDER)
    _check("m·p", m * p, MAX_STATE)
    _check("m·q", m * q, MAX_STATE)


def _check(name: str, size: int, limit: int) -> None:
    if size > limit:
        raise LimitError(
            f"{name} = {size} is past the app's limit of {name} ≤ {limit}. "
            "Use a smaller model, or call varlib from Python."
        )
