"""Autocovariances in rational arithmetic."""

import operator
from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy

from varlib import limits
from varlib.algebra import Array, from_flint, height_bits, map_entries, to_flint, to_sympy
from varlib.display import LARGEST_MATRIX, Displayed, Line, Table, listed, matrix_formula
from varlib.errors import VarlibError
from varlib.methods import METHOD_REGISTRY
from varlib.model import VARMA, ModelLike, as_model, run_flint_recursion
from varlib.roots import require_stationary
from varlib.typesetting import Typesetter

# About a second on a laptop, in the units of `_exact_cost`.
_ONE_SECOND = 1e9


class ExactAutocovariances(Displayed, list[sympy.Matrix]):
    """The list Γ(0), …, Γ(lags). If its members change, it loses its labels and shows as a list."""

    _names: tuple[str, ...] = ()
    _members: tuple[sympy.Matrix, ...] = ()

    def to_pandas(self) -> Any:
        """A DataFrame of SymPy rationals, laid out as that of `autocovariance`."""
        if not self._is_unchanged():
            raise VarlibError("This list was changed, so it has no labels. Call to_pandas() first.")
        values, columns = np.array(self, object), {"series": self._names, "lagged": self._names}
        return Table("", values, {"lag": range(len(self))}, columns).to_pandas()

    def _is_unchanged(self) -> bool:
        return 0 < len(self) == len(self._members) and all(map(operator.is_, self, self._members))

    def _lines(self, writer: Typesetter) -> Iterator[Line]:
        if self._is_unchanged():
            yield f"Exact autocovariances of {listed(self._names)}, to lag {len(self) - 1:,}"
            if len(self._names) <= LARGEST_MATRIX:
                writer.mode = "fractions"
                letter = r"\gamma" if len(self._names) == 1 else r"\Gamma"
                for h, gamma in enumerate(self):
                    yield matrix_formula(writer, f"{letter}({h})", np.array(gamma))

    def __repr__(self) -> str:
        return super().__repr__() if self._is_unchanged() else str(self)

    def __str__(self) -> str:
        return list.__repr__(self)


def exact_autocovariance(model: ModelLike, lags: int) -> ExactAutocovariances:
    """The autocovariance matrices Γ(0), …, Γ(lags) of a stationary model, as exact fractions.

    Γ(h) = Cov(x_t, x_{t−h}), as in `autocovariance`. It solves the Yule-Walker equations

        Γ(h) − Σ_k Φ_k Γ(h − k) = Σ_{j≥h} Θ_j Σ Ψ'_{j−h}

    in rational arithmetic, where Θ_0 = I and the Ψ_j are the MA(∞) weights. A float entry means its
    shortest decimal. The fractions grow with the model's size, its entries' length and the lag.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
        Its entries must be rational.
    lags : int
        The last lag, 0 or more.

    Returns
    -------
    list of sympy.Matrix
        lags + 1 matrices, each m×m, with rational entries. `.to_pandas()` keeps them exact.

    Raises
    ------
    NotStationaryError
        If a root of det Φ(z) is on or inside the unit circle.
    LimitError
        If the equations or the answer are past the memory limit.
    VarlibError
        If an entry is irrational, or `lags` is not valid.

    References
    ----------
    Wilson (2017a), Calculation of the covariance function of a vector autoregression, §1.

    Examples
    --------
    An AR(1) has Γ(h) = φ^h σ² / (1 − φ²):

    >>> import varlib
    >>> print(varlib.exact_autocovariance(varlib.VARMA(ar=[0.5]), 2))
    [Matrix([[4/3]]), Matrix([[2/3]]), Matrix([[1/3]])]
    """
    model = as_model(model)
    lags = limits.check_whole_number(lags, "lags")
    require_stationary(model)
    if not model.is_rational:
        raise VarlibError(
            "This model has irrational entries, so its autocovariances are not fractions. "
            "Use autocovariance, or give the entries as decimals."
        )
    limits.check_memory(
        (lags + 1) * model.m**2 * _answer_bits(model, lags) // 32,
        "The exact answer",
        "Ask for fewer lags, or use autocovariance.",
    )
    found = ExactAutocovariances(
        sympy.Matrix(map_entries(to_sympy, gamma).tolist())
        for gamma in rational_autocovariance(model, lags)
    )
    found._names, found._members = model.names, tuple(found)
    return found


def rational_autocovariance(model: VARMA, lags: int) -> Array:
    """The Yule-Walker solution in rationals, whether or not the model is stationary."""
    exact = model.rationals
    known = [
        to_flint(gamma)
        for gamma in METHOD_REGISTRY["yule_walker"].compute(exact, max(model.p, model.q)).gamma
    ]
    ar = [to_flint(phi) for phi in exact.ar]
    terms = run_flint_recursion(ar, known, lags + 1, len(known), lambda term: term)
    return np.array([from_flint(term) for term in terms])


def is_exact_quick(model: VARMA, lags: int, share: float = 1.0) -> bool:
    """Whether the entries are rational, and solving exactly takes under about `share` seconds."""
    return model.is_rational and _exact_cost(model, lags) < share * _ONE_SECOND


def _exact_cost(model: VARMA, lags: int) -> float:
    """Roughly the nanoseconds to solve by p-adic lifting, and then to reduce the fractions."""
    unknowns, bits = _count_unknowns(model), _answer_bits(model, lags)
    solving = unknowns**2 * (1500 + _answer_bits(model, 0) * (1 + _entry_bits(model) / 100) / 8)
    return solving + (lags + model.p + 1) * model.m**2 * (model.p + 1) * (2000 + bits**1.5 / 16)


def _count_unknowns(model: VARMA) -> int:
    return model.m**2 * model.p + model.m * (model.m + 1) // 2


def _entry_bits(model: VARMA) -> int:
    return max(map(height_bits, model.rationals[:3]))


def _answer_bits(model: VARMA, lags: int) -> int:
    return _entry_bits(model) * (_count_unknowns(model) + 2 * model.q + lags)


def unchecked_yule_walker(model: VARMA, lags: int) -> Array | None:
    """Solve the Yule-Walker equations without checking stationarity. None if they are singular.

    For a model that is not stationary the numbers are not autocovariances. They are exact if that
    is quick, and otherwise floats.
    """
    try:
        if is_exact_quick(model, lags):
            return rational_autocovariance(model, lags)
        with np.errstate(all="ignore"):
            return METHOD_REGISTRY["yule_walker"].compute(model.floats, lags).gamma
    except np.linalg.LinAlgError:
        return None
