"""What is typed outlasts Back, a reload, a restart and a connection that has gone quiet."""

from urllib.parse import parse_qs, urlparse

import numpy as np
import psutil
import pytest
from playwright.sync_api import expect

import varlib
from benchmarks.worst import worst_visits
from tests.browser.actions import (
    back,
    cell,
    click,
    enter,
    formulas,
    go_to,
    linked,
    load,
    reload,
    verdict,
)
from tests.browser.driver import Restartable, settle
from tests.browser.test_data import step, upload
from tests.datasets import walks
from tests.models import random_model
from varlib.formats import Draft, read_link, write_file, write_link


@pytest.fixture
def own_app(browser):
    with Restartable() as running:
        yield running


def assert_out_of_date(page):
    expect(page.get_by_text("The server has not answered")).to_be_in_viewport()
    expect(page.locator(".st-key-page")).to_have_css("filter", "grayscale(1)")


def wait_for_disconnection(page):
    expect(page.get_by_test_id("stApp")).not_to_have_attribute(
        "data-test-connection-state", "CONNECTED"
    )


def test_edits_during_and_after_a_restart_reach_the_page_and_the_link(own_app, visit):
    page = visit(f"{own_app.url}/?example=us-macro")
    third = cell(page, "Φ₁", 3, 3).input_value()
    enter(page, page.get_by_label("Series m"), "2")
    own_app.stop()
    cell(page, "Φ₁", 1, 1).fill("1.4")
    cell(page, "Φ₁", 1, 1).press("Enter")
    assert_out_of_date(page)
    own_app.start()
    settle(page)
    expect(verdict(page)).to_contain_text("explosive")
    expect(page.get_by_text("Out of date")).to_have_count(0)
    own_app.stop()
    own_app.start()
    settle(page)
    go_to(page, "Shocks and paths")
    enter(page, cell(page, "Φ₁", 1, 2), "0.25")
    enter(page, page.get_by_label("Series m"), "3")
    click(page, page.get_by_role("button", name="Share, code and handout"))
    link = page.locator(".part-copy pre").first.inner_text()
    phi = read_link(parse_qs(urlparse(link).query)["model"][0]).ar[0]
    assert (phi[0][:2], phi[2][2]) == (("1.4", "0.25"), third)


def test_text_sent_down_a_dead_connection_is_marked_and_then_sent_again(own_app, visit):
    page = visit(own_app.url)
    click(page, page.get_by_role("radio", name="Equations"))
    psutil.Process(own_app.process.pid).suspend()
    page.get_by_label("The model as equations").fill("x(t) = 1.4x(t-1) + e(t)")
    page.keyboard.press("Control+Enter")
    assert_out_of_date(page)
    own_app.stop()
    wait_for_disconnection(page)
    own_app.start()
    settle(page)
    expect(verdict(page)).to_contain_text("explosive")
    expect(page.get_by_label("The model as equations")).to_have_value("x(t) = 1.4x(t-1) + e(t)")


def test_a_dialog_and_its_half_typed_text_outlast_a_restart(own_app, visit):
    page = visit(own_app.url)
    click(page, page.get_by_role("button", name="Paste or upload"))
    page.get_by_role("dialog").locator("textarea").fill("x(t) = 0.5x(t-1) + e(t)")
    own_app.stop()
    wait_for_disconnection(page)
    own_app.start()
    settle(page)
    click(page, page.get_by_role("button", name="Load this model"))
    assert linked(page).model().ar.tolist() == [[[0.5]]]


def test_hidden_cells_belong_to_their_entry_of_the_history(app, visit):
    page = visit(f"{app}/?example=us-macro")
    whole = linked(page)
    enter(page, page.get_by_label("Series m"), "2")
    enter(page, cell(page, "Φ₁", 1, 1), "0.1")
    load(page, "x(t) = 0.5x(t-1) + e(t)")
    back(page)
    back(page)
    reload(page)
    enter(page, page.get_by_label("Series m"), "3")
    assert linked(page) == whole


def test_a_setting_is_one_step_back_and_forward_returns(app, visit):
    page = visit(f"{app}/paths?example=ordering")
    entries = page.evaluate("history.length")
    step(page, "Orthogonal")
    go_to(page, "Forecasts")
    assert page.evaluate("history.length") == entries + 2
    back(page)
    back(page)
    expect(page.get_by_role("radio", name="Unit")).to_be_checked()
    page.go_forward()
    settle(page)
    expect(page.get_by_role("radio", name="Orthogonal")).to_be_checked()


def test_every_arrival_is_recorded_whichever_part_starts_first(app, visit):
    for _ in range(8):
        page = visit(f"{app}/check?exercise=7")
        page.wait_for_function("history.state?.snapshot && location.search.includes('model=')")
        page.close()


def test_refused_equations_are_a_step_to_undo_and_outlast_a_reload(app, visit):
    page = visit(app)
    click(page, page.get_by_role("radio", name="Equations"))
    box = page.get_by_label("The model as equations")
    for text in ("x(t) = 0.5x(t-1) + e(t)", "x(t) = = 2"):
        enter(page, box, text, "Control+Enter")
    reload(page)
    expect(box).to_have_value("x(t) = = 2")
    back(page)
    expect(box).to_have_value("x(t) = 0.5x(t-1) + e(t)")
    click(page, page.get_by_text("Names and signs"))
    page.get_by_label("Name of series 1").fill("cpi")
    reload(page)
    assert linked(page).names == ("cpi",)


def test_an_edit_straight_after_back_is_made_to_the_earlier_model(app, visit):
    page = visit(app)
    enter(page, cell(page, "Φ₁", 1, 1), "0.1")
    cell(page, "Φ₁", 2, 2).fill("0.2")
    page.evaluate(
        """() => new Promise(done => {
            addEventListener("popstate", () => done(document.activeElement.blur()));
            history.back();
        })"""
    )
    settle(page)
    assert linked(page).ar[0] == (("1", "-0.6"), ("0.5", "0.2"))
    assert r"1&-0.6\\0.5&0.2" in formulas(page)
    back(page)
    assert r"1&-0.6\\0.5&-0.7" in formulas(page)


def test_a_reload_keeps_answers_and_unfinished_typing_but_a_link_has_neither(app, visit):
    page = visit(f"{app}/check?exercise=7&answer=gamma")
    enter(page, page.get_by_label("Your Γ(0)"), "123 45; 45 678", "Control+Enter")
    page.get_by_label("Your Γ(1)").fill("9 8;")
    reload(page)
    expect(page.get_by_label("Your Γ(0)")).to_have_value("123 45; 45 678")
    expect(page.get_by_label("Your Γ(1)")).to_have_value("9 8;")
    expect(visit(page.url).get_by_label("Your Γ(0)")).to_have_value("")
    click(page, page.get_by_role("button", name="New exercise"))
    expect(page.get_by_label("Your Γ(0)")).to_have_value("")
    back(page)
    expect(page.get_by_label("Your Γ(0)")).to_have_value("123 45; 45 678")
    cell(page, "Φ₁", 1, 1).fill("0.123")
    reload(page)
    assert linked(page).ar[0][0][0] == "0.123"


def test_the_address_has_an_edit_while_the_page_is_still_working(app, visit):
    slow = worst_visits(1)["near the circle"]
    page = visit(f"{app}/check?model={write_link(slow.draft)}&{slow.settings}")
    page.get_by_role("link", name="Autocovariances").click()
    expect(page.get_by_text("Working it out")).to_be_visible()
    assert urlparse(page.url).path == "/autocovariances"
    assert linked(page) == slow.draft


def test_a_model_too_large_for_a_link_outlasts_a_reload(app, visit):
    draft, page = Draft.of(random_model(0, 10, 12, 0, decimals=14)), visit(f"{app}/check")
    click(page, page.get_by_role("button", name="Paste or upload"))
    upload(page, "model.json", write_file(draft).encode())
    click(page, page.get_by_role("button", name="Load this model"))
    assert "model=too-large" in page.url
    reload(page)
    expect(cell(page, "Φ₁", 10, 10)).to_have_value(draft.ar[0][9][9])
    expect(page.get_by_text("example instead")).to_have_count(0)


def test_back_to_an_earlier_fit_forecasts_from_its_own_data(app, visit):
    def first_forecast():
        return page.locator('[data-testid="stMain"] table tbody tr').first.inner_text()

    page, seen = visit(f"{app}/data?source=file&p=1"), []
    for seed in (0, 1):
        values = walks(seed, 80, 2).round(3)
        if seed:
            go_to(page, "Fit to data")
            step(page, "1 Data")
            click(page, page.get_by_role("button", name="0.csv"))
        upload(page, f"{seed}.csv", "\n".join(["a,b", *(f"{a},{b}" for a, b in values)]).encode())
        expect(verdict(page)).to_contain_text(f"Your file {seed}.csv: 80 periods")
        step(page, "2 Fit")
        click(page, page.get_by_role("button", name="Use this model"))
        go_to(page, "Forecasts")
        seen.append((page.url, first_forecast(), values))
    while page.url != seen[0][0]:
        back(page)
    assert first_forecast() == seen[0][1] != seen[1][1]
    expect(page.get_by_text("to your file 0.csv: 80 periods")).to_be_in_viewport()
    shown = float(first_forecast().split()[1].replace("−", "-"))
    truth = varlib.forecast(varlib.fit(seen[0][2], 1).model, seen[0][2], 1).mean[0, 0]
    assert shown == pytest.approx(truth, abs=0.01)
    stored = page.evaluate("JSON.stringify(history.state)")
    assert not any(str(abs(x)) in stored for x in np.ravel(seen[0][2][-3:]))
    reload(page)
    click(page, page.get_by_role("button", name="How sure?"))
    expect(verdict(page)).to_contain_text("not in the link; upload them again")
