"""The shocks as combinations of uncorrelated ones: Σ = L diag(d) L'."""

from collections.abc import Iterable

from varlib.algebra import Array, triangular
from varlib.model.sigma import rounding_slack
from varlib.model.varma import VARMA


def uncorrelated_shocks(model: VARMA, order: Iterable[int] | None = None) -> tuple[Array, Array]:
    """L and d in rationals, with L unit lower triangular in this order.

    Where the shocks before it determine a shock, its variance d and its column of L are zero.
    """
    sigma = model.rationals.sigma
    slack = rounding_slack(model.given.sigma) * model.m if model.has_singular_sigma else 0
    return triangular(sigma, order or range(model.m), list(sigma.diagonal() * slack))
