"""The handout has the numbers that the screen has, under the same settings."""

import io
import re
import zipfile

import pytest
import streamlit as st

from tests.pages.driver import click, open_app, put, text
from tests.pages.test_data import CSV, at, go_to, pasted
from tests.pages.test_tables import table


@pytest.fixture
def handout_of(monkeypatch):
    offered = {}
    monkeypatch.setattr(st, "download_button", lambda x, data, *_, **__: offered.update({x: data}))

    def download(app):
        """From another page than the one that has the settings."""
        click(go_to(app, "stationarity"), "Share")
        with zipfile.ZipFile(io.BytesIO(offered["Download the handout"]())) as files:
            return files.read("handout.md").decode()

    return download


def matrices(source, name):
    found = re.findall(rf"(?<![\w\\]){name} (?:=|\\approx) (?:[^$]*?)?\\end{{pmatrix}}", source)
    return [re.sub(r"\\allowbreak|\s", "", each) for each in found]


@pytest.mark.parametrize(
    ("page", "settings", "name"),
    [
        ("paths", {"example": "ordering", "kind": "orthogonal", "order": 2}, "P"),
        ("paths", {"example": "us-macro", "kind": "orthogonal", "order": "3,2"}, r"R_\{2\}"),
        ("paths", {"example": "us-macro", "kind": "orthogonal", "order": "2,2"}, "P"),
        ("paths", {"example": "ordering", "show": "variance", "order": 2}, r"W\(2\)"),
        ("paths", {"example": "ordering", "kind": "long_run", "order": 2}, "L"),
        ("paths", {"example": "ordering", "kind": "generalised", "sum": "cumulative"}, r"S_\{2\}"),
        ("autocovariances", {"convention": "lead", "numbers": "fractions"}, r"\\Gamma\(1\)"),
        ("autocovariances", {"convention": "lead", "scale": "correlation"}, r"R\(1\)"),
        ("cointegration", {"example": "error-correction", "normalise": 2}, r"\\beta"),
    ],
)
def test_a_matrix_on_the_screen_is_in_the_handout(handout_of, page, settings, name):
    app = open_app(page, **settings)
    on_screen = matrices(text(app), name)[0]
    assert on_screen in matrices(handout_of(app), name)


def test_the_cholesky_factor_in_the_other_order(handout_of):
    paper = handout_of(open_app("paths", example="ordering", kind="orthogonal", order=2))
    assert matrices(paper, "P")[0] == r"P=\begin{pmatrix}0.8&0.6\\0&1\end{pmatrix}"


def test_the_forecast_table_and_its_origin(handout_of):
    app = go_to(click(at(pasted(CSV, p=1), "fit"), "Use this model"), "forecasts")
    put(put(app, "selectbox", "Band", "80"), "number_input", "Steps ahead", 30)
    rows, paper = table(app)[1:], handout_of(app)
    assert [row[0] for row in rows] == [str(step) for step in range(1, 31)]
    assert "\n".join(f"| {' | '.join(row)} |" for row in rows) in paper.replace("\xa0", " ")
    assert "Fitted by least squares to uploaded data: 60 quarters" in paper
    assert "These come from the data" in paper
