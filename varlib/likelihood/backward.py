"""A stationary VAR in reversed time: x_t = δ̃ + Σ Φ̃_k x_{t+k} + ε̃_t."""

import numpy as np

from varlib.algebra import (
    Array,
    are_sharp,
    ball_matrix,
    ball_scale,
    each,
    from_flint,
    midpoint,
    symmetric_toeplitz,
)
from varlib.covariance import certified, is_exact_quick, solve_exactly
from varlib.dynamics import exact_mean
from varlib.errors import VarlibError
from varlib.likelihood.levinson import whittle
from varlib.model import VARMA, require_definite_sigma
from varlib.roots import require_stationary

# Fractions grow with every order; past this m·p, balls are the quicker way.
_MAX_EXACT_STATE = 12
_DIGITS = 25


def backward_model(model: VARMA) -> VARMA:
    """The stationary VAR in reversed time: the same mean, and Γ(h) transposed.

    It is exact for small models and right to 25 digits for the rest.
    """
    if model.ma.any():
        raise VarlibError(
            f"The model has an MA part (q = {model.q}), so it is no finite VAR in either "
            "direction. Use whittle(autocovariance(model, k)) for an approximation of order k."
        )
    require_stationary(model)
    if not model.p:
        return VARMA(sigma=model.given.sigma, intercept=model.given.intercept, names=model.names)
    if model.m * model.p <= _MAX_EXACT_STATE and is_exact_quick(model, model.p, share=0.1):
        backward = whittle(solve_exactly(model, model.p)).backward.rationals
        ar, sigma = backward.ar, backward.sigma
    else:
        require_definite_sigma(model)
        ar, sigma = certified(model, model.p, _backward_in_balls)
    mu = exact_mean(model)
    return VARMA(ar, sigma=sigma, intercept=mu - ar.sum(axis=0) @ mu, names=model.names)


def _backward_in_balls(gamma: Array) -> tuple[Array, Array] | None:
    """The backward Yule-Walker equations in one solve; the recursion would widen the balls."""
    p, m = len(gamma) - 1, gamma.shape[1]
    cross = ball_matrix(gamma[1:].reshape(-1, m))
    solution = ball_matrix(symmetric_toeplitz(gamma, p)).solve(cross)
    ar = from_flint(solution).reshape(p, m, m).transpose(0, 2, 1)
    sigma = gamma[0] - from_flint(solution.transpose() * cross)
    scale = ball_scale(sigma)
    if not (
        are_sharp(ar, scale[:, None] / scale, _DIGITS)
        and are_sharp(sigma, np.outer(scale, scale), _DIGITS)
    ):
        return None
    sigma = each(midpoint, sigma)
    return each(midpoint, ar), (sigma + sigma.T) / 2
