"""The pin through what a lecturer does, and the way from the menu to what it names."""

from playwright.sync_api import expect

from tests.browser.actions import back, cell, click, enter, go_to, reload, save, throttle

LABEL = "<b>a</b> $x$ *y* :red[z]"


def button(page, name):
    return page.get_by_role("button", name=name)


def test_a_pin_lasts_through_edits_back_and_reloads_and_its_label_stays_text(app, visit):
    page = visit(f"{app}/paths?example=ar1")
    grid, phi = page.locator(".part-panels"), cell(page, "Φ₁", 1, 1)
    top = grid.bounding_box()["y"]
    throttle(page, 3)
    phi.fill("0.6")
    click(page, button(page, "Pin this model"))
    expect(grid).to_contain_text("Pinned: AR(1): φ₁ = 0.6")
    assert grid.bounding_box()["y"] == top
    throttle(page, 1)

    click(page, button(page, "Pinned"))
    enter(page, page.get_by_label("Label of the pinned model"), LABEL)
    page.keyboard.press("Escape")
    enter(page, phi, "-0.5")
    reload(page)
    expect(button(page, "Pinned")).to_contain_text("<b>a</b> $x$ *y*")
    drawing = save(page, grid, "SVG").path().read_text("utf-8")
    assert "Pinned: &lt;b&gt;a&lt;/b&gt; $x$ *y* :red[z]" in drawing

    click(page, button(page, "Swap"))
    expect(phi).to_have_value("0.6")
    expect(grid).to_contain_text("Pinned: AR(1): φ₁ = −0.5")
    click(page, page.get_by_role("button", name="Clear").filter(has_text="Clear"))
    expect(grid).not_to_contain_text("Pinned")
    back(page)
    expect(grid).to_contain_text("Pinned: AR(1): φ₁ = −0.5")
    back(page)
    expect(phi).to_have_value("-0.5")
    go_to(page, "Forecasts")
    expect(grid).to_contain_text(f"Pinned: {LABEL}")


def test_the_menu_and_the_help_lead_to_what_they_name(app, visit):
    page = visit(f"{app}/?example=leader")
    main = page.get_by_test_id("stMain")

    def marked_groups():
        groups = page.get_by_test_id("stTopNavSection").locator("p")
        bold = "all => all.filter(x => getComputedStyle(x).fontWeight > 500).map(x => x.innerText)"
        return groups.evaluate_all(bold)

    assert marked_groups() == []
    go_to(page, "mean")
    click(page, page.get_by_role("radio", name="Mean"))
    expect(main.get_by_text("The mean", exact=True)).to_be_in_viewport()
    go_to(page, "Granger causality")
    click(page, page.get_by_role("radio", name="Granger causality"))
    expect(page.locator(".part-network")).to_be_in_viewport()
    go_to(page, "order of integration")
    expect(main.get_by_text("Order of integration.", exact=True)).to_be_in_viewport()
    assert marked_groups() == ["Data and dynamics"]
    click(page, button(page, "Help").first)
    click(page, page.get_by_role("link", name="Step by step:"))
    assert marked_groups() == ["Working and practice"]
    expect(page.get_by_text("Give a model.")).to_be_hidden()
