"""A stationary VAR in reversed time: x_t = δ̃ + Σ Φ̃_k x_{t+k} + ε̃_t."""

import numpy as np

from varlib.algebra import (
    Array,
    are_accurate,
    ball_inverse,
    ball_solve,
    ball_std_devs,
    map_entries,
    matrix_product,
    round_to_radius,
    symmetric_toeplitz,
)
from varlib.covariance import is_exact_quick, rational_autocovariance, with_certified_gamma
from varlib.dynamics import exact_mean
from varlib.errors import VarlibError
from varlib.likelihood.levinson import whittle
from varlib.model import VARMA, ModelLike, as_model, require_definite_sigma
from varlib.roots import require_stationary

# Fractions grow with every order; past this m·p, balls are the quicker way.
_MAX_EXACT_STATE = 12
_DIGITS = 25


def backward_model(model: ModelLike) -> VARMA:
    """The backward, or time-reversed, representation of a stationary VAR.

        x_t = δ̃ + Φ̃_1 x_{t+1} + … + Φ̃_p x_{t+p} + ε̃_t,   Var ε̃_t = Σ̃

    It has the same mean, and the autocovariances Γ(h)'. The signs are the usual ones; Wilson (2017)
    negates the Φ̃_k.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
        It must have no MA part.

    Returns
    -------
    VARMA
        With Φ̃_k as `ar`, Σ̃ as `sigma` and δ̃ as `intercept`. It is exact for small models, and
        otherwise has 25 digits or more.

    Raises
    ------
    VarlibError
        If the model has an MA part, or a singular Σ that leaves Φ̃ undetermined. A large model
        needs a positive definite Σ.
    NotStationaryError
        If det Φ(z) has a root on or inside the unit circle.
    LimitError
        If the model is past the limit on memory or on working precision.

    References
    ----------
    Wilson (2017), A formula for the inverse covariance matrix of a vector autoregression.

    Examples
    --------
    >>> import varlib
    >>> model = varlib.VARMA(ar=[[[0, 1], [0, 0]]])  # x1_t = x2_{t−1} + ε1_t
    >>> backward = varlib.backward_model(model)
    >>> backward.ar.tolist(), backward.sigma.tolist()
    ([[[0.0, 0.0], [0.5, 0.0]]], [[2.0, 0.0], [0.0, 0.5]])
    """
    model = as_model(model)
    if model.has_ma_part:
        raise VarlibError(
            f"The model has an MA part (q = {model.q}), so it is not a finite VAR in either "
            "direction. Use whittle(autocovariance(model, k)) for an approximation of order k."
        )
    require_stationary(model)
    if not model.p:
        return VARMA(sigma=model.given.sigma, intercept=model.given.intercept, names=model.names)
    if model.m * model.p <= _MAX_EXACT_STATE and is_exact_quick(model, model.p, share=0.1):
        backward = whittle(rational_autocovariance(model, model.p)).backward.rationals
        ar, sigma = backward.ar, backward.sigma
    else:
        require_definite_sigma(model)
        ar, sigma = with_certified_gamma(model, model.p, _backward_in_decimals)
    mu = exact_mean(model)
    return VARMA(ar, sigma=sigma, intercept=mu - ar.sum(axis=0) @ mu, names=model.names)


def backward_in_balls(gamma: Array) -> tuple[Array, Array]:
    """Φ̃ and Σ̃ by solving the backward Yule-Walker equations. Recursion would widen the balls."""
    p, m = len(gamma) - 1, gamma.shape[1]
    cross = gamma[1:].reshape(-1, m)
    solution = ball_solve(symmetric_toeplitz(gamma, p), cross)
    return solution.reshape(p, m, m).transpose(0, 2, 1), gamma[0] - matrix_product(
        solution.T, cross
    )


def _backward_in_decimals(gamma: Array) -> tuple[Array, Array] | None:
    """Φ̃ and Σ̃ as decimals, or None if the balls around Γ are too wide to give enough digits."""
    (ar, sigma), scale = backward_in_balls(gamma), ball_std_devs(gamma[0])
    # K, the size of the model's terms against its shocks, is huge near a unit root or a singular
    # Σ̃. An error in Φ̃ moves a prediction by up to √K times as much, and builds up K times over.
    terms = scale + abs(ar).sum(axis=0) @ scale
    sensitivity = (terms @ abs(ball_inverse(sigma)) @ terms) ** 1.5
    if not (
        are_accurate(ar, scale[:, None] / scale / sensitivity, _DIGITS + 2)
        and are_accurate(sigma, np.outer(scale, scale) / sensitivity, _DIGITS + 2)
    ):
        return None
    return map_entries(round_to_radius, ar), map_entries(round_to_radius, (sigma + sigma.T) / 2)
