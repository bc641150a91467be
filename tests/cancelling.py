"""Models with a common left factor, built by multiplying a known one in."""

from fractions import Fraction

import numpy as np
import sympy

from varlib import VARMA


def product(left, right):
    """The product of two matrix polynomials, each a stack of coefficients from z⁰ up."""
    total = np.zeros((len(left) + len(right) - 1, len(left[0]), right.shape[2]), dtype=object)
    for k, matrix in enumerate(left):
        total[k : k + len(right)] += matrix @ right
    return np.vectorize(sympy.expand, otypes=[object])(total)


def times(factor, model, intercept=None):
    """The model multiplied through by U(z) = I − Σ factor_k z^k."""
    u, exact = VARMA(factor).expressions.phi, model.expressions
    intercept = u.sum(axis=0) @ exact.intercept if intercept is None else intercept
    ar, ma = -product(u, exact.phi)[1:], product(u, exact.theta)[1:]
    return VARMA(ar, ma, model.given.sigma, intercept, names=model.names)


def sparse_stack(rng, lags, m):
    """Small fractions and many zeros, which often give singular matrices and repeated roots."""
    whole = rng.integers(-2, 3, (lags, m, m)) * rng.integers(0, 2, (lags, m, m))
    return whole.astype(object) * Fraction(1, int(rng.choice([1, 2])))


def random_cases(seed, count):
    rng = np.random.default_rng(seed)
    for _ in range(count):
        m, (p, q) = int(rng.integers(1, 4)), rng.integers(0, 3, 2)
        core = VARMA(sparse_stack(rng, p, m), sparse_stack(rng, q, m), np.eye(m))
        yield times(sparse_stack(rng, rng.integers(1, 3), m), core, rng.integers(-1, 2, m))


AR1 = VARMA(["1/2"])
SHEET = VARMA(["3.5", "-1.5"], [-3])
VAR1 = VARMA([[["0.5", "0.1"], ["-0.2", "0.3"]]], sigma=[[2, 1], [1, 3]], intercept=[1, 2])
APART = VARMA([[[2, 0], [0, "0.5"]]], [[[0, 0], [0, -2]]])
"""Its determinants share the root 1/2, but nothing cancels."""
