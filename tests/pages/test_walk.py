"""A seeded random walk over fits, last values and exercises, against a plain record of it.

The walk keeps the history as a browser does, from what the app sends. Set WALKS for more seeds.
"""

import os
import random
from copy import deepcopy
from dataclasses import dataclass, field
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import varlib
from tests.datasets import DANISH, walks
from tests.pages.driver import (
    click,
    curves,
    open_app,
    parts,
    put,
    send,
    text,
    type_in,
    widget,
)
from tests.pages.test_data import at, go_to, loaded
from varapp.session.widgets import RESTORE
from varlib.practice import exercise_history

STEPS, CORNER = 30, "Φ₁, row 1, column 1"
FILES = [pd.DataFrame(100 + walks(k, 50 + k, 2).round(3), columns=["a", "b"]) for k in range(3)]
METHODS = {"least_squares": "least squares", "yule_walker": "Yule-Walker"}
CAPTIONS = {
    "typed": "were typed",
    "simulated": "simulated, and are not data",
    "data": "come from the data",
    "missing": "were not in the link",
    "exercise": "the exercise's own",
}


@dataclass
class Record:
    """What one entry of the history is about."""

    fit: tuple | None = None
    """The file's number or "danish", the transform and the estimator."""
    exercise: int | None = None
    is_edited: bool = False
    typed: np.ndarray | None = None
    is_simulated: bool = False


@dataclass
class Tab:
    """What one browser tab has, whichever entry it is on."""

    record: Record = field(default_factory=Record)
    history: list = field(default_factory=list)
    answers: dict = field(default_factory=dict)
    samples: set = field(default_factory=set)
    """Those that the server has seen since it last started afresh."""


def sample_of(source, take, _=None):
    frame = DANISH if source == "danish" else FILES[source]
    return (frame if take == "levels" else frame.diff()[1:]).to_numpy()


def address(app):
    return parts(app, "acknowledgement")[-1]["address"]


def reopened(entry):
    return open_app(entry["page"] or "stationarity", **dict(parse_qsl(entry["query"])))


def restored(app, entry):
    go_to(app, entry["page"] or "stationarity")
    return send(app, RESTORE, f"{entry['query']}\n{entry['snapshot']}")


def box(app):
    return np.array([x.split() for x in widget(app, "text_area", "Last").value.splitlines()], float)


class Walk:
    def __init__(self, seed):
        self.rng, self.app, self.tab = random.Random(seed), open_app("forecasts"), Tab()

    def use_fit(self):
        app, rng = at(go_to(self.app, "data"), "data"), self.rng
        fit = (
            rng.choice([0, 1, 2, "danish"]),
            rng.choice(["levels", "differences"]),
            rng.choice(list(METHODS)),
        )
        put(app, "segmented_control", "Data", "danish" if fit[0] == "danish" else "file")
        if fit[0] != "danish":
            put(app, "text_area", "Or paste", FILES[fit[0]].to_csv(index=False))
        put(put(at(app, "fit"), "selectbox", "Take", fit[1]), "selectbox", "Lags p", "1")
        click(put(app, "segmented_control", "Estimator", fit[2]), "Use this model")
        truth = varlib.fit(sample_of(*fit), 1, fit[2]).model
        assert_allclose(loaded(app).ar, truth.ar, rtol=1e-3, atol=1e-4)
        self.tab.record = Record(fit)
        self.tab.samples.add(fit[:2])

    def example(self):
        name = "cycle" if widget(self.app, "selectbox", "Example").value == "leader" else "leader"
        put(self.app, "selectbox", "Example", name)
        self.tab.record = Record()

    def exercise(self):
        number = self.rng.randrange(4)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("varapp.editor.example_menu.secrets.randbelow", lambda _: number)
            click(click(self.app, "New exercise"), "Reveal")
        self.tab.record = Record(exercise=number + 1)

    def answer(self):
        app = put(go_to(self.app, "check"), "segmented_control", "What to check", "mean")
        typed = self.tab.answers[self.tab.record.exercise] = str(self.rng.random())
        put(app, "text_area", "Your mean", typed)

    def edit(self):
        type_in(self.app, CORNER, str(self.rng.randrange(1000, 5000) / 10007)[:9])
        self.tab.record.is_edited = True

    def type_values(self):
        typed = np.array([[self.rng.randrange(1000, 9999) for _ in box(self.app)[0]] for _ in "ab"])
        put(self.app, "text_area", "Last", "\n".join(" ".join(map(str, row)) for row in typed))
        self.tab.record.typed, self.tab.record.is_simulated = typed, False

    def simulate(self):
        self.tab.record.typed = box(click(self.app, "Simulate"))
        self.tab.record.is_simulated = True

    def back(self):
        if len(self.tab.history) > 1:
            del self.tab.history[-self.rng.randint(1, len(self.tab.history) - 1) :]
            entry, self.tab.record = self.tab.history.pop()
            restored(self.app, entry)

    def reload(self):
        entry = address(self.app)
        self.app, self.tab.samples = restored(reopened(entry), entry), set()

    def follow_link(self):
        record = self.tab.record
        record.exercise = None if record.is_edited else record.exercise
        if record.fit and record.fit[0] != "danish" and not record.is_simulated:
            record.typed = None
        self.app, self.tab = reopened(address(self.app)), Tab(record)

    def check(self):
        app, record = go_to(self.app, "check"), self.tab.record
        put(app, "segmented_control", "What to check", "mean")
        answer = widget(app, "text_area", "Your mean").value
        assert answer == self.tab.answers.get(record.exercise, "")
        is_exercise = record.exercise is not None and not record.is_edited
        assert ("Exercise " in text(app)) == is_exercise
        page = text(go_to(app, "forecasts"))
        if record.fit:
            start = "Edited since it was fitted" if record.is_edited else "Fitted"
            assert f"{start} by {METHODS[record.fit[2]]} to" in page
            assert f": {len(sample_of(*record.fit))} " in page
        else:
            assert "itted" not in page
        values, caption = self.expected_values(is_exercise)
        assert [name for name, words in CAPTIONS.items() if words in page] == [caption]
        if values is not None:
            assert_allclose(box(app), values, atol=1e-4)
        truth = varlib.forecast(loaded(app), box(app), 1).mean[0, 0]
        assert curves(app, 0)["Forecast"]["values"][len(box(app))] == pytest.approx(truth)
        entry = address(app)
        assert not any(f"{x:.3f}" in str(entry) for frame in FILES for x in frame.iloc[-1])
        self.tab.history.append((entry, deepcopy(record)))

    def expected_values(self, is_exercise):
        record = self.tab.record
        if record.typed is not None:
            return record.typed, "simulated" if record.is_simulated else "typed"
        if record.fit and (record.fit[0] == "danish" or record.fit[:2] in self.tab.samples):
            return sample_of(*record.fit)[-8:], "data"
        if record.fit:
            return None, "missing"
        if is_exercise:
            return exercise_history(record.exercise), "exercise"
        return None, "simulated"


ACTIONS = [*["use_fit", "back"] * 3, *["exercise", "answer", "reload"] * 2, "follow_link"]
ACTIONS += ["example", "edit", "type_values", "simulate"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(int(os.environ.get("WALKS", 4))))
def test_every_page_is_about_what_the_user_gave_it(seed):
    walk = Walk(seed)
    for name in walk.rng.choices(ACTIONS, k=STEPS):
        print(name)
        getattr(walk, name)()
        walk.check()
