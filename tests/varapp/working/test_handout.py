import shutil
import subprocess

import numpy as np
import pytest

from tests.models import LECTURE, error_correcting, named, random_model
from varapp.state import examples, last_values
from varapp.typesetting import latex_document, markdown_document
from varapp.working import handout
from varlib import VARMA


def test_the_markdown_handout_is_the_whole_solution():
    text = markdown_document(list(handout.solution(VARMA(LECTURE.ar, intercept=[3, 0]))))
    for piece in ["(1 - 0.8z)", "Stationary.", r"17 \\ 5", r"\Psi_{3}", r"\frac{85}{21}"]:
        assert piece in text


def test_it_has_what_applies_of_the_rest():
    def handout_for(model):
        return markdown_document(list(handout.solution(model, ((2, 0),))))

    stationary, walking = handout_for(LECTURE), handout_for(VARMA([[[0.7, 0.1], [0.3, 0.9]]]))
    for piece in [r"= \begin{pmatrix} 2 \\ 1 \end{pmatrix}", "Cholesky", "**Yes**", "ARMA(2, 1)"]:
        assert piece in stationary
    assert "Cointegrat" not in stationary
    assert r"\beta = \begin{pmatrix} 1 \\[4pt] -\frac{1}{3} \end{pmatrix}" in walking


HANDOUTS = {
    **{example.name: example.draft.model() for example in examples.built_in()},
    "large": random_model(0, 10, 3, 1),
    "cointegrated VARMA": error_correcting(0, 4, 2, 2, 1)[0],
    "seasonal": VARMA([[[0, -1], [1, 0]]], [[[2, 0], [0, 0]]]),
    "white noise": VARMA(sigma=1),
    "mixed units": named("mixed units"),
    "names": VARMA(sigma=np.eye(5), names=["<b>x</b>", "$x$", "a_b%", r"\input{x}#&^~", "中é"]),
}


@pytest.mark.parametrize("name", HANDOUTS)
def test_the_latex_handout_compiles_within_its_margins(name, require, tmp_path):
    pdflatex = require(shutil.which("pdflatex"), "pdflatex")
    model = HANDOUTS[name]
    history = last_values.history(last_values.simulated(model, 1), model.names)
    source = latex_document(list(handout.solution(model, history)))
    (tmp_path / "handout.tex").write_text(source, encoding="utf-8")
    command = [pdflatex, "-interaction=nonstopmode", "-halt-on-error", "handout.tex"]
    run = subprocess.run(
        command, cwd=tmp_path, capture_output=True, encoding="utf-8", errors="replace"
    )
    assert "**" not in source
    assert "past a limit" not in source
    assert run.returncode == 0, run.stdout[-1500:]
    assert "Overfull" not in run.stdout
