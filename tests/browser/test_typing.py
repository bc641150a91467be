"""Quick typing on a slow machine. Set TYPING_RUNS for more runs than the usual few."""

import os

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.actions import cell, enter, linked, throttle, verdict
from tests.browser.driver import settle


@pytest.mark.parametrize("seed", range(int(os.environ.get("TYPING_RUNS", 4))))
def test_eighteen_numbers_with_tab_between_all_arrive(app, visit, seed):
    rng, page = np.random.default_rng(seed), visit(app)
    ar = rng.uniform(-0.6, 0.6, (2, 3, 3)).round(2)
    enter(page, page.get_by_label("Series m"), "3")
    enter(page, page.get_by_label("AR lags p"), "2")
    throttle(page, 4 + seed % 3)
    cell(page, "Φ₁", 1, 1).click()
    for number in ar.flat:
        page.keyboard.type(str(number), delay=int(rng.integers(0, 40)))
        page.keyboard.press("Tab")
    settle(page)
    expect(cell(page, "Σ", 1, 1)).to_be_focused(timeout=1000)
    shown = page.locator(".part-grid input").evaluate_all("boxes => boxes.map(box => box.value)")
    assert shown[:18] == list(map(str, ar.flat))
    assert linked(page).model().ar.tolist() == ar.tolist()
    radius = np.abs(np.linalg.eigvals(np.vstack([np.hstack(ar), np.eye(3, 6)]))).max()
    expect(verdict(page)).to_contain_text("Stationary." if radius < 1 else "explosive")
