"""Granger causality in a known model, decided exactly from the zeros of A(z) = Θ(z)⁻¹Φ(z)."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_poly
from scipy.sparse.csgraph import shortest_path

from varlib.algebra import chop_coefficients, solve_by_adjugate, to_flint
from varlib.errors import AccuracyWarning, Result, VarlibError, excerpt, warns
from varlib.model import (
    VARMA,
    ModelLike,
    SeriesSelection,
    as_model,
    run_flint_recursion,
    series_indices,
)
from varlib.roots import invertibility, without_common_factor


class GrangerLink(NamedTuple):
    """The past of `cause` helps to forecast `effect`, first at `horizon` steps ahead."""

    cause: int
    effect: int
    horizon: int
    lag: int = 0
    """For a direct link, the cause's first lag with a weight in the effect's one-step forecast."""
    weight: fmpq | None = None
    """That weight."""


@warns
def granger_causes(
    model: ModelLike, cause: SeriesSelection, effect: SeriesSelection
) -> Result[bool]:
    """Whether one series, or group of series, Granger-causes another in a known model.

    It does if its past improves the one-step forecast of `effect`, given the past of all the other
    series. That holds exactly when the (effect, cause) block of Θ(z)⁻¹Φ(z) is not identically zero:
    for a VAR, when some Φ_k has an entry there that is not zero.

    This is a property of the coefficients and no statistical test, so for a fit it is nearly always
    True.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    cause : int, str or a list of them
        Series, by index from 0 or by name.
    effect : int, str or a list of them
        Other series, given likewise.

    Returns
    -------
    bool

    Raises
    ------
    VarlibError
        If a series is unknown or in both groups, or the MA part is not invertible.

    Warns
    -----
    AccuracyWarning
        If Σ is singular, as a series can then have a weight in a forecast and still be redundant.

    Examples
    --------
    >>> import varlib
    >>> model = varlib.VARMA(ar=[[[0.5, 0], [0.25, 0.5]]], names=["income", "spending"])
    >>> varlib.granger_causes(model, cause="income", effect="spending")
    True
    >>> varlib.granger_causes(model, cause="spending", effect="income")
    False
    """
    model = as_model(model)
    causes = series_indices(model.names, cause, "cause")
    effects = series_indices(model.names, effect, "effect")
    for i in sorted(set(causes) & set(effects)):
        raise VarlibError(
            f"{excerpt(model.names[i])} is both a cause and an effect. Give two separate groups."
        )
    rows = ar_infinity_numerator(model)
    caution = AccuracyWarning(
        "Σ is singular, so some series are exact functions of the others and the past. A series "
        "can then have a weight in a forecast and still be redundant."
    )
    is_cause = any(rows[i][j] != 0 for i in effects for j in causes)
    return Result(is_cause, (caution,) * model.has_singular_sigma)


def granger_links(model: VARMA) -> list[GrangerLink]:
    """Every pair with direct Granger causality, then those linked only through other series."""
    rows, found = ar_infinity_numerator(model), []
    is_direct = np.array([[entry != 0 for entry in row] for row in rows])
    for j, i in np.argwhere(is_direct.T & ~np.eye(model.m, dtype=bool)).tolist():
        # det Θ(0) = 1, so dividing by it leaves the first term as it is.
        lag, term = next((k, c) for k, c in enumerate(rows[i][j].coeffs()) if c)
        found.append(GrangerLink(j, i, 1, lag, -term))
    is_chained = np.isfinite(shortest_path(is_direct.astype(float))) & ~is_direct
    return found + _indirect_links(model, np.argwhere(is_chained).tolist())


def _indirect_links(model: VARMA, pairs: list[list[int]]) -> list[GrangerLink]:
    """Find the first horizon, if any, at which each pair (effect, cause) is linked.

    The h-step forecast is x less Σ_{s<h} Ψ_s A(B)x, so that horizon is s + 1 for the first s at
    which the pair's entry of Ψ_s A(z) is not zero. Indirect effects can cancel. If they do so for
    as many steps as the state has values, they do for ever.
    """
    rows, exact, found = ar_infinity_numerator(model), model.rationals, []
    ar, theta = ([to_flint(matrix) for matrix in stack] for stack in (exact.ar, exact.theta))
    psi = theta[:1]
    for s in range(1, model.m * max(model.p, model.q + 1) + 1):
        if not pairs:
            break
        psi = run_flint_recursion(ar, psi + theta[s:], s + 1, s, lambda term: term)
        for i, j in list(pairs):
            weights = sum(row[j] * psi[s][i, k] for k, row in enumerate(rows))
            if chop_coefficients(weights, model.zero_tolerance):
                found.append(GrangerLink(j, i, s + 1))
                pairs.remove([i, j])
    return found


@lru_cache(maxsize=4)
def ar_infinity_numerator(model: VARMA) -> list[list[fmpq_poly]]:
    """adj Θ(z) Φ(z), a polynomial matrix with the same zero entries as A(z) = Θ(z)⁻¹Φ(z).

    Raises VarlibError if Θ is not invertible. The result is cached, so do not change it.
    """
    if not invertibility.result(model).value:
        if analysis := invertibility.result(without_common_factor(model)).value:
            raise VarlibError(
                "As it is written, the model is not invertible, but only for a factor of Θ(z) that "
                "cancels against Φ(z). Use varlib.cancel(model)."
            )
        roots = analysis.roots
        raise VarlibError(
            f"The model is not invertible: det Θ(z) has the root z = {roots[0]}, "
            f"{roots[0].position} the unit circle. Its shocks then cannot be recovered from past "
            "values by a convergent sum, so Θ(z)⁻¹Φ(z) does not show which series help to forecast "
            "which. Make Θ invertible."
        )
    rows, _ = solve_by_adjugate(-model.rationals.ma, model.rationals.phi)
    return [[chop_coefficients(entry, model.zero_tolerance) for entry in row] for row in rows]
