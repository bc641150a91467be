"""Making a live page from Python and from the command line. tests/browser drives the page."""

import doctest
import json
import re
import subprocess
import sys
from urllib.parse import parse_qsl

import pytest

import varlib
from tests.browser.driver import LAUNCHER, ROOT
from tests.models import LECTURE, random_model
from tests.pages.driver import click, open_app, parts
from varapp import live_page, page_command
from varapp.exports import live_page as module
from varlib import VARMA, Family, LimitError, VarlibError
from varlib.formats import Draft, Slider, from_document, write_file


def carried(text):
    return json.loads(re.search(r'application/json">(.*)</script>', text)[1])


def test_the_largest_page_is_small_and_names_no_other_host():
    page = live_page(random_model(0, 10, 3, 2, decimals=17))
    assert len(page.html.encode()) < 400_000
    assert set(re.findall(r"https?://([\w.]+)", page.html)) == {"www.w3.org"}
    assert page.html.isascii()
    assert not [name for name in carried(page.html)["sources"] if "streamlit" in name]


def test_a_model_a_fit_and_a_family_go_in_whole(tmp_path):
    fitted = varlib.fit(varlib.simulate(LECTURE, 60, seed=1), 1)
    live_page(fitted).save(tmp_path / "fit.html")
    fields = carried((tmp_path / "fit.html").read_text("utf-8"))["fields"]
    assert from_document(fields).model() == fitted.model
    family = Family(["ρ", "b"], names=["gdp"])
    page = live_page(family, values={"rho": "1/3"}, ranges={family.parameters[0]: (0, 0.75)})
    assert page.draft.sliders == (Slider("b", "0.5", "0", "0.75"), Slider("ρ", "1/3"))
    assert varlib.read_family(page.link) == family
    assert len(repr(page)) < 80
    assert doctest.testmod(module) == (0, 3)


def test_a_pin_and_its_label_go_in_the_page_and_the_link():
    pin, label = VARMA(["1/3"], ["sqrt(2)"]), "</script> & a=b"
    page = live_page(VARMA([0.5]), pin=pin, pin_label=label, spectrum=True)
    given = carried(page.html)
    assert (from_document(given["pin"]["fields"]).model(), given["pin"]["label"]) == (pin, label)
    query = dict(parse_qsl(page.link.partition("&")[2]))
    assert (varlib.read_model(query["pin"]), query["pin_label"]) == (pin, label)
    assert query["beside"] == "spectrum"
    with pytest.warns(varlib.ReadingWarning, match="not its settings or its pinned model"):
        assert varlib.read_model(page.link) == VARMA([0.5])


@pytest.mark.parametrize(
    ("given", "options", "error", "message"),
    [
        ([[0.5]], {}, VarlibError, r"VARMA\(ar="),
        (VARMA([0.01] * 31), {}, LimitError, "p = 31 .* up to 30"),
        (VARMA(ma=[0.01] * 30), {}, LimitError, "q = 30"),
        (random_model(0, 11, 1, 0), {}, LimitError, "10 series"),
        (LECTURE, {"parts": ["circle", "spectra"]}, VarlibError, "no part named spectra"),
        (LECTURE, {"parts": []}, VarlibError, "Choose from grid"),
        (LECTURE, {"pin": VARMA([0.01] * 31)}, LimitError, "The pinned model's m = 1, p = 31"),
        (LECTURE, {"pin": [[0.5]]}, VarlibError, r"VARMA\(ar="),
        (LECTURE, {"values": {"a": 1}}, VarlibError, "no letter a"),
        (Family(["a"]), {"values": {"a": "sqrt(2)"}}, VarlibError, "not a decimal or a fraction"),
        (Family(["a"]), {"ranges": {"a": 2}}, VarlibError, "a low and a high end"),
        (Family(["a"]), {"ranges": {"a": (1, 0)}}, VarlibError, "high end clearly the larger"),
    ],
)
def test_what_cannot_be_made_is_refused(given, options, error, message):
    with pytest.raises(error, match=message):
        live_page(given, **options)


def test_it_needs_no_streamlit():
    code = (
        "import sys, varapp; assert 'numpy' not in sys.modules; import varlib; "
        "varapp.live_page(varlib.Family(['a'])).html; sys.exit('streamlit' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


def test_the_command_writes_the_first_example(tmp_path):
    subprocess.run([*LAUNCHER, "page", "-o", tmp_path / "a.html"], cwd=ROOT, check=True)
    fields = carried((tmp_path / "a.html").read_text("utf-8"))["fields"]
    assert from_document(fields).model() == LECTURE


def test_the_command_keeps_a_files_sliders_and_passes_on_its_notes(tmp_path, capsys):
    source, target = tmp_path / "model", tmp_path / "a.html"
    draft = Draft(((("a",),),), (), (("2",),), ("0",), ("gdp",), (Slider("a", "1/3", "0", "1"),))
    source.write_text(write_file(draft), "utf-8")
    page_command.main([str(source), "-o", str(target), "--parts", "circle,map", "--eigenvalues"])
    found = carried(target.read_text("utf-8"))
    assert (from_document(found["fields"]), found["parts"]) == (draft, ["circle", "map"])
    assert found["asEigenvalues"]
    source.write_text("x_t = 0.5x_{t-1} + e_t  # café", "latin-1")
    page_command.main([str(source), "-o", str(target)])
    assert "Windows-1252" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "source", "target", "message"),
    [
        ("0.5", "missing", "a.html", "missing: No such file"),
        ("0.5", "model", "no/a.html", "a.html: No such file"),
        ("0.5", "model", "model", "the model's own file"),
        ("x_t = 0.5x_{t-1} +", "model", "a.html", "Line 1 .* term is missing"),
        ("1 " * 60_000, "model", "a.html", "100 kB"),
    ],
    ids=["no model", "no folder", "same file", "bad text", "large"],
)
def test_the_command_names_what_is_wrong(tmp_path, text, source, target, message):
    (tmp_path / "model").write_text(text, "utf-8")
    with pytest.raises(SystemExit, match=message):
        page_command.main([str(tmp_path / source), "-o", str(tmp_path / target)])
    assert [path.read_text("utf-8") for path in tmp_path.iterdir()] == [text]


def test_share_offers_the_page_unless_it_is_too_large_or_would_give_an_exercise_away():
    def offered(app):
        labels = [button.label for button in click(app, "Share").get("download_button")]
        return "Download as a web page" in labels

    app = open_app(example="triangle", plane="eigenvalues")
    assert offered(app)
    (link,) = (x["text"] for x in parts(app, "copy") if x.get("text", "").startswith("#1."))
    assert "&plane=eigenvalues&parsed=" in link
    assert varlib.read_family(link.split("&")[0]) == Family(["a", "b"])
    assert not offered(open_app(exercise=7))
    app = open_app(model=VARMA([0.01] * 31))
    assert not offered(app)
    assert any("limit of 10 series" in caption.value for caption in app.caption)
