"""Stationarity and invertibility: where the roots of det Φ(z) and det Θ(z) lie, exactly."""

import warnings
from typing import Any

from varlib.errors import AccuracyWarning, NotStationaryError
from varlib.model import VARMA
from varlib.roots.analysis import Factor, RootAnalysis, analyse
from varlib.roots.lyapunov import is_clearly_stationary


class Stationarity(RootAnalysis):
    @property
    def is_stationary(self) -> bool:
        """Whether every root is outside the unit circle: stationary and causal."""
        return self.all_outside


class Invertibility(RootAnalysis):
    @property
    def is_invertible(self) -> bool:
        return self.all_outside


def stationarity(model: VARMA) -> Stationarity:
    """det Φ(z), its factors and its roots. No tolerance enters the verdict."""
    return _warn_if_unproved(ar_roots(model))


def invertibility(model: VARMA) -> Invertibility:
    """det Θ(z), its factors and its roots."""
    return _warn_if_unproved(ma_roots(model))


def ar_roots(model: VARMA) -> Stationarity:
    return Stationarity(*analyse(model.expressions.ar))


def ma_roots(model: VARMA) -> Invertibility:
    return Invertibility(*analyse(-model.expressions.ma))


def shared_factors(model: VARMA) -> list[Factor]:
    """Factors of both det Φ(z) and det Θ(z), which may cancel."""
    of_theta = {factor.coefficients for factor in ma_roots(model).factors}
    return [factor for factor in ar_roots(model).factors if factor.coefficients in of_theta]


def is_stationary(model: VARMA) -> bool:
    """The verdict alone. Where floats can prove it, the determinant is not needed."""
    return is_clearly_stationary(model.floats) or ar_roots(model).is_stationary


def require_stationary(model: VARMA) -> None:
    """Raise NotStationaryError, naming the root, unless all are outside the circle."""
    if not is_stationary(model):
        root = ar_roots(model).roots[0]
        where = root.position if root.is_proved else "on, or too near to tell from,"
        raise NotStationaryError(
            f"The model is not stationary: det Φ(z) has the root z = {root}, {where} the unit "
            "circle. Stationary here means causal, with every root outside. Change Φ, or "
            "difference the series."
        )


def _warn_if_unproved(result: Any) -> Any:
    for root in result.roots:
        if not root.is_proved:
            warnings.warn(
                f"With irrational entries, the root {root} cannot be told from the unit circle. "
                "It is reported as on the circle.",
                AccuracyWarning,
                stacklevel=3,
            )
    return result
