"""In Chromium, the time from committing an edit to the redrawn page, against a bare page."""

import statistics
import sys
from typing import Any

from benchmarks.report import ratio, table
from tests.browser.driver import chromium, server, settle
from varapp.state import HOME, TITLES

EDITS = 21
CELL = "Φ₁, row 1, column 1"
# Resolves once the script has finished, and every plot (or on a page without, the text) is new.
_WATCH = """() => {
    const charts = () => [...document.querySelectorAll('.stPlotlyChart')];
    const drawn = chart => chart.querySelector('.js-plotly-plot')?._fullData;
    const text = () => document.querySelector('[data-testid=stMain]').textContent;
    const before = charts().map(chart => drawn(chart)), textBefore = text();
    window.redrawn = new Promise(resolve => addEventListener('keydown', event => {
        const check = () => {
            const isDone = document.querySelector('[data-test-script-state=notRunning]')
                && charts().length === before.length
                && charts().every(chart => drawn(chart) && chart.querySelector('.cartesianlayer'))
                && (before.length ? drawn(charts()[0]) !== before[0] : text() !== textBefore);
            const report = () => resolve(performance.now() - event.timeStamp);
            requestAnimationFrame(isDone ? report : check);
        };
        check();
    }, {once: true, capture: true}));
}"""


def edit(page: Any, number: int) -> float:
    page.bring_to_front()
    cell = page.get_by_label(CELL, exact=True).first
    cell.fill(f"{-0.2 - number / 1000:.3f}")
    page.wait_for_timeout(150)
    page.evaluate(_WATCH)
    cell.press("Enter")
    milliseconds = page.evaluate(
        "Promise.race([window.redrawn, new Promise((_, fail) => setTimeout(fail, 30000))])"
    )
    page.wait_for_timeout(200)
    return milliseconds


def main() -> None:
    # Both servers read the same configuration, from the project's folder.
    bare_command = (sys.executable, "-m", "streamlit", "run", "benchmarks/bare_page.py")
    with server() as (app, _), server(bare_command) as (bare, _), chromium() as browser:
        pages = {"Bare page": browser.new_page(viewport={"width": 1280, "height": 720})}
        pages["Bare page"].goto(bare)
        pages["Bare page"].wait_for_selector(".main-svg")
        for name, title in TITLES.items():
            pages[title] = browser.new_page(viewport={"width": 1280, "height": 720})
            pages[title].goto(f"{app}/{'' if name == HOME else name}?example=us-macro")
            settle(pages[title])
        # A different number for each page too, so that none finds its answer in a shared cache.
        numbers = iter(range(EDITS * len(pages)))
        rounds = [[edit(page, next(numbers)) for page in pages.values()] for _ in range(EDITS)]
    medians = [statistics.median(times[1:]) for times in zip(*rounds, strict=True)]
    targets = ["", *("2×" if name == HOME else "4×" for name in TITLES)]
    rows = zip(pages, medians, targets, strict=True)
    table(
        "From an edit to the redrawn page",
        ["Page", "Against the bare page", "Target", "Median"],
        ([title, ratio(ms / medians[0]), target, f"{ms:.0f} ms"] for title, ms, target in rows),
    )


if __name__ == "__main__":
    main()
