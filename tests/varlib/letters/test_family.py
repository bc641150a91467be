import numpy as np
import pytest
import sympy
from sympy import Rational

import varlib
from varlib import VARMA, Family, stationarity, z
from varlib.letters import Condition, region_map, root_paths, stationary_intervals

a, b, c, d = sympy.symbols("a b c d")
AR2 = Family(ar=[[["a"]], [["b"]]])
FAMILIES = {
    "AR(2)": AR2,
    "AR(3)": Family(["a", "b", "0.2"]),
    "AR(4)": Family(["a", "0.1", "-0.2", "b"]),
    "AR(5)": Family(["a/2", 0, "b/2", "0.3", "a*b/4"]),
    "AR(8)": Family(["a/2", 0, 0, 0, 0, 0, "0.1", "b"]),
    "VAR(1)": Family([[["a", "0.5"], ["1-b", "a*b/2"]]]),
    "VAR(2)": Family([[["a", "0.1"], ["0.4", "0.5"]], [["b", 0], ["0.25", "-b"]]]),
    "triangular": Family([[["a", 7, 1], [0, "b", 2], [0, 0, "a"]]]),
    "rotation": Family([[["a*cos(pi/4)", "-b*sin(pi/4)"], ["b*sin(pi/4)", "a*cos(pi/4)"]]]),
}


def holds(family, **values):
    return bool(family.conditions.subs({sympy.Symbol(k): v for k, v in values.items()}))


def intervals(*ar):
    found = stationary_intervals(Family(ar).symbolic, a)
    return [
        tuple(end and (end.value if end.exact is None else end.exact) for end in i) for i in found
    ]


def test_the_textbook_triangle():
    assert AR2.parameters == (a, b)
    assert AR2.determinant == 1 - a * z - b * z**2
    assert AR2.conditions == sympy.And(a + b < 1, b - a < 1, b > -1)


def test_trace_and_determinant():
    trace, det = a + d, a * d - b * c
    conditions = Family([[["a", "b"], ["c", "d"]]]).conditions
    assert conditions == sympy.And(trace - det < 1, trace + det > -1, det < 1)


def test_conditions_are_scaled_for_reading():
    assert (a**2 + 2 * a + b**2 > -1) in Family([[["a", "-b"], ["b", "a"]]]).conditions.args
    assert (a * b < Rational(7, 10)) in Family([[["a", -0.6], [0.5, "b"]]]).conditions.args


def test_factored():
    assert FAMILIES["triangular"].factored == (1 - a * z) ** 2 * (1 - b * z)


@pytest.mark.slow
@pytest.mark.parametrize("name", FAMILIES)
def test_conditions_map_and_verdict_agree(name):
    family, rng = FAMILIES[name], np.random.default_rng(0)
    # A step of 1/50, so that the grid lands on boundaries and on b = 0.
    picture = region_map(family.expressions.ar, {a: (-1.5, 1.48), b: (-1.5, 1.48)})
    assert picture.radius.shape == (150, 150)
    verdicts = set()
    for i, j in [*rng.integers(0, 150, (50, 2)), *((i, 75) for i in range(0, 150, 25))]:
        point = {"a": Rational(int(i) - 75, 50), "b": Rational(int(j) - 75, 50)}
        verdict = stationarity(family.at(**point)).is_stationary
        assert holds(family, **point) == (picture.radius[j, i] < 1 - 1e-9) == verdict, point
        verdicts.add(verdict)
    assert verdicts == {True, False}


@pytest.mark.parametrize("point", [("0.7", "0.3"), ("-0.7", "0.3"), ("0.4", "-1"), ("2", "-1")])
def test_boundary_points_are_not_stationary(point):
    values = dict(zip("ab", map(Rational, point), strict=True))
    assert not holds(AR2, **values)
    assert not stationarity(AR2.at(**values)).is_stationary


def test_the_complex_part_of_the_triangle_is_under_the_parabola():
    picture = region_map(AR2.expressions.ar, {a: (-2, 2), b: (-1, 1)})
    assert (picture.is_complex == (picture.x**2 + 4 * picture.y[:, None] < 0)).all()


def test_constant_conditions():
    assert Family([[["0.5", "a"], [0, "0.5"]]]).conditions == sympy.true
    assert Family([[[1, "a"], [0, "b"]]]).conditions == sympy.false
    assert Family(["a", -1]).conditions == sympy.false
    assert Family(ma=["a"]).conditions == sympy.true


def test_intervals():
    assert intervals("a") == [(-1, 1)]
    assert intervals("a", "0.3") == [(Rational(-7, 10), Rational(7, 10))]
    assert intervals("a^2-2") == [(-sympy.sqrt(3), -1), (1, sympy.sqrt(3))]
    assert intervals("1-a^2") == [(-sympy.sqrt(2), 0), (0, sympy.sqrt(2))]
    assert intervals("a^3/2") == [pytest.approx((-(2 ** (1 / 3)), 2 ** (1 / 3)))]
    assert intervals("a*sqrt(2)") == [(-sympy.sqrt(2) / 2, sympy.sqrt(2) / 2)]
    assert intervals([["0.5", "a"], [0, "0.5"]]) == [(None, None)]
    assert intervals("a", -1) == []


def test_root_paths():
    values, eigenvalues = root_paths(Family(["2a"]).expressions.ar, a, -1, 1)
    assert np.allclose(eigenvalues[:, 0], 2 * values)


def test_at():
    family = Family(["rho"], ["φ"], sigma="s^2")
    assert family.at(ρ=0.1, phi="1/3", s=2) == VARMA(["0.1"], ["1/3"], sigma=4)


def test_heavy_algebra_is_refused_but_the_numbers_still_work():
    rng = np.random.default_rng(0)
    family = Family([[[f"(a+{rng.integers(9)}b+c+d+1)^9/1e9" for _ in range(8)] for _ in range(8)]])
    with pytest.raises(varlib.LimitError, match="symbolic work"):
        _ = family.conditions
    assert stationarity(family.at(a=0, b=0, c=0, d=0)).is_stationary


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Family(list("abcdf")), "limit of 4"),
        (lambda: Family(["a"] * 9), "m·p ≤ 8"),
        (lambda: Family(["1/a"]), "not a polynomial"),
        (lambda: Family([sympy.cos(a)]), "not a polynomial"),
        (lambda: Family(["a^21"]), "degree 20"),
        (lambda: Family(["z"]), "reserved"),
        (lambda: Family(["rho", "ρ"]), "same letter"),
        (lambda: Family(["a"], sigma=-1), "negative"),
        (lambda: AR2.at(a=1), "b has no value"),
        (lambda: AR2.at(a=1, b=1, c=1), "no letter c"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(varlib.VarlibError, match=message):
        call()


def test_each_stretch_is_tested_at_a_short_number(monkeypatch):
    holds, lengths = Condition.holds, []

    def measured(condition, values):
        lengths.append(values[a].q.bit_length())
        return holds(condition, values)

    monkeypatch.setattr(Condition, "holds", measured)
    found = intervals([["a^4/3+a/7", 0], [0, "a^4/5-a/2"]])
    assert max(lengths) < 10
    ends = [np.roots([1 / 5, 0, 0, -1 / 2, -1]), np.roots([1 / 3, 0, 0, 1 / 7, -1])]
    assert found == [pytest.approx((ends[0].real.min(), ends[1].real.max()))]


def test_a_boundary_of_degree_two_hundred():
    rng = np.random.default_rng(0)
    fixed = np.round(rng.normal(size=(8, 8)) / 6, 2) * (1 - np.eye(8))
    c, d = np.round([[rng.uniform(-1, 1), rng.uniform(0, 1)] for _ in range(8)], 2).T
    phi = fixed.astype(object)
    np.fill_diagonal(phi, [f"{x}*a^4+{y}*a" for x, y in zip(c, d, strict=True)])
    (ends,) = intervals(phi)
    for end in ends:
        eigenvalues = np.linalg.eigvals(fixed + np.diag(c * end**4 + d * end))
        assert np.abs(eigenvalues).max() == pytest.approx(1, abs=1e-12)
