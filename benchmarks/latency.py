"""In Chromium: a typed edit against a bare page, and the frames of a drag against an idle page."""

import sys
from typing import Any

import numpy as np
import psutil

from benchmarks.report import ratio, table
from tests.browser.actions import centre, handle
from tests.browser.driver import chromium, server, settle
from tests.models import random_model
from varapp.session.page_names import HOME, TITLES
from varlib.formats import Draft, write_link

EDITS, FRAMES = 31, 150
CELL = "Φ₁, row 1, column 1"
SCREEN = {"width": 1280, "height": 720}
PAGES = {title: f"{'' if name == HOME else name}?view=panels" for name, title in TITLES.items()}
PAGES[TITLES["data"]] = "data?source=simulate"
PAGES["Autocovariances, overlaid"] = "autocovariances?view=overlay"
# Resolves a frame after the script has finished, with every picture on the screen new.
_WATCH = """() => {
    const isInSight = node => {
        const {top, height} = node.getBoundingClientRect();
        return height > 0 && top < innerHeight;
    };
    const pictures = () => [...document.querySelectorAll('.js-plotly-plot, .picture [role=img]')]
        .filter(isInSight)
        .map(node => node.matches('svg') ? node.firstChild : node._fullData);
    const text = () => document.querySelector('[data-testid=stMain]').textContent;
    const before = pictures(), textBefore = text();
    window.redrawn = new Promise(resolve => addEventListener('keydown', event => {
        const check = () => {
            const isDone = document.querySelector('[data-test-script-state=notRunning]')
                && pictures().length === before.length
                && pictures().every((picture, k) => picture && picture !== before[k])
                && (before.length || text() !== textBefore);
            const report = () => resolve(performance.now() - event.timeStamp);
            requestAnimationFrame(isDone ? report : check);
        };
        check();
    }, {once: true, capture: true}));
}"""
# The mouse is really down. Playwright cannot move it on every frame, so the page does.
_TIME_FRAMES = """async ([count, at]) => {
    const stamps = [];
    for (let k = 0; k < count; k++) {
        stamps.push(await new Promise(requestAnimationFrame));
        const [clientX, clientY] = [at[0] + 60 * Math.sin(k / 8), at[1] + 40 * Math.sin(k / 11)];
        dispatchEvent(new PointerEvent('pointermove', {pointerId: 1, clientX, clientY}));
    }
    return stamps;
}"""


class Tab:
    def __init__(self, browser: Any, url: str, pid: int) -> None:
        self.page, self.server = browser.new_page(viewport=SCREEN), psutil.Process(pid)
        self.page.goto(url)
        self.metrics = self.page.context.new_cdp_session(self.page)
        self.metrics.send("Performance.enable")

    def work(self) -> np.ndarray:
        """Milliseconds so far in the server, in the browser's scripts, and in its layout."""
        found = {
            m["name"]: m["value"] for m in self.metrics.send("Performance.getMetrics")["metrics"]
        }
        layout = found["RecalcStyleDuration"] + found["LayoutDuration"]
        return 1000 * np.array([sum(self.server.cpu_times()[:2]), found["ScriptDuration"], layout])

    def edit(self, number: int) -> list[float]:
        self.page.bring_to_front()
        cell = self.page.get_by_label(CELL, exact=True).first
        cell.fill(f"{-0.2 - number / 1000:.3f}")
        self.page.wait_for_timeout(150)
        self.page.evaluate(_WATCH)
        before = self.work()
        cell.press("Enter")
        milliseconds = self.page.evaluate(
            "Promise.race([window.redrawn, new Promise((_, fail) => setTimeout(fail, 30000))])"
        )
        spent = self.work() - before
        self.page.wait_for_timeout(500)
        return [milliseconds, *spent]


def edits(browser: Any, app: str, pid: int) -> None:
    # Both servers read the same configuration, from the project's folder.
    with server((sys.executable, "-m", "streamlit", "run", "benchmarks/bare_page.py")) as (
        url,
        bare,
    ):
        tabs = {"Bare page": Tab(browser, url, bare.pid)}
        tabs["Bare page"].page.wait_for_selector(".main-svg")
        for title, address in PAGES.items():
            tabs[title] = Tab(browser, f"{app}/{address}&example=us-macro", pid)
            settle(tabs[title].page)
        # A different number for each page too, so that none finds its answer in a shared cache.
        numbers = iter(range(EDITS * len(tabs)))
        rounds = [[tab.edit(next(numbers)) for tab in tabs.values()] for _ in range(EDITS)]
        for tab in tabs.values():
            tab.page.close()
    medians = np.median(rounds[1:], axis=0)
    targets = {"Bare page": "", TITLES[HOME]: "2.5×"}
    table(
        "From an edit to the redrawn page",
        [
            "Page",
            "Against the bare page",
            "Target",
            "Median",
            "Server",
            "Scripts",
            "Style and layout",
        ],
        (
            [title, ratio(row[0] / medians[0, 0]), targets.get(title, "3.5×")]
            + [f"{ms:.0f} ms" for ms in row]
            for title, row in zip(tabs, medians, strict=True)
        ),
    )


def drag(browser: Any, url: str, name: str) -> list[str]:
    page = browser.new_page(viewport=SCREEN)
    page.goto(url)
    settle(page)
    at = centre(handle(page, name))
    idle = np.median(np.diff(page.evaluate(_TIME_FRAMES, [FRAMES, at])))
    page.mouse.move(*at)
    page.mouse.down()
    held = np.diff(page.evaluate(_TIME_FRAMES, [FRAMES, at]))
    if not page.locator(".part-banner").inner_text().startswith("Preview"):
        raise RuntimeError(f"{name} was not dragged.")
    page.close()
    return [ratio(ms / idle) for ms in np.quantile(held, [0.5, 0.95])]


def drags(browser: Any, app: str) -> None:
    rows = []
    for m, p in [(2, 1), (1, 8), (2, 4), (4, 2), (8, 1)]:
        query = f"?model={write_link(Draft.of(random_model(1, m, p, 0)))}"
        for address, name in [("", "Root 1"), ("explore", "Your model")]:
            rows.append([name, f"{m}, {p}", *drag(browser, f"{app}/{address}{query}", name)])
    header = ["Handle", "m, p", "Median frame (target 1.25×)", "95th percentile"]
    table("Frames of a drag, against an idle page's", header, rows)


if __name__ == "__main__":
    with server() as (address, process), chromium() as running:
        edits(running, address, process.pid)
        drags(running, address)
