"""A seeded random walk through the editor on a slow machine, against a plain record of it.

Set WALKS for more seeds than the usual two.
"""

import os
import random
import re
from copy import deepcopy
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
import pytest

from tests.browser import actions
from tests.browser.actions import cell, centre, enter, go_to, load, paste, throttle
from tests.browser.driver import Restartable, settle

PAGES = ["Stationarity", "Autocovariances", "Forecasts", "Shocks and paths", "Check my answer"]
SIZES = {"m": ("Series m", (1, 2, 3)), "p": ("AR lags p", (1, 2)), "q": ("MA lags q", (0, 1))}


@dataclass
class Record:
    page: str = "Stationarity"
    m: int = 2
    p: int = 1
    q: int = 0
    typed: dict = field(default_factory=dict)

    def places(self):
        names = [*["Φ₁", "Φ₂"][: self.p], *["Θ₁"][: self.q]]
        span = range(1, self.m + 1)
        return [(name, i, j) for name in names for i in span for j in span]

    def texts(self):
        return [self.typed.get(place, "0") for place in self.places()]

    def shown(self):
        return self.page, self.m, self.p, self.q, self.texts()


def on_screen(page):
    sizes = [int(page.get_by_label(label).input_value()) for label, _ in SIZES.values()]
    texts = page.locator(".part-grid input").evaluate_all("all => all.map(box => box.value)")
    m, p, q = sizes
    return page.get_by_role("heading", level=1).inner_text(), *sizes, texts[: m * m * (p + q)]


def echoed(page, record):
    """The entries of Φ and Θ in the typeset equation."""
    sources = page.locator('[data-testid="stMain"] annotation').all_text_contents()
    equation = next(x for x in sources if re.match(r"\s*x_t (=|\\approx)", x))
    equation = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"\1/\2", equation.partition(r"\Sigma")[0])
    equation = re.sub(r"\s|\\allowbreak|\\,|\[\d+pt\]", "", equation)
    symbols = [*["x_{t-1}", "x_{t-2}"][: record.p], *[r"\varepsilon_{t-1}"][: record.q]]
    entries = []
    for symbol in map(re.escape, symbols):
        if record.m > 1:
            body = re.search(rf"\\begin{{pmatrix}}([^a-z]*)\\end{{pmatrix}}{symbol}", equation)[1]
            entries += re.split(r"&|\\\\", body)
        elif term := re.search(rf"(-?)([\d./]*){symbol}", equation):
            entries.append(term[1] + (term[2] or "1"))
        else:
            entries.append("0")
    return [float(Fraction(entry)) for entry in entries]


class Walk:
    def __init__(self, seed, app, page):
        self.rng, self.app, self.page = random.Random(seed), app, page
        lecture = zip(Record().places(), ["1", "-0.6", "0.5", "-0.7"], strict=True)
        self.record = Record(typed=dict(lecture))
        # For each entry of the history, the records that it may hold. Quick edits can share one.
        self.entries, self.at = [[deepcopy(self.record)]], 0
        self.first = self.index()

    def index(self):
        return self.page.evaluate("navigation.currentEntry.index")

    def number(self):
        return str(self.rng.choice([k for k in range(-60, 61) if k]) / 100)

    def type_one(self):
        place = self.rng.choice(self.record.places())
        self.record.typed[place] = self.number()
        cell(self.page, *place).focus()
        self.page.keyboard.press("Control+a")
        self.page.keyboard.type(self.record.typed[place])
        self.page.keyboard.press(self.rng.choice(["Enter", "Tab"]))
        return deepcopy(self.record)

    def edit(self):
        return [self.type_one() for _ in range(self.rng.randint(1, 4))]

    def resize(self):
        name = self.rng.choice("mmpq")
        label, sizes = SIZES[name]
        size = self.rng.choice([x for x in sizes if x != getattr(self.record, name)])
        setattr(self.record, name, size)
        enter(self.page, self.page.get_by_label(label), str(size))

    def paste_matrix(self):
        m = self.record.m = self.rng.choice([2, 3])
        rows = [[self.number() for _ in range(m)] for _ in range(m)]
        self.record.typed |= {("Φ₁", i + 1, j + 1): rows[i][j] for i, j in np.ndindex(m, m)}
        paste(self.page, cell(self.page, "Φ₁", 1, 1), "\n".join(map("\t".join, rows)))

    def paste_model(self):
        record = self.record = Record(self.record.page, *(self.rng.choice([1, 2]) for _ in "mp"))
        record.typed = {place: self.number() for place in record.places()}
        span = range(1, record.m + 1)
        equations = [
            f"x{i}(t) = e{i}(t)"
            + "".join(
                f" + {record.typed[name, i, j]}*x{j}(t-{lag})"
                for lag, name in enumerate(["Φ₁", "Φ₂"][: record.p], 1)
                for j in span
            )
            for i in span
        ]
        load(self.page, "\n".join(equations).replace("+ -", "- "))

    def drag(self):
        """What a drag writes is the app's to say, so the record takes Φ from the grid."""
        root = self.page.locator(".part-roots").first.locator(".handle[tabindex]")
        if self.record.page != "Stationarity" or not root.count():
            return self.change_page("Stationarity")
        root.first.scroll_into_view_if_needed()
        x, y = centre(root.first)
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + self.rng.choice([-25, 25]), y + 15, steps=3)
        self.page.mouse.up()
        settle(self.page)
        moved = zip(self.record.places(), on_screen(self.page)[-1], strict=True)
        self.record.typed |= {place: text for place, text in moved if place[0] != "Θ₁"}

    def change_page(self, title=None):
        others = [x for x in PAGES if x != self.record.page]
        self.record.page = title or self.rng.choice(others)
        if self.record.page in others:
            go_to(self.page, self.record.page)

    def reload(self):
        actions.reload(self.page)

    def restart(self):
        self.app.stop()
        typed = self.edit() if self.rng.random() < 0.6 else None
        self.app.start()
        return typed

    def back(self):
        self.move(-1)

    def forward(self):
        self.move(1)

    def move(self, step):
        if 0 <= self.at + step < len(self.entries):
            self.at += step
            self.page.evaluate("step => history.go(step)", step)
            settle(self.page)
            shown, records = on_screen(self.page), self.entries[self.at]
            self.record = deepcopy(next((x for x in records if x.shown() == shown), records[-1]))

    def step(self, name):
        before = deepcopy(self.record)
        passed = getattr(self, name)() or [self.record]
        settle(self.page)
        added = self.index() - self.first - self.at
        is_new = name not in ("back", "forward") and self.record.shown() != before.shown()
        assert is_new <= added <= len(passed) * is_new, f"{name} is not one step back"
        if added:
            self.entries[self.at + 1 :] = [passed] * added
            self.at += added
        self.entries[self.at] = [deepcopy(self.record)]


WEIGHTS = {"edit": 4, "resize": 5, "paste_matrix": 1, "paste_model": 1, "drag": 2, "back": 4}
WEIGHTS |= {"forward": 1, "change_page": 2, "reload": 2, "restart": 1}


@pytest.mark.parametrize("seed", range(int(os.environ.get("WALKS", 2))))
def test_the_grid_the_equation_and_the_link_agree_with_what_was_typed(visit, seed):
    with Restartable() as app:
        page, done = visit(app.url), []
        walk = Walk(seed, app, page)
        throttle(page, 4)
        names = [name for name, weight in WEIGHTS.items() for _ in range(weight)]
        for name in walk.rng.sample(names, len(names)):
            done.append(name)
            walk.step(name)
            fresh = visit(page.url)
            values = [float(Fraction(text)) for text in walk.record.texts()]
            for each in (page, fresh):
                assert on_screen(each) == walk.record.shown(), done
                assert echoed(each, walk.record) == pytest.approx(values, rel=1e-5), done
            fresh.close()
        page.close()
