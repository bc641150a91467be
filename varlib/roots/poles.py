"""Which roots of det Φ(z) affect each series: the poles of its row of Φ(z)⁻¹Θ(z)Σ."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_poly

from varlib.algebra import (
    chop_coefficients,
    common_multiplicity,
    round_to_rational,
    solve_by_adjugate,
)
from varlib.model import VARMA, ldl_of_sigma
from varlib.roots.analysis import Factor
from varlib.roots.verdict import stationarity

DIFFERENCE = fmpq_poly([1, -1])


class FinalEquation(NamedTuple):
    """One series' final equation, in which no other series appears.

        det Φ(B) x_it = c(1) + Σ_j n_j(B) u_jt

    The u_j are uncorrelated combinations of the shocks. `weights` holds the n_j, and `variances`
    the variances of the u_j.
    """

    determinant: fmpq_poly
    constant: fmpq_poly
    """c(z), entry i of adj Φ(z) δ."""
    weights: list[fmpq_poly]
    variances: list[fmpq]
    own_weights: list[fmpq_poly]
    """Row i of adj Φ(z) Θ(z), the weights of the model's own shocks."""


def final_equations(model: VARMA) -> list[FinalEquation]:
    """The final equation of each series. The result is cached, so do not change it."""
    # Equal models can differ here, as only a float Σ is singular to within rounding.
    return _solve_for_each_series(model, model.given.sigma.dtype)


@lru_cache(maxsize=4)
def _solve_for_each_series(model: VARMA, sigma_type: np.dtype) -> list[FinalEquation]:
    exact, m = model.rationals, model.m
    right = np.concatenate([exact.theta, exact.zeros(model.q + 1, m, 1)], axis=2)
    right[0, :, m] = exact.intercept
    rows, determinant = solve_by_adjugate(exact.ar, right)
    lower, variances = ldl_of_sigma(model)
    present = np.flatnonzero(variances != 0)

    def clean(polynomial: fmpq_poly) -> fmpq_poly:
        return chop_coefficients(polynomial, model.zero_tolerance)

    return [
        FinalEquation(
            clean(determinant),
            clean(row[m]),
            [clean(sum(row[k] * lower[k, j] for k in range(j, m))) for j in present],
            list(variances[present]),
            list(map(clean, row[:m])),
        )
        for row in rows
    ]


def unit_root_multiplicity(model: VARMA) -> int:
    """The multiplicity of z = 1 in det Φ(z)."""
    roots = stationarity.result(model).value.roots
    return sum(root.multiplicity for root in roots if root.position == "on" and root.value == 1)


def integration_orders(model: VARMA) -> tuple[int, ...]:
    """Each series' order of integration: the order of its pole at z = 1."""
    count = unit_root_multiplicity(model)
    if not count:
        return (0,) * model.m
    rows = (series.weights for series in final_equations(model))
    return tuple(
        count - common_multiplicity(DIFFERENCE, row, count, model.zero_tolerance) for row in rows
    )


def is_pole_of_series(model: VARMA, factor: Factor, series: int) -> bool:
    """Whether this factor of det Φ(z) is left in the series' final equation after cancelling."""
    weights, count = final_equations(model)[series].weights, factor.multiplicity
    return (
        common_multiplicity(to_flint_polynomial(factor), weights, count, model.zero_tolerance)
        < count
    )


def to_flint_polynomial(factor: Factor) -> fmpq_poly:
    return fmpq_poly(list(map(round_to_rational, factor.coefficients)))
