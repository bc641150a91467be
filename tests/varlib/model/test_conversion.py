import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import sympy
from statsmodels.tsa.api import VAR

import varlib
from tests.models import LECTURE
from varlib import VARMA, VarlibError
from varlib.model import as_model

DATA = varlib.simulate(LECTURE, 80, seed=1)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (varlib.stationarity, ()),
        (varlib.invertibility, ()),
        (varlib.cointegration, ()),
        (varlib.autocovariance, (2,)),
        (varlib.autocorrelation, (2,)),
        (varlib.exact_autocovariance, (2,)),
        (varlib.compare_methods, (2,)),
    ],
)
def test_a_fit_stands_for_its_estimates(function, arguments):
    fitted = varlib.fit(DATA, 1)
    assert np.all(function(fitted, *arguments) == function(fitted.model, *arguments))
    with pytest.raises(VarlibError, match="is None"):
        function(None, *arguments)


@pytest.mark.parametrize(
    ("make", "advice"),
    [
        (lambda: None, "is None. Pass a VARMA"),
        (lambda: VARMA, "class VARMA itself"),
        (lambda: VAR, "class VAR itself"),
        (lambda: VAR(DATA), "VAR has not been fitted. Pass the result of its .fit()"),
        (lambda: varlib.Family(["a", "b"]), "family.at(a=..., b=...)"),
        (lambda: varlib.whittle([2, 1]), ".forward or its .backward"),
        (lambda: "x_t = 0.5 x_{t-1} + e_t", "read_model(text)"),
        (lambda: b"0.5", "read_model(text)"),
        (lambda: Path("model.json"), "read_model(path.read_bytes())"),
        (lambda: pd.DataFrame({"model": [1], "fit": [2]}), "DataFrame. To fit a VAR(p)"),
        (lambda: pd.Series({"model": LECTURE}), "Series. To fit a VAR(p)"),
        (lambda: {"ar": [0.5]}, "VARMA(**mapping)"),
        (lambda: np.eye(2), "VARMA(ar=...)"),
        (lambda: [[0.5]], "VARMA(ar=...)"),
        (lambda: sympy.eye(2), "VARMA(ar=...)"),
        (lambda: 0.5, "VARMA(ar=...)"),
        (lambda: varlib.fit(DATA, 1).bootstrap(2, seed=0), "the result of varlib.fit"),
        (lambda: varlib.stationarity(LECTURE), "of type Stationarity"),
        (lambda: varlib.fit, "of type function"),
    ],
)
def test_anything_else_is_told_what_to_pass(make, advice):
    with pytest.raises(VarlibError) as caught:
        as_model(make())
    assert advice in str(caught.value)


def test_a_refusal_imports_neither_statsmodels_nor_pandas():
    code = """
import sys, varlib
try:
    varlib.stationarity(object())
except varlib.VarlibError:
    print({"statsmodels", "pandas"} & sys.modules.keys())
"""
    root = Path(varlib.__file__).parents[1]
    run = subprocess.run([sys.executable, "-c", code], cwd=root, capture_output=True)
    assert run.stdout.strip() == b"set()"
