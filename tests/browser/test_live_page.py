"""The live page, from a file and with no server: what it says, and what a student does with it."""

import base64
import html
import json
import re
import zlib
from dataclasses import replace
from itertools import count

import numpy as np
import pytest
from playwright.sync_api import expect

import varlib
from tests.browser.actions import cell, centre, click, handle, hold, linked, load, pixel, save
from tests.browser.driver import ROOT
from tests.models import DATA, HARD, LECTURE, named, random_model
from varapp import live_page
from varapp.exports.live_page import page_of
from varapp.session import examples
from varlib import VARMA, Family
from varlib.formats import Draft, Slider, pack, read_link, write_link

TRIANGLE = Family(["a", "b"])


@pytest.fixture
def open_html(visit, tmp_path):
    paths = (tmp_path / f"{number}.html" for number in count())

    def open_file(text, fragment="", **options):
        (path := next(paths)).write_text(text, "utf-8")
        return visit(path.as_uri() + fragment, is_app=False, **options)

    return open_file


@pytest.fixture
def open_live(open_html):
    def open_page(model=LECTURE, fragment="", screen=None, **options):
        page = open_html(live_page(model, **options).html, fragment, **screen or {})
        expect(page.locator(".part-copy pre")).not_to_be_empty()
        return page

    return open_page


def verdict(page):
    return page.locator(".verdict > p")


def words(page, selector):
    return re.sub(r"\s", "", "".join(page.locator(selector).all_text_contents()))


def edit(page, act):
    """Do something that makes a step in the history."""
    before = page.url
    act()
    page.wait_for_url(lambda url: url != before)
    return read_link(page.url.split("#")[1].split("&")[0])


def enter(page, box, text):
    box.fill(text)
    return edit(page, lambda: box.press("Enter"))


def drag(page, name, z):
    hold(page, name, pixel(page, z))
    return edit(page, page.mouse.up).model()


def go(page, fragment):
    link = page.locator(".part-copy pre")
    link.evaluate("(link, text) => { link.textContent = ''; location.hash = text }", fragment)
    expect(link).not_to_be_empty()


def link_to(model):
    return f"#{write_link(Draft.of(model))}"


def shown_gamma(page):
    """A row for each lag. A number is typeset as 1.5×10⁻³, 10⁻³ or (1 + 10⁻⁹)."""
    texts = page.locator(".matrices > div").evaluate_all(
        """all => all.map(each => [...each.querySelectorAll('mtd, math > mrow:last-child')]
            .map(x => x.innerHTML.replace('<msup><mn>10', 'e').replace(/<[^>]*>|×/g, '')))"""
    )
    spelled = np.vectorize(lambda x: re.sub(r"^(-?)e", r"\g<1>1e", re.sub(r"\(.*", "1", x)))
    return spelled(np.char.replace(texts, "−", "-")).astype(float)


def test_the_lecture_is_worked_as_in_the_app(open_live):
    page = open_live()
    expect(verdict(page)).to_contain_text("Stationary. Every root")
    assert "Thenearestisz=1.25,withmodulus1.25.Shocksfadelike0.8h" in words(page, ".verdict > p")
    assert words(page, ".determinant") == "detΦ(z)=1−0.3z−0.4z2=(1−0.8z)(1+0.5z)"
    assert centre(handle(page, "Root 2")) == pytest.approx(pixel(page, -2), abs=0.5)
    np.testing.assert_allclose(shown_gamma(page)[0], [85 / 21, 10 / 7, 10 / 7, 125 / 63], 3e-6)
    handle(page, "Root 2").hover()
    assert words(page, "span[data-highlighted]") == "(1+0.5z)"
    for part in (".verdict", ".circle .unit", ".path", ".autocorrelations", ".determinant"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    assert "Root outside" in save(page, page.locator(".part-roots"), "SVG").path().read_text(
        "utf-8"
    )


def test_each_formula_is_exact_or_marked(open_live):
    page = open_live()
    for ar, title, determinant in [
        (["0.7", "0.3"], "unit root", "=1−0.7z−0.3z2=(1−z)(1+0.3z)"),
        (
            ["0.7", "0.2999999999999999999"],
            "Stationary.",
            "=1−0.7z−0.2999999999999999999z2≈(1−(1−7.7×10−20)z)(1+0.3z)",
        ),
        (["0.5", "0.3"], "Stationary.", "=1−0.5z−0.3z2≈(1−0.8521z)(1+0.3521z)"),
        (["1", "-0.5"], "z≈1±i", "=1−z+0.5z2"),
        (["4", "-4"], "explosive", "=1−4z+4z2=(1−2z)2"),
        (["0", "-1"], "unit root", "=1+z2"),
        (["1/3", "0"], "z=3", "=1−13zThedegreeis1,not2."),
        (["0.12345", "0.1", "0.1", "1e-3/7+1e-20"], "Stationary.", "≈1−0.1235z−0.1z2−0.1z3−"),
        (["2*cos(1)", "-sin(1)^2-cos(1)^2"], "as far as can be told", "≈1−1.081z+z2"),
        (["0", "0", "0", "1"], "unit root", "=1−z4=(1−z)(1+z2)(1+z)"),
    ]:
        go(page, live_page(VARMA(ar)).link)
        expect(verdict(page)).to_contain_text(title)
        written = words(page, ".determinant").split("Each")[0].removeprefix("φ(z)")
        assert written == determinant or (determinant[-1] == "−" and determinant in written)
        is_stationary = varlib.stationarity(VARMA(ar)).is_stationary
        assert ("γ(0)" in words(page, ".autocovariances")) == is_stationary


def test_hard_and_random_models_by_link_show_varlibs_numbers(open_live):
    page = open_live()
    randoms = [
        random_model(seed, 1 + seed % 3, seed % 4, seed % 2, 1.3 - seed / 15) for seed in range(12)
    ]
    for model in [*HARD.values(), *randoms, named("rotation"), VARMA(["sqrt(2)/2"], ["pi"])]:
        go(page, live_page(model).link)
        truth = varlib.stationarity(model)
        side = truth.roots[0].position if truth.roots else "outside"
        title = {"outside": "Stationary.", "on": "unit root", "inside": "explosive"}[side]
        expect(verdict(page).locator("b")).to_contain_text(title)
        if truth.is_stationary:
            gamma = varlib.autocovariance(model, 12)
            scale = np.sqrt(gamma[0].diagonal())
            errors = abs(shown_gamma(page).reshape(gamma.shape) - gamma)
            assert (errors <= 6e-6 * abs(gamma) + 1e-10 * np.outer(scale, scale)).all()


def test_roots_are_dragged_again_and_again_and_back_undoes_each(open_live):
    page = open_live()
    assert varlib.stationarity(drag(page, "Root 1", 1)).roots[0].value == 1
    expect(verdict(page)).to_contain_text("Not stationary: unit root")
    assert [x.value for x in varlib.stationarity(drag(page, "Root 2", -1)).roots] == [1, -1]
    drag(page, "Root 1", 0.5)
    expect(verdict(page)).to_contain_text("explosive")
    page.reload()
    expect(verdict(page)).to_contain_text("explosive")
    page.go_back()
    expect(page.locator(".determinant")).to_contain_text("(1−z)(1+z)")
    page.go_back()
    page.go_back()
    expect(verdict(page)).to_contain_text("Stationary.")
    expect(cell(page, "Φ₁", 1, 2)).to_have_value("-0.6")


def test_keys_and_a_finger_move_a_root(open_live):
    phone = {"width": 390, "height": 844, "has_touch": True, "is_mobile": True}
    page = open_live(VARMA([0.8]), screen=phone | {"color_scheme": "dark"})
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    expect(page.locator(".unit")).to_be_in_viewport(ratio=1)
    expect(page.locator(".live-page")).to_have_css("background-color", "rgb(22, 22, 20)")
    handle(page, "Root 1").focus()
    moved = edit(page, lambda: [page.keyboard.press("ArrowLeft") for _ in range(5)])
    assert moved.ar == ((("1",),),)
    screen = page.context.new_cdp_session(page)

    def swipe():
        for kind, z in [("touchStart", 1), ("touchMove", 0.3), ("touchMove", -1.25)]:
            touches = [dict(zip("xy", pixel(page, z), strict=True))]
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    assert edit(page, swipe).ar == ((("-0.8",),),)


def test_sizes_keep_what_was_typed_and_state_their_limit(open_live):
    page = open_live()
    enter(page, cell(page, "Σ", 2, 1), "1/2")
    assert enter(page, page.get_by_label("Series m"), "1").model() == VARMA([1])
    enter(page, page.get_by_label("MA lags q"), "1")
    grown = enter(page, page.get_by_label("Series m"), "2")
    assert (grown.ar[0][1], grown.sigma) == (("0.5", "-0.7"), (("1", "1/2"), ("1/2", "1")))
    for text, message in [
        ("16", "m·p and m·(q + 1) up to 30"),
        ("-1", "whole number"),
        ("", "whole"),
    ]:
        page.get_by_label("AR lags p").fill(text)
        page.keyboard.press("Enter")
        expect(page.get_by_role("alert")).to_contain_text(message)
        expect(page.get_by_label("AR lags p")).to_have_value("1")


def test_a_bad_entry_is_named_and_kept_and_the_results_are_marked(open_live):
    page = open_live()
    for matrix, text, message in [
        ("Φ₁", "sqrt(2)", "sqrt(2) in Φ₁, row 1, column 2 is not a decimal or a fraction."),
        ("Φ₁", "a", "need the full app"),
        ("Φ₁", "0,5", "decimal point"),
        ("Φ₁", "1/0", "division by zero"),
        ("Φ₁", "1e999", "exponents to ±100"),
        ("Φ₁", " ", "is empty"),
        ("Σ", "1.0000000000000000001", "not positive semidefinite"),
    ]:
        enter(page, box := cell(page, matrix, 1, 2), text)
        expect(page.locator(".fault:not(:empty)")).to_contain_text(message)
        expect(page.get_by_role("alert")).to_contain_text("Out of date")
        page.reload()
        expect(box).to_have_value(text)
        expect(verdict(page)).to_be_hidden()
        enter(page, box, "0")
        expect(verdict(page)).to_be_visible()
        expect(page.get_by_role("alert")).to_be_hidden()


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("0.1\t0.2\r\n0.3\t1/4\r\n", (("0.1", "0.2"), ("0.3", "1/4"))),
        ("1 -0.2", (("1", "-0.2"), ("0.5", "-0.7"))),
        ("1\n2\n3", (("1; 2; 3", "-0.6"), ("0.5", "-0.7"))),
        ("\t1\n\t2", ((", 1; 2", "-0.6"), ("0.5", "-0.7"))),
        ("1\t\t2", (("1, , 2", "-0.6"), ("0.5", "-0.7"))),
    ],
)
def test_a_pasted_block_fills_the_grid_or_stays_in_its_cell(open_live, text, cells):
    page = open_live()
    cell(page, "Φ₁", 1, 1).click()
    script = """(box, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData('text/plain', text);
        box.dispatchEvent(new ClipboardEvent('paste', {clipboardData}));
    }"""
    assert edit(page, lambda: cell(page, "Φ₁", 1, 1).evaluate(script, text)).ar == (cells,)


def test_letters_bring_sliders_conditions_and_a_map(open_live):
    page = open_live(TRIANGLE, values={"b": 0.3}, ranges={"a": (-2.5, 2.5), "b": (-1.5, 1.5)})
    assert words(page, ".conditions td:nth-child(2)") == "a+b<1b−a<1b>−1"
    box = page.locator(".part-map .rule").bounding_box()

    def on_map(a, b):
        return box["x"] + box["width"] * (a + 2.5) / 5, box["y"] + box["height"] * (1.5 - b) / 3

    edge = page.locator(".part-map .area .edge").evaluate(
        "path => ['x', 'y', 'width', 'height'].map(side => path.getBBox()[side])"
    )
    assert edge[2:] == pytest.approx([0.8 * box["width"], box["height"] * 2 / 3], abs=6)
    moved = edit(page, lambda: page.mouse.click(*on_map(0.4, 0.6)))
    assert [x.value for x in moved.sliders] == ["0.4", "0.6"]
    expect(verdict(page)).to_contain_text("unit root")
    assert words(page, ".conditions td:first-child") == "✗fails✓holds✓holds"
    page.get_by_label("b exactly").fill("1.9")
    expect(page.locator(".part-banner")).to_contain_text("Preview: explosive")
    enter(page, page.get_by_label("b exactly"), "0.5999999999999999999999")
    expect(verdict(page)).to_contain_text("Stationary.")
    assert "fails" not in words(page, ".conditions")

    enter(page, cell(page, "Φ₂", 1, 1), "-0.5")
    expect(page.locator(".conditions")).to_contain_text("for another φ")
    # With b = −0.5, it is stationary for |a| < 1.5.
    band, whole = (page.locator(f".part-line .area {x}").bounding_box() for x in (".band", ".rule"))
    assert band["width"] / whole["width"] == pytest.approx(0.6, abs=0.01)
    enter(page, cell(page, "Φ₂", 1, 1), "b")
    expect(page.locator(".conditions")).to_contain_text("exactly when")


@pytest.mark.parametrize(
    ("family", "said"),
    [
        (Family([[[0, "a"], [0, 0]]]), "for every value"),
        (Family([[[2, "a"], [0, 0]]]), "for no value"),
        (Family([[["phi_1", 0], [0, "1-b"]]]), "=(1−φ1z)(1+(b−1)z)"),
        (Family(["sqrt(2)*a"]), "≈1−1.41421az"),
    ],
)
def test_the_algebra_in_letters(open_live, family, said):
    expect(open_live(family).locator(".conditions")).to_contain_text(said)


def test_the_map_is_right_where_a_root_repeats_between_series(open_live):
    chain = np.where(np.eye(8), "a", np.where(np.eye(8, k=1), "b", "0")).tolist()
    page = open_live(Family([chain]), values={"a": 0.99}, ranges={"a": (0.9, 1.1)})
    edge, box = (page.locator(f".part-map .area {x}") for x in (".edge", ".rule"))
    assert centre(edge)[0] == pytest.approx(centre(box)[0], abs=2)


def test_a_copied_link_brings_its_letters_to_another_page(open_live):
    page = open_live(TRIANGLE)
    enter(page, page.get_by_label("b exactly"), "0.25")
    other = open_live(fragment="#" + page.locator(".part-copy pre").text_content().split("#")[1])
    assert words(other, ".determinant").startswith("φ(z)=1−0.5z−0.25z2")
    expect(other.locator(".conditions")).to_contain_text("exactly when")


def test_rounding_that_decides_the_verdict_is_pointed_out_for_its_own_model(open_html):
    page = open_html(page_of(examples.find("rounded-away").draft, None, False).html)
    expect(page.locator(".verdict")).to_contain_text("The rounding decides the verdict")
    enter(page, cell(page, "Φ₁", 1, 1), "0.1")
    expect(page.locator(".verdict")).not_to_contain_text("rounding")


def test_a_slide_gets_the_keys_that_the_explorer_does_not_use(open_html):
    listener = "<script>keys = []; addEventListener('keydown', x => keys.push(x.key))</script>"
    page = open_html(f"<body style='color: white'>{listener}{live_page(LECTURE).fragment}")
    cell(page, "Φ₁", 1, 1).press("1")
    handle(page, "Root 1").focus()
    for key in ("ArrowRight", "PageDown", "Escape", "ArrowLeft"):
        page.keyboard.press(key)
    assert page.evaluate("keys") == ["PageDown", "ArrowLeft"]
    expect(page.locator(".live-page")).to_have_css("background-color", "rgb(22, 22, 20)")


def test_with_three_letters_any_two_make_the_map(open_live):
    page = open_live(Family(["a", "b", "c"]), values={"b": 0, "c": 0})
    page.get_by_label("Up").select_option("c")
    expect(page.locator(".part-map svg text").last).to_have_text("c")
    moved = edit(page, lambda: handle(page, "Your model").press("ArrowUp"))
    assert [x.value for x in moved.sliders] == ["0.5", "0", "0.05"]


def test_one_copy_opens_a_released_link_with_letters_and_keeps_it_whole(open_live):
    link = (DATA / "live-link-v1.txt").read_text("utf-8").strip()
    page = open_live(fragment=link)
    # a = 1/3 and b = −1/2, so Φ₂ = 5/12.
    assert words(page, ".determinant").startswith("φ(z)=1−13z−512z2")
    expect(page.locator(".circle .title")).to_have_text("Eigenvalues 1/z")
    enter(page, page.get_by_label("a exactly"), "2")
    page.reload()
    expect(page.locator(".conditions")).to_contain_text("fails")
    go(page, link.split("&")[0])
    expect(page.get_by_role("alert")).to_contain_text("a in Φ₁, row 1, column 1 is not a decimal")
    expect(verdict(page)).to_be_hidden()


def raw_token(data):
    return f"#1.{base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip('=')}"


def test_a_link_that_cannot_be_used_says_why(open_live):
    page, good = open_live(), link_to(VARMA([0.5]))
    one = {"ar": [[["0.5"]]]}
    deep = {"entries": {"a": {"base": "slider-a", "power": 10**9}}, "symbols": {}}
    for fragment, message in [
        (good[:-3], "damaged or cut short"),
        (good[:12] + good[13:], "damaged or cut short"),
        ("#introduction", "damaged or cut short"),
        ("#example=triangle", "holds no model"),
        ("#2" + good[2:], "format version 2"),
        (raw_token(b" " * 10**7), "limit of 100 kB"),
        (raw_token(b"[" * 50_000), "damaged"),
        (raw_token(b"null"), "no model"),
        (link_to(VARMA([0.01] * 31)), "m·p and m·(q + 1) up to 30"),
        (f"#{pack(one | {'trend': ['1']})}", "unknown field"),
        (f"#{pack({'ar': [[['1', '2'], ['3']]]})}", "not a square"),
        (f"#{pack({'ar': [[[0.5]]]})}", "not a square of texts"),
        (f"#{pack(one | {'negated': ['sigma']})}", "sign is unknown"),
        (f"#{pack(one | {'letters': {'a': 1}})}", "slider"),
        (f"{good}&parsed={pack(deep)}", "parsed entries"),
    ]:
        go(page, fragment)
        expect(page.get_by_role("alert")).to_contain_text(message)
        expect(page.get_by_role("alert")).to_contain_text("shows its own model instead")
        expect(page.get_by_role("alert")).to_be_in_viewport(ratio=1)
        expect(cell(page, "Φ₁", 1, 2)).to_have_value("-0.6")
    go(page, f"#model={good[1:]}")
    expect(page.get_by_role("alert")).to_be_hidden()
    expect(cell(page, "Φ₁", 1, 1)).to_have_value("0.5")


def test_names_stay_text(open_live):
    names = ["</script><script>document.title='x'</script>", "<!--<img src=x onerror=alert(1)>"]
    page = open_live(VARMA(LECTURE.ar, names=names))
    assert page.locator(".path .legend span").all_text_contents() == names
    assert (page.title(), page.locator("img").count()) == ("VAR Explorer", 0)
    assert enter(page, cell(page, "Φ₁", 1, 1), "0.9").names == tuple(names)


def test_several_share_a_document_and_each_keeps_to_itself(open_html):
    pieces = [live_page(VARMA([0.8]), parts="circle"), live_page(VARMA([0.5]))]
    style = "<style>.row, .legend, svg { display: none }</style><p class=status>Notes</p>"
    page = open_html(style + "".join(piece.fragment for piece in pieces), "#section-2")
    expect(page.locator(".unit")).to_have_count(2)
    alone, whole = page.locator(".live-page").all()
    expect(alone.locator("input, math")).to_have_count(0)
    page.mouse.move(*centre(alone.get_by_label("Root 1", exact=True)))
    page.mouse.down()
    page.mouse.move(*pixel(page, -1), steps=3)
    expect(whole.locator(".verdict > p")).to_be_visible()
    page.mouse.up()
    expect(alone.locator(".status")).to_contain_text("z = −1, on the circle")
    expect(whole.locator(".verdict > p")).to_contain_text("z=2")
    whole.get_by_label("Φ₁, row 1, column 1").fill("4")
    page.keyboard.press("Enter")
    expect(whole.locator(".verdict > p")).to_contain_text("explosive")
    expect(alone.get_by_label("Root 1", exact=True)).to_have_attribute("data-side", "on")
    assert page.url.endswith("#section-2")


@pytest.mark.parametrize("sandbox", ["", 'sandbox="allow-scripts"'])
def test_it_works_in_a_frame(open_html, sandbox):
    source = html.escape(live_page(LECTURE).html)
    page = open_html(f'<iframe {sandbox} width=1200 height=700 srcdoc="{source}"></iframe>')
    frame = page.frame_locator("iframe")
    frame.get_by_label("Φ₁, row 1, column 1").fill("2")
    page.keyboard.press("Enter")
    expect(frame.locator(".verdict > p")).to_contain_text("explosive")
    expect(frame.locator(".part-copy pre")).to_contain_text(re.compile(r"^1\.e"))


def test_a_model_goes_from_the_app_to_the_page_and_back(app, visit, open_html):
    draft = Draft(
        ((("-0.50", "a/2"), ("0,25", "sqrt(2)/4")),),
        ((("0.1", "0"), ("0", "1/3")),),
        (("2", "0.5"), ("0.5", "1")),
        ("1", "0"),
        ("prix €", "wages"),
        (Slider("a", "1/3", "-1", "3"),),
        ("ar", "ma"),
    )
    served = visit(f"{app}/?model={write_link(draft)}")
    click(served, served.get_by_role("button", name="Share, code and handout"))
    with served.expect_download() as download:
        served.get_by_role("button", name="Download as a web page").click()
    page = open_html(download.value.path().read_text("utf-8"))
    expect(page.locator(".matrices > div")).to_have_count(13)
    gamma = varlib.autocovariance(draft.model(), 12).reshape(13, 4)
    np.testing.assert_allclose(shown_gamma(page)[:3], gamma[:3], 6e-6)
    edited = replace(draft, intercept=("1", "7"))
    assert enter(page, page.get_by_label("δ, row 2"), "7") == edited

    click(served, served.get_by_role("dialog").get_by_role("button", name="Close"))
    load(served, page.url)
    assert linked(served) == edited
    page.get_by_text("Share this model").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save the model").click()
    assert varlib.read_model(download.value.path().read_bytes()) == edited.model()
    pasted = f"{app}/explore?view=panels&model={write_link(Draft.of(LECTURE))}&lags=3"
    assert enter(page, page.get_by_label("Paste a link"), pasted).model() == LECTURE


def test_the_example_notebook_runs_and_its_root_can_be_dragged(open_html):
    import nbformat
    from nbclient import NotebookClient

    text = (ROOT / "docs" / "example.ipynb").read_text("utf-8")
    assert all(not each.get("outputs") for each in json.loads(text)["cells"])
    notebook = NotebookClient(nbformat.reads(text, 4), timeout=120).execute()
    outputs = [x for each in notebook.cells for x in each.get("outputs", [])]
    assert [x.output_type for x in outputs] == ["execute_result"] * 6
    assert all({"text/html", "text/latex"} & x.data.keys() for x in outputs)
    page = open_html("".join(x.data.get("text/html", "") for x in outputs))
    expect(page.get_by_label("Your model", exact=True)).to_be_visible()
    hold(page, "Root 1", pixel(page, 1))
    page.mouse.up()
    expect(verdict(page).first).to_contain_text("Not stationary: unit root")
    expect(verdict(page).last).to_contain_text("Stationary.")


def test_a_common_factor_is_found_exactly_and_cancelled(open_live):
    page = open_live(VARMA([3.5, -1.5], [-3], intercept=[4]))
    expect(verdict(page)).to_contain_text("A factor cancels. Stationary.")
    assert "γ(0)≈1.33333γ(1)≈0.666667" in words(page, ".autocovariances")
    assert not re.search("explosive|Notinvertible", words(page, ".results"))
    cancelled = edit(page, page.get_by_role("button", name="Cancel the common factor").click)
    assert cancelled.model() == VARMA([0.5], intercept=[-2])
    page.go_back()
    assert drag(page, "Root 2", -2) == VARMA([2.5, 1.5], [-3], intercept=[4])

    go(page, write_link(Draft.of(VARMA([[[2, 0], [0, 0.5]]], [[[0, 0], [0, -2]]]))))
    expect(verdict(page)).to_contain_text("explosive")
    expect(verdict(page)).to_contain_text("not causal")
    assert "ancel" not in words(page, ".verdict > p")
    go(page, write_link(Draft.of(VARMA([1], [-1], intercept=[1]))))
    expect(verdict(page)).to_contain_text("around a trend")


def test_the_pin_and_the_three_plots_travel_in_the_address(open_live):
    label = "<b>Mine</b> & #1?"
    page = open_live(VARMA([1, -0.5], [0.4]), pin=VARMA(["sqrt(2)/2"]), pin_label=label)
    expect(page.locator(".part-roots .legend")).to_contain_text(f"Pinned: {label}")
    assert centre(page.locator(".area .ghost-root")) == pytest.approx(pixel(page, 2**0.5), abs=1)
    edit(page, page.get_by_role("button", name="ACF, PACF and spectrum").click)
    lines = page.locator(".part-series:visible .area .line:not(.ghost)")
    expect(lines).to_have_count(3)
    before = [line.get_attribute("d") for line in lines.all()]
    hold(page, "MA root 1", pixel(page, 1.25))
    assert all(x.get_attribute("d") != d for x, d in zip(lines.all(), before, strict=True))
    moved = edit(page, page.mouse.up).model()
    assert moved == VARMA([1, -0.5], [-0.8])

    page.reload()
    expect(page.locator('[data-kind="spectrum"] .area .ghost')).to_be_visible()
    swap = page.get_by_role("button", name="Swap")
    assert edit(page, swap.click).model() == VARMA(["sqrt(2)/2"])
    expect(page.locator(".area .ghost-root")).to_have_count(3)
    assert edit(page, swap.click).model() == moved
    expect(page.get_by_label("Pinned", exact=True)).to_have_value(label)
    enter(page, page.get_by_label("Series m"), "2")
    expect(page.locator(".pin")).to_contain_text("different numbers of series")
    expect(page.locator(".area .ghost-root")).to_have_count(0)
    edit(page, page.get_by_role("button", name="Clear").click)
    assert "pin" not in page.url.split("#")[1].partition("&")[2]

    go(page, f"{write_link(Draft.of(LECTURE))}&pin=1.abc")
    expect(page.locator(".notice")).to_contain_text("pinned model could not be read")
    expect(verdict(page)).to_contain_text("Stationary.")


def test_letters_in_theta_alone_get_the_invertible_region(open_live):
    page = open_live(Family(ma=["a", "b"]), values={"a": 1.5, "b": 0.8})
    expect(page.locator(".part-map .legend")).to_contain_text("Invertible")
    expect(page.locator(".conditions")).to_contain_text("invertible exactly when")
    expect(page.locator(".conditions").get_by_text("holds")).to_have_count(3)
    enter(page, page.get_by_label("b exactly"), "0.5")
    expect(page.locator(".conditions").get_by_text("fails")).to_have_count(1)
    for place in (page.locator(".invertibility"), verdict(page)):
        expect(place).to_contain_text("Not invertible. θ(z) has the root z=−1")
    expect(verdict(open_live(VARMA([0.5], [2])))).to_contain_text("periods. Not invertible.")
    expect(verdict(open_live(VARMA([0.5], [0.2])))).to_have_text(re.compile(r"periods\.$"))
