"""The error-correction form Δx_t = δ + αβ'x_{t−1} + Σ Γ_k Δx_{t−k} + Θ(B)ε_t, in exact arithmetic.

Granger's representation theorem gives the long run. Let Γ = I − Σ Γ_k, and let α⊥ and β⊥ be
orthogonal complements of α and β. The system is I(1) if α⊥'Γβ⊥ is invertible and no root other
than 1 is on or inside the circle. Then Φ(z)⁻¹ has the pole C/(1 − z), with C = β⊥(α⊥'Γβ⊥)⁻¹α⊥'.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
import sympy

from varlib.algebra import (
    Array,
    PickledExactly,
    as_floats,
    map_entries,
    matrix_rank,
    orthogonal_complement,
    round_to_rational,
    row_space,
    simplify_entries,
    solve_symbolically,
    to_sympy,
)
from varlib.display import LARGEST_MATRIX, Displayed, Line, Table, listed, matrix_formula
from varlib.equality import ComparedByValue
from varlib.errors import ReadingWarning, Result, warns
from varlib.formatting import format_number
from varlib.model import (
    VARMA,
    ModelLike,
    SeriesSelection,
    as_model,
    default_names,
    ldl_of_sigma,
    series_order,
)
from varlib.roots.analysis import Root
from varlib.roots.poles import integration_orders, is_pole_of_series, unit_root_multiplicity
from varlib.roots.sensitivity import possible_unit_root
from varlib.roots.verdict import stationarity
from varlib.typesetting import Typesetter

Case = Literal[
    "stationary", "cointegrated", "unrelated", "cancelled", "I(2)", "seasonal", "explosive"
]


class LongRun(NamedTuple):
    """The terms of an I(1) system's Granger representation, as arrays of SymPy numbers."""

    alpha_perp: Array
    beta_perp: Array
    gamma: Array
    """I − Σ Γ_k."""
    residue: Array
    """C = β⊥(α⊥'Γβ⊥)⁻¹α⊥'."""
    impact: Array
    """CΘ(1), the long-run impact of the shocks."""
    drift: Array
    levels: Array
    """The mean of β'x."""
    trends: int
    """How many random walks the shocks drive: m − rank, unless Θ(1) or Σ is singular."""
    stationary_combinations: Array
    """Columns that span the combinations with no random walk: β, and any that Θ or Σ adds."""

    @property
    def slopes(self) -> Array:
        """The trend's slope in each combination with no random walk. For β'x it is 0."""
        return simplify_entries(self.stationary_combinations.T @ self.drift)


@dataclass(frozen=True, eq=False, repr=False)
class Cointegration(Displayed, ComparedByValue, PickledExactly):
    """The result of `cointegration`: the error-correction form, and the kind of system.

    Attributes
    ----------
    case : str
        One of:

        - "stationary": every root is outside the unit circle.
        - "cointegrated": I(1), with fewer common trends than I(1) series.
        - "unrelated": random walks that are not cointegrated, perhaps beside stationary series.
        - "cancelled": there is a unit root, but the shocks drive no random walk.
        - "I(2)": z = 1 has a multiplicity above m − rank, which means I(2) or more.
        - "seasonal": a root other than 1 is on the circle, and none is inside.
        - "explosive": a root is inside the circle.
    orders : tuple of int
        Each series' order of integration. Only roots at 1 count, so in the last two cases 0 need
        not mean stationary.
    rank : int
        The rank of Π.
    pi : sympy.Matrix, m×m
        Π = −Φ(1) = αβ'.
    alpha, beta : sympy.Matrix, m×rank
        The adjustment coefficients, and the cointegrating vectors as columns.
    short_run : list of sympy.Matrix
        Γ_1, …, Γ_{p−1}, the coefficients of the lagged differences.
    long_run_impact : sympy.Matrix (m×m) or None
        The permanent effect of each shock on each series. None unless the case is "cointegrated",
        "unrelated" or "cancelled".
    drift : sympy.Matrix (m×1) or None
        The mean of Δx_t. None whenever `long_run_impact` is.
    """

    case: Case
    orders: tuple[int, ...]
    pi: sympy.Matrix
    alpha: sympy.Matrix
    beta: sympy.Matrix
    short_run: list[sympy.Matrix]
    pivot_series: tuple[int, ...]
    """The series that β is normalised on: their rows of β form the identity matrix."""
    unit_roots: int
    """The multiplicity of z = 1 in det Φ(z)."""
    other_roots: tuple[Root | None, ...]
    """For each series, a seasonal or explosive root that affects it, explosive ones first."""
    long_run: LongRun | None
    _names: tuple[str, ...] = field(default=(), compare=False)

    @property
    def rank(self) -> int:
        """The rank of Π, which in an I(1) VAR is the cointegration rank."""
        return len(self.pivot_series)

    @property
    def long_run_impact(self) -> sympy.Matrix | None:
        """The long-run impact matrix CΘ(1), the limit of Ψ_h. None unless the system is I(1)."""
        return self.long_run and _to_matrix(self.long_run.impact)

    @property
    def drift(self) -> sympy.Matrix | None:
        """The drift Cδ, the mean of Δx_t. None unless the system is I(1)."""
        return self.long_run and _to_matrix(self.long_run.drift[:, None])

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each series: its `order`, and α and β in floats.

        Their columns are `alpha_1`, `alpha_2`, … and `beta_1`, `beta_2`, …
        """
        exact = np.array(self.alpha.row_join(self.beta)).reshape(len(self.orders), -1)
        columns = [f"{name}_{k + 1}" for name in ("alpha", "beta") for k in range(self.rank)]
        values = as_floats(map_entries(round_to_rational, exact))
        frame = Table("", values, {"series": self._series}, {"": columns}).to_pandas()
        frame.insert(0, "order", self.orders)
        return frame

    @property
    def _series(self) -> tuple[str, ...]:
        return self._names or default_names(len(self.orders))

    def _lines(self, writer: Typesetter) -> Iterator[Line]:
        yield f"Cointegration of {listed(self._series)}. Case: {self.case}. Rank: {self.rank}"
        # Beside other roots on or inside the circle, I(0) would wrongly suggest stationarity.
        if self.case not in ("seasonal", "explosive"):
            yield f"Orders: {listed([f'I({order})' for order in self.orders])}"
        if (m := len(self.orders)) > LARGEST_MATRIX:
            return
        factors = {r"\alpha": self.alpha, r"\beta": self.beta} if 0 < self.rank < m else {}
        for symbol, matrix in (factors or {r"\Pi": self.pi}).items():
            yield matrix_formula(writer, symbol, np.array(matrix))
        if self.long_run and any(self.long_run.drift):
            yield matrix_formula(writer, r"C\delta", self.long_run.drift, "Drift: ")


@warns
def cointegration(
    model: ModelLike, normalise: SeriesSelection | None = None
) -> Result[Cointegration]:
    """Find a model's cointegration rank, cointegrating vectors and error-correction form (VECM).

        Δx_t = δ + Π x_{t−1} + Γ_1 Δx_{t−1} + … + Γ_{p−1} Δx_{t−p+1} + Θ(B)ε_t
        Π = −Φ(1) = αβ'        Γ_k = −(Φ_{k+1} + … + Φ_p)

    The system is I(1) if z = 1 is a root of det Φ(z) with multiplicity m − rank Π, and every other
    root is outside the unit circle. Then, with C = β⊥(α⊥'(I − Σ Γ_k)β⊥)⁻¹α⊥', the long-run impact
    of the shocks is CΘ(1) and the drift is Cδ (Granger's representation theorem).

    This is exact algebra on the coefficients, not a test on data: an unrestricted fit almost never
    has an exact unit root. With irrational entries, ranks are decided to 250 digits.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    normalise : int, str or list of them, optional
        The series to normalise β on, by index from 0 or by name. β has the rows of the identity
        matrix at the first series that allow it, and these are tried before the others.

    Returns
    -------
    Cointegration
        With `.case`, `.orders`, `.rank`, and the SymPy matrices `.pi`, `.alpha`, `.beta`,
        `.short_run`, `.long_run_impact` and `.drift`. `.to_pandas()` has the orders, α and β.

    Raises
    ------
    VarlibError
        If `model` is not a model, or `normalise` has an unknown or repeated series.

    Warns
    -----
    ReadingWarning
        If Φ has computed floats, and a root is so near the circle that their rounding decides the
        case.
    AccuracyWarning
        As for `stationarity`.

    Examples
    --------
    >>> import varlib
    >>> model = varlib.VARMA(ar=[[[0.7, 0.1], [0.3, 0.9]]])
    >>> result = varlib.cointegration(model)
    >>> result.case, result.rank, result.orders
    ('cointegrated', 1, (1, 1))
    >>> list(result.alpha), list(result.beta)
    ([-3/10, 3/10], [1, -1/3])
    >>> list(varlib.cointegration(model, normalise="x2").beta)
    [-3, 1]
    """
    model = as_model(model)
    order = series_order(model.names, normalise, "normalise")
    exact = model.expressions
    pi = simplify_entries(-exact.phi.sum(axis=0))
    beta, leading = row_space(pi, order, model.zero_tolerance)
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
        model.names,
    )
    if root := possible_unit_root(model):
        message = (
            f'The floats\' last digits decide the case. Exactly as given, it is "{case}", but the '
            f"root {root} is {format_number(abs(root.gap), 1)} from the unit circle, and rounding "
            "in the arithmetic that made Φ can account for that. For exact unit roots, round α and "
            "β, and multiply them out as Fractions."
        )
        cautions += (ReadingWarning(message),)
    return Result(found, cautions)


def _long_run(
    model: VARMA, pi: Array, beta: Array, leading: list[int], short_run: Array, order: list[int]
) -> LongRun:
    exact, alpha, noise = model.expressions, pi[:, leading], model.zero_tolerance
    columns, rows = row_space(pi.T, order, noise)
    alpha_perp, beta_perp = (
        orthogonal_complement(columns, rows),
        orthogonal_complement(beta, leading),
    )
    gamma = map_entries(to_sympy, exact.identity - short_run.sum(axis=0))
    inner = simplify_entries(alpha_perp.T @ gamma @ beta_perp)
    residue = simplify_entries(beta_perp @ solve_symbolically(inner, alpha_perp.T))
    impact = simplify_entries(residue @ exact.theta.sum(axis=0))
    drift = simplify_entries(residue @ exact.intercept)
    # The mean of the error-correction form: Γ drift = δ + α levels.
    levels = solve_symbolically(
        alpha[rows], simplify_entries(gamma @ drift - exact.intercept)[rows]
    )
    trends, steady = model.m - len(leading), beta
    if model.q or model.has_singular_sigma:
        walks = simplify_entries(impact @ map_entries(to_sympy, ldl_of_sigma(model)[0]))
        if (driven := matrix_rank(walks, noise)) < trends:
            trends, steady = driven, orthogonal_complement(*row_space(walks.T, order[::-1], noise))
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
