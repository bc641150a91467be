import re
import shutil
import subprocess

import numpy as np
import pytest

from tests.models import LECTURE, error_correcting, named, random_model
from varapp.exports import handout
from varapp.exports.documents import latex_document, markdown_document
from varapp.session import examples, last_values, result_options
from varapp.session.last_values import LastValues
from varlib import VARMA, Family


def solution(model, last=None, family=None, **settings):
    given = (
        LastValues(last, "typed")
        if last
        else LastValues(last_values.simulated_text(model, 1), "simulated")
    )
    options = result_options.Options.of(settings, model.m)
    return list(handout.solution(handout.Request(model, options, given, family=family)))


def test_the_markdown_handout_is_the_whole_solution():
    text = markdown_document(solution(VARMA(LECTURE.ar, intercept=[3, 0])))
    for piece in ["(1 - 0.8z)", "Stationary.", r"17 \\ 5", r"\Psi_{3}", r"\frac{85}{21}"]:
        assert piece in text


def test_it_has_what_applies_of_the_rest():
    def handout_for(model):
        return markdown_document(solution(model, "2 0"))

    stationary, walking = handout_for(LECTURE), handout_for(VARMA([[[0.7, 0.1], [0.3, 0.9]]]))
    for piece in [r"= \begin{pmatrix} 2 \\ 1 \end{pmatrix}", "Cholesky", "**Yes**", "ARMA(2, 1)"]:
        assert piece in stationary
    assert "Cointegrat" not in stationary
    assert r"\beta = \begin{pmatrix} 1 \\[4pt] -\frac{1}{3} \end{pmatrix}" in walking


def test_it_has_the_formula_and_its_working():
    text = markdown_document(solution(VARMA([0.3, 0.4])))
    assert r"\gamma(h) = \frac{1000}{819} \cdot 0.8^h + \frac{100}{273}\,(-0.5)^h" in text
    assert r"0.8\,c_{1} - 0.5\,c_{2} = \gamma(1) = \frac{50}{63}" in text
    large = markdown_document(solution(random_model(0, 4, 1, 0), entry="2-3"))
    assert r"\Gamma_{23}(h) \approx" in large


def test_a_factor_that_cancels_leaves_nothing_false():
    text = markdown_document(solution(VARMA([3.5, -1.5], [-3], intercept=[-2]), "1\n2"))
    for piece in [
        r"\gamma(0) = \frac{4}{3}",
        r"\gamma(1) = \frac{2}{3}",
        r"\frac{4}{3} \cdot 0.5^h",
    ]:
        assert piece in text
    assert not re.search("meaningless|does not exist|no such mean|need not converge", text)


def test_forecasts_have_intervals_and_say_where_they_start_from():
    # An AR(1) from 2 has the forecast 1, and at 90% the margin 1.645σ.
    blocks = solution(VARMA([0.5], sigma=4), "2", level="90", steps="2")
    assert "| 1 | 1\xa0±\xa03.29 |" in markdown_document(blocks)
    assert r"the 90\% band" in latex_document(blocks)
    assert "These are simulated" in markdown_document(solution(LECTURE))


def test_the_forecast_table_has_every_step():
    # A random walk from 2 stays there, with the margin 1.96√h.
    text = markdown_document(solution(VARMA([1]), "2", steps="500")).replace("\xa0", " ")
    rows = re.findall(r"(?m)^\| (\d+) \| 2 ± ([\d.]+) \|", text)
    assert [int(step) for step, _ in rows] == list(range(1, 501))
    assert [float(x) for _, x in rows] == pytest.approx(1.96 * np.arange(1, 501) ** 0.5, rel=6e-4)


@pytest.mark.parametrize(
    ("model", "last", "cause"),
    [
        (LECTURE, r"1 \input{x}%", "Last values"),
        (LECTURE, "1 2 3", "Last values"),
        (VARMA([2, -1]), "1", "at least 2 rows"),
    ],
)
def test_last_values_that_do_not_fit_are_named_and_cost_no_other_section(model, last, cause):
    text = latex_document(solution(model, last, kind="generalised"))
    assert cause in text.partition("left out.")[2].partition("Generalised responses")[0]
    assert "Generalised responses" in text
    assert r"\input{" not in text


SETTINGS = {"scale": "correlation", "convention": "lead", "kind": "long_run", "sum": "cumulative"}
HANDOUTS = {
    **{example.name: example.draft.model() for example in examples.built_in()},
    "cubic": VARMA([0.5, 0.2, 0.1], [0.4, 0.3, 0.2, 0.1]),
    "24 terms": random_model(0, 1, 24, 0),
    "near the circle": VARMA([1, "-1+1e-12"]),
    "large": random_model(0, 10, 3, 1),
    "cointegrated VARMA": error_correcting(0, 4, 2, 2, 1)[0],
    "seasonal": VARMA([[[0, -1], [1, 0]]], [[[2, 0], [0, 0]]]),
    "white noise": VARMA(sigma=1),
    "mixed units": named("mixed units"),
    "far roots": VARMA([[["1e100", "1e-100*1e-30"], ["1e-100", 0]]]),
    "120 roots": VARMA([*np.zeros((59, 2, 2)), np.diag([0.5, 0.001])]),
    "zero variance": VARMA([np.eye(2) / 2], sigma=[[1, 0], [0, 0]]),
    "short names": VARMA(sigma=np.eye(4), names=["a_b%", "};]$#", "W" * 18, "中é"]),
    "names": VARMA(sigma=np.eye(5), names=["<b>x</b>", "$x$", "a_b%", r"\input{x}#&^~", "中é"]),
}


@pytest.fixture(scope="module")
def pdflatex(require):
    program = require(shutil.which("pdflatex"), "pdflatex")
    require(subprocess.run(["kpsewhich", "tikz.sty"], capture_output=True).stdout or None, "TikZ")
    return program


@pytest.mark.parametrize("name", HANDOUTS)
@pytest.mark.parametrize(
    "settings", [{}, SETTINGS | {"order": "2", "steps": "210"}], ids=["plain", "set"]
)
def test_the_latex_handout_compiles_within_its_margins(name, settings, pdflatex, tmp_path):
    check_compiles(latex_document(solution(HANDOUTS[name], **settings)), pdflatex, tmp_path)


@pytest.mark.parametrize(
    "family",
    [
        Family(["a", "b"], ["c"], "sigma^2", [1]),
        Family([[["a", "b"], ["c", "d"]]], intercept=[1, 2]),
        Family([[["a", 1], [0, "b"]]]),
        Family(["a", "b", "c"]),
    ],
)
def test_formulas_in_letters_compile_too(family, pdflatex, tmp_path):
    model = family.at(**{letter.name: 0.2 for letter in family.parameters})
    source = latex_document(solution(model, family=family))
    assert "Autocovariances in the letters" in source
    check_compiles(source, pdflatex, tmp_path)


def check_compiles(source, pdflatex, tmp_path):
    (tmp_path / "handout.tex").write_text(source, encoding="utf-8")
    command = [pdflatex, "-interaction=nonstopmode", "-halt-on-error", "handout.tex"]
    run = subprocess.run(
        command, cwd=tmp_path, capture_output=True, encoding="utf-8", errors="replace"
    )
    assert "**" not in source
    assert "is left out" not in source
    assert run.returncode == 0, run.stdout[-1500:]
    assert "Overfull" not in run.stdout
    assert "Column widths have changed" not in run.stdout
