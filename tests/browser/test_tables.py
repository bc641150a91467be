import pytest
from playwright.sync_api import expect

from tests.browser.actions import click


@pytest.mark.parametrize(("width", "height"), [(1280, 720), (390, 844)])
def test_a_long_table_scrolls_under_its_header_and_downloads(app, visit, width, height):
    page = visit(f"{app}/paths?example=us-macro&horizon=500", width, height)
    click(page, page.get_by_text("The table, at every lag"))
    table = page.get_by_role("table", name="Unit responses")
    box = table.locator("..")
    box.evaluate("box => { box.scrollIntoView({block: 'center'}); box.scrollTo(1e4, 1e5); }")
    assert box.bounding_box()["height"] < 0.7 * height
    assert box.bounding_box()["width"] < width
    for cells in ("thead th", "tbody th", "tbody td"):
        expect(table.locator(cells).last).to_be_in_viewport(ratio=0.9)
    expect(table.locator("tbody th").last).to_have_text("500")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    assert download.value.suggested_filename == "unit-responses.csv"
    assert len(download.value.path().read_bytes().splitlines()) == 1 + 9 * 501
