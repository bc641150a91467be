"""Stationarity and invertibility: where the roots of det Φ(z) and det Θ(z) lie, exactly."""

from varlib.errors import AccuracyWarning, NotStationaryError, Result, warns
from varlib.model import VARMA, ModelLike, as_model
from varlib.roots.analysis import Factor, RootAnalysis, analyse_roots
from varlib.roots.lyapunov import is_clearly_stationary


class Stationarity(RootAnalysis):
    def __bool__(self) -> bool:
        return self.is_stationary

    @property
    def is_stationary(self) -> bool:
        """Whether every root is outside the unit circle: stationary and causal."""
        return self.all_outside


class Invertibility(RootAnalysis):
    def __bool__(self) -> bool:
        return self.is_invertible

    @property
    def is_invertible(self) -> bool:
        return self.all_outside


@warns
def stationarity(model: ModelLike) -> Result[Stationarity]:
    """det Φ(z), its factors and its roots. No tolerance enters the verdict."""
    model = as_model(model)
    analysis = Stationarity(*analyse_roots(model.expressions.ar))
    return Result(analysis, _accuracy_warnings(analysis))


@warns
def invertibility(model: ModelLike) -> Result[Invertibility]:
    """det Θ(z), its factors and its roots."""
    model = as_model(model)
    analysis = Invertibility(*analyse_roots(-model.expressions.ma))
    return Result(analysis, _accuracy_warnings(analysis))


def shared_factors(model: VARMA) -> list[Factor]:
    """Factors of both det Φ(z) and det Θ(z), which may cancel."""
    ar, ma = stationarity.result(model).value, invertibility.result(model).value
    of_theta = {factor.coefficients for factor in ma.factors}
    return [factor for factor in ar.factors if factor.coefficients in of_theta]


def is_stationary(model: VARMA) -> bool:
    """The verdict alone. Where floats can prove it, the determinant is not needed."""
    return is_clearly_stationary(model.floats) or stationarity.result(model).value.is_stationary


def require_stationary(model: VARMA) -> None:
    """Raise NotStationaryError, naming the root, unless all are outside the circle."""
    if not is_stationary(model):
        root = stationarity.result(model).value.roots[0]
        where = root.position if root.is_proved else "on, or too near to tell from,"
        raise NotStationaryError(
            f"The model is not stationary: det Φ(z) has the root z = {root}, {where} the unit "
            "circle. Stationary here means causal, with every root outside. Change Φ, or "
            "difference the series."
        )


def _accuracy_warnings(analysis: RootAnalysis) -> tuple[Warning, ...]:
    messages = [
        f"With irrational entries, the root {root} cannot be told from the unit circle. "
        "It is reported as on the circle."
        for root in analysis.roots
        if not root.is_proved
    ]
    if not analysis.is_degree_proved:
        messages.append(
            "The determinant had to be rounded, and its top coefficient cannot be told from zero. "
            "It is taken for zero, so roots very far outside the circle may be missing."
        )
    return tuple(map(AccuracyWarning, messages))
