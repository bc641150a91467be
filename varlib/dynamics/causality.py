"""Who helps to forecast whom: the zeros of A(z) = Θ(z)⁻¹Φ(z), exactly."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_poly
from scipy.sparse.csgraph import shortest_path

from varlib.algebra import over_determinant, to_flint, without_noise
from varlib.errors import AccuracyWarning, Result, VarlibError, excerpt, warns
from varlib.model import VARMA, ModelLike, Series, as_model, run_flint_recursion, series_indices
from varlib.roots import invertibility


class Link(NamedTuple):
    """One series' past helps to forecast another, from this many steps ahead."""

    cause: int
    effect: int
    horizon: int
    lag: int = 0
    """For a direct link, the first lag with a weight in the effect's one-step forecast."""
    weight: fmpq | None = None


@warns
def granger_causes(model: ModelLike, cause: Series, effect: Series) -> Result[bool]:
    """Whether the past of `cause` improves the one-step forecast of `effect`, given all the rest.

    That is, whether their block of Θ(z)⁻¹Φ(z) is not identically zero. Θ must be invertible.
    """
    model = as_model(model)
    causes = series_indices(model.names, cause, "cause")
    effects = series_indices(model.names, effect, "effect")
    for i in sorted(set(causes) & set(effects)):
        raise VarlibError(
            f"{excerpt(model.names[i])} is both a cause and an effect. Give two separate groups."
        )
    rows = autoregression(model)
    caution = AccuracyWarning(
        "Σ is singular, so some series repeat what others say. A series with a weight in a "
        "forecast may then be one that the forecast could do without."
    )
    is_cause = any(rows[i][j] != 0 for i in effects for j in causes)
    return Result(is_cause, (caution,) * model.has_singular_sigma)


def links(model: VARMA) -> list[Link]:
    """Every direct link, and then every pair that is linked only through other series."""
    rows, found = autoregression(model), []
    is_direct = np.array([[entry != 0 for entry in row] for row in rows])
    for j, i in np.argwhere(is_direct.T & ~np.eye(model.m, dtype=bool)).tolist():
        # det Θ(0) = 1, so dividing by it leaves the first term as it is.
        lag, term = next((k, c) for k, c in enumerate(rows[i][j].coeffs()) if c)
        found.append(Link(j, i, 1, lag, -term))
    is_chained = np.isfinite(shortest_path(is_direct.astype(float))) & ~is_direct
    return found + _indirect_links(model, np.argwhere(is_chained).tolist())


def _indirect_links(model: VARMA, pairs: list[list[int]]) -> list[Link]:
    """The h-step forecast is x less Σ_{s<h} Ψ_s A(B)x, so a pair first links where Ψ_s A(z) does.

    Routes can cancel. If they do for as many steps as the state has values, they do for ever.
    """
    rows, exact, found = autoregression(model), model.rationals, []
    ar, theta = ([to_flint(matrix) for matrix in stack] for stack in (exact.ar, exact.theta))
    psi = theta[:1]
    for s in range(1, model.m * max(model.p, model.q + 1) + 1):
        if not pairs:
            break
        psi = run_flint_recursion(ar, psi + theta[s:], s + 1, s, lambda term: term)
        for i, j in list(pairs):
            weights = sum(row[j] * psi[s][i, k] for k, row in enumerate(rows))
            if without_noise(weights, model.noise):
                found.append(Link(j, i, s + 1))
                pairs.remove([i, j])
    return found


@lru_cache(maxsize=4)
def autoregression(model: VARMA) -> list[list[fmpq_poly]]:
    """adj Θ(z) Φ(z), which has the zeros of A(z)."""
    roots = invertibility.result(model).value.roots
    if roots and roots[0].position != "outside":
        raise VarlibError(
            f"The model is not invertible: det Θ(z) has the root z = {roots[0]}, "
            f"{roots[0].position} the unit circle. Its shocks are then not forecast errors that "
            "the past gives by a convergent sum, so Θ(z)⁻¹Φ(z) does not say who helps to forecast "
            "whom. Make Θ invertible."
        )
    rows, _ = over_determinant(-model.rationals.ma, model.rationals.phi)
    return [[without_noise(entry, model.noise) for entry in row] for row in rows]
