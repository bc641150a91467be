from playwright.sync_api import expect

from tests.browser.actions import cell, enter, formulas, paste, verdict
from tests.browser.driver import settle


def test_keys_move_between_cells_and_typing_replaces(app, visit):
    page = visit(app)
    cell(page, "Φ₁", 1, 1).click()
    for text, key in [("0.5", "ArrowRight"), ("9", "Escape"), ("", "ArrowDown"), ("", "ArrowLeft")]:
        page.keyboard.type(text)
        page.keyboard.press(key)
    page.keyboard.type("1")
    page.keyboard.press("Home")
    page.keyboard.type("0.")
    page.keyboard.press("ArrowDown")
    expect(cell(page, "Σ", 1, 1)).to_be_focused()
    settle(page)
    assert r"0.5&-0.6\\0.1&-0.7" in formulas(page)


def test_a_matrix_from_a_spreadsheet_fills_and_resizes_the_grid(app, visit):
    page = visit(app)
    rows = ["\tgdp\trate\t<b>", "gdp\t0.5\t0\t0", "rate\t0\t-0.2\t0", "<b>\t0\t0\t0.1", ""]
    paste(page, cell(page, "Φ₁", 2, 2), "\r\n".join(rows))
    expect(page.get_by_label("Series m")).to_have_value("3")
    expect(cell(page, "Φ₁", 2, 2)).to_have_value("-0.2")
    expect(cell(page, "Φ₁", 2, 2)).to_be_focused()
    assert "=(1-0.5z)(1+0.2z)(1-0.1z)" in formulas(page)
    for kind in ("row", "column"):
        names = page.locator(f".part-grid .{kind}:not(:empty)").all_inner_texts()
        assert names[:3] == ["gdp", "rate", "<b>"]


def test_sigma_keeps_its_twins_and_a_wrong_entry_keeps_the_page(app, visit):
    page = visit(app)
    enter(page, cell(page, "Σ", 1, 2), "0.3")
    expect(cell(page, "Σ", 2, 1)).to_have_value("0.3")
    enter(page, cell(page, "Σ", 2, 1), "3")
    expect(verdict(page)).to_contain_text("Σ")
    expect(page.get_by_text("Out of date")).to_be_in_viewport()
    assert r"1&0.3\\0.3&1" in formulas(page)
    expect(page.locator(".st-key-page")).to_have_css("opacity", "0.5")


def test_an_ar_8_takes_two_rows(app, visit):
    page = visit(f"{app}/?example=float-trap")
    boxes = page.get_by_role("group", name="effect of the series").get_by_role("textbox").all()
    assert (len(boxes), len({box.bounding_box()["y"] for box in boxes})) == (8, 2)
    expect(cell(page, "Φ₈", 1, 1)).to_have_value("-0.43046721")


def test_enter_goes_down_each_column_and_a_click_there_still_replaces(app, visit):
    page = visit(app)
    cell(page, "Φ₁", 1, 1).click()
    page.keyboard.type("0.1\n0.2\n0.3\n")
    cell(page, "Φ₁", 2, 2).click()
    page.keyboard.type("0.4\n")
    cell(page, "Σ", 1, 2).click()
    page.keyboard.type("0.5")
    page.keyboard.press("Tab")
    page.keyboard.type("0\n")
    settle(page)
    assert r"0.1&0.3\\0.2&0.4" in formulas(page)
    assert r"\Sigma=I" in formulas(page)


def test_a_tap_on_a_link_keeps_the_edit_and_changes_the_page(app, visit):
    page = visit(app, has_touch=True)
    cell(page, "Φ₁", 1, 1).tap()
    page.keyboard.type("0.2")
    page.get_by_role("link", name="Autocovariances").tap()
    settle(page)
    expect(page.get_by_role("heading", level=1)).to_have_text("Autocovariances")
    assert "0.2&-0.6" in formulas(page)
