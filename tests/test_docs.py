"""The manual's examples run, and its links lead somewhere."""

import re
import subprocess
import sys
import tomllib
from urllib.parse import parse_qsl, urlsplit

import pytest

import varlib
from tests.browser.driver import ROOT
from tests.pages.driver import open_app
from varapp.exports.live_page import PARTS
from varapp.session import examples
from varapp.session.page_names import HOME

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def fenced(name, language):
    return "\n".join(re.findall(rf"```{language}\n(.*?)```", read(name), re.DOTALL))


def test_the_readme_example_prints_what_it_says(capsys):
    source = fenced("README.md", "python")
    exec(source, {})  # noqa: S102
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*  # (.*)", source)


def test_the_reference_runs_and_names_every_export():
    exec(fenced("docs/library.md", "python"), {})  # noqa: S102
    assert [name for name in varlib.__all__ if f"`{name}" not in read("docs/library.md")] == []


def test_the_live_pages_example_runs_and_every_part_is_listed():
    exec(fenced("docs/live-page.md", "python"), {})  # noqa: S102
    listed = re.search(r"The parts are (.*?)\. They", read("docs/live-page.md"), re.DOTALL)[1]
    assert tuple(re.findall(r"`(\w+)`", listed)) == PARTS


def test_the_sample_files_open(tmp_path):
    assert varlib.read_model(fenced("docs/formats.md", "json")).ma[0, 0, 0] == -0.6
    assert varlib.read_model(fenced("docs/formats.md", "text")).sigma[0, 0] == 8
    (tmp_path / "mine.toml").write_text(fenced("docs/teaching.md", "toml"), encoding="utf-8")
    assert examples.read(tmp_path / "mine.toml")[0].draft.model().ar[0, 1, 0] == 0.2


@pytest.mark.slow
@pytest.mark.parametrize("url", re.findall(r"\((http://localhost.*?)\)", read("docs/teaching.md")))
def test_the_demonstration_opens(url):
    parts = urlsplit(url)
    query = dict(parse_qsl(parts.query))
    app = open_app(parts.path.strip("/") or HOME, **query)
    assert not [box.value for box in app.warning if "instead" in box.value]
    assert query.keys() <= app.query_params.keys() | {"method"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_exist(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_files_that_are_named_exist(page):
    paths = re.findall(r"`((?:varlib|varapp|tests)/[a-z_/]+\.\w+)`", page.read_text("utf-8"))
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_the_diagram_shows_the_layers_that_the_lint_enforces():
    contracts = tomllib.loads(read("pyproject.toml"))["tool"]["importlinter"]["contracts"]
    layers = {c["containers"][0]: c["layers"] for c in contracts if "containers" in c}
    diagram = fenced("docs/architecture.md", "text")
    drawn = re.findall(r"(?m)^│  (\w+)", diagram) + re.findall(r"(\w+)\.py", diagram.split("▼")[1])
    assert ["launcher", "page_command", *drawn] == layers["varapp"] + layers["varlib"]


def test_the_library_stands_alone():
    code = "import sys, varlib; print({'streamlit', 'plotly', 'varapp'} & sys.modules.keys())"
    run = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, capture_output=True, encoding="utf-8"
    )
    assert run.stdout.strip() == "set()"
