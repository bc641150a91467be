"""AR and MA roots on one circle, the three plots that follow them, and the pin behind them."""

import math
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

import varlib
from tests.browser.actions import (
    back,
    cell,
    centre,
    click,
    go_to,
    handle,
    hold,
    linked,
    pixel,
    reload,
    save,
    throttle,
    verdict,
)
from tests.browser.driver import settle
from tests.browser.test_dragging import banner, count_messages, drag, link_to
from varlib import VARMA
from varlib.formats import Draft, write_link


def curves(page, kind=""):
    lines = page.locator(f".part-series .area {kind or '.line:not(.ghost)'}")
    return lines.evaluate_all("lines => lines.map(line => line.getAttribute('d'))")


def test_three_plots_follow_a_pair_in_front_of_the_pin(app, visit):
    page = visit(link_to(app, VARMA([1, -0.5])))
    click(page, page.get_by_text("ACF, PACF and spectrum"))
    click(page, page.get_by_role("button", name="Pin this model"))
    spectrum = page.locator('[data-kind="spectrum"]')
    before, ghosts = curves(page), curves(page, ".hollow")
    assert (len(before), len(ghosts)) == (3, 2)
    expect(spectrum).to_be_in_viewport(ratio=1)
    spectrum.locator("[data-angle]").hover(force=True)
    expect(handle(page, "Root 1")).to_contain_class("highlighted")

    count_messages(page)
    hold(page, "Root 1", pixel(page, 1.1j))
    assert all(now != then for now, then in zip(curves(page), before, strict=True))
    assert curves(page, ".hollow") == ghosts
    expect(spectrum).to_contain_text("ω ≈ 1.57, cycle 4")
    points = np.array([x.split() for x in curves(page)[2][1:].split("L")], float)
    lit = spectrum.locator(".lit").get_attribute("d")[1:].split()[0]
    assert points[points[:, 1].argmin(), 0] == pytest.approx(float(lit), abs=1)
    assert page.evaluate("window.sent") == 0
    previewed = curves(page)
    page.mouse.up()
    settle(page)
    assert curves(page)[:2] == previewed[:2]

    reload(page)
    assert centre(page.locator(".area .ghost-root").first) == pytest.approx(
        pixel(page, 1 + 1j), abs=1
    )
    for figure in (page.locator(".part-roots"), spectrum):
        assert "Pinned: AR(2)" in Path(save(page, figure, "SVG").path()).read_text("utf-8")
    go_to(page, "Explore")
    before = curves(page)
    x, y = centre(handle(page, "Your model"))
    hold(page, "Your model", (x + 30, y - 30))
    assert [now != then for now, then in zip(curves(page), before, strict=True)] == [True] * 3


def test_an_ma_root_dropped_on_an_ar_root_cancels_it_and_can_leave_again(app, visit):
    page = visit(link_to(app, VARMA([3.5, -1.5], [0.6])))
    throttle(page, 3)
    x, y = pixel(page, 1 / 3)
    hold(page, "MA root 1", (x + 4, y + 3))
    expect(banner(page)).to_contain_text("stationary, once the common factor cancels")
    page.mouse.up()
    settle(page)
    assert linked(page).model() == VARMA([3.5, -1.5], [-3])
    expect(verdict(page)).to_contain_text("A factor cancels")
    drag(page, "Root 2", pixel(page, -1.25))
    assert varlib.cancel(linked(page).model()) == VARMA([-0.8])
    handle(page, "MA root 1").focus()
    drag(page, "MA root 1", pixel(page, 2))
    expect(cell(page, "Θ₁", 1, 1)).to_have_value("-0.5")
    expect(verdict(page)).to_contain_text("explosive")
    back(page)
    expect(verdict(page)).to_contain_text("A factor cancels")


def test_two_real_roots_leave_the_axis_by_pointer_and_by_key(app, visit):
    page = visit(link_to(app, VARMA([1.3, -0.4])))
    hold(page, "Root 1", pixel(page, -1.3 + 0.8j))
    expect(page.locator(".status")).to_contain_text("drag it onto another real root")
    page.mouse.move(*pixel(page, -1.3), steps=3)
    page.mouse.move(*pixel(page, 2), steps=6)
    expect(page.locator(".status")).to_contain_text("A double root")
    page.mouse.move(*pixel(page, 1 + 1j), steps=20)
    page.mouse.up()
    settle(page)
    assert linked(page).model() == VARMA([1, -0.5])

    page = visit(link_to(app, VARMA(ma=[1.3, 0.4])) + "&plane=eigenvalues")
    handle(page, "MA root 1").focus()
    for key in ["ArrowRight"] * 6 + ["ArrowUp"] * 2:
        page.keyboard.press(key)
    expect(cell(page, "Θ₂", 1, 1)).to_have_value("0.26")
    settle(page)
    assert linked(page).model() == VARMA(ma=[1, 0.26])


def test_an_ma_root_of_several_series_moves_alone(app, visit):
    page = visit(link_to(app, VARMA([[[0.5, 0], [0, 0.4]]], [[[0.8, 0.3], [0, -0.6]]])))
    handle(page, "MA root 2").hover()
    expect(page.locator(".st-key-table-ma tr[data-highlighted] td").first).to_have_text("2")
    expect(page.locator(".st-key-table-ar tr[data-highlighted]")).to_have_count(0)
    drag(page, "MA root 1", pixel(page, -1))
    found = varlib.invertibility(linked(page).model()).roots
    assert [(x.value, x.position) for x in found] == [
        (-1, "on"),
        (pytest.approx(1 / 0.6), "outside"),
    ]
    assert linked(page).ar == ((("0.5", "0"), ("0", "0.4")),)


def test_a_pure_ma_has_the_invertible_triangle(app, visit):
    page = visit(link_to(app, VARMA(ma=[0.6, 0.3]), "explore"))
    expect(page.locator(".part-map .legend")).to_contain_text("Invertible")
    box = page.locator(".part-map .rule").bounding_box()

    def at(a, b):
        return box["x"] + box["width"] * (a + 2) / 4, box["y"] + box["height"] * (2 - b) / 4

    # θ₁ = 1.5 and θ₂ = 0.8 is invertible, though as φ it would be far from stationary.
    hold(page, "Your model", at(1.5, 0.8))
    expect(banner(page)).to_contain_text("Preview: invertible")
    root = complex(-1.5, math.sqrt(0.95)) / 1.6
    assert centre(page.locator(".handle.root").first) == pytest.approx(pixel(page, root), abs=1)
    page.mouse.move(*at(0.6, -0.6))
    expect(banner(page)).to_contain_text("Preview: not invertible")
    page.mouse.up()
    settle(page)
    assert linked(page).model() == VARMA(ma=[0.6, -0.6])
    expect(verdict(page)).to_contain_text("Not invertible")


def test_an_explosive_pin_does_not_flatten_the_path(app, visit):
    pin = write_link(Draft.of(VARMA([1.2])))
    page = visit(f"{link_to(app, VARMA([0.8]))}&pin={pin}")
    plot = page.locator('[data-kind="path"]')
    expect(plot).to_contain_text("The pin runs off the scale")
    assert plot.locator(".area .line:not(.ghost)").bounding_box()["height"] > 15
    click(page, page.get_by_text("ACF, PACF and spectrum"))
    expect(page.locator('[data-kind="spectrum"]')).to_contain_text("Pin: not stationary")
    click(page, page.get_by_role("button", name="Swap"))
    expect(page.locator('[data-kind="spectrum"]')).not_to_contain_text("Pin:")
