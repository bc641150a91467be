"""Textbook definitions in 700-digit decimals, from exact Γ. No step is shared with varlib."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import wraps

import mpmath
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


def _psi(model, lags):
    ar, psi = decimals(model.expressions.ar), list(decimals(model.expressions.theta))
    psi += [psi[0] * 0] * lags
    for k in range(1, lags + 1):
        psi[k] = psi[k] + sum(phi @ psi[k - i] for i, phi in enumerate(ar[:k], 1))
    return np.array(psi[: lags + 1])


@in_decimals
def psi_weights(model, lags):
    return _psi(model, lags).astype(float)


def _cholesky(matrix, order):
    root = matrix * 0
    for j in order:
        if matrix[j, j] > Decimal("1e-600"):
            root[:, j] = matrix[:, j] / matrix[j, j].sqrt()
            matrix = matrix - np.outer(root[:, j], root[:, j])
    return root


def _responses(model, lags, kind, order):
    exact = model.expressions
    sigma = decimals(exact.sigma)
    if kind == "generalised":
        return _psi(model, lags) @ (sigma / np.sqrt(sigma.diagonal()))
    if kind == "long_run":
        total = sympy.Matrix(exact.phi.sum(axis=0)).solve(sympy.Matrix(exact.theta.sum(axis=0)))
        root = _cholesky(decimals(total @ sympy.Matrix(exact.sigma) @ total.T), order)
        return _psi(model, lags) @ decimals(total.inv()) @ root
    return _psi(model, lags) @ _cholesky(sigma, order)


@in_decimals
def responses(model, lags, kind, order):
    return _responses(model, lags, kind, order).astype(float)


@in_decimals
def shares(model, steps, order):
    parts = (_responses(model, steps - 1, "orthogonal", order) ** 2).cumsum(axis=0)
    return np.array(
        [[row / sum(row) if any(row) else row * Decimal("nan") for row in part] for part in parts]
    ).astype(float)


@in_decimals
def forecast(model, history, steps):
    """The Gaussian conditional mean and variances, from the covariance of past and future."""
    m, mu = model.m, decimals(exact_mean(model))
    variance = _covariance(model, len(history) + steps)
    mean = np.tile(mu, len(history) + steps)
    for k, value in enumerate(np.ravel(history)):
        gain = variance[:, k] / variance[k, k]
        mean = mean + gain * (Decimal(str(value)) - mean[k])
        variance = variance - np.outer(gain, variance[k])
    blocks = [variance[k : k + m, k : k + m] for k in range(np.size(history), len(mean), m)]
    return mean.reshape(-1, m)[len(history) :].astype(float), np.array(blocks).astype(float)


@in_decimals
def autocorrelation(model, lags):
    gamma = decimals(kronecker_fractions(model, lags))
    scale = np.sqrt(gamma[0].diagonal())
    return (gamma / np.outer(scale, scale)).astype(float)


@in_decimals
def partial_autocorrelation(model, lags):
    """The last block of each regression of x_t on its lags, from the normal equations."""
    m, found = model.m, [np.eye(model.m)]
    covariance = _covariance(model, lags + 1)
    for h in range(1, lags + 1):
        past, now = slice(0, h * m), slice(h * m, (h + 1) * m)
        variances, left = _eliminate(covariance[past, past].copy(), decimals(np.eye(h * m)))
        weights = (covariance[now, past] @ left.T / variances) @ left
        found.append(weights[:, :m].astype(float))
    return np.array(found)


def spectral_density(model, frequencies, digits=700):
    """H Σ H* / 2π and the squared coherence, with each frequency at its binary value."""
    context = mpmath.mp.clone()
    context.dps = digits

    def matrix(array):
        return context.matrix([[context.mpf(str(x)) for x in row] for row in array])

    def polynomial(coefficients, z):
        return sum((matrix(c) * z**k for k, c in enumerate(coefficients)), context.zeros(model.m))

    exact, density = model.expressions, []
    for frequency in frequencies:
        z = context.expj(-float(frequency))
        response = context.inverse(polynomial(exact.phi, z)) * polynomial(exact.theta, z)
        density.append((response * matrix(exact.sigma) * response.H / (2 * context.pi)).tolist())
    density = np.array(density)
    own = abs(density.diagonal(0, 1, 2))
    own = np.where(own == 0, context.nan, own)
    coherence = abs(density) ** 2 / own[:, :, None] / own[:, None]
    return density.astype(complex), coherence.astype(float)
