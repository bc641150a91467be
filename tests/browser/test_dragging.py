import math
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import psutil
import pytest
from playwright.sync_api import expect

import varlib
from tests.browser.actions import (
    cell,
    centre,
    enter,
    formulas,
    handle,
    hold,
    linked,
    pixel,
    verdict,
)
from tests.browser.driver import server, settle
from tests.models import random_model
from varlib import VARMA
from varlib.formats import Draft, write_link


def link_to(app, model, page=""):
    return f"{app}/{page}?model={write_link(Draft.of(model))}"


def on_triangle_map(page, a, b):
    box = page.locator(".part-map .rule").bounding_box()
    return box["x"] + box["width"] * (a + 2.5) / 5, box["y"] + box["height"] * (1.5 - b) / 3


def drag(page, name, to):
    hold(page, name, to)
    page.mouse.up()
    settle(page)


def count_messages(page):
    page.evaluate(
        """() => {
            const send = WebSocket.prototype.send;
            window.sent = 0;
            WebSocket.prototype.send = function (data) { window.sent++; send.call(this, data) };
        }"""
    )


def drawn(page):
    lines = page.locator(".part-series .area .line")
    return lines.evaluate_all("lines => lines.map(line => line.getAttribute('d'))")


def banner(page):
    return page.locator(".part-banner")


def test_a_root_is_previewed_in_the_browser_and_dropped_as_one_edit(app, visit):
    page = visit(app)
    count_messages(page)
    path, other = drawn(page), centre(handle(page, "Root 2"))
    hold(page, "Root 1", pixel(page, 0.8))
    expect(banner(page)).to_contain_text("Preview: explosive")
    expect(verdict(page)).to_be_hidden()
    # 1 + (1.25 − 0.8)·15/13, by the spectral projector.
    assert float(cell(page, "Φ₁", 1, 1).input_value()) == pytest.approx(1.519, abs=0.03)
    assert drawn(page) != path
    assert centre(handle(page, "Root 2")) == other
    page.wait_for_timeout(600)
    assert page.evaluate("window.sent") == 0

    page.mouse.up()
    settle(page)
    expect(verdict(page)).to_contain_text("Not stationary: explosive")
    assert all(len(entry) <= 7 for row in linked(page).ar[0] for entry in row)
    assert "(1+0.5z)" in formulas(page)
    page.go_back()
    expect(cell(page, "Φ₁", 1, 1)).to_have_value("1")
    expect(verdict(page)).to_contain_text("Stationary.")


@pytest.mark.parametrize(("example", "z"), [("lecture", 1), ("us-macro", -1)])
def test_a_root_dropped_near_one_is_a_true_unit_root(app, visit, example, z):
    page = visit(f"{app}/?example={example}")
    x, y = pixel(page, z)
    hold(page, "Root 1", (x + 3, y - 9))
    expect(banner(page)).to_contain_text("too close to call")
    page.mouse.up()
    settle(page)
    root = varlib.stationarity(linked(page).model()).roots[0]
    assert (root.value, root.position) == (z, "on")
    expect(verdict(page)).to_contain_text("Not stationary: unit root")


@pytest.mark.parametrize("ar", [[1, -0.5], [[[0.5, -0.7], [0.4, 0.3]]]])
def test_a_pair_dropped_near_the_circle_is_on_it(app, visit, ar):
    page = visit(link_to(app, VARMA(ar)))
    hold(page, "Root 2", pixel(page, 1.02 * np.exp(-2j)))
    assert centre(handle(page, "Root 1")) == pytest.approx(pixel(page, np.exp(2j)), abs=3)
    page.mouse.up()
    settle(page)
    roots = varlib.stationarity(linked(page).model()).roots
    assert [root.position for root in roots] == ["on", "on"]


def test_keys_stop_on_the_circle_and_the_focus_follows_the_root(app, visit):
    page = visit(f"{app}/?plane=eigenvalues")
    handle(page, "Root 2").focus()
    for _ in range(10):
        page.keyboard.press("ArrowLeft")
    expect(verdict(page)).to_contain_text("unit root")
    settle(page)
    expect(handle(page, "Root 1")).to_be_focused()
    page.keyboard.press("Shift+ArrowLeft")
    expect(verdict(page)).to_contain_text("explosive")
    settle(page)
    assert sorted(np.linalg.eigvals(linked(page).model().ar[0])) == pytest.approx(
        [-1.01, 0.8], abs=1e-3
    )


@contextmanager
def paused(process):
    psutil.Process(process.pid).suspend()
    try:
        yield
    finally:
        psutil.Process(process.pid).resume()


def test_edits_and_drags_follow_one_another_without_the_server(browser, visit):
    with server() as (app, process):
        page = visit(f"{app}/?plane=eigenvalues")
        with paused(process):
            # The eigenvalues are now 1 and −0.7.
            cell(page, "Φ₁", 2, 1).fill("0")
            cell(page, "Φ₁", 2, 1).press("Enter")
            expect(banner(page)).to_contain_text("Preview: unit root")
            for start, end in [(1, 0.3), (-0.7, -1), (0.3, 0.6)]:
                page.mouse.move(*pixel(page, start))
                page.mouse.down()
                page.mouse.move(*pixel(page, end), steps=3)
                page.mouse.up()
            expect(cell(page, "Φ₁", 1, 1)).to_have_value("0.6")
            expect(cell(page, "Φ₁", 2, 2)).to_have_value("-1")
        settle(page)
        assert np.linalg.eigvals(linked(page).model().ar[0]).tolist() == [0.6, -1]
        expect(verdict(page)).to_contain_text("unit root")

        with paused(process):
            cell(page, "Φ₁", 2, 2).fill("0.5")
            cell(page, "Φ₁", 1, 1).fill("sqrt(4)")
            expect(banner(page)).to_contain_text("Preview: stationary")
            page.keyboard.press("Enter")
            expect(banner(page)).to_have_text("Working it out exactly…")
        expect(verdict(page)).to_contain_text("explosive")


def test_a_drop_is_written_in_the_users_sign(app, visit):
    draft = replace(Draft.of(VARMA([[["-0.5", 0], [0, "-1/3"]]])), negated=("ar",))
    page = visit(f"{app}/?model={write_link(draft)}")
    drag(page, "Root 1", pixel(page, 1))
    assert linked(page).ar == ((("-1", "0"), ("0", "-1/3")),)


def test_escape_and_a_plain_click_change_nothing(app, visit):
    page = visit(app)
    count_messages(page)
    handle(page, "Root 2").click()
    hold(page, "Root 1", pixel(page, 0.5))
    page.keyboard.press("Escape")
    page.mouse.up()
    settle(page)
    expect(cell(page, "Φ₁", 1, 1)).to_have_value("1")
    assert page.evaluate("window.sent") == 0


@pytest.mark.parametrize(
    ("query", "reason"),
    [
        ("example=large-stationary", "only 1 eigenvector"),
        ("example=triangle", "φ has letters"),
        (f"model={write_link(Draft.of(random_model(0, 6, 3, 0)))}", "m·p = 18"),
    ],
    ids=["defective", "letters", "large"],
)
def test_a_root_that_cannot_be_dragged_says_why(app, visit, query, reason):
    page = visit(f"{app}/?{query}")
    before = page.url
    page.mouse.move(*centre(page.locator(".handle.root").first))
    page.mouse.down()
    page.mouse.move(*pixel(page, 0.3), steps=3)
    page.mouse.up()
    settle(page)
    expect(page.locator(".status")).to_contain_text(reason)
    assert page.url == before


def test_nothing_is_dragged_on_a_page_that_is_out_of_date(app, visit):
    page = visit(app)
    enter(page, cell(page, "Φ₁", 1, 2), "0..2")
    drag(page, "Root 1", pixel(page, 0.5))
    assert linked(page).ar[0][0] == ("1", "0..2")


def test_roots_are_drawn_where_they_are_and_highlight_their_working(app, visit):
    page = visit(f"{app}/?example=us-macro")
    for number, root in enumerate(varlib.stationarity(linked(page).model()).roots, 1):
        at = centre(handle(page, f"Root {number}"))
        assert at == pytest.approx(pixel(page, root.value), abs=0.5)
    handle(page, "Root 3").hover()
    expect(page.locator("tr[data-highlighted] td").first).to_have_text("2, 3")
    expect(page.locator(".mord[data-highlighted]")).to_contain_text("0.1298")


def test_the_point_moves_every_picture_and_lands_on_the_boundary(app, visit):
    page = visit(f"{app}/explore?example=triangle")
    count_messages(page)
    before = drawn(page)
    hold(page, "Your model", on_triangle_map(page, 1, -0.6))
    assert all(now != then for now, then in zip(drawn(page), before, strict=True))
    # 1 − z + 0.6z² = 0.
    root = complex(1, math.sqrt(1.4)) / 1.2
    marker = page.locator(".handle.root").first
    assert centre(marker) == pytest.approx(pixel(page, root), abs=0.5)
    expect(page.get_by_role("slider").first).to_have_value("1")
    assert page.evaluate("window.sent") == 0
    previewed = drawn(page)
    page.mouse.up()
    settle(page)
    expect(page.get_by_label("b exactly")).to_have_value("-0.6")
    assert drawn(page)[1] == previewed[1]

    page.mouse.click(*on_triangle_map(page, 0.37, 0.65))
    expect(verdict(page)).to_contain_text("unit root")
    settle(page)
    handle(page, "Your model").press("ArrowUp")
    expect(verdict(page)).to_contain_text("explosive")


def test_a_held_slider_previews_and_keys_reach_the_boundary(app, visit):
    page = visit(f"{app}/?example=triangle")
    slider = page.get_by_role("slider", name="a", exact=True)
    slider.focus()
    for _ in range(20):
        page.keyboard.press("ArrowRight")
    expect(verdict(page)).to_contain_text("unit root")
    settle(page)
    expect(page.get_by_label("a exactly")).to_have_value("0.7")
    count_messages(page)
    x, y = centre(slider)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 100, y, steps=4)
    expect(banner(page)).to_contain_text("Preview: explosive")
    page.wait_for_timeout(600)
    assert page.evaluate("window.sent") == 0
    page.mouse.up()
    expect(verdict(page)).to_be_visible()
    expect(verdict(page)).to_contain_text("explosive")


@pytest.mark.parametrize(
    ("address", "target"),
    [("", ".handle.root"), ("explore", ".star"), ("explore", ".part-slider input")],
)
def test_a_finger_drags_without_scrolling(app, visit, address, target):
    page = visit(f"{app}/{address}?example=mcelroy-2", 390, 844, has_touch=True, is_mobile=True)
    grabbed = page.locator(target).first
    grabbed.scroll_into_view_if_needed()
    before, (x, y), screen = linked(page), centre(grabbed), page.context.new_cdp_session(page)
    count_messages(page)
    for kind, step in [("touchStart", 0), *(("touchMove", k) for k in range(1, 6))]:
        touches = [{"x": x - 8 * step, "y": y - 3 * step}]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
    expect(banner(page)).to_contain_text("Let go")
    page.wait_for_timeout(600)
    assert page.evaluate("window.sent") == 0
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    settle(page)
    assert linked(page).ar != before.ar


def test_play_runs_without_the_server_and_pause_keeps_the_value(app, visit):
    page = visit(f"{app}/explore?entries=1-1-1")
    count_messages(page)
    page.get_by_role("button", name="Play").click()
    expect(banner(page)).to_contain_text("Preview: explosive")
    expect(banner(page)).to_contain_text("Preview: stationary")
    assert page.evaluate("window.sent") == 0
    page.get_by_role("button", name="Pause").click()
    settle(page)
    assert linked(page).ar[0][0][0] == page.get_by_role("slider").input_value() != "1"


@pytest.mark.parametrize(("address", "name"), [("", "Root 1"), ("explore", "Your model")])
def test_a_drag_never_previews_the_model_from_before_what_was_just_typed(app, visit, address, name):
    page = visit(f"{app}/{address}?example=mcelroy-1")
    cell(page, "Φ₁", 3, 3).fill("3*0.5")
    x, y = centre(handle(page, name))
    hold(page, name, (x + 20, y))
    expect(verdict(page)).to_contain_text("explosive")
    expect(banner(page)).to_be_hidden()
    page.mouse.up()
    settle(page)
    assert linked(page).ar[0][2] == ("0", "0.2", "3*0.5")


def test_an_edit_stops_play(app, visit):
    page = visit(f"{app}/explore?entries=1-1-1")
    page.get_by_role("button", name="Play").click()
    enter(page, cell(page, "Φ₁", 2, 2), "0.9")
    expect(page.get_by_role("button", name="Play")).to_be_visible(timeout=1000)
    assert linked(page).ar[0] == (("1", "-0.6"), ("0.5", "0.9"))
