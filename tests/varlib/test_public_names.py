"""What every public name promises: a docstring whose example runs, and results that can be kept."""

import doctest
import importlib
import inspect
import pickle
import pkgutil
import re

import numpy as np
import pytest
from statsmodels.tsa.api import VAR

import varlib
from varlib import VarlibError

PUBLIC = {name: getattr(varlib, name) for name in varlib.__all__}
FUNCTIONS = {name: value for name, value in PUBLIC.items() if inspect.isfunction(value)}
DATA = varlib.simulate(varlib.VARMA([[[0.5, 0.1], [0.2, 0.3]]], intercept=[1, 0]), 80, seed=1)
# For each function of a model, its other arguments.
OF_A_MODEL = {
    "autocorrelation": (2,),
    "autocovariance": (2,),
    "autocovariance_formula": (),
    "backward_model": (),
    "cancel": (),
    "coherence": ([0, 1.5],),
    "cointegration": (),
    "compare_methods": (2,),
    "exact_autocovariance": (1,),
    "forecast": (DATA, 2),
    "granger_causes": (0, 1),
    "impulse_responses": (2,),
    "inverse_covariance": (3,),
    "invertibility": (),
    "log_likelihood": (DATA,),
    "mean": (),
    "partial_autocorrelation": (2,),
    "psi_weights": (2,),
    "simulate": (5, 1),
    "spectral_density": ([0, 1.5],),
    "stationarity": (),
    "univariate": (0,),
    "variance_decomposition": (2,),
    "write_model": (),
}
CALLS = {name: (varlib.fit(DATA, 1).model, *rest) for name, rest in OF_A_MODEL.items()} | {
    "fit": (DATA, 1),
    "parse_matrix": ("1 a; 2 sqrt(2)",),
    "read_data": ("date,a\n2000Q1,1\n2000Q2,2",),
    "read_family": ("x_t = a x_{t-1} + e_t, e_t ~ N(0, 1)",),
    "read_model": ("x_t = 0.5x_{t-1} + e_t, e_t ~ N(0, 1)",),
    "select_order": (DATA, 2),
    "whittle": (varlib.autocovariance(varlib.VARMA([0.5]), 1),),
}


def same(a, b):
    """Arrays, frames and sparse matrices keep their own libraries' `==`."""
    if hasattr(a, "toarray"):
        a, b = a.toarray(), b.toarray()
    return np.array_equal(a, b) if hasattr(a, "ndim") else (a == b) is True


def test_the_tables_here_cover_every_function():
    firsts = {name: next(iter(inspect.signature(f).parameters)) for name, f in FUNCTIONS.items()}
    takes_model = {name for name, first in firsts.items() if first.startswith("model")}
    assert (set(CALLS), set(OF_A_MODEL)) == (set(FUNCTIONS), takes_model)


@pytest.mark.parametrize("name", [*FUNCTIONS, "VARMA", "Family"])
def test_the_docstring_has_each_parameter_in_order_and_an_example(name):
    _, *parts = re.split(r"(?m)^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(PUBLIC[name]))
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    listed = ", ".join(re.findall(r"(?m)^(\w[\w, ]*) :", sections["Parameters"]))
    assert listed.split(", ") == list(inspect.signature(PUBLIC[name]).parameters)
    assert {"Returns" if name in FUNCTIONS else "Attributes", "Raises"} <= sections.keys()
    assert f"varlib.{name}(" in sections["Examples"]


def test_every_example_prints_what_it_says():
    names = ["varlib", *(x.name for x in pkgutil.walk_packages(varlib.__path__, "varlib."))]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(x.failed for x in results) == 0
    assert sum(x.attempted for x in results) > len(PUBLIC)


@pytest.mark.parametrize("name", CALLS)
def test_a_result_equals_its_pickle_and_the_same_call(name):
    first, second = (FUNCTIONS[name](*CALLS[name]) for _ in range(2))
    assert same(first, second)
    assert same(first, pickle.loads(pickle.dumps(first)))


@pytest.mark.parametrize("name", OF_A_MODEL)
def test_a_fit_stands_for_its_model_and_anything_else_is_refused(name):
    function, rest = FUNCTIONS[name], OF_A_MODEL[name]
    ours, theirs = varlib.fit(DATA, 1), VAR(DATA).fit(1)
    assert same(function(ours, *rest), function(ours.model, *rest))
    converted = varlib.VARMA(theirs.coefs, (), theirs.sigma_u, theirs.intercept, names=theirs.names)
    assert same(function(theirs, *rest), function(converted, *rest))
    with pytest.raises(VarlibError, match=r"VARMA\(ar="):
        function([[0.5]], *rest)
