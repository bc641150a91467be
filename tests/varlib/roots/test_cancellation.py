import itertools
import pickle
from fractions import Fraction
from functools import reduce

import numpy as np
import pytest
import sympy
from sympy.polys.matrices import DomainMatrix

import varlib
from tests.cancelling import APART, AR1, SHEET, VAR1, product, random_cases, times
from tests.models import random_model
from varlib import VARMA, AccuracyWarning, cancel, z
from varlib.model import psi_series
from varlib.roots import find_cancellation, shared_roots

ARMA = VARMA(["0.3", "-0.2"], ["0.7"], 2, [3], names=["gdp"])
MIXED = VARMA(
    VAR1.given.ar, [[["0.4", "-1"], ["0.3", "0.2"]]], VAR1.sigma, [1, 2], names=["a", "b"]
)


def common_divisor(model):
    """The gcd of the m×m minors of [Φ(z) Θ(z)], which is det U(z)."""
    exact, ring = model.expressions, sympy.QQ[z]
    parts = (sum(c * z**k for k, c in enumerate(stack)) for stack in (exact.phi, exact.theta))
    both = DomainMatrix.from_Matrix(sympy.Matrix(np.hstack(list(parts)))).convert_to(ring)
    rows = list(range(model.m))
    choices = itertools.combinations(range(2 * model.m), model.m)
    found = ring.to_sympy(reduce(ring.gcd, (both.extract(rows, list(x)).det() for x in choices)))
    return sympy.expand(found / found.subs(z, 0))


def has_orders(model, p, q):
    """Whether some VARMA(p, q) has the model's Ψ weights, by the rank of its equations."""
    last = model.m * max(model.p, model.q + 1) + p + q + 1
    psi = [*psi_series(model.expressions, last), *[np.zeros((model.m, model.m), int)] * (p + 1)]
    rows = np.block([[psi[h - k] for h in range(q + 1, last + 1)] for k in range(p + 1)])
    whole = DomainMatrix.from_Matrix(sympy.Matrix(rows)).to_field()
    return whole.rank() == whole[model.m :, :].rank()


@pytest.mark.parametrize(
    ("factor", "core"),
    [
        ([3], AR1),
        (["0.9"], ARMA),
        ([-1], ARMA),
        ([1, 1], ARMA),  # Irrational roots, one on each side of the circle.
        ([1, -2], ARMA),  # A complex pair.
        ([6, -12, 8], ARMA),  # A triple root.
        (["1/2"], AR1),  # One copy of a double root.
        (["1/2"], VARMA(ma=["-1/2"])),
        ([2, 5], VARMA(sigma=3, intercept=[2])),
        ([0] * 11 + [2], ARMA),
        (["1e100"], ARMA),
        ([2**61 - 1], ARMA),
        ([Fraction(1, 2**61 - 1)], ARMA),
        ([2], VARMA([2**61 - 1])),
        (["sqrt(2)"], AR1),
        ([3], VARMA(["sqrt(2)/2"], ["1/pi"])),
        (["sqrt(3)", -3], VARMA(["sqrt(2)/2", "-1/4"], intercept=[1])),
        (["2*cos(1)", -1], ARMA),
        ([3], VARMA([0, 0, 0, "sqrt(2)/2"], ["sqrt(3)"])),
        ([[[2, 1], [0, 3]]], VAR1),
        ([[[2, 1], [4, 2]]], VAR1),
        ([[[0, 2], [-2, 0]], [[1, 1], [0, 3]]], MIXED),
        ([[[3, 0], [0, 0]]], MIXED),
        ([[["sqrt(2)", 1], [0, 3]]], VAR1),
        ([[[2, 1], [0, 2]]], VARMA(sigma=[[1, 1], [1, 1]])),
        ([[[2, 0], [0, 0]]], APART),
        ([[[2, 1], [0, 3]]], VARMA([[[0, 1], [0, 0]]])),
        # The factor's determinant has degree 1, and the rest of it is unimodular.
        ([[[2, 1], [0, 0]], [[0, 5], [0, 0]]], VAR1),
    ],
)
def test_a_known_factor_is_taken_out_exactly(factor, core):
    found = cancel(times(factor, core))
    assert found == core
    assert cancel(found) is found


@pytest.mark.parametrize(
    "model",
    [
        AR1,
        VARMA(ma=[2]),
        VARMA([0], [0]),
        VARMA(["0.5", 0], ["0.3", 0]),
        VARMA([3], ["-3+1e-30"]),
        VARMA(["sqrt(2)"], ["-sqrt(2)+1e-100"]),
        VARMA([1], [2**61 - 2]),
        APART,
        VARMA([[["sqrt(2)", 0], [0, "0.5"]]], [[[0, 0], [0, "-sqrt(2)"]]]),
        times([[[0, 1], [0, 0]]], VAR1),  # det U is 1.
    ],
)
def test_a_model_with_no_common_factor_is_returned_itself(model):
    assert cancel(model) is model


def test_a_shared_root_is_found_even_where_nothing_cancels():
    assert [root.value for root in shared_roots(APART)] == [0.5]
    assert shared_roots(VARMA([3], ["-3+1e-30"])) == []


def test_random_models_against_the_gcd_of_the_minors():
    levels = set()
    for model in random_cases(0, 120):
        found, divisor = find_cancellation(model), common_divisor(model)
        levels.add(found and found.level)
        if found is None:
            assert divisor == 1
            continue
        small, exact = found.model, model.expressions
        assert found.determinant.determinant == divisor != 1
        assert common_divisor(small) == 1
        for part in ("phi", "theta"):
            whole, own = (
                product(found.factor, getattr(small.expressions, part)),
                getattr(exact, part),
            )
            size = min(len(whole), len(own))
            assert (whole[:size] == own[:size]).all()
            assert not (whole[size:].any() or own[size:].any())
        assert small.p <= model.p
        assert small.q <= model.q
        lower = [(p, small.p + small.q - 1 - p) for p in range(model.p + 1)]
        assert not any(has_orders(model, p, q) for p, q in lower if 0 <= q <= model.q)
        at_one = sympy.Matrix(found.factor.sum(axis=0))
        assert list(at_one.pinv() * sympy.Matrix(exact.intercept)) == [*small.expressions.intercept]
    assert levels == {None, "fixed", "free", "trend"}


@pytest.mark.parametrize("shape", [(1, 20, 15), (3, 3, 2), (6, 2, 1)])
def test_dense_models_with_long_entries(shape):
    core = random_model(0, *shape, decimals=17)
    factor = random_model(1, shape[0], 2, 0, decimals=17).ar * 3
    assert cancel(times(factor, core)) == core


def test_the_intercept_where_the_factor_has_a_unit_root():
    assert cancel(times([1], AR1)) == AR1
    factor = [[[1, 0], [0, 3]]]
    assert cancel(times(factor, VAR1, [0, 4])).intercept.tolist() == [0, -2]
    with pytest.warns(AccuracyWarning, match="deterministic trend"):
        assert cancel(times(factor, VAR1, [1, 4])).intercept.tolist() == [0, -2]
    with pytest.warns(AccuracyWarning, match="deterministic trend"):
        assert cancel(VARMA([1], [-1], intercept=[2])) == VARMA(sigma=1)


def test_irrational_entries_too_long_to_write_are_rounded_with_a_warning():
    core = VARMA(["sqrt(2)/5", "1/pi", "cos(1)/7", "0.1"], ["sqrt(3)"])
    with pytest.warns(AccuracyWarning, match="rounded"):
        found = cancel(times(["sqrt(5)"], core))
    assert (found.ar.tolist(), found.ma.tolist()) == (core.ar.tolist(), core.ma.tolist())


def test_the_sheets_model_keeps_its_verdict_and_has_an_ar1s_autocovariances():
    assert not varlib.stationarity(SHEET)
    assert varlib.autocovariance(cancel(SHEET), 1).ravel() == pytest.approx([4 / 3, 2 / 3])
    assert pickle.loads(pickle.dumps(find_cancellation(SHEET))).model == AR1


@pytest.mark.parametrize(
    ("factor", "core"),
    [([3], ARMA), (["1e10*sqrt(2)"], VARMA(["sqrt(2)/2"])), ([[[2, 1], [0, 3]]], MIXED)],
)
def test_a_cancelled_explosive_root_magnifies_nothing(factor, core):
    history = np.linspace(0.1, 2, 6 * core.m).reshape(6, -1)
    for compute in (
        lambda model: varlib.psi_weights(model, 600),
        lambda model: varlib.impulse_responses(model, 600),
        lambda model: varlib.forecast(model, history, 200).mean,
    ):
        np.testing.assert_allclose(compute(times(factor, core)), compute(core), atol=1e-12)
    assert abs(varlib.simulate(times(factor, core), 20_000, 1)).max() < 50


def test_errors_and_warnings_point_to_cancel_only_where_it_helps():
    pointer = r"varlib\.cancel\(model\)"
    with pytest.raises(varlib.NotStationaryError, match=f"z = 0.333333.* cancels .*{pointer}"):
        varlib.autocovariance(SHEET, 1)
    with pytest.raises(varlib.NotStationaryError, match=r"root z = 0\.5, inside.* series\.$"):
        varlib.mean(times([3], VARMA([2])))
    with pytest.raises(varlib.VarlibError, match=pointer):
        varlib.granger_causes(times([[[2, 1], [0, 3]]], VAR1), 0, 1)
    with pytest.raises(varlib.VarlibError, match=r"Make Θ invertible\.$"):
        varlib.granger_causes(APART, 0, 1)
    with pytest.raises(varlib.VarlibError, match=pointer):
        varlib.forecast(times([1], AR1), [1], 1)
    with pytest.warns(AccuracyWarning, match=f"^The AR and MA parts share a factor.*{pointer}"):
        varlib.forecast(times([1], AR1), [1, 2, 3], 1)
    with pytest.warns(AccuracyWarning, match=r"neither stationary nor invertible.* off\.$"):
        varlib.forecast(VARMA([2], [-3]), [1, 2, 3], 1)
