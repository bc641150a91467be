"""Cointegration: Δx_t = δ + αβ'x_{t−1} + Σ Γ_k Δx_{t−k} + Θ(B)ε_t, exactly.

Granger's representation theorem gives the long run. With Γ = I − Σ Γ_k, the system is I(1) if
α⊥'Γβ⊥ is invertible and no other root is on or inside the circle, and then Φ(z)⁻¹ has the pole
C/(1 − z), where C = β⊥(α⊥'Γβ⊥)⁻¹α⊥'.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import sympy

from varlib.algebra import (
    Array,
    PickledExactly,
    complement,
    each,
    rank_of,
    row_space,
    simplified,
    solve_symbolically,
    to_sympy,
)
from varlib.equality import ComparedByValue
from varlib.errors import ReadingWarning, Result, warns
from varlib.model import VARMA, ModelLike, Series, as_model, series_order, uncorrelated_shocks
from varlib.roots.analysis import Root
from varlib.roots.poles import integration_orders, is_pole_of_series, unit_root_multiplicity
from varlib.roots.sensitivity import possible_unit_root
from varlib.roots.verdict import stationarity

Case = Literal[
    "stationary", "cointegrated", "unrelated", "cancelled", "I(2)", "seasonal", "explosive"
]


class LongRun(NamedTuple):
    """An I(1) system's long run, as arrays of SymPy numbers."""

    alpha_perp: Array
    beta_perp: Array
    gamma: Array
    """I − Σ Γ_k."""
    residue: Array
    """C."""
    impact: Array
    """CΘ(1)."""
    drift: Array
    levels: Array
    """The mean of β'x."""
    trends: int
    """How many random walks the shocks drive: m − rank, unless Θ(1) or Σ is singular."""
    steady: Array
    """As columns, every combination that has no random walk in it: β, and any that Θ or Σ adds."""

    @property
    def slopes(self) -> Array:
        """The trend in each steady combination. Those that Π holds in place have none."""
        return simplified(self.steady.T @ self.drift)


@dataclass(frozen=True, eq=False)
class Cointegration(ComparedByValue, PickledExactly):
    case: Case
    orders: tuple[int, ...]
    pi: sympy.Matrix
    alpha: sympy.Matrix
    beta: sympy.Matrix
    short_run: list[sympy.Matrix]
    leading: tuple[int, ...]
    """The series whose rows of β are those of I."""
    unit_roots: int
    other_roots: tuple[Root | None, ...]
    """For each series, the worst root on or inside the circle that reaches it, other than 1."""
    long_run: LongRun | None

    @property
    def rank(self) -> int:
        return len(self.leading)

    @property
    def long_run_impact(self) -> sympy.Matrix | None:
        """The limit of Ψ_h, if the system is I(1)."""
        return self.long_run and _to_matrix(self.long_run.impact)

    @property
    def drift(self) -> sympy.Matrix | None:
        """The mean of Δx_t, if the system is I(1)."""
        return self.long_run and _to_matrix(self.long_run.drift[:, None])


@warns
def cointegration(model: ModelLike, normalise: Series | None = None) -> Result[Cointegration]:
    """The error-correction form, with Π = −Φ(1) = αβ', and what kind of system it is.

    β has the rows of I at the first series that allow it, after any that `normalise` lists.
    """
    model = as_model(model)
    order = series_order(model.names, normalise, "normalise")
    exact = model.expressions
    pi = simplified(-exact.phi.sum(axis=0))
    beta, leading = row_space(pi, order, model.noise)
    short_run = -exact.ar[:0:-1].cumsum(axis=0)[::-1]
    analysis, cautions = stationarity.result(model)
    others = [root for root in analysis.roots if _is_seasonal_or_explosive(root)]
    count, orders = unit_root_multiplicity(model), integration_orders(model)
    long_run = None
    case: Case = "stationary"
    if others:
        case = "explosive" if others[0].position == "inside" else "seasonal"
    elif count > model.m - len(leading):
        case = "I(2)"
    elif count:
        long_run = _long_run(model, pi, beta, leading, short_run, order)
        case = "cointegrated" if sum(orders) > long_run.trends else "unrelated"
        case = case if long_run.trends else "cancelled"
    found = Cointegration(
        case,
        orders,
        _to_matrix(pi),
        _to_matrix(pi[:, leading]),
        _to_matrix(beta),
        list(map(_to_matrix, short_run)),
        tuple(leading),
        count,
        tuple(_seasonal_or_explosive_root(model, i) if others else None for i in range(model.m)),
        long_run,
    )
    if root := possible_unit_root(model):
        message = (
            f'The floats\' last digits decide the case. Exactly as given, it is "{case}", but the '
            f"root {root} is {abs(root.gap):.1g} from the unit circle, and rounding in the "
            "arithmetic that made Φ can account for that. For exact unit roots, round α and β, "
            "and multiply them out as Fractions."
        )
        cautions += (ReadingWarning(message),)
    return Result(found, cautions)


def _long_run(
    model: VARMA, pi: Array, beta: Array, leading: list[int], short_run: Array, order: list[int]
) -> LongRun:
    exact, alpha, noise = model.expressions, pi[:, leading], model.noise
    columns, rows = row_space(pi.T, order, noise)
    alpha_perp, beta_perp = complement(columns, rows), complement(beta, leading)
    gamma = each(to_sympy, exact.identity - short_run.sum(axis=0))
    inner = simplified(alpha_perp.T @ gamma @ beta_perp)
    residue = simplified(beta_perp @ solve_symbolically(inner, alpha_perp.T))
    impact = simplified(residue @ exact.theta.sum(axis=0))
    drift = simplified(residue @ exact.intercept)
    # The mean of the error-correction form: Γ drift = δ + α levels.
    levels = solve_symbolically(alpha[rows], simplified(gamma @ drift - exact.intercept)[rows])
    trends, steady = model.m - len(leading), beta
    if model.q or model.has_singular_sigma:
        walks = simplified(impact @ each(to_sympy, uncorrelated_shocks(model)[0]))
        if (driven := rank_of(walks, noise)) < trends:
            trends, steady = driven, complement(*row_space(walks.T, order[::-1], noise))
    return LongRun(alpha_perp, beta_perp, gamma, residue, impact, drift, levels, trends, steady)


def _is_seasonal_or_explosive(root: Root) -> bool:
    return root.position == "inside" or (root.position == "on" and root.value != 1)


def _seasonal_or_explosive_root(model: VARMA, series: int) -> Root | None:
    for factor in stationarity.result(model).value.factors:
        if (
            root := next(filter(_is_seasonal_or_explosive, factor.roots), None)
        ) and is_pole_of_series(model, factor, series):
            return root
    return None


def _to_matrix(array: Array) -> sympy.Matrix:
    return sympy.Matrix(*array.shape, list(array.flat))
