"""The app's limits on size. The library itself takes whatever fits in memory."""

from varlib import LimitError
from varlib.formats import Draft

MAX_SERIES = 10
MAX_ORDER = 60
MAX_STATE = 120
MAX_LAGS = 500
MAX_LENGTH = 100_000
MAX_HEAT_MAP_ROWS = 300
# The size of the state, m·max(p, q + 1), up to which the browser works on a model.
MAX_PREVIEWED_STATE = 30
# Longer links are still read. Common proxies refuse a request line over 8 kB.
MAX_LINK_LENGTH = 7000
LINK_ROOM_FOR_VALUES = 700


def check_series(m: int) -> None:
    _check("m", m, MAX_SERIES)


def check_order(name: str, order: int) -> None:
    _check(name, order, MAX_ORDER)


def check_size(draft: Draft) -> None:
    """Refuse a model that is larger than the app shows."""
    m, p, q = draft.m, len(draft.ar), len(draft.ma)
    check_series(m)
    check_order("p", p)
    check_order("q", q)
    _check("m·p", m * p, MAX_STATE)
    _check("m·q", m * q, MAX_STATE)


def _check(name: str, size: int, limit: int) -> None:
    if size > limit:
        raise LimitError(
            f"{name} = {size} is past the app's limit of {name} ≤ {limit}. "
            "Use a smaller model, or call varlib from Python."
        )
