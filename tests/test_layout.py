"""The rules of the layout that the contracts in pyproject.toml cannot state."""

import ast
import importlib
import subprocess
import sys

import pytest

from tests.browser.driver import ROOT

FILES = [
    ROOT / "app.py",
    *(path for folder in ("pages", "varapp", "varlib") for path in (ROOT / folder).rglob("*.py")),
]
PACKAGES = {
    ".".join(path.parent.relative_to(ROOT).parts)
    for path in FILES
    if path.name == "__init__.py" and "varlib" in path.relative_to(ROOT).parts
} - {"varlib"}


def trespasses(importer, source):
    """The imports that reach into a package from outside it, past what its front offers."""
    for node in ast.walk(ast.parse(source)):
        if not isinstance(node, ast.Import | ast.ImportFrom):
            continue
        for alias in node.names:
            name = f"{node.module}.{alias.name}" if isinstance(node, ast.ImportFrom) else alias.name
            for package in PACKAGES:
                if name.startswith(f"{package}.") and not importer.startswith(f"{package}."):
                    offered = importlib.import_module(package).__all__
                    if name.removeprefix(f"{package}.") not in offered:
                        yield name


def test_every_import_from_another_package_is_of_a_name_that_its_front_offers():
    found = {
        name: list(trespasses(name, path.read_text(encoding="utf-8")))
        for path in FILES
        for name in [".".join(path.relative_to(ROOT).with_suffix("").parts)]
    }
    assert {name: imports for name, imports in found.items() if imports} == {}


@pytest.mark.parametrize(
    "source",
    [
        "from varlib.algebra.balls import rounded",
        "from varlib.algebra import balls",
        "import varlib.roots.verdict",
    ],
)
def test_the_check_sees_a_way_round_a_front(source):
    assert list(trespasses("pages.explore", source))


def test_workers_and_the_handout_can_import_all_but_the_views_without_streamlit():
    folders = ("jobs", "session", "ui/figures", "ui/typesetting", "topics", "exports")
    modules = [
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        for folder in folders
        for path in (ROOT / "varapp" / folder).rglob("*.py")
        if not path.stem.endswith("view")
    ]
    assert "varapp.topics.fit.jobs" in modules
    code = f"import sys, {', '.join(modules)}; sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


@pytest.mark.parametrize("page", sorted((ROOT / "pages").glob("*.py")), ids=lambda path: path.stem)
def test_a_page_is_one_call_into_its_topic(page):
    _, *statements = ast.parse(page.read_text("utf-8")).body
    calls = [ast.unparse(x) for x in statements if not isinstance(x, ast.ImportFrom)]
    assert calls == ["view.show(frame.current())"]
