"""In Chromium: edits against a bare page, drags against an idle page, and the live page's start."""

import sys
import tempfile
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import psutil

from benchmarks.report import ratio, table
from tests.browser.actions import centre, handle
from tests.browser.driver import chromium, server, settle
from tests.models import LECTURE, random_model
from varapp import live_page
from varapp.session.page_names import HOME, TITLES
from varlib.formats import Draft, write_link

EDITS, FRAMES = 31, 150
SHAPES = [(2, 1), (1, 8), (2, 4), (4, 2), (8, 1)]
MA_SHAPES = [(1, 2, 2), (2, 2, 2)]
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
# As _WATCH, for the preview of a key that has just been typed.
_WATCH_PREVIEW = """() => {
    const shown = () => [
        document.querySelector('.part-series .area .line').getAttribute('d'),
        [...document.querySelectorAll('.handle.root')].map(x => x.style.transform).join(),
    ].join();
    const before = shown();
    window.redrawn = new Promise(resolve => addEventListener('keydown', event => {
        const check = () => {
            const said = document.querySelector('.part-banner b').textContent;
            const report = () => resolve(performance.now() - event.timeStamp);
            requestAnimationFrame(said && shown() !== before ? report : check);
        };
        check();
    }, {once: true, capture: true}));
}"""
_TIME_FIRST_ROOT = """new MutationObserver((_, observer) => {
    if (!document.querySelector('.handle.root')) return;
    observer.disconnect();
    const note = () => { window.shownAt = performance.now() };
    requestAnimationFrame(() => requestAnimationFrame(note));
}).observe(document, {subtree: true, childList: true})"""
_AWAIT_REDRAW = "Promise.race([window.redrawn, new Promise((_, fail) => setTimeout(fail, 30000))])"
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
        milliseconds = self.page.evaluate(_AWAIT_REDRAW)
        spent = self.work() - before
        self.page.wait_for_timeout(500)
        return [milliseconds, *spent]

    def preview(self, number: int) -> float:
        """From the key that makes a cell's text a new number, to the first redraw."""
        self.page.bring_to_front()
        cell = self.page.get_by_label(CELL, exact=True).first
        text = f"{float(cell.input_value()) + (number + 1) / 1000:.3f}"
        cell.fill(text[: text.index(".") + 1])
        cell.evaluate("(box, text) => { box.value = text }", text)
        self.page.evaluate(_WATCH_PREVIEW)
        cell.press("7")
        milliseconds = self.page.evaluate(_AWAIT_REDRAW)
        cell.press("Escape")
        self.page.wait_for_timeout(200)
        return milliseconds


def link_to(m: int, p: int, q: int = 0, has_pin: bool = False) -> str:
    """With a pin, the page shows the PACF and the spectrum too."""
    model, pin = (write_link(Draft.of(random_model(seed, m, p, q))) for seed in (1, 2))
    return f"?model={model}" + f"&beside=spectrum&pin={pin}" * has_pin


def previews(browser: Any, app: str, pid: int, bare: Tab) -> None:
    tabs = {shape: Tab(browser, f"{app}/{link_to(*shape)}", pid) for shape in SHAPES}
    for tab in tabs.values():
        settle(tab.page)
    rounds = [[bare.edit(k)[0], *(tab.preview(k) for tab in tabs.values())] for k in range(EDITS)]
    for tab in tabs.values():
        tab.page.close()
    edit, *medians = np.median(rounds[1:], axis=0)
    table(
        "From a typed digit to the previewed roots, path and verdict",
        ["m, p", "Against the bare page's edit (target 0.3×)", "Median"],
        (
            [f"{m}, {p}", ratio(ms / edit), f"{ms:.0f} ms"]
            for (m, p), ms in zip(tabs, medians, strict=True)
        ),
    )


def first_roots(browser: Any, url: str) -> float:
    """For a new user, with nothing cached."""
    page = browser.new_page(viewport=SCREEN)
    page.add_init_script(_TIME_FIRST_ROOT)
    page.goto(url)
    milliseconds = page.wait_for_function("window.shownAt").json_value()
    page.close()
    return milliseconds


def starts(browser: Any, app: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        live_page(LECTURE).save(path := Path(folder, "page.html"))
        rounds = [[first_roots(browser, url) for url in (app, path.as_uri())] for _ in range(8)]
        served, alone = np.median(rounds[1:], axis=0)
        row = [ratio(alone / served), f"{alone:.0f} ms", f"{served:.0f} ms"]
        row.append(f"{path.stat().st_size / 1000:.0f} kB")
    header = ["Against the app (target 0.33×)", "Live page", "App", "Size (target 400 kB)"]
    table("From opening the first example to its roots", header, [row])


def edits(browser: Any, app: str, pid: int) -> None:
    # Both servers read the same configuration, from the project's folder.
    with server((sys.executable, "-m", "streamlit", "run", "benchmarks/bare_page.py")) as (
        url,
        bare,
    ):
        tabs = {"Bare page": Tab(browser, url, bare.pid)}
        tabs["Bare page"].page.wait_for_selector(".main-svg")
        previews(browser, app, pid, tabs["Bare page"])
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
    handles = [("", "Root 1"), ("explore", "Your model")]
    cases = [((m, p, 0), *each) for m, p in SHAPES for each in handles]
    cases += [(shape, "", "MA root 1") for shape in MA_SHAPES]
    for has_pin, (shape, address, name) in product((False, True), cases):
        plots = "ACF, PACF, spectrum and a pin" if has_pin else "Path and ACF"
        url = f"{app}/{address}{link_to(*shape, has_pin)}"
        rows.append([name, ", ".join(map(str, shape)), plots, *drag(browser, url, name)])
    header = ["Handle", "m, p, q", "Plots", "Median frame (target 1.25×)", "95th percentile"]
    table("Frames of a drag, against an idle page's", header, rows)


if __name__ == "__main__":
    with server() as (address, process), chromium() as running:
        starts(running, address)
        edits(running, address, process.pid)
        drags(running, address)
