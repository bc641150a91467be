"""The values that forecasts start from: typed, from data or an exercise, or simulated."""

import math
import re
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias
from urllib.parse import quote_plus, urlencode

import numpy as np
import sympy

import varlib
from varapp.jobs.decorator import job
from varapp.session import limits, origins, parsing, pins, samples
from varapp.session.origins import FromFit
from varapp.session.pin_labels import default_label
from varapp.session.samples import Selection, select_sample, simulated_table, trim_sample
from varapp.session.settings import LAST_VALUES, PRIVATE_VALUES, START
from varapp.session.state import Current, Session
from varlib import VARMA, VarlibError
from varlib.algebra import Array
from varlib.data import Sample
from varlib.formats import Draft, read_periods
from varlib.grammar import cell_text, parse_cell
from varlib.practice import exercise_history
from varlib.roots import with_same_paths

NAME = "Last values"
_PERIODS, _LARGEST = 8, 1e90

History: TypeAlias = tuple[tuple[sympy.Rational, ...], ...]
"""The last values, oldest first."""


class LastValues(NamedTuple):
    text: str
    source: Literal["typed", "typed privately", "simulated", "exercise", "data", "missing data"]
    """For "missing data", the text is simulated."""

    @property
    def is_linked(self) -> bool:
        """Whether links carry the text. Otherwise they carry only the fit that it came from."""
        return self.source in ("typed", "simulated", "exercise")


def current(state: Session, model: VARMA) -> LastValues:
    """The text of the last-values box, and where it came from."""
    settings = state.settings
    typed = settings.values.get(LAST_VALUES, "")
    if LAST_VALUES in settings.unchecked:
        settings.unchecked.discard(LAST_VALUES)
        # Links hold default values too. Those are not typed, and should change with the model.
        if not state.fit and typed == _default(state, model).text:
            typed = settings.values[LAST_VALUES] = ""
    if typed.strip():
        is_simulated = settings.values.get(START) == "simulated"
        return LastValues(typed, "simulated" if is_simulated else "typed")
    if not (fit := state.fit):
        return _default(state, model)
    if (typed := settings.values.get(PRIVATE_VALUES, "")).strip():
        return LastValues(typed, "typed privately")
    if rows := _fitted_tail(state, fit):
        return LastValues("\n".join(rows[-max(model.p, _PERIODS) :]), "data")
    return LastValues(simulated_text(model, 1), "missing data")


def set_typed(state: Session, typed: str) -> None:
    """Store typed values. After a fit to a user's data they may be data too, and stay private."""
    is_private = state.fit and not state.fit.is_reproducible
    _replace(state, {PRIVATE_VALUES if is_private else LAST_VALUES: typed})


def simulate(state: Session, model: VARMA, seed: int) -> None:
    _replace(state, {LAST_VALUES: simulated_text(model, seed), START: "simulated"})


def _replace(state: Session, settings: dict[str, str]) -> None:
    state.settings.drop([LAST_VALUES, START, PRIVATE_VALUES])
    state.settings.values |= settings


def load_fit(state: Session, draft: Draft, fit: FromFit, sample: Sample) -> None:
    """Put a fit in the editor, with its sample's last values."""
    state.start(draft, fit)
    state.user_data.store_tail(fit.sample, tail_of(sample))


def pin_fit(state: Session, draft: Draft, fit: FromFit, sample: Sample) -> None:
    """Pin a fit without putting it in the editor, and keep its sample's last values."""
    state.pin = pins.Pin(draft, default_label(draft, fit), fit)
    state.user_data.store_tail(fit.sample, tail_of(sample))


def tail_of(sample: Sample) -> tuple[str, ...]:
    """A sample's last rows as text: enough for any order, rounded to far less than a shock."""
    changes = np.abs(np.diff(sample.values, axis=0))
    usual = [np.median(column[column > 0]) if column.any() else 1 for column in changes.T]
    rows = sample.values[-limits.MAX_ORDER :]
    return tuple(_as_text(rows, np.array(usual) / 1e5, is_padded=False).split("\n"))


def _fitted_tail(state: Session, fit: FromFit) -> tuple[str, ...]:
    if tail := state.user_data.tails.get(fit.sample):
        return tail.rows
    if not fit.is_reproducible:
        return ()
    truth = parsing.model(fit.truth) if fit.truth else None
    return _rebuild_tail(truth, tuple(fit.choices.items()), fit.sample)


@job
def _rebuild_tail(
    truth: VARMA | None, settings: tuple[tuple[str, str], ...], digest: str
) -> tuple[str, ...]:
    """The tail of a fit's sample, from its link. Empty if the link does not lead to that sample."""
    choices = dict(settings)
    try:
        if truth is None:
            table = samples.load(choices["source"])
        else:
            length = min(int(choices["length"]), limits.MAX_LENGTH)
            table = simulated_table(truth, length, int(choices["seed"])).sample
        selection = Selection.from_settings(choices)
        sample = trim_sample(select_sample(table, selection)).value
    except (LookupError, ValueError):
        return ()
    return tail_of(sample) if origins.sample_digest(sample) == digest else ()


def of_pinned_fit(state: Session, model: VARMA) -> History | None:
    """The end of the pinned fit's sample, in the order of `model`'s series.

    None if the pin should start from the last-values box: it is no fit, or it shares its sample
    with `model`, for which other values have been given.
    """
    if not (state.pin and isinstance(fit := state.pin.origin, FromFit)):
        return None
    if state.fit and state.fit.sample == fit.sample and current(state, model).source != "data":
        return None
    if not (rows := _fitted_tail(state, fit)):
        raise VarlibError("The data that it was fitted to are not in the link: upload them again.")
    order = pins.matching_order(state.pin.draft.names, model.names)
    cells = [row.split() for row in rows[-max(len(state.pin.draft.ar), model.p, _PERIODS) :]]
    if len(cells[0]) != len(order):
        raise VarlibError("It has another number of series than the data that it was fitted to.")
    return tuple(tuple(parse_cell(row[i]) for i in order) for row in cells)


def exercise_values(state: Session) -> list[list[int]] | None:
    exercise = state.exercise
    return exercise_history(exercise.number) if exercise and exercise.topic == "forecasts" else None


def _default(state: Session, model: VARMA) -> LastValues:
    if rows := exercise_values(state):
        return LastValues("\n".join(" ".join(map(str, row)) for row in rows), "exercise")
    return LastValues(simulated_text(model, 1), "simulated")


@job
def simulated_text(model: VARMA, seed: int) -> str:
    """Simulated values, rounded to about a tenth of a shock to keep the working short."""
    path = varlib.simulate.result(with_same_paths(model), max(model.p, _PERIODS), seed).value
    if not (np.abs(path) < _LARGEST).all():
        path = np.ones((max(model.p, 1), model.m))
    # With a singular Σ the series obey exact relations, which rounding would break.
    sizes = np.abs(path).max(axis=0) * 1e-11
    if not model.has_singular_sigma:
        sizes = np.maximum(sizes / 1000, np.sqrt(model.sigma.diagonal()))
    return _as_text(path, sizes)


def _as_text(path: Array, sizes: Array, is_padded: bool = True) -> str:
    """The path as aligned text, with each column rounded to a tenth of its entry in `sizes`."""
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
def parse_history(typed: str, names: tuple[str, ...]) -> History:
    return tuple(tuple(map(parse_cell, row)) for row in read_periods(typed, NAME, names))


def for_link(state: Session, typed: str, current: Current) -> tuple[str, int]:
    """As much of the text as fits in a link, and how many of the oldest periods are left out."""
    model, _, draft = current
    room = limits.MAX_LINK_LENGTH + limits.LINK_ROOM_FOR_VALUES
    room -= len(urlencode(state.model_link(draft)))
    if len(quote_plus(typed)) <= room:
        return typed, 0
    try:
        values = parse_history(typed, model.names)
    except VarlibError:
        return "", 0
    rows: list[str] = []
    for row in reversed(values):
        line = " ".join(map(cell_text, row))
        if (room := room - len(quote_plus(line + "\n"))) < 0:
            break
        rows.insert(0, line)
    return "\n".join(rows), len(values) - len(rows)
