import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import cell, click, enter, formulas, go_to, verdict
from tests.browser.driver import settle
from varlib import VARMA
from varlib.formats import Draft, write_link


def test_from_a_typed_unit_root_to_its_cointegrating_vector(app, visit):
    page = visit(f"{app}/?example=cointegration")
    for column, text in enumerate(("0.7", "0.1"), 1):
        enter(page, cell(page, "Φ₁", 1, column), text)
    for column, text in enumerate(("0.3", "0.9"), 1):
        enter(page, cell(page, "Φ₁", 2, column), text)
    click(page, page.get_by_role("link", name="Cointegration"))
    expect(verdict(page)).to_contain_text("Cointegrated")
    assert r"\beta=\beginpmatrix1\\[4pt]-\frac13" in formulas(page)
    for chart in page.locator(".part-chart").all():
        expect(chart).to_be_in_viewport(ratio=1)


def test_last_values_follow_the_link_the_back_button_and_the_other_page(app, visit):
    page = visit(f"{app}/forecasts")
    box = page.get_by_label("Last values, oldest first", exact=True)
    enter(page, box, "5 5\n2 0", "Control+Enter")
    assert r"\beginpmatrix2\\1\endpmatrix" in formulas(page)
    expect(page.locator(".part-panels")).to_be_in_viewport(ratio=1)
    assert formulas(visit(page.url)) == formulas(page)
    click(page, page.get_by_role("button", name="Simulate new values"))
    expect(box).not_to_have_value("5 5\n2 0")
    page.go_back()
    settle(page)
    expect(box).to_have_value("5 5\n2 0")
    go_to(page, "Check my answer")
    click(page, page.get_by_role("radio", name="Forecasts"))
    enter(page, page.get_by_label("Your forecasts"), "2 1", "Control+Enter")
    expect(verdict(page)).to_contain_text("All right")


@pytest.mark.parametrize(
    ("address", "reading"),
    [
        ("forecasts?example=random-walk&last=3&steps=1", r"95% band: 1\.040036 to 4\.959964"),
        (
            "paths?example=ordering&show=variance&horizon=1",
            r"prices shock: 0\.36\nrate shock: 0\.64",
        ),
    ],
)
def test_bands_and_bars_can_be_read_off(app, visit, address, reading):
    page = visit(f"{app}/{address}")
    box = page.locator(".part-panels svg").first.bounding_box()
    page.mouse.move(box["x"] + 0.85 * box["width"], box["y"] + box["height"] / 2)
    expect(page.locator(".tip")).to_have_text(re.compile(reading))


def test_an_arrow_points_from_the_cause_to_the_effect_and_names_stay_text(app, visit):
    names = ["<b>a</b> $x$", "**b** | [c](d)"]
    link = write_link(Draft.of(VARMA([[[0.3, 0], [0.9, 0.2]]], names=names)))
    page = visit(f"{app}/forecasts?part=causality&model={link}")
    assert page.locator(".part-network .title").all_text_contents() == names
    expect(page.get_by_role("cell", name=" to ".join(names), exact=True)).to_be_visible()
    head = page.locator(".part-network .head").first.bounding_box()["x"]
    cause, effect = (node.bounding_box()["x"] for node in page.locator(".node").all())
    assert abs(head - effect) < abs(head - cause)


def test_a_wrong_part_is_marked_in_view_and_its_answer_waits_to_be_asked_for(app, visit):
    page = visit(f"{app}/?exercise=1&topic=cointegration")
    click(page, page.get_by_role("button", name="Check my answer"))
    page.get_by_label("Your β").focus()
    page.keyboard.press("Tab")
    page.keyboard.type("7.77 8.88")
    page.keyboard.press("Control+Enter")
    settle(page)
    box = page.locator(".st-key-answer-box-part-alpha")
    expect(box.get_by_text("2 of 2 wrong")).to_be_in_viewport()
    expect(page.get_by_text("True value")).to_have_count(0)
    click(page, box.get_by_role("button", name="Show the answer"))
    page.reload()
    expect(box.get_by_text("True value")).to_be_visible()
    assert "revealed" not in page.url
