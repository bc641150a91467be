"""The core's results are values: they pickle, copy and compare, and share nothing writable."""

import copy
import dataclasses
import operator
import pickle
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pytest
import sympy

import varlib
from tests.models import HIDDEN_IDENTITY, LECTURE, random_model, repeated_root
from varlib import METHODS, VARMA, Family
from varlib.algebra import precision
from varlib.equality import ComparedByValue
from varlib.letters import ParametricAR


def irrational():
    return VARMA([[["sqrt(2)/3", "cos(1)/4"], [0.25, "1/pi"]]], [[["2^(1/3)", 0], [1, "1/2"]]])


def irrational_walk():
    return VARMA([[["1-sqrt(2)/4", "sqrt(2)/4"], ["1/pi", "1-1/pi"]]], intercept=[1, 2])


def used(value, *names):
    """With its cached properties filled."""
    for name in names:
        getattr(value, name)
    return value


def with_failed_methods():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(varlib.limits, "MAX_ARRAY_BYTES", 2**20)
        comparison = varlib.compare_methods(random_model(0, 9, 3, 0, radius=0.3), 2)
    assert comparison.results["mcelroy"].failure
    return comparison


# Each call gives a different result.
CALLS = {
    "float model": lambda: random_model(0, 2, 2, 1),
    "irrational model": lambda: used(irrational(), "rationals", "are_correlated"),
    "stationarity": lambda: varlib.stationarity(random_model(0, 2, 2, 1)),
    "irrational stationarity": lambda: used(varlib.stationarity(irrational()), "factored"),
    "no roots": lambda: varlib.stationarity(VARMA(sigma=1)),
    "invertibility": lambda: varlib.invertibility(irrational()),
    "no MA roots": lambda: varlib.invertibility(VARMA(sigma=1)),
    "unproved root": lambda: varlib.stationarity.result(HIDDEN_IDENTITY).value,
    "root": lambda: varlib.stationarity(VARMA([1, -0.5])).roots[0],
    "its conjugate": lambda: varlib.stationarity(VARMA([1, -0.5])).roots[1],
    "root past floats": lambda: varlib.stationarity(VARMA([sympy.Rational(1, 10**400)])).roots[0],
    "cointegrated": lambda: varlib.cointegration(VARMA([[[0.7, 0.1], [0.3, 0.9]]])),
    "normalised": lambda: varlib.cointegration(VARMA([[[0.7, 0.1], [0.3, 0.9]]]), 1),
    "with a drift": lambda: varlib.cointegration(
        VARMA([[[0.7, 0.1], [0.3, 0.9]]], (), None, [1, 0])
    ),
    "irrational long run": lambda: varlib.cointegration(irrational_walk()),
    "random walk": lambda: varlib.cointegration(VARMA([1])),
    "seasonal": lambda: varlib.cointegration(VARMA([0, 0, 0, 1])),
    "comparison": lambda: varlib.compare_methods(LECTURE, 3),
    "irrational comparison": lambda: varlib.compare_methods(irrational(), 3),
    "inaccurate methods": lambda: varlib.compare_methods(repeated_root("9/10", 8), 3),
    "failed methods": with_failed_methods,
    "one method": lambda: varlib.compare_methods(LECTURE, 3).results["vma"],
    "one failed method": lambda: with_failed_methods().results["mcelroy"],
    "family": lambda: used(Family(["a", "b"]), "conditions", "factored"),
    "letters swapped": lambda: Family(["b", "a"]),
    "letter in the MA part": lambda: Family(["a"], ["b"]),
    "named family": lambda: Family(["a", "b"], names=["gdp"]),
    "irrational family": lambda: used(Family(["sqrt(2)*a", 0.25]), "conditions"),
    "slice": lambda: used(ParametricAR.of(Family(["a", "b"]).expressions.ar), "algebra"),
}
every_result = pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)


@every_result
def test_a_result_equals_its_copies_and_the_result_of_the_same_call(call):
    result = call()
    copies = [pickle.loads(pickle.dumps(result, protocol)) for protocol in (2, 4, 5)]
    for twin in (*copies, copy.copy(result), copy.deepcopy(result), call()):
        assert (twin == result) is True
        assert (twin != result) is False
        assert hash(twin) == hash(result)


def test_different_results_differ():
    results = [call() for call in CALLS.values()]
    for i, result in enumerate(results):
        assert all((result == other) is False for other in (*results[:i], None, "text"))


def test_results_load_and_work_in_a_fresh_process():
    code = """
import pickle, sys
found = pickle.load(sys.stdin.buffer)
assert found["root"].eigenvalue == 0.5 - 0.5j
assert str(found["family"].conditions) == "(b > -1) & (a + b < 1) & (-a + b < 1)"
assert found["family"].at(a=1, b=2).ar.ravel().tolist() == [1, 2]
assert list(found["cointegrated"].long_run_impact * 4) == [1, 1, 3, 3]
pickle.dump(found, sys.stdout.buffer)
"""
    results = {name: call() for name, call in CALLS.items()} | {"METHODS": METHODS}
    run = subprocess.run(
        [sys.executable, "-c", code],
        input=pickle.dumps(results),
        capture_output=True,
        cwd=Path(varlib.__file__).parents[1],
    )
    assert not run.stderr.decode("utf-8")
    assert pickle.loads(run.stdout) == results


def test_a_loaded_root_keeps_more_digits_than_a_float():
    root = pickle.loads(pickle.dumps(varlib.stationarity(VARMA([0, 0.5])).roots[0]))
    with precision(200):
        assert abs(root.centre**2 - 2) < 1e-20


def test_a_loaded_model_is_still_read_only():
    for model in (random_model(0, 2, 1, 1), used(irrational(), "expressions", "rationals")):
        twin = pickle.loads(pickle.dumps(model))
        parts = (*twin.floats, *twin.given, *twin.expressions, *twin.rationals)
        assert not any(part.flags.writeable for part in parts)


def test_a_model_that_was_pickled_as_its_arguments_loads():
    saved = b"cvarlib.model.varma\n_rebuild\n(((lF0.5\na(lF2.0\nt(Vgdp\nttR."
    assert pickle.loads(saved) == VARMA([0.5], sigma=2, names=["gdp"])


def test_timings_do_not_count_but_answers_do():
    result = varlib.compare_methods(LECTURE, 3).results["mcelroy"]
    assert dataclasses.replace(result, seconds=99) == result
    assert dataclasses.replace(result, gamma=np.nextafter(result.gamma, 9)) != result


def test_equal_entries_make_equal_families_however_they_are_written():
    assert Family(["1-a", 0.5]) == Family([1 - sympy.Symbol("a"), "1/2"], sigma=1, names=["x1"])


def test_nan_equals_nan_and_shapes_are_not_broadcast():
    @dataclasses.dataclass(frozen=True, eq=False)
    class Box(ComparedByValue):
        content: object

    assert Box(np.array([np.nan])) == Box(np.array([np.nan]))
    assert Box(np.zeros(2)) != Box(np.zeros(1))
    assert Box(np.zeros(2)) != Box([[0], [0, 0]])


@pytest.mark.parametrize(
    "change",
    [
        lambda d: operator.setitem(d, "vma", ""),
        lambda d: operator.delitem(d, "vma"),
        lambda d: operator.ior(d, {"vma": ""}),
        lambda d: d.update(vma=""),
        lambda d: d.setdefault("new"),
        lambda d: d.pop("vma"),
        lambda d: d.popitem(),
        lambda d: d.clear(),
    ],
)
def test_the_methods_stay_read_only_and_in_order(change):
    twin = pickle.loads(pickle.dumps(METHODS))
    with pytest.raises(TypeError, match="read-only"):
        change(twin)
    assert list(twin.items()) == list(METHODS.items())


def overwrite(value, depth=0):
    """Write to every array, matrix and list that public attributes lead to. Returns how many."""
    if isinstance(value, np.ndarray):
        if value.flags.writeable:
            value[...] = 7
        return int(value.flags.writeable and value.size > 0)
    if isinstance(value, sympy.Matrix):
        value.fill(7)
        return 1
    if isinstance(value, Mapping):
        parts = list(value.values())
    elif isinstance(value, tuple | list):
        parts = list(value)
    elif type(value).__module__.startswith("varlib") and depth < 3:
        names = [name for name in dir(value) if not name.startswith("_") and name != "symbolic"]
        parts = [getattr(value, name) for name in names]
    else:
        return 0
    count = sum(overwrite(part, depth + 1) for part in parts)
    if isinstance(value, list):
        value.clear()
    return count


@pytest.mark.parametrize("ar", [(), [[[0.5, 0.25], [-0.2, 0.3]]], [[["0.5", 0], [1, "0.999999"]]]])
@pytest.mark.parametrize(
    "call",
    [
        *(
            lambda model, name=name: varlib.autocovariance(model, 0, name)
            for name in ("auto", "companion")
        ),
        lambda model: varlib.autocorrelation(model, 2),
        lambda model: varlib.exact_autocovariance(model, 2),
        lambda model: varlib.compare_methods(model, 0),
        varlib.cointegration,
    ],
)
def test_writing_to_an_answer_does_not_change_the_next(call, ar):
    model = VARMA(ar, sigma=[[1, 0.5], [0.5, 2]])
    before = copy.deepcopy(call(model))
    assert overwrite(call(model))
    assert not overwrite(model)
    assert np.all(call(model) == before)


def test_writing_to_a_long_run_does_not_change_the_next():
    model = irrational_walk()
    before = copy.deepcopy(varlib.cointegration(model))
    assert overwrite(varlib.cointegration(model))
    assert varlib.cointegration(model) == before


def test_writing_to_a_familys_entries_does_not_change_it():
    family, a = Family(["a", 0.5]), sympy.Symbol("a")
    assert overwrite(family.expressions)
    assert family.determinant == 1 - a * varlib.z - varlib.z**2 / 2
    assert family == Family(["a", 0.5])


def test_a_float_sigma_and_its_exact_twin_do_not_share_a_cached_answer():
    # As floats, Σ is singular to within rounding and no shock reaches x1 − x2. Exactly, one does.
    ar, last = [[[0.75, -0.25], [-0.25, 0.75]]], 1.0000000000000002
    floats, exact = (VARMA(ar, sigma=[[1.0, 1], [1, x]]) for x in (last, sympy.Rational(str(last))))
    for _ in range(2):
        assert varlib.cointegration(floats).orders == (0, 0)
        assert varlib.cointegration(exact).orders == (1, 1)
