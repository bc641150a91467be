"""Ψ weights, impulse responses and the forecast error variance decomposition."""

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.display import LabelledArray, labelled
from varlib.dynamics.identification import identify_shocks
from varlib.dynamics.overflow import nan_after_overflow, overflow_cautions
from varlib.errors import AccuracyWarning, Result, warns
from varlib.model import (
    VARMA,
    ModelLike,
    SeriesSelection,
    accurate_recursion,
    as_model,
    series_order,
    variance_terms,
)
from varlib.roots import without_explosive_factor

# The relative error that a recursion in floats may have before it is redone in high precision.
TOLERANCE = 1e-12


@warns
def psi_weights(model: ModelLike, lags: int) -> Result[LabelledArray]:
    """The Ψ weights: the coefficients of the moving-average, MA(∞), representation.

        Ψ(z) = Φ(z)⁻¹Θ(z),   so   Ψ_0 = I   and   Ψ_h = Θ_h + Σ_k Φ_k Ψ_{h−k}

    The model need not be stationary. The error in each entry is under 1e-12 of the largest size
    that the entry reaches up to two lags later.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    lags : int
        The last lag, 0 or more.

    Returns
    -------
    ndarray, shape (lags + 1, m, m)
        Ψ_0, …, Ψ_lags. `.to_pandas()` has a row for each lag, and columns (response, shock).

    Raises
    ------
    VarlibError
        If `lags` is invalid.
    LimitError
        If the answer is past the limit on memory or on working precision.

    Warns
    -----
    AccuracyWarning
        If an explosive model overflows. The weights are NaN from that lag on.

    Examples
    --------
    >>> import varlib
    >>> varlib.psi_weights(varlib.VARMA(ar=[0.5], ma=[0.25]), 3).ravel().tolist()
    [1.0, 0.75, 0.375, 0.1875]
    """
    model = as_model(model)
    lags = limits.check_whole_number(lags, "lags")
    limits.check_memory(4 * (lags + 1) * model.m**2, "The answer", "Ask for fewer lags.")
    model = without_explosive_factor(model)
    theta = model.rationals.theta if model.q else model.floats.theta
    psi = nan_after_overflow(accurate_recursion(model, theta, lags + 1, TOLERANCE))
    message = "The Ψ weights overflow at lag {}, and are NaN from there on."
    named = _by_shock(psi, "Psi weights.", model)
    return Result(named, overflow_cautions(psi, message, first=0))


def _by_shock(values: Array, title: str, model: VARMA) -> LabelledArray:
    columns = {"response": model.names, "shock": model.names}
    return labelled(values, title, {"lag": range(len(values))}, columns)


def variance_from_zero(model: VARMA, steps: int) -> Array:
    """Var x_t for t = 1, …, steps, if the process starts from zero, as an array (steps, m)."""
    with np.errstate(all="ignore"):
        added = variance_terms(psi_weights.result(model, steps - 1).value, model.sigma)
        return nan_after_overflow(added.cumsum(axis=0))


@warns
def impulse_responses(
    model: ModelLike,
    lags: int,
    kind: str = "orthogonal",
    order: SeriesSelection | None = None,
    cumulative: bool = False,
) -> Result[LabelledArray]:
    """Impulse response functions: how each series responds to each shock, lag by lag.

    The response at lag h is Ψ_h B, where Ψ_h is a Ψ weight and column j of B is the impact of shock
    j. The model need not be stationary, except for the kind "long_run".

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    lags : int
        The last lag, 0 or more.
    kind : {"orthogonal", "unit", "generalised", "long_run"}, default "orthogonal"
        "orthogonal": the Cholesky factor, with BB' = Σ and B lower triangular in `order`.
        "unit": B = I.
        "generalised": column j of B is Σe_j/√Σ_jj, where e_j is column j of I.
        "long_run": BB' = Σ, with the total response Ψ(1)B lower triangular in `order`.
    order : int, str or a list of them, optional
        The Cholesky ordering: series by index from 0 or by name. Those left out follow, in the
        model's order, which is also the default.
    cumulative : bool, default False
        Whether to sum the responses from lag 0 to each lag.

    Returns
    -------
    ndarray, shape (lags + 1, m, m)
        Indexed [lag, response, shock], in the model's own order whatever `order` is.
        `.to_pandas()` has a row for each lag, and columns (response, shock).

    Raises
    ------
    VarlibError
        If an argument is invalid; for "generalised", if a shock has no variance; and for
        "long_run", if Ψ(1) is singular.
    NotStationaryError
        For "long_run", if the model is not stationary.
    LimitError
        If the answer is past the limit on memory or on working precision.

    Warns
    -----
    AccuracyWarning
        If an explosive model overflows. The responses are NaN from that lag on.

    Examples
    --------
    >>> import varlib
    >>> model = varlib.VARMA(ar=[[[0.5, 0], [0.25, 0.5]]], sigma=[[4, 2], [2, 2]])
    >>> responses = varlib.impulse_responses(model, 1)
    >>> responses[0].round(3).tolist()
    [[2.0, 0.0], [1.0, 1.0]]
    >>> responses[1].round(3).tolist()
    [[1.0, 0.0], [1.0, 0.5]]
    """
    model = as_model(model)
    lags = limits.check_whole_number(lags, "lags")
    limits.check_memory(4 * (lags + 1) * model.m**2, "The answer", "Ask for fewer lags.")
    impact_matrix = identify_shocks(
        model, kind, series_order(model.names, order, "order")
    ).rationals()
    model = without_explosive_factor(model)
    responses = accurate_recursion(
        model, model.rationals.theta @ impact_matrix, lags + 1, TOLERANCE
    )
    with np.errstate(all="ignore"):
        responses = nan_after_overflow(responses.cumsum(axis=0) if cumulative else responses + 0.0)
    message = "The responses overflow at lag {}, and are NaN from there on."
    title = f"Impulse responses ({kind}{', cumulative' * bool(cumulative)})."
    return Result(
        _by_shock(responses, title, model), overflow_cautions(responses, message, first=0)
    )


@warns
def variance_decomposition(
    model: ModelLike, steps: int, order: SeriesSelection | None = None
) -> Result[LabelledArray]:
    """The forecast error variance decomposition (FEVD): each shock's share, step by step.

    With R_s the orthogonal impulse responses at lag s, the share of shock j in the error of the
    h-step forecast of series i is

        Σ_{s<h} R_s[i, j]² / Σ_{s<h} Σ_k R_s[i, k]²

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    steps : int
        The longest horizon, 1 or more.
    order : int, str or a list of them, optional
        The Cholesky ordering: series by index from 0 or by name. Those left out follow, in the
        model's order, which is also the default.

    Returns
    -------
    ndarray, shape (steps, m, m)
        Indexed [h − 1, series, shock], in the model's own order. Each series' shares sum to 1.
        `.to_pandas()` has a row for each step, and columns (series, shock).

    Raises
    ------
    VarlibError
        If `steps` or `order` is invalid.
    LimitError
        If the answer is past the limit on memory or on working precision.

    Warns
    -----
    AccuracyWarning
        If a series' forecast has no error at some horizon, or the responses overflow. The shares
        are NaN there.

    Examples
    --------
    >>> import varlib
    >>> model = varlib.VARMA(ar=[[[0.5, 0], [0.25, 0.5]]], sigma=[[4, 2], [2, 2]])
    >>> varlib.variance_decomposition(model, 2)[:, 1].round(3).tolist()  # 1/2, then 8/13.
    [[0.5, 0.5], [0.615, 0.385]]
    """
    model = as_model(model)
    steps = limits.check_whole_number(steps, "steps", least=1)
    limits.check_memory(4 * steps * model.m**2, "The answer", "Ask for fewer steps.")
    responses, cautions = impulse_responses.result(model, steps - 1, order=order)
    with np.errstate(all="ignore"):
        # The squares themselves could leave the range of floats.
        parts = np.hypot.accumulate(np.abs(responses), axis=0)
        largest = parts.max(axis=2, keepdims=True)
        squares = (parts / largest) ** 2
        shares = squares / squares.sum(axis=2, keepdims=True)
    is_certain = largest[:, :, 0] == 0
    undefined = tuple(
        AccuracyWarning(
            f"No shock moves series {i + 1} within {count} step{'s' * (count > 1)}, so its "
            "forecast has no error variance to decompose. Its shares are NaN up to that step."
        )
        for i, count in enumerate(is_certain.sum(axis=0).tolist())
        if count
    )
    rows, columns = {"step": range(1, steps + 1)}, {"series": model.names, "shock": model.names}
    named = labelled(shares, "Shares of the forecast error variance.", rows, columns)
    return Result(named, undefined + cautions)
