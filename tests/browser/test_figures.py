"""Saving figures, checked by another program's drawing of them, and their size on a projector."""

import io
import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.actions import centre, handle, hold, linked, pixel, save
from tests.browser.driver import settle
from varlib import VARMA, stationarity
from varlib.formats import Draft, write_link

BLUE, VERMILION = (15, 111, 176), (194, 74, 0)


@pytest.fixture
def saved(require):
    """A figure's file name, its texts, and the pixels that librsvg makes of its SVG."""
    program = require(shutil.which("rsvg-convert"), "rsvg-convert")

    def get(page, selector):
        figure = page.locator(selector).first
        drawing, photo = save(page, figure, "SVG"), Image.open(save(page, figure, "PNG").path())
        run = subprocess.run([program, drawing.path()], capture_output=True, check=True)
        drawn = Image.open(io.BytesIO(run.stdout)).convert("RGBA")
        assert max(photo.size) >= 1920
        small = [np.array(x.convert("RGBA").resize((40, 30)), float) for x in (drawn, photo)]
        # The two programs may choose different fonts.
        assert np.quantile(abs(small[0] - small[1]).max(axis=2), 0.95) < 15
        assert drawn.getpixel((1, 1)) == (255, 255, 255, 255)
        texts = ElementTree.parse(drawing.path()).iterfind(".//{*}text")
        pixels = np.array(drawn.convert("RGB"), int)
        return drawing.suggested_filename, {"".join(x.itertext()) for x in texts}, pixels

    return get


@pytest.mark.parametrize(
    ("address", "selector", "name", "words"),
    [
        ("explore?example=triangle", ".part-map", "map-of-the-stationary", "Complex roots"),
        ("explore?entries=1-1-1", ".part-roots", "roots-of-det-phi-z", "High a"),
        ("autocovariances?example=lecture", ".part-panels", "autocovariances", "McElroy"),
        ("forecasts?example=chain&part=causality", ".part-network", "granger", "money"),
        ("data?stage=fit", ".part-estimates", "roots-of-each", "Least squares"),
        ("paths?show=path", ".part-chart", "simulated-path", "x2"),
    ],
)
def test_a_figure_is_saved_light_with_its_legend(app, visit, saved, address, selector, name, words):
    page = visit(f"{app}/{address}", color_scheme="dark")
    for figure in page.locator(".part:has([role=img])").all():
        expect(figure.get_by_role("button", name="Save")).to_have_count(1)
        expect(figure.get_by_role("button", name="Full screen")).to_have_count(1)
    before = page.locator(selector).first.bounding_box()["height"]
    file, texts, pixels = saved(page, selector)
    assert file.startswith(name)
    assert words in texts
    assert "Drag me" not in texts
    assert pixels.mean() > 190
    assert (pixels.max(axis=2) < 110).sum() > 100
    assert page.locator(selector).first.bounding_box()["height"] == before


def test_the_saved_circle_has_its_roots_where_they_are_and_names_stay_text(app, visit, saved):
    names = ["</svg><b>&", "a name that is too long for the legend on the page"]
    model = VARMA([[[2, 0], [0, "-2/3"]]], names=names)
    page = visit(f"{app}/?model={write_link(Draft.of(model))}", color_scheme="dark")
    _, texts, pixels = saved(page, ".part-roots")
    assert {"0.5", "−1.5", "Root inside the circle", "Root outside the circle"} <= texts
    assert "Root on the circle" not in texts
    plot = pixels[60:]
    inside, outside = (np.argwhere((plot == x).all(axis=2)).mean(0) for x in (VERMILION, BLUE))
    middle = pixels.shape[1] / 2
    assert (outside[1] - middle) / (inside[1] - middle) == pytest.approx(-3, abs=0.1)
    assert outside[0] == pytest.approx(inside[0], abs=1)
    assert set(names) <= saved(page, ".part-series")[1]


def test_a_saved_heat_map_has_sharp_cells(app, visit, saved):
    _, _, pixels = saved(visit(f"{app}/inverse?example=lecture"), ".part-chart")
    row = pixels[len(pixels) // 3, 150:350]
    assert (np.diff(row, axis=0) == 0).all(axis=1).mean() > 0.7


@pytest.mark.parametrize(
    ("address", "label"),
    [("", ".part-roots .tick"), ("paths?show=path", ".part-chart .xtick text")],
)
def test_labels_grow_on_a_projector_and_in_full_screen(app, visit, address, label):
    page = visit(f"{app}/{address}")

    def height():
        page.wait_for_timeout(700)
        return page.locator(label).first.bounding_box()["height"]

    small = height()
    page.set_viewport_size({"width": 1920, "height": 1080})
    assert height() >= 1.4 * small
    page.get_by_role("button", name="Full screen").first.click()
    assert height() >= 2 * small
    figure = page.locator(":fullscreen")
    assert figure.evaluate("host => host.scrollHeight <= innerHeight")
    figure.get_by_role("button", name="Full screen").click()
    assert 1.4 * small <= height() < 2 * small


def test_a_root_is_dragged_in_full_screen(app, visit):
    page = visit(app, 1920, 1080)
    page.get_by_role("button", name="Full screen").first.click()
    page.wait_for_timeout(700)
    assert centre(handle(page, "Root 2")) == pytest.approx(pixel(page, -2), abs=1)
    hold(page, "Root 2", pixel(page, -1))
    page.mouse.up()
    settle(page)
    assert stationarity(linked(page).model()).roots[0].value == -1
    expect(page.locator(".part-roots:fullscreen")).to_be_visible()


def test_an_enlarged_chart_reads_the_value_under_the_pointer(app, visit):
    page = visit(f"{app}/paths?example=lecture&show=path", 1920, 1080)
    x, _ = centre(page.locator(".part-chart .xtick text", has_text=re.compile("^100$")).first)
    for y in np.linspace(-60, 60, 9) + centre(page.locator(".part-chart").first)[1]:
        page.mouse.move(x, y)
        page.wait_for_timeout(100)
        if tips := page.locator(".part-chart .hovertext").all_text_contents():
            break
    assert int(re.search(r"\((\d+),", tips[0])[1]) == pytest.approx(100, abs=4)
