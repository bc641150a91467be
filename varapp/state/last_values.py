"""The values that forecasts start from: typed, from data or an exercise, or simulated."""

import math
import re
from decimal import Decimal
from urllib.parse import quote_plus

import numpy as np

from varapp.jobs import job
from varapp.state import limits, results
from varapp.state.results import History
from varapp.state.sessions import LAST_VALUES, Session
from varlib import VARMA, VarlibError
from varlib.algebra import Array
from varlib.formats import read_periods
from varlib.grammar import cell_text, parse_cell
from varlib.practice import exercise_history

SETTING, NAME = LAST_VALUES, "Last values"
_PERIODS, _LARGEST = 8, 1e90


def text(state: Session, model: VARMA) -> str:
    typed = state.settings.get(SETTING, "")
    if SETTING in state.unchecked_settings:
        state.unchecked_settings.discard(SETTING)
        # A link holds the default too, and that should go on following the model.
        if typed == _default(state, model):
            typed = state.settings[SETTING] = ""
    if typed.strip():
        return typed
    return state.holdings.last_values if are_from_data(state) else _default(state, model)


def are_from_data(state: Session) -> bool:
    """Then they stay out of links, even once they are edited."""
    return state.starts_from_data and bool(state.holdings.last_values.strip())


def keep(state: Session, typed: str, is_edit: bool = True) -> None:
    if is_edit and typed.strip() and are_from_data(state):
        state.holdings.last_values = typed
    else:
        state.settings[SETTING], state.starts_from_data = typed, False


def of_sample(values: Array, model: VARMA) -> str:
    """The last rows of the data that the model was fitted to, to far less than a shock."""
    rows = values[-max(model.p, _PERIODS) :]
    return _table(rows, np.sqrt(model.sigma.diagonal()) / 1e5, is_padded=False)


def of_exercise(state: Session) -> list[list[int]] | None:
    has_values = state.exercise is not None and state.topic == "forecasts"
    return exercise_history(state.exercise or 0) if has_values else None


def _default(state: Session, model: VARMA) -> str:
    rows = of_exercise(state)
    return "\n".join(" ".join(map(str, row)) for row in rows) if rows else simulated(model, 1)


@job()
def simulated(model: VARMA, seed: int) -> str:
    """Rounded to about a tenth of a shock, which keeps the working short."""
    path = results.path(model, max(model.p, _PERIODS), seed).value
    if not (np.abs(path) < _LARGEST).all():
        path = np.ones((max(model.p, 1), model.m))
    # With a singular Σ the series obey exact relations, which rounding would break.
    sizes = np.abs(path).max(axis=0) * 1e-11
    if not model.has_singular_sigma:
        sizes = np.maximum(sizes / 1000, np.sqrt(model.sigma.diagonal()))
    return _table(path, sizes)


def _table(path: Array, sizes: Array, is_padded: bool = True) -> str:
    """Each column to a tenth of its size."""
    places = [min(1 - math.floor(math.log10(size or 10)), 99) for size in sizes]
    cells = [list(map(_to_places, row, places)) for row in path.tolist()]
    if not is_padded:
        cells = [[re.sub(r"(\.\d*?[1-9])0+$|\.0+$", r"\1", x) for x in row] for row in cells]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(" ".join(map(str.rjust, row, widths)) for row in cells)


def _to_places(value: float, places: int) -> str:
    number = Decimal(round(Decimal(value).scaleb(places))).scaleb(-places)
    return f"{number:f}" if -15 < places < 15 and abs(value) < 1e15 else f"{number:e}"


@job(is_private=True)
def history(typed: str, names: tuple[str, ...]) -> History:
    return tuple(tuple(map(parse_cell, row)) for row in read_periods(typed, NAME, names))


def for_link(typed: str, model: VARMA, token: str) -> tuple[str, int]:
    """What a link has room for, and how many of the oldest periods that leaves out."""
    room = limits.MAX_LINK_LENGTH + limits.LINK_ROOM_FOR_VALUES - len(token)
    if len(quote_plus(typed)) <= room:
        return typed, 0
    try:
        values = history(typed, model.names)
    except VarlibError:
        return "", 0
    rows: list[str] = []
    for row in reversed(values):
        line = " ".join(map(cell_text, row))
        if (room := room - len(quote_plus(line + "\n"))) < 0:
            break
        rows.insert(0, line)
    return "\n".join(rows), len(values) - len(rows)
