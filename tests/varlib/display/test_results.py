"""What each result says of itself, in a terminal, in a notebook and as a DataFrame."""

import pickle
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import sympy
from statsmodels.tsa.api import VAR

import varlib
from tests.models import HIDDEN_IDENTITY, LECTURE, random_model
from tests.varlib.test_equality import CALLS, with_failed_methods
from varlib import VARMA, Family

pytestmark = pytest.mark.filterwarnings("error")

NAMED = VARMA(LECTURE.ar, intercept=[3, 0], names=["gdp", "rate"])
FRAME = varlib.simulate(NAMED, 200, seed=1).to_pandas()
FITTED = varlib.fit(FRAME, 2)
MARKUP = ["</table><b>&amp; $a$", r"\input{x} 5%_#^~|"]
WIDE = VARMA(np.full((60, 50, 50), 1e-4))
RESULTS = {name: call for name, call in CALLS.items() if name != "slice"} | {
    "wide model": lambda: WIDE,
    "wide family": lambda: Family(WIDE.ar[:2]),
    "long model": lambda: random_model(0, 2, 60, 2),
    "longest equation": lambda: random_model(0, 4, 2, 1, decimals=17),
    "markup": lambda: VARMA(LECTURE.ar, names=MARKUP),
    "many roots": lambda: varlib.stationarity(random_model(0, 4, 10, 0)),
    "past the limit on algebra": lambda: Family(["(a+b+c+d+1)^20", "(a-b+c-d+2)^20"]),
    "wide cointegration": lambda: varlib.cointegration(VARMA([np.eye(8)])),
    "formula": lambda: varlib.autocovariance_formula(VARMA([0.5, -0.3], [1, 2, 3])),
    "formula in letters": lambda: varlib.autocovariance_formula(Family(["a", "lambda"], [1, 2])),
    "formula as a sum": lambda: varlib.autocovariance_formula(Family([0, 0, "a"])),
    "exact": lambda: varlib.exact_autocovariance(LECTURE, 3000),
    "whittle": lambda: varlib.whittle(varlib.autocovariance(LECTURE, 9)),
    "whittle of order 0": lambda: varlib.whittle([2]),
    "overflow": lambda: varlib.forecast.result(VARMA([1e100]), [1], 10_000).value,
    "wide forecast": lambda: varlib.forecast(VARMA(WIDE.ar[:1]), np.ones((1, 50)), 30),
    "fit": lambda: FITTED,
    "no terms": lambda: varlib.fit(FRAME, 0, intercept=False),
    "long fit": lambda: varlib.fit(varlib.simulate(NAMED, 900, seed=1), 251),
    "whiteness": FITTED.whiteness,
    "one draw": lambda: FITTED.bootstrap(1, seed=1),
    "draws of no terms": lambda: varlib.fit(FRAME, 0, intercept=False).bootstrap(2, seed=1),
}


def cells(result):
    rows = ElementTree.fromstring(result._repr_html_()).iter("tr")
    return [[cell.text or "" for cell in row] for row in rows]


@pytest.mark.parametrize("call", RESULTS.values(), ids=RESULTS)
def test_a_result_is_short_and_has_one_rich_form(call):
    result = call()
    text, latex, html = repr(result), result._repr_latex_(), result._repr_html_()
    assert len(text) < 1000 and text.count("\n") < 11
    assert "\\" not in text.replace(MARKUP[1], "")
    assert (latex is None) != (html is None)
    if html:
        assert len(set(map(len, cells(result)))) == 1 and html.isascii()
    else:
        assert latex[0] == latex[-1] == "$" and len(latex) < 7000
    assert repr(pickle.loads(pickle.dumps(result))) == text


@pytest.mark.parametrize(
    ("model", "lines"),
    [
        (NAMED, ["VAR(1) of gdp, rate", "x_t = [3; 0] + [1, -0.6; 0.5, -0.7] x_{t-1} + ε_t"]),
        (VARMA(["1/3"], [-1]), ["ARMA(1, 1) of x1", "x_t = 1/3 x_{t-1} + ε_t - ε_{t-1}"]),
        (VARMA([1 / 3]), ["AR(1) of x1", "x_t ≈ 0.333333 x_{t-1} + ε_t"]),
        (VARMA(["1-1e-30"]), ["AR(1) of x1", "x_t ≈ (1 - 1e-30) x_{t-1} + ε_t"]),
    ],
)
def test_a_model_is_its_equation(model, lines):
    assert repr(model).splitlines()[:2] == lines


def test_a_long_equation_wraps_and_loses_no_term():
    model = VARMA([k / 1000 for k in range(101, 113)])
    rows = model._repr_latex_().split(r"\\[3pt]")
    assert len(rows) > 3 and max(map(len, rows)) < 140
    assert all(f"0.{100 + k}".rstrip("0") + f"x_{{t-{k}}}" in "".join(rows) for k in range(1, 13))


def test_a_family_has_its_conditions_only_where_they_are_known():
    triangle = ["Stationary where a + b < 1", "and b - a < 1", "and b > -1"]
    assert repr(Family(["a", "b"])).splitlines()[-3:] == triangle
    assert repr(Family(["a", "1-a"])).endswith("Stationary for no values")
    assert repr(Family([[[0.5, "a"], [0, 0.5]]])).endswith("Stationary for all values")
    assert "(rounded)" in repr(Family(["a", 0.123456789012345]))
    assert "Stationary" not in repr(RESULTS["past the limit on algebra"]())


@pytest.mark.parametrize(
    ("ar", "verdict", "root"),
    [
        ([0.8], "Stationary", "z = 1.25, outside"),
        ([0.9999999999], "Stationary", "z ≈ (1 + 1e-10), outside"),
        (["-1-1e-30"], "Not stationary", "z ≈ -(1 - 1e-30), inside"),
        ([0, "1-2e-30"], "Stationary", "z ≈ (1 + 1e-30), outside"),
        ([1, "-1+2e-30"], "Stationary", "z ≈ 0.5 ± 0.866i, |z| ≈ (1 + 1e-30), outside"),
        ([0, 1 - sympy.Rational(3, 10**400)], "Stationary", "z ≈ 1, just outside"),
        ([2, -1], "Not stationary", "z = 1, on the unit circle, multiplicity 2"),
        (HIDDEN_IDENTITY.given.ar, "Taken as not stationary", "z ≈ 1, too near to tell"),
    ],
)
def test_a_root_is_never_rounded_onto_the_circle(ar, verdict, root):
    lines = repr(varlib.stationarity.result(VARMA(ar)).value).splitlines()
    assert lines[0] == verdict
    assert lines[2].startswith(root)


def test_exact_factors_are_not_said_to_equal_a_rounded_determinant():
    a, b = sympy.Rational("0.123457"), sympy.Rational("0.654323")
    line = repr(varlib.stationarity(VARMA([a + b, -a * b]))).splitlines()[1]
    assert line == "det Φ(z) ≈ 1 - 0.7778 z + 0.08078 z^2 ≈ (1 - 0.654323 z)(1 - 0.123457 z)"
    assert "z^2 = (1 - 0.8 z)(1 + 0.5 z)" in repr(varlib.stationarity(LECTURE))


def test_roots_that_are_left_out_are_counted():
    # The twelfth roots of 2: two real ones and five pairs.
    result = varlib.invertibility(VARMA(ma=[0] * 11 + [-0.5]))
    text = repr(result)
    assert text.startswith("Invertible\ndet Θ(z) = 1 - 0.5 z^12")
    assert text.endswith(f"and {12 - 4 - text.count('±')} more in .roots")
    assert result.to_pandas().modulus.tolist() == pytest.approx([2 ** (1 / 12)] * 12)


def test_cointegration():
    result = varlib.cointegration(VARMA([[[0.7, 0.1], [0.3, 0.9]]], names=["c", "y"]))
    assert repr(result).splitlines()[1:] == [
        "Orders: I(1), I(1)",
        "α = [-0.3; 0.3]",
        "β = [1; -1/3]",
    ]
    assert result.to_pandas().loc["y"].to_dict() == {"order": 1, "alpha_1": 0.3, "beta_1": -1 / 3}
    assert varlib.cointegration(VARMA([1])).to_pandas().to_dict() == {"order": {"x1": 1}}
    assert "I(0)" not in repr(varlib.cointegration(VARMA([2])))


def test_a_comparison_names_failures_only_if_there_are_any():
    failed, fine = with_failed_methods(), varlib.compare_methods(LECTURE, 3)
    assert "failure" not in repr(fine) and "the exact answer" in repr(fine)
    assert "20-digit" in repr(varlib.compare_methods(VARMA(["sqrt(2)/2"]), 1))
    assert "memory limit" in cells(failed)[3][-1]
    assert "memory limit" in repr(failed.results["mcelroy"])
    assert failed.to_pandas().loc["mcelroy", "digits"] == 0
    assert fine.to_pandas().digits.min() > 12


def test_a_fit_has_the_table_of_statsmodels():
    theirs, ours = VAR(FRAME.reset_index(drop=True)).fit(2), FITTED.to_pandas()
    for column, expected in (("estimate", theirs.params), ("se", theirs.stderr)):
        found = ours.xs(column, axis=1, level=1)
        pd.testing.assert_frame_equal(found, expected, check_names=False, check_column_type=False)
    assert f"about {theirs.llf:.2f}" in repr(FITTED) and "converge" not in repr(FITTED)
    assert cells(FITTED)[4][:2] == ["L1.rate", f"{theirs.params.gdp['L1.rate']:.4g}"]
    assert "const" not in repr(varlib.fit(FRAME, 1, intercept=False))


def test_draws_are_labelled_by_equation_and_term():
    draws = FITTED.bootstrap(41, seed=1)
    entry = draws.ar[:, 1, 0, 1]
    assert draws.to_pandas()["gdp", "L2.rate"].tolist() == entry.tolist()
    assert cells(draws)[6][:4] == ["L2.rate", *(f"{x:.4g}" for x in np.sort(entry)[[1, 20, 39]])]
    responses = draws.responses(2)
    assert responses.to_pandas().loc[(5, 2), ("gdp", "rate")] == responses[5, 2, 0, 1]


def test_whiteness_is_still_a_tuple():
    lags, statistic, _, p_value, verdict = test = varlib.fit(FRAME, 0).whiteness(2)
    assert repr(test).splitlines()[0].endswith(f"lag {lags}: not white") and verdict == "not white"
    assert f"F ≈ {statistic:.4g}" in repr(test) and p_value < 0.05


def test_whittle_runs_backwards_with_its_own_symbols():
    result = varlib.whittle([4, 2])
    assert repr(result).splitlines()[-2:] == ["x_t = 0.5 x_{t+1} + ε̃_t", "Σ̃ = 3"]
    result = varlib.whittle(varlib.exact_autocovariance(LECTURE, 1))
    assert result.to_pandas().loc[1, ("forward", "x1", "x2")] == -0.6
    wide = varlib.whittle([np.eye(7), np.eye(7) / 2])
    assert "x_t = δ + Φ̃_1 x_{t+1} + ε̃_t" in repr(wide)


def test_a_forecast_has_its_interval_at_any_level():
    found = varlib.forecast(VARMA([0.5], sigma=4), [8], 1)
    row = found.to_pandas(level=0.6826894921370859)["x1"].loc[1].to_dict()
    assert row == pytest.approx({"mean": 4, "se": 2, "low": 2, "high": 6})
    assert cells(found)[2] == ["1", "4", "2", "0.080072", "7.91993"]


def test_a_table_says_what_it_rounded_or_left_out_and_nothing_else():
    exact, long = (varlib.psi_weights(VARMA([0.5]), lags)._repr_html_() for lags in (3, 99))
    assert "Rounded" not in exact and "The first" not in exact
    assert "The first 25 of 100 rows. Rounded to 6 digits." in long
    assert cells(varlib.psi_weights(VARMA([0.9999999999]), 1))[-1] == ["1", "(1 - 1e-10)"]


def test_names_stay_text_in_html():
    result = varlib.forecast(VARMA(LECTURE.ar, names=MARKUP), [[1, 1]], 1)
    assert [cell for cell in cells(result)[0] if cell] == ["series", *MARKUP]
    assert "mathjax_ignore" in ElementTree.fromstring(result._repr_html_()).get("class")


def test_a_name_starts_no_shortcode_in_quarto():
    assert "{{<" not in VARMA([0.5], names=["{{< env HOME >}}"])._repr_latex_()


def test_all_maths_compiles_and_names_run_no_command(require, tmp_path):
    program = require(shutil.which("pdflatex"), "pdflatex")
    body = "\n\n".join(call()._repr_latex_() or "" for call in RESULTS.values())
    source = (
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    )
    (tmp_path / "all.tex").write_text(source, encoding="utf-8")
    command = [program, "-halt-on-error", "-no-shell-escape", "all.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL)
    assert run.returncode == 0, run.stdout.decode("utf-8", "replace")[-600:]


@pytest.mark.parametrize("name", ["cointegrated", "overflow", "fit", "one draw"])
def test_a_pickle_with_no_labels_still_shows(name):
    old = pickle.loads(pickle.dumps(RESULTS[name]()))
    for label in ("_names", "_calendar", "_index"):
        vars(old).pop(label, None)
    assert old == RESULTS[name]() and len(old.to_pandas()) and repr(old)


def test_showing_a_result_imports_no_pandas():
    code = (
        "import sys, varlib; model = varlib.VARMA([0.5]); repr(model); "
        "repr(varlib.forecast(model, [1], 2)); varlib.autocovariance(model, 1)._repr_html_(); "
        "print({'pandas', 'IPython'} & sys.modules.keys())"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, encoding="utf-8")
    assert run.stdout.strip() == "set()"
