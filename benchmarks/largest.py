"""In Chromium: the time from an edit to the finished page, for models at the app's size limit."""

import time
from typing import Any

import numpy as np

from benchmarks.report import table
from tests.browser.actions import cell, click
from tests.browser.driver import IS_SETTLED, chromium, server, settle
from tests.models import error_correcting, random_model
from varlib import VARMA
from varlib.formats import Draft, write_link

EDITS = 3
VIEWS = {
    "Cointegration": "cointegration?",
    "Forecasts": "forecasts?",
    "Granger causality": "forecasts?part=causality",
    "Each series alone": "forecasts?part=alone",
    "Responses, two orders": "paths?kind=orthogonal&order=2&sum=cumulative",
    "Long-run responses": "paths?kind=long_run",
    "Variance shares, two orders": "paths?show=variance&order=2",
}


def dense(m: int, order: int) -> VARMA:
    """Stationary and invertible, with no lag so small that it rounds away."""
    draws = np.random.default_rng(0).normal(size=(2, order, m, m))
    ar, ma = (draws / (3 * np.sqrt(m * order))).round(4)
    return VARMA(ar, ma, *random_model(0, m, 0, 0).floats[2:])


MODELS = {
    "m = 10, p = q = 12": dense(10, 12),
    "m = 2, p = q = 60": dense(2, 60),
    "Cointegrated, m = 10, p = q = 12": VARMA(
        error_correcting(0, 10, 4, 12)[0].given.ar, *dense(10, 12).floats[1:]
    ),
}


def slowest_edit(browser: Any, url: str, first: int) -> str:
    """The edit is to Σ, which keeps the unit roots. Each makes a model that no cache holds."""
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.goto(url)
    settle(page)
    page.get_by_test_id("stSidebar").get_by_role("combobox", name="Matrix").fill("Σ")
    click(page, page.get_by_role("option"))
    box, seconds = cell(page, "Σ", 1, 1), []
    for number in range(first, first + EDITS):
        box.fill(str(40 + number))
        start = time.perf_counter()
        box.press("Enter")
        page.wait_for_selector("[data-test-script-state=running]", state="attached")
        page.wait_for_function(IS_SETTLED)
        seconds.append(time.perf_counter() - start)
    if "limit" in " ".join(page.get_by_test_id("stMain").get_by_role("alert").all_inner_texts()):
        raise RuntimeError(f"{url[:60]} met a limit.")
    page.close()
    return f"{max(seconds):.1f} s"


if __name__ == "__main__":
    links = [write_link(Draft.of(model)) for model in MODELS.values()]
    with server() as (app, _), chromium() as running:
        rows = [
            [title, *(slowest_edit(running, f"{app}/{view}&model={x}", EDITS * k) for x in links)]
            for k, (title, view) in enumerate(VIEWS.items())
        ]
    table("The slowest of three edits (target 3 s)", ["View", *MODELS], rows)
