"""Textbook definitions in 700-digit decimals, from exact Γ. No step is shared with varlib."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import wraps

import numpy as np
import sympy

from tests.models import kronecker_fractions


def in_decimals(function):
    @wraps(function)
    def call(*arguments, digits=700):
        with localcontext(prec=digits):
            return function(*arguments)

    return call


def decimals(array):
    """Floats are taken at their binary values."""
    fractions = [Fraction(entry) for entry in np.asarray(array, object).flat]
    entries = [Decimal(int(x.numerator)) / int(x.denominator) for x in fractions]
    return np.array(entries).reshape(np.shape(array))


def _covariance(model, n):
    gamma, m = decimals(kronecker_fractions(model, n - 1)), model.m
    both_ways = np.concatenate([gamma[:0:-1].transpose(0, 2, 1), gamma])
    blocks = both_ways[n - 1 + np.subtract.outer(range(n), range(n))]
    return blocks.transpose(0, 2, 1, 3).reshape(n * m, n * m)


def _eliminate(matrix, right):
    """With matrix = L D L': the diagonal of D, and L⁻¹ right."""
    for k in range(len(matrix) - 1):
        rows = k + 1 + np.flatnonzero(matrix[k + 1 :, k])
        multiples = matrix[rows, k, None] / matrix[k, k]
        matrix[np.ix_(rows, rows)] -= multiples * matrix[k, rows]
        right[rows] -= multiples * right[k]
    return matrix.diagonal(), right


def exact_mean(model):
    phi, delta = sympy.Matrix(model.expressions.phi.sum(axis=0)), model.expressions.intercept
    return np.array(phi.solve(sympy.Matrix(delta))).ravel()


@in_decimals
def innovations(model, data):
    """Each value's error of prediction from those before it, and that error's variance."""
    centred = (decimals(data).reshape(-1, model.m) - decimals(exact_mean(model))).reshape(-1, 1)
    variances, errors = _eliminate(_covariance(model, len(data)), centred)
    return errors.ravel(), variances


def log_likelihood(model, data, digits=700):
    errors, variances = innovations(model, data, digits=digits)
    total = sum(v.ln() + e * e / v for e, v in zip(errors, variances, strict=True))
    return -(float(total) + len(errors) * math.log(math.tau)) / 2


@in_decimals
def inverse_covariance(model, n):
    variances, left = _eliminate(_covariance(model, n), decimals(np.eye(n * model.m)))
    return (left.T @ (left / variances[:, None])).astype(float)


@in_decimals
def psi_weights(model, lags):
    ar, psi = decimals(model.expressions.ar), list(decimals(model.expressions.theta))
    psi += [psi[0] * 0] * lags
    for k in range(1, lags + 1):
        psi[k] = psi[k] + sum(phi @ psi[k - i] for i, phi in enumerate(ar[:k], 1))
    return np.array(psi[: lags + 1]).astype(float)


@in_decimals
def autocorrelation(model, lags):
    gamma = decimals(kronecker_fractions(model, lags))
    scale = np.sqrt(gamma[0].diagonal())
    return (gamma / np.outer(scale, scale)).astype(float)
