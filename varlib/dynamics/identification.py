"""The impact matrix B that defines each kind of impulse response.

It is kept as B = L diag(√d) with L and d rational, so that the responses start from exact values.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpz

from varlib.algebra import Array, ldl, map_entries, matrix_rank, rational, solve
from varlib.dynamics.means import phi_at_one
from varlib.errors import VarlibError, excerpt
from varlib.model import VARMA, ldl_of_sigma
from varlib.roots import require_stationary

_SQRT_BITS = 80


class ImpactMatrix(NamedTuple):
    """B = L diag(√d), in rationals."""

    directions: Array
    """L, with a column for each shock."""
    variances: Array
    """d."""

    def rationals(self) -> Array:
        """B, with √d rounded. That scales whole columns, so whatever should cancel still does."""
        return self.directions * map_entries(_rational_sqrt, self.variances)


def identify_shocks(model: VARMA, kind: str, order: list[int]) -> ImpactMatrix:
    """The impact matrix of a kind that `impulse_responses` lists, for this Cholesky order."""
    if not isinstance(kind, str) or kind not in KINDS:
        raise VarlibError(f'There is no kind "{excerpt(kind)}". Choose from {", ".join(KINDS)}.')
    return KINDS[kind](model, order)


def total_response(model: VARMA) -> Array:
    """Ψ(1) = Φ(1)⁻¹Θ(1) in rationals, the sum of all the Ψ weights. Raises NotStationaryError."""
    require_stationary(model)
    return solve(phi_at_one(model), model.rationals.theta.sum(axis=0))


def _unit(model: VARMA, _: list[int]) -> ImpactMatrix:
    return ImpactMatrix(model.rationals.identity, np.ones(model.m, dtype=object))


def _orthogonal(model: VARMA, order: list[int]) -> ImpactMatrix:
    return ImpactMatrix(*ldl_of_sigma(model, order))


def _generalised(model: VARMA, _: list[int]) -> ImpactMatrix:
    sigma = model.rationals.sigma
    for j in np.flatnonzero(sigma.diagonal() == 0):
        raise VarlibError(
            f"Shock {j + 1} has zero variance, so it has no generalised response, which divides "
            "by its standard deviation. Use orthogonal responses, or give it a variance."
        )
    return ImpactMatrix(sigma / sigma.diagonal(), sigma.diagonal())


def _long_run(model: VARMA, order: list[int]) -> ImpactMatrix:
    total = total_response(model)
    if matrix_rank(model.rationals.theta.sum(axis=0), model.zero_tolerance) < model.m:
        cause = (
            "θ(z) has the root z = 1, so the shock has no total effect to take its sign from."
            if model.m == 1
            else "det Θ(z) has the root z = 1, so Ψ(1) is singular: some shock has no total "
            "effect, and the long run cannot tell the shocks apart."
        )
        raise VarlibError(f"{cause} Use orthogonal responses.")
    lower, variances = ldl_of_sigma(model)
    totals = total @ lower
    variance = (totals * variances) @ totals.T
    lower, variances = ldl(variance, order, list(variance.diagonal() * model.zero_tolerance))
    return ImpactMatrix(solve(total, lower), variances)


def _rational_sqrt(value: fmpq | int) -> fmpq:
    top, bottom = rational(value).p, rational(value).q
    return fmpq(fmpz(top * bottom << 2 * _SQRT_BITS).isqrt(), bottom << _SQRT_BITS)


KINDS: dict[str, Callable[[VARMA, list[int]], ImpactMatrix]] = {
    "unit": _unit,
    "orthogonal": _orthogonal,
    "generalised": _generalised,
    "long_run": _long_run,
}
