import csv
import io
import re
import shutil
import subprocess

import numpy as np
import pytest
import sympy

import varlib
from tests.models import LECTURE, named, random_model
from varapp.state import Presentation, Scale, examples
from varapp.typesetting import Formula, Matrices, Typesetter, latex_document, markdown_document
from varapp.working import handout, steps
from varapp.working.spreadsheet import as_csv
from varlib import METHODS, VARMA
from varlib.methods import TABLE, run_method

SHOWN = {
    "yule_walker": lambda w: [w.system, w.right[:, None], w.forcing[1], w.gamma[2]],
    "generating_function": lambda w: [w.system, w.right[:, None], *w.a, w.h[2], w.gamma[0]],
    "mcelroy": lambda w: [*w.gamma_ww, w.b, *w.gamma_wx, w.commutation, w.folded, w.gamma[2]],
    "companion": lambda w: [w.transition, w.noise, w.state_variance, w.gamma[1]],
    "vma": lambda w: [w.psi[1], w.psi[2], *w.gamma],
    "spectral": lambda w: [w.density[0].real, *w.gamma],
}


def typeset_matrices(blocks):
    """Read the LaTeX back, so that the test sees what a student does."""
    latex = [b.latex for b in blocks if isinstance(b, Formula)]
    latex += [line for b in blocks if isinstance(b, Matrices) for line in b.equations()]
    for body in re.findall(r"\\begin\{pmatrix\}(.*?)\\end\{pmatrix\}", " ".join(latex)):
        if not re.search(r"gamma|a_", body):
            rows = re.split(r"\\\\(?:\[4pt\])?", body.replace(r"{\times}", "*"))
            yield np.array([[varlib.parse_matrix(c)[0] for c in r.split("&")] for r in rows], float)


@pytest.mark.parametrize("method", METHODS)
def test_the_numbers_typeset_are_the_ones_that_the_method_used(method):
    model, terms = random_model(0, 2, 1, 1, decimals=1), [6] * TABLE[method].is_truncated
    shown = list(typeset_matrices(list(steps.STEPS[method](*steps.work(model, method, *terms)))))
    for used in SHOWN[method](run_method(model, 3, method, *terms)):
        assert any(x.shape == used.shape and np.allclose(x, used, 6e-4, 1e-12) for x in shown), used


@pytest.mark.parametrize(
    ("mode", "value", "latex"),
    [
        ("decimals", "4/5", "x = 0.8"),
        ("decimals", "1/3", r"x \approx 0.3333"),
        ("shortest", "-1/3", r"x = -\frac{1}{3}"),
        ("fractions", "4/5", r"x = \frac{4}{5}"),
        ("decimals", "3e-20", r"x = 3{\times}10^{-20}"),
        ("decimals", "1-1e-30", r"x \approx (1 - 10^{-30})"),
        ("shortest", "sqrt(2)", r"x = \sqrt{2}"),
    ],
)
def test_rounding_is_owned_up_to(mode, value, latex):
    writer = Typesetter(mode)
    assert writer.equation("x", writer.number(varlib.parse_matrix(value)[0])) == latex


def test_signs_in_polynomials():
    a, b = sympy.symbols("a b")
    writer = Typesetter()
    assert (
        writer.polynomial([1, -1, 0, -a - b, a - b]) == r"1 - z - (a + b)\,z^{3} + (a - b)\,z^{4}"
    )
    assert writer.polynomial([0, -2]) == "-2z"


def test_slider_positions_are_exact_decimals():
    assert Scale(-2, 2).snapped(0.1 + 0.2) == "0.3"
    assert Scale(0.99, 1.01).snapped(0.99999999) == "1"


def test_csv_holds_every_digit():
    comparison = varlib.compare_methods(LECTURE, 1)
    data = as_csv(comparison, ["@a", "b,c"], Presentation(is_lead=True))
    rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))
    assert rows[0][3:] == ["cov(row[t], column[t+lag])", *METHODS]
    assert rows[6][:4] == ["1", "'@a", "b,c", repr(43 / 42)]


def test_the_markdown_handout_is_the_whole_solution():
    text = markdown_document(list(handout.solution(VARMA(LECTURE.ar, intercept=[3, 0]))))
    for piece in ["(1 - 0.8z)", "Stationary.", r"17 \\ 5", r"\Psi_{3}", r"\frac{85}{21}"]:
        assert piece in text


HANDOUTS = {
    **{example.name: example.draft.model() for example in examples.built_in()},
    "large": random_model(0, 10, 3, 1),
    "white noise": VARMA(sigma=1),
    "mixed units": named("mixed units"),
    "names": VARMA(sigma=np.eye(5), names=["<b>x</b>", "$x$", "a_b%", r"\input{x}#&^~", "中é"]),
}


@pytest.mark.parametrize("name", HANDOUTS)
def test_the_latex_handout_compiles_within_its_margins(name, require, tmp_path):
    pdflatex = require(shutil.which("pdflatex"), "pdflatex")
    source = latex_document(list(handout.solution(HANDOUTS[name])))
    (tmp_path / "handout.tex").write_text(source, encoding="utf-8")
    command = [pdflatex, "-interaction=nonstopmode", "-halt-on-error", "handout.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-1500:]
    assert "Overfull" not in run.stdout
