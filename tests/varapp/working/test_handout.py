import shutil
import subprocess

import numpy as np
import pytest

from tests.models import LECTURE, named, random_model
from varapp.state import examples
from varapp.typesetting import latex_document, markdown_document
from varapp.working import handout
from varlib import VARMA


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
    run = subprocess.run(
        command, cwd=tmp_path, capture_output=True, encoding="utf-8", errors="replace"
    )
    assert run.returncode == 0, run.stdout[-1500:]
    assert "Overfull" not in run.stdout
