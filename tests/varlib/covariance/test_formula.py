"""Γ(h) as a formula, checked by substituting lags."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from statsmodels.tsa.arima_process import ArmaProcess
from sympy import Rational, cos, pi, sin, sqrt

import varlib
from tests.models import (
    HARD,
    LECTURE,
    from_case,
    jordan,
    kronecker_fractions,
    random_model,
    repeated_root,
    similar,
    stationary_cases,
)
from varlib import VARMA, Family, LimitError, NotStationaryError, autocovariance_formula, h, z
from varlib.covariance import moments_in_letters

a, b, c, d, s = sympy.symbols("a b c d s")


def at(formula, lag, digits=400, **letters):
    """The formula at one lag, as exact rationals that are right to about this many digits."""
    values = {h: sympy.Integer(lag)} | {sympy.Symbol(k): Rational(x) for k, x in letters.items()}
    entries = formula.gamma.xreplace(values)
    numbers = [x if x.is_Number else x.evalf(digits, maxn=2 * digits) for x in entries]
    assert all(abs(sympy.im(x)) < 1e-40 for x in numbers)
    return np.array([Rational(sympy.re(x)) for x in numbers]).reshape(entries.shape)


def check(model, formula=None, lags=9, **letters):
    """It holds from its first lag, and not one lag sooner. Returns the formula."""
    formula = formula or autocovariance_formula(model)
    first = formula.first_lag
    truth = np.vectorize(Rational)(kronecker_fractions(model, first + lags))
    tolerance = Rational(1, 10 ** (50 if formula.is_exact else 12))
    allowed = abs(truth[first:]).max(axis=0) * tolerance
    for lag in range(first, first + lags + 1):
        assert (abs(at(formula, lag, **letters) - truth[lag]) <= allowed).all(), lag
    if first:
        assert (abs(at(formula, first - 1, **letters) - truth[first - 1]) > allowed).any()
    for value, expected in zip(formula.first_values, truth, strict=False):
        error = np.array(value.subs({k: Rational(x) for k, x in letters.items()})) - expected
        assert (abs(error) <= abs(truth).max(axis=0) * tolerance).all()
    assert formula.is_exact != formula.gamma.has(sympy.Float)
    assert not formula.gamma.has(sympy.I)
    return formula


def with_factor(polynomial, **others):
    return VARMA([-x for x in sympy.Poly(polynomial, z).all_coeffs()[-2::-1]], **others)


def test_closed_forms():
    half = Rational(1, 2)
    assert autocovariance_formula(VARMA([0.5], sigma=3)).gamma[0] == 4 * half**h
    assert autocovariance_formula(LECTURE).gamma[0, 0] == (
        Rational(365, 91) * Rational(4, 5) ** h + Rational(10, 273) * (-half) ** h
    )
    # Brockwell and Davis: ρ(h) = (1 + h (1 − λ²)/(1 + λ²)) λ^h for a double root.
    double = autocovariance_formula(repeated_root("1/2", 2)).gamma[0]
    assert sympy.expand(double / double.subs(h, 0) - (1 + 3 * h / 5) * half**h) == 0
    pair = autocovariance_formula(VARMA([1, -0.5])).gamma[0]
    wave = 12 * cos(pi * h / 4) / 5 + 4 * sin(pi * h / 4) / 5
    assert sympy.expand(pair - (sqrt(2) / 2) ** h * wave) == 0


@stationary_cases
def test_the_stored_cases(case):
    model = from_case(case)
    if model.is_rational and model.m * max(model.p, 1) + model.m * model.q <= 12:
        check(model, lags=4)


@pytest.mark.parametrize(
    "shape", [(1, 1, 3), (1, 2, 2), (1, 5, 1), (2, 1, 2), (2, 2, 0), (3, 1, 1)]
)
@pytest.mark.parametrize("seed", range(3))
def test_random_models(shape, seed):
    m, p, q = shape
    formula = check(random_model(seed, *shape, decimals=2))
    assert formula.first_lag == max(0, q - p + 1)
    assert formula.is_exact == (m * p <= 2)


@pytest.mark.parametrize("seed", range(25))
def test_sparse_models_with_zero_repeated_and_cancelled_roots(seed):
    draw = np.random.default_rng(seed)
    m, p, q = draw.integers(2, 4), draw.integers(1, 3), draw.integers(0, 3)
    ar = np.triu(draw.choice([0, 0, 0.25, -0.25, 0.4], (p, m, m)))
    ma = -np.concatenate([ar, ar])[:q] * draw.integers(0, 2, (q, m, 1))
    sigma = np.diag(draw.choice([0, 1, 2], m) + np.eye(m)[-1])
    assert check(VARMA(ar, ma, sigma), lags=6).is_exact


@pytest.mark.parametrize(("p", "q"), [(1, 1), (2, 0), (3, 4), (8, 2), (13, 1)])
def test_against_statsmodels(p, q):
    model = random_model(1, 1, p, q, decimals=17)
    formula = autocovariance_formula(model)
    theirs = ArmaProcess.from_coeffs(model.ar.ravel(), model.ma.ravel()).acovf(40)
    ours = [float(formula.gamma[0].subs(h, lag)) for lag in range(formula.first_lag, 40)]
    assert ours == pytest.approx(theirs[formula.first_lag :] * model.sigma.item(), abs=1e-9)


@pytest.mark.parametrize(
    ("model", "first_lag", "roots"),
    [
        (VARMA(sigma=2), 1, 0),
        (VARMA(sigma=0), 0, 0),
        (VARMA(ma=[0.5, 0.2, 0]), 3, 0),
        (VARMA([0.5, 0, 0], [0.4]), 1, 1),
        (VARMA([0.5], [-0.5]), 1, 0),
        (VARMA([0.3, 0.4], [0.5]), 0, 1),
        # The MA root is the AR root's mirror image, and this is white noise too.
        (VARMA([0.5], [-2]), 1, 0),
        (VARMA([jordan(0, 3)]), 3, 0),
        (VARMA([[[0.25, 0.25], [0.25, 0.25]]]), 1, 1),
        (with_factor((1 - z / 2) * (1 - z / 3 - z**3 / 5), ma=["-1/3", 0, "-1/5"]), 0, 1),
    ],
)
def test_first_lags_and_roots_that_cancel(model, first_lag, roots):
    formula = check(model)
    assert (formula.first_lag, formula.is_exact) == (first_lag, True)
    assert len({term.eigenvalue for term in formula.terms if not term.is_zero}) == roots


@pytest.mark.parametrize(
    ("model", "is_exact"),
    [
        (with_factor((1 - z + z**2 / 3) ** 2 * (1 - z / 2 - z**2 / 4) ** 2), True),
        (with_factor((1 - z / 3 - z**3 / 5) ** 2 * (1 + z / 2)), False),
        (VARMA([similar(jordan("1/2", 3), 0)]), True),
        *(
            (with_factor(base + sympy.Rational(sign, 10**k) * z**3), False)
            for base in ((1 - z / 2) ** 3, (1 - z / 2) ** 2)
            for sign, k in ((2, 12), (-2, 39))
        ),
        (with_factor(((1 - z / 2) * (1 + z**2 / 3) + z**3 / 10**30) * (1 - z / 2)), False),
        (VARMA([0, 0, "1-1e-30"]), False),
    ],
)
def test_repeated_and_close_roots(model, is_exact):
    assert check(model).is_exact == is_exact


def test_a_pair_next_to_the_axis_keeps_its_sine():
    for sign in (1, -1):
        assert check(with_factor((1 - sign * z / 2) ** 2 + 3 * z**2 / 10**12)).is_exact


def test_slow_decay_is_right_at_long_lags():
    formula = autocovariance_formula(VARMA([0, 0, "1-1e-9"]))
    phi, lag = 1 - Rational(1, 10**9), 3 * 10**9
    exact = phi.evalf(60) ** (lag // 3) / (1 - phi**2)
    assert abs(formula.gamma[0].subs(h, lag) / exact - 1) < 1e-12


@pytest.mark.slow
@pytest.mark.parametrize("name", HARD)
def test_the_hard_models(name):
    check(HARD[name], lags=5)


def rotation(angle):
    return [[f"0.9*cos({angle})", f"-0.9*sin({angle})"], [f"0.9*sin({angle})", f"0.9*cos({angle})"]]


@pytest.mark.parametrize(
    ("model", "first_lag", "is_exact"),
    [
        (VARMA(["sqrt(2)/2"], ["1/pi"], "sqrt(3)", [1]), 1, True),
        (VARMA(["sqrt(2)", "-1/2"]), 0, True),
        (VARMA([rotation("pi/6")]), 0, True),
        (VARMA([rotation("1")]), 0, True),
        (VARMA([[["sqrt(2)/3", "cos(1)"], ["-1/pi", "sin(pi/7)"]]]), 0, True),
        # sqrt(2)·sqrt(3) − sqrt(6) is a zero eigenvalue that the ring does not see.
        (VARMA([[["sqrt(2)/9", "sqrt(6)/9"], ["1/9", "sqrt(3)/9"]]]), 1, True),
        (VARMA([[[0, 1], [0, "sqrt(2)/2"]], [[0.5, 0], [0, 0]]]), 0, True),
        (VARMA([0, 0.5], ["-sqrt(2)/2"]), 0, True),
        (VARMA(["sqrt(2)/3", 0.1, 0.1], [0.3, 0, 0, 1], intercept=[2]), 2, False),
        (with_factor(sympy.expand((1 - z / sqrt(2)) ** 3)), 0, False),
        (VARMA([0.5, 0.2, 0.1], sigma="sqrt(2)"), 0, False),
    ],
)
def test_irrational_entries(model, first_lag, is_exact):
    formula = autocovariance_formula(model)
    assert (formula.first_lag, formula.is_exact) == (first_lag, is_exact)
    assert formula.lost_digits < 3
    truth = kronecker_fractions(VARMA(*model.floats), 12).astype(float)
    for lag in range(first_lag, 13):
        assert at(formula, lag, 30).astype(float) == pytest.approx(truth[lag], rel=1e-9, abs=1e-11)
    assert np.array(formula.mean, float).ravel() == pytest.approx(varlib.mean(model))


def test_an_irrational_root_that_cancels_has_no_term():
    assert autocovariance_formula(VARMA([0, 0.5], ["-sqrt(2)/2"])).gamma[0] == (
        2 * (-sqrt(2) / 2) ** h
    )


def test_textbook_formulas_in_letters():
    ar = autocovariance_formula(Family(["a"], sigma="s^2", intercept=["c"]))
    assert (ar.gamma[0], ar.first_lag, ar.is_exact) == (s**2 * a**h / (1 - a**2), 0, True)
    assert ar.mean[0] == c / (1 - a)
    arma = autocovariance_formula(Family(["a"], ["b"], "s"))
    assert arma.gamma[0] == s * (a + b) * (1 + a * b) / (1 - a**2) * a ** (h - 1)
    assert arma.first_values[0][0] == s * (1 + 2 * a * b + b**2) / (1 - a**2)
    assert arma.gamma[0].subs({h: 1}).subs({a: 0}) == s * b
    ma = autocovariance_formula(Family(ma=["a", "b"]))
    assert (ma.gamma[0], ma.first_lag) == (0, 3)
    assert [x[0] for x in ma.first_values] == [1 + a**2 + b**2, a * (1 + b), b]
    variance, first = (x[0] for x in autocovariance_formula(Family(["a", "b"])).first_values)
    assert sympy.cancel(variance - (1 - b) / ((1 + b) * ((1 - b) ** 2 - a**2))) == 0
    assert sympy.cancel(first / variance) == sympy.cancel(a / (1 - b))


FAMILIES = [
    Family(["a", "b"], ["c"]),
    Family(["a", "b"], ["c", 0.5, "d"]),
    Family(["2a", "-a^2"], [0.5, 0.5]),
    Family(["a+b", "-a*b"]),
    Family([0, "b"]),
    Family(["a", "b", "c"]),
    Family([[["a", "b"], ["c", "d"]]]),
    Family([[["a", "-b"], ["b", "a"]]], [[[0, 1], [0, 0]]], [[2, "c"], ["c", 1]]),
    Family([[["a", 1], [0, "a"]]], intercept=["b", 1]),
    Family([[["a", "b"], ["a", "b"]]]),
    Family([[["a", 0.1], [0.4, "b"]], [[0, 0], [0.25, 0]]]),
    Family([[["a", 0, 0], [0.1, 0.1, 0.3], [0, 0.2, "b"]]]),
    Family([0.5, 0.2, 0.1], ["a"], "1+b"),
    Family(random_model(0, 4, 2, 0, decimals=2).ar, sigma=sympy.diag(a, 1, 1 + b, 2)),
    Family(["a+0.5", "-0.5a", 0.1, "-0.1a"]),
    Family([0.5, 0.2, 0.1], intercept=["a"]),
]


@pytest.mark.parametrize("family", FAMILIES)
def test_letters_agree_with_the_model_at_their_values(family):
    formula = autocovariance_formula(family)
    assert pickle.loads(pickle.dumps(formula)) == formula
    mean, gamma = moments_in_letters(family)
    assert (list(mean), list(gamma[1].flat)) == (list(formula.mean), list(formula.first_values[1]))
    for point in (("0.3", "0.2", "0.15", "-0.1"), ("0.6", "-0.55", "0.35", "0.4")):
        values = {x.name: point["abcd".index(x.name)] for x in family.parameters}
        model = family.at(**values)
        check(model, formula, lags=3, **values)
        mean_there = np.array(formula.mean.subs({k: Rational(x) for k, x in values.items()}), float)
        assert mean_there.ravel() == pytest.approx(varlib.mean(model))


def test_letters_beside_irrational_entries():
    family = Family(["sqrt(2)*a", "-a^2"], ["sqrt(3)"])
    formula, truth = autocovariance_formula(family), varlib.autocovariance(family.at(a=-0.7), 5)
    for lag in range(6):
        assert float(at(formula, lag, 30, a="-0.7").item()) == pytest.approx(truth[lag].item())


@pytest.mark.parametrize(
    ("family", "meetings", "zero_eigenvalues"),
    [
        (Family(["a"], ["b", "c"]), (), ()),
        (Family(["a", "b"]), (a**2 + 4 * b,), ()),
        (Family([[["a", 1], [0, "b"]]]), (a - b,), ()),
        (Family([[["a", 0], [0, "b"]]]), (), ()),
        (Family([[["a", "-b"], ["b", "a"]]]), (), ()),
        (Family([[["a", "-b"], ["4b", "a"]]]), (), ()),
        (Family([[["a", 1], ["-b^2", "a"]]]), (b,), ()),
        (Family([[["a", 1], [0, "a"]]]), (), (a,)),
    ],
)
def test_where_a_formula_in_letters_fails(family, meetings, zero_eigenvalues):
    formula = autocovariance_formula(family)
    assert [abs(x) for x in formula.meetings] == [abs(x) for x in meetings]
    assert formula.zero_eigenvalues == zero_eigenvalues


def test_a_letter_called_h_is_not_the_lag():
    formula = autocovariance_formula(Family(["h"]))
    assert at(formula, 2, h="0.5").item() == Fraction(1, 3)
    assert repr(formula).splitlines()[1] == "γ(k) = 1/(1 - h^2) · h^k"


@pytest.mark.parametrize(
    "model",
    [
        VARMA([0.7, 0.3]),
        VARMA([3.5, -1.5], [-3]),
        Family([2], sigma="s"),
        Family(["a", "1-a"]),
        Family(["a", -1]),
        Family(["a", 2]),
        Family([[["a", 1], [0, 3]]]),
    ],
)
def test_what_is_never_stationary_is_refused(model):
    with pytest.raises(NotStationaryError):
        autocovariance_formula(model)


def test_limits():
    with pytest.raises(LimitError, match="m·p = 25 is past the limit of m·p ≤ 24"):
        autocovariance_formula(random_model(0, 5, 5, 0))
    with pytest.raises(LimitError, match="m·q = 121"):
        autocovariance_formula(VARMA(ma=[0.5] * 121))
    ar = random_model(0, 4, 2, 0).expressions.ar.copy()
    ar[0, 0, 0], ar[0, 1, 2], ar[1, 3, 1], ar[1, 2, 2] = a, b, c, d
    with pytest.raises(LimitError, match="symbolic work"):
        autocovariance_formula(Family(ar))


def test_the_repr_marks_rounding_and_gives_the_first_lags():
    assert repr(autocovariance_formula(VARMA([0.5], [1], 3))).splitlines() == [
        "Autocovariances of x1, from lag 1 on",
        "γ(h) = 18 · 0.5^h",
        "γ(0) = 12",
    ]
    cubic = autocovariance_formula(VARMA([0.5, 0.2, 0.1]))
    assert "γ(h) ≈ 1.7958 · 0.86491^h + " in repr(cubic)
    assert r"\gamma(h) \approx 1.7958" in cubic._repr_latex_()
    lines = repr(autocovariance_formula(Family(["a", "b"]))).splitlines()
    assert lines[1] == "With λ_1 = (a + sqrt(4 b + a^2))/2"
    assert lines[-1] == "Not where 4 b + a^2 = 0, as two roots meet"
