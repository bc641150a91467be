"""The mean of a stationary model: Φ(1)μ = δ."""

import numpy as np

from varlib.algebra import Array, as_floats, solve
from varlib.display import LabelledArray, labelled
from varlib.errors import LimitError
from varlib.model import VARMA, ModelLike, as_model
from varlib.roots import require_stationary


def mean(model: ModelLike) -> LabelledArray:
    """The mean of a stationary VAR or VARMA process.

        μ = Φ(1)⁻¹δ = (I − Φ_1 − … − Φ_p)⁻¹δ

    It is solved in exact arithmetic and then rounded.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.

    Returns
    -------
    ndarray, shape (m,)
        `.to_pandas()` gives a Series by name.

    Raises
    ------
    NotStationaryError
        If det Φ(z) has a root on or inside the unit circle.
    LimitError
        If the mean is past the range of floats.

    Examples
    --------
    >>> import varlib
    >>> varlib.mean(varlib.VARMA(ar=[0.5], intercept=[3])).tolist()
    [6.0]
    """
    model = as_model(model)
    require_stationary(model)
    mu = as_floats(exact_mean(model))
    if not np.isfinite(mu).all():
        raise LimitError("The mean is past the largest float, about 1e308. Rescale the series.")
    return labelled(mu, "Mean.", {"series": model.names}, {})


def exact_mean(model: VARMA) -> Array:
    """Φ(1)⁻¹δ in rationals, with no check on the roots."""
    if not (model.given.intercept != 0).any():
        return np.zeros(model.m, dtype=object)
    return solve(phi_at_one(model), model.rationals.intercept)


def phi_at_one(model: VARMA) -> Array:
    """Φ(1) = I − Φ_1 − … − Φ_p, in rationals."""
    return model.rationals.phi.sum(axis=0)
