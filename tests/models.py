"""Models for tests, and oracles that share no code with varlib."""

import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from flint import fmpq, fmpq_mat

from varlib import VARMA

DATA = Path(__file__).parent / "data"
CASES = json.loads((DATA / "cases.json").read_text(encoding="utf-8"))
COURSE = json.loads((DATA / "course.json").read_text(encoding="utf-8"))
every_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
stationary_cases = pytest.mark.parametrize(
    "case", [case for case in CASES if case["stationary"]], ids=lambda case: case["name"]
)
LECTURE = VARMA([[[1, "-0.6"], ["0.5", "-0.7"]]])
# Exactly 1, by an identity that the algebra does not know.
HIDDEN_IDENTITY = VARMA(["2*cos(pi/7)-2*cos(2*pi/7)+2*cos(3*pi/7)"])


def from_case(case):
    return VARMA(case["ar"], case["ma"], case["sigma"])


def from_course(name):
    """A textbook model, its last values, and its reference results as floats."""
    case = COURSE[name]
    parts = dict(case["model"])
    history = parts.pop("history_oldest_first", None)
    as_floats = np.vectorize(lambda value: float(Fraction(value)))
    return VARMA(**parts), history, {key: as_floats(x) for key, x in case["values"].items()}


def named(name):
    return from_case(next(case for case in CASES if case["name"] == name))


def companion(ar):
    p, m, _ = ar.shape
    return np.vstack([np.hstack(list(ar)), np.eye(m * (p - 1), m * p)])


def random_model(seed, m, p, q, radius=0.8, decimals=3):
    """Asymmetric Φ and Θ, a full Σ and a non-zero δ, so that a missing transpose shows."""
    rng = np.random.default_rng([seed, m, p, q])
    ar = rng.normal(size=(p, m, m)) / np.sqrt(m)
    if p:
        shrink = radius / np.abs(np.linalg.eigvals(companion(ar))).max()
        ar *= shrink ** np.arange(1, p + 1)[:, None, None]
    root = rng.normal(size=(m, m))
    parts = ar, rng.normal(size=(q, m, m)) / 2, root @ root.T + np.eye(m) / 2, rng.normal(size=m)
    return VARMA(*(part.round(decimals) for part in parts))


def repeated_root(eigenvalue, multiplicity):
    """The scalar AR with Φ(z) = (1 − eigenvalue·z)^multiplicity."""
    x = sympy.Symbol("x")
    terms = sympy.Poly((1 - sympy.Rational(eigenvalue) * x) ** multiplicity, x).all_coeffs()
    return VARMA([-term for term in terms[-2::-1]])


def moving_average(eigenvalue, multiplicity):
    """The scalar MA with Θ(z) = (1 − eigenvalue·z)^multiplicity."""
    return VARMA(ma=-repeated_root(eigenvalue, multiplicity).expressions.ar)


def kronecker_autocovariance(model, lags):
    return kronecker_fractions(model, lags).astype(float)


def kronecker_fractions(model, lags):
    """Lütkepohl's vec formula on the stacked state, in exact arithmetic."""
    ar, ma, sigma = ([sympy.Matrix(a.tolist()) for a in part] for part in _stacks(model))
    m = model.m
    blocks = [*(ar or [sympy.zeros(m)]), *ma]
    n, split = m * len(blocks), m * max(model.p, 1)
    f, g = sympy.zeros(n), sympy.zeros(n, m)
    f[:m, :], g[:m, :] = sympy.Matrix.hstack(*blocks), sympy.eye(m)
    for i in range(m, n):
        if split <= i < split + m:
            g[i, i - split] = 1
        else:
            f[i, i - m] = 1
    f, noise = (
        np.array([[fmpq(x.p, x.q) for x in row] for row in a.tolist()])
        for a in (f, g * sigma[0] * g.T)
    )
    system = fmpq_mat((np.eye(n * n, dtype=object) - np.kron(f, f)).tolist())
    state = np.array(system.solve(fmpq_mat(n * n, 1, list(noise.flat))).entries()).reshape(n, n)
    gamma = []
    for _ in range(lags + 1):
        gamma.append([[Fraction(int(x.p), int(x.q)) for x in row[:m]] for row in state[:m]])
        state = f @ state[:, :m]
    return np.array(gamma)


def _stacks(model):
    exact = model.expressions
    return exact.ar, exact.ma, [exact.sigma]


def stacked_covariance(model, n):
    gamma = kronecker_autocovariance(model, n - 1)
    return np.block(
        [[gamma[s - t] if s >= t else gamma[t - s].T for t in range(n)] for s in range(n)]
    )


def scaled_error(gamma, truth):
    scale = np.sqrt(np.diag(truth[0]))
    return np.abs((gamma - truth) / scale[:, None] / scale).max()


def similar(matrix, seed):
    rng, n = np.random.default_rng(seed), matrix.rows
    lower, upper = (sympy.Matrix(np.tril(rng.integers(-3, 4, (n, n)), -1)) for _ in range(2))
    basis = (sympy.eye(n) + lower) * (sympy.eye(n) + upper.T)
    return basis * matrix * basis.inv()


def jordan(eigenvalue, n):
    return sympy.Matrix.jordan_block(n, sympy.Rational(eigenvalue))


def rescaled(model, exponents):
    d = sympy.diag(*(sympy.Rational(10) ** e for e in exponents))
    ar, ma = (
        [d * sympy.Matrix(a.tolist()) * d.inv() for a in part] for part in model.expressions[:2]
    )
    return VARMA(ar, ma, d * sympy.Matrix(model.expressions.sigma.tolist()) * d)


HARD = {
    "(1 - 0.99z)^6": repeated_root("99/100", 6),
    "(1 - 0.9z)^8": repeated_root("9/10", 8),
    "(1 + 0.999z)^10": repeated_root("-999/1000", 10),
    "Jordan": VARMA([jordan("99/100", 5)]),
    "Jordan, transformed": VARMA([similar(jordan("999/1000", 4), 0)]),
    "nilpotent, transformed": VARMA([similar(jordan(0, 5), 1) * 1000]),
    "near cancellation": VARMA(["0.999999"], ["-0.999998"]),
    "exact cancellation": VARMA(["1-1e-12"], ["-1+1e-12"]),
    "1e-12 from the circle": VARMA([1, "-1+1e-12"]),
    "1e-100 from the circle": VARMA([[["1-1e-100", 1], [0, "0.5"]]]),
    "badly scaled": rescaled(random_model(0, 3, 2, 1), [-30, 0, 30]),
    "scaled past floats' squares": rescaled(random_model(1, 2, 1, 0), [-100, 100]),
    "tiny chain": VARMA([[[0, 0, 0], ["1e-90", 0, 0], [0, "1e-50", 0]]], sigma=np.diag([1, 0, 0])),
    "difference of twins": VARMA(
        [[[0, 0, 0], [0, 0, 0], [1, -1, 0]]], sigma=[[1, 1, 0], [1, "1+1e-100", 0], [0, 0, 0]]
    ),
    "coherent rounding": VARMA(np.full((1, 8, 8), 0.12499)),
}


def collinear(model, digits):
    """With two shocks whose correlation is 1 − 10^−digits."""
    ar, ma, _, intercept = model.expressions
    return VARMA(ar, ma, [[1, f"1-1e-{digits}"], [f"1-1e-{digits}", 1]], intercept)


# Hard models that have a density, and so an inverse and a likelihood.
DENSE = {name: model for name, model in HARD.items() if not model.has_singular_sigma} | {
    "collinear VAR(7)": collinear(random_model(0, 2, 7, 0), 38),
    "collinear VAR(2)": collinear(random_model(0, 2, 2, 0), 60),
    "collinear VARMA": collinear(random_model(0, 2, 1, 2), 38),
    "nearly collinear VARMA": collinear(random_model(0, 2, 2, 1), 12),
    "a cause common to collinear series": VARMA(
        [[["0.3", 0, "0.7"], [0, "0.3", "0.7"], [0, 0, "0.1"]]],
        sigma=[[1, "1-1e-38", 0], ["1-1e-38", 1, 0], [0, 0, 1]],
    ),
    "seasonal, 1e-99 from the circle": VARMA([0] * 13 + ["1-1e-99"]),
    "MA (1 - 0.9z)^8": moving_average("9/10", 8),
    "MA (1 - 1.1z)^6": moving_average("11/10", 6),
    "one series drives another 1e60 times over": VARMA(
        [[[a, 0], [0, 0]] for a in repeated_root("9/10", 8).expressions.ar.flat],
        [[[0, "1e60"], [0, 0]]],
    ),
    "large mean": VARMA(["1/3"], ["1/2"], intercept=["1e14"]),
}


def cointegrated(seed, m, rank, p):
    """Φ with m − rank unit roots and every other root outside, in floats."""
    draw = np.random.default_rng(seed)
    while True:
        beta = draw.normal(size=(m, rank))
        alpha = -draw.uniform(0.1, 0.6) * np.linalg.pinv(beta).T + draw.normal(size=(m, rank)) / 20
        short = draw.normal(size=(m, m)) / 6 * (p > 1)
        ar = np.array([np.eye(m) + alpha @ beta.T + short, -short][:p])
        companion = np.vstack([np.hstack(ar), np.eye(m * (p - 1), m * p)])
        if np.sort(abs(np.linalg.eigvals(companion)))[-(m - rank) - 1] < 0.95:
            return ar


def error_correcting(seed, m, rank, p, q=0):
    """An I(1) model in short decimals, with its α, β and Γ_k, and Θ and Σ as in `random_model`."""
    draw, rest = np.random.default_rng([seed, m, rank, p]), random_model(seed, m, 0, q)
    exact = np.vectorize(lambda value: sympy.Rational(round(100 * value), 100), otypes=[object])
    while True:
        beta = np.vstack([np.eye(rank), draw.normal(size=(m - rank, rank))])
        alpha = exact(draw.normal(size=(m, rank)) / 20 - np.linalg.pinv(beta).T / 3)
        beta, short = exact(beta), exact(draw.normal(size=(p - 1, m, m)) / (3 * p * m**0.5))
        steps = np.array([-np.eye(m, dtype=object) - alpha @ beta.T, *short, np.zeros((m, m), int)])
        ar = steps[1:] - steps[:-1]
        sizes = np.sort(abs(np.linalg.eigvals(companion(ar.astype(float)))))
        if (sizes[: m * p - m + rank] < 0.98).all():
            return VARMA(ar, rest.ma, rest.sigma, rest.intercept), alpha, beta, short


def printed(ar, write):
    rows = ("; ".join(" ".join(map(write, row)) for row in matrix) for matrix in ar)
    return "\n".join(f"A{lag} = [{matrix}]" for lag, matrix in enumerate(rows, 1))
