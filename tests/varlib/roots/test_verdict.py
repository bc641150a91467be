from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy
from sympy import Rational

import varlib
from tests.models import (
    HIDDEN_IDENTITY,
    LECTURE,
    companion,
    every_case,
    from_case,
    random_model,
    repeated_root,
)
from varlib import VARMA, stationarity, z
from varlib.roots import shared_factors


def count(result, position):
    return sum(root.multiplicity for root in result.roots if root.position == position)


def with_determinant(polynomial):
    terms = sympy.Poly(polynomial, z).all_coeffs()[::-1]
    return VARMA([-term / terms[0] for term in terms[1:]])


def rotation(angle, size="1"):
    c, s = f"({size})*cos({angle})", f"({size})*sin({angle})"
    return [[c, f"-{s}"], [s, c]]


def test_lecture_example():
    result = stationarity(LECTURE)
    assert result.determinant == 1 - Rational(3, 10) * z - Rational(2, 5) * z**2
    assert result.factored == (1 - Rational(4, 5) * z) * (1 + z / 2)
    assert [root.value for root in result.roots] == [1.25, -2]
    assert result.is_stationary


@every_case
def test_cases(case):
    result = stationarity(from_case(case))
    assert result.determinant == sum(Rational(c) * z**k for k, c in enumerate(case["determinant"]))
    assert sympy.expand(result.factored) == result.determinant
    assert all(factor.coefficients[0] == 1 for factor in result.factors)
    assert result.is_stationary == case["stationary"]
    assert count(result, "on") == case.get("roots_on", 0)
    assert count(result, "inside") == case.get("roots_inside", 0)


@pytest.mark.parametrize("exponent", [15, 30, 100, 400])
@pytest.mark.parametrize(("sign", "side"), [(1, "inside"), (-1, "outside")])
def test_a_root_next_to_the_circle_is_on_the_right_side(exponent, sign, side):
    size = 1 + sign * Rational(1, 10**exponent)
    for polynomial in (1 - size * z, 1 - z + size * z**2, 1 + size * z**7):
        assert {root.position for root in stationarity(with_determinant(polynomial)).roots} == {
            side
        }


def test_a_self_reciprocal_factor_can_just_miss_the_circle():
    tiny = Rational(1, 10**80)
    assert count(stationarity(with_determinant(1 - (2 - tiny) * z + z**2)), "on") == 2
    missed = stationarity(with_determinant(1 - (2 + tiny) * z + z**2))
    assert [root.position for root in missed.roots] == ["inside", "outside"]


def test_lehmers_polynomial_has_eight_roots_on_the_circle():
    lehmer = z**10 + z**9 - z**7 - z**6 - z**5 - z**4 - z**3 + z + 1
    result = stationarity(with_determinant(lehmer))
    assert [count(result, side) for side in ("inside", "on", "outside")] == [1, 8, 1]
    assert result.roots[-1].value == pytest.approx(1.17628081825991750, abs=1e-15)


def test_repeated_roots_come_once():
    (root,) = stationarity(repeated_root("9/10", 8)).roots
    assert (root.value, root.multiplicity) == (10 / 9, 8)


@pytest.mark.parametrize("seed", range(30))
def test_roots_match_numpy(seed):
    model = random_model(seed, 1 + seed % 4, 1 + seed % 3, 0, radius=0.5 + seed / 31)
    eigenvalues = np.linalg.eigvals(companion(model.ar))
    result = stationarity(model)
    assert result.is_stationary == (np.abs(eigenvalues).max() < 1)
    for root in result.roots:
        assert np.abs(eigenvalues - 1 / root.value).min() < 1e-10
    assert count(result, "inside") == (np.abs(eigenvalues) > 1).sum()


@pytest.mark.parametrize(("m", "p"), [(3, 2), (13, 1)])
def test_determinant_matches_sympy_at_a_point(m, p):
    model = random_model(1, m, p, 0)
    phi = sympy.eye(m) - sum(
        (sympy.Matrix(a.tolist()) * 2**k for k, a in enumerate(model.expressions.ar, 1)),
        sympy.zeros(m),
    )
    assert stationarity(model).determinant.subs(z, 2) == phi.det(method="domain-ge")


def test_a_tight_cluster_that_straddles_the_circle():
    # The eigenvalues are 1 + 1e-60·μ for the roots μ of an irreducible polynomial.
    small = np.random.default_rng(3).integers(-9, 10, (6, 6))
    phi = sympy.eye(6) + sympy.Matrix(small) / 10**60
    result = stationarity(VARMA([phi]))
    assert len(result.roots) == 6
    assert count(result, "inside") == (np.linalg.eigvals(small).real > 0).sum()


def test_very_long_denominators_are_rounded_with_a_certified_verdict():
    rng = np.random.default_rng(0)
    ar = rng.normal(size=(6, 7, 7)) / 12
    exact = np.vectorize(lambda x: Fraction(x) + Fraction(1, 10**99 + int(rng.integers(1e18))))
    result = stationarity(VARMA(exact(ar)))
    assert result.is_rounded
    assert result.decay_rate == pytest.approx(np.abs(np.linalg.eigvals(companion(ar))).max())


@pytest.mark.parametrize("angle", ["pi/4", "pi/3", "pi/5", "pi/7", "2*pi/15", "1", "1e-50"])
def test_a_rotation_is_on_the_circle(angle):
    result = stationarity(VARMA([rotation(angle)]))
    assert not result.is_stationary
    assert [(r.position, r.is_proved) for r in result.roots] == [("on", True)] * 2


def test_rounding_decides_nothing_for_irrational_entries():
    assert stationarity(VARMA([rotation("pi/4", "1-1e-30")])).is_stationary
    assert count(stationarity(VARMA([rotation("pi/4", "1+1e-30")])), "inside") == 2
    assert stationarity(VARMA(["cos(1e-100)"])).is_stationary
    assert stationarity(VARMA([rotation("pi/4")])).determinant == 1 - sympy.sqrt(2) * z + z**2
    (root,) = stationarity(VARMA(["sqrt(2)", "-1/2"])).roots
    assert root.multiplicity == 2


def test_an_identity_that_cannot_be_proved_is_reported():
    with pytest.warns(varlib.AccuracyWarning, match="cannot be told"):
        assert not stationarity(HIDDEN_IDENTITY).is_stationary


def test_invertibility_uses_the_plus_sign():
    result = varlib.invertibility(VARMA(ma=["0.5", "-1.5"]))
    assert result.factored == (1 - z) * (1 + 3 * z / 2)
    assert not result.is_invertible


def test_radicals_real_factors_and_cycle_length():
    (factor,) = stationarity(VARMA([1, "-0.5"])).factors
    assert factor.radical() == (1, sympy.I)
    assert factor.roots[0].cycle_length == pytest.approx(8)
    assert factor.real_factors()[0][0] == pytest.approx((1, -1, 0.5))
    (golden,) = stationarity(VARMA([1, 1])).factors
    assert golden.radical() == (Rational(-1, 2), sympy.sqrt(5) / 2)


def test_a_shared_factor_is_found():
    (factor,) = shared_factors(VARMA(["0.3", "0.4"], ["-0.8"]))
    assert factor.coefficients == (1, Rational(-4, 5))


def test_threads_share_no_precision():
    before = flint.ctx.prec, mpmath.mp.prec

    def solve(k):
        gap = Rational(1, 10 ** (5 * k + 5))
        model = VARMA([1, gap - 1])
        return stationarity(model).is_stationary, varlib.autocovariance(model, 0)[0, 0, 0], gap

    with ThreadPoolExecutor(6) as pool:
        for is_stationary, variance, gap in pool.map(solve, range(12)):
            assert is_stationary
            assert variance == pytest.approx(float((2 - gap) / gap / ((2 - gap) ** 2 - 1)), 1e-12)
    assert (flint.ctx.prec, mpmath.mp.prec) == before


@pytest.mark.parametrize(("value", "verdict"), [(0.5, True), (0, True), (1, False), (2, False)])
def test_a_result_is_as_true_as_its_verdict(value, verdict):
    assert bool(varlib.stationarity(VARMA([value]))) is verdict
    assert bool(varlib.invertibility(VARMA(ma=[value]))) is verdict
