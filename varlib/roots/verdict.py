"""Stationarity and invertibility: where the roots of det Φ(z) and det Θ(z) lie, exactly."""

from collections.abc import Iterator

from varlib.display import Line
from varlib.errors import AccuracyWarning, NotStationaryError, Result, warns
from varlib.model import VARMA, ModelLike, as_model
from varlib.roots.analysis import RootAnalysis, analyse_roots
from varlib.roots.cancellation import without_common_factor
from varlib.roots.lyapunov import is_clearly_stationary
from varlib.typesetting import Typesetter


class Stationarity(RootAnalysis):
    """The result of `stationarity`. Used as a condition, it is true if the model is stationary.

    Attributes
    ----------
    is_stationary : bool
        Whether every root is outside the unit circle.
    determinant : sympy.Expr
        det Φ(z), as a polynomial in `varlib.z`.
    factored : sympy.Expr
        The same as a product of factors, each with the constant term 1.
    roots : tuple of Root
        The distinct roots, smallest modulus first. Each has `.value` (complex), `.multiplicity` and
        `.position`, which is "outside", "on" or "inside". `to_pandas()` gives them as a table.
    """

    def __bool__(self) -> bool:
        return self.is_stationary

    @property
    def is_stationary(self) -> bool:
        """Whether every root of det Φ(z) is outside the unit circle: stationary and causal."""
        return self.all_outside

    def _lines(self, writer: Typesetter) -> Iterator[Line]:
        return self._verdict_lines(writer, "stationary", r"\Phi")


class Invertibility(RootAnalysis):
    """The result of `invertibility`. Used as a condition, it is true if the model is invertible.

    Attributes
    ----------
    is_invertible : bool
        Whether every root is outside the unit circle.
    determinant : sympy.Expr
        det Θ(z), as a polynomial in `varlib.z`.
    factored : sympy.Expr
        The same as a product of factors, each with the constant term 1.
    roots : tuple of Root
        The distinct roots, smallest modulus first. Each has `.value` (complex), `.multiplicity` and
        `.position`, which is "outside", "on" or "inside". `to_pandas()` gives them as a table.
    """

    def __bool__(self) -> bool:
        return self.is_invertible

    @property
    def is_invertible(self) -> bool:
        """Whether every root of det Θ(z) is outside the unit circle."""
        return self.all_outside

    def _lines(self, writer: Typesetter) -> Iterator[Line]:
        return self._verdict_lines(writer, "invertible", r"\Theta")


@warns
def stationarity(model: ModelLike) -> Result[Stationarity]:
    """Decide whether a model is stationary (stable), from the roots of det Φ(z).

    With Φ(z) = I − Φ_1 z − … − Φ_p z^p, the model is stationary and causal if every root of det
    Φ(z) lies outside the unit circle. The roots are the reciprocals of the companion matrix's
    nonzero eigenvalues. The test is exact, with no tolerance, and is on Φ(z) as given, even if a
    factor cancels against Θ(z); `cancel` takes such a factor out.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.

    Returns
    -------
    Stationarity
        With `.is_stationary`, `.determinant`, `.factored` and `.roots`. It can be used as a
        condition.

    Raises
    ------
    VarlibError
        If `model` is not a model.
    LimitError
        If the roots cannot be separated within the limit on work.

    Warns
    -----
    AccuracyWarning
        If irrational or very long entries leave a root too near the circle to place, in which case
        it is reported as on the circle, or leave the determinant's degree in doubt.

    Examples
    --------
    >>> import varlib
    >>> result = varlib.stationarity(varlib.VARMA(ar=[[[1, -0.6], [0.5, -0.7]]]))
    >>> result.is_stationary, result.determinant
    (True, -2*z**2/5 - 3*z/10 + 1)
    >>> [root.value.real for root in result.roots]
    [1.25, -2.0]

    This AR(2) has a unit root, which eigenvalues in floats can miss:

    >>> result = varlib.stationarity(varlib.VARMA(ar=[0.7, 0.3]))
    >>> bool(result), result.roots[0].position
    (False, 'on')
    """
    model = as_model(model)
    analysis = Stationarity(*analyse_roots(model.expressions.ar))
    return Result(analysis, _accuracy_warnings(analysis))


@warns
def invertibility(model: ModelLike) -> Result[Invertibility]:
    """Decide whether a model's moving-average part is invertible, from the roots of det Θ(z).

    With Θ(z) = I + Θ_1 z + … + Θ_q z^q, it is invertible if every root of det Θ(z) lies outside the
    unit circle. The shocks can then be recovered from current and past values. The test is exact,
    with no tolerance. A model with no MA part is invertible.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.

    Returns
    -------
    Invertibility
        With `.is_invertible`, `.determinant`, `.factored` and `.roots`. It can be used as a
        condition.

    Raises
    ------
    VarlibError
        If `model` is not a model.
    LimitError
        If the roots cannot be separated within the limit on work.

    Warns
    -----
    AccuracyWarning
        If irrational or very long entries leave a root too near the circle to place, in which case
        it is reported as on the circle, or leave the determinant's degree in doubt.

    Examples
    --------
    >>> import varlib
    >>> result = varlib.invertibility(varlib.VARMA(ma=[2]))
    >>> result.is_invertible, result.determinant
    (False, 2*z + 1)
    >>> result.roots[0].value.real, result.roots[0].position
    (-0.5, 'inside')
    """
    model = as_model(model)
    analysis = Invertibility(*analyse_roots(-model.expressions.ma))
    return Result(analysis, _accuracy_warnings(analysis))


def is_stationary(model: VARMA) -> bool:
    """Whether the model is stationary. It skips the determinant if a proof in floats succeeds."""
    return is_clearly_stationary(model.floats) or stationarity.result(model).value.is_stationary


def require_stationary(model: VARMA) -> None:
    """Raise NotStationaryError, naming the root, unless all are outside the circle."""
    if not is_stationary(model):
        smaller = without_common_factor(model)
        does_cancel = smaller is not model and is_stationary(smaller)
        root = stationarity.result(model if does_cancel else smaller).value.roots[0]
        where = root.position if root.is_proved else "on, or too near to tell from,"
        fact = f"det Φ(z) has the root z = {root}, {where} the unit circle."
        if does_cancel:
            raise NotStationaryError(
                f"As it is written, the model is not stationary: {fact} But that root cancels "
                "against Θ(z), and what is left is stationary. Use varlib.cancel(model)."
            )
        raise NotStationaryError(
            f"The model is not stationary: {fact} Stationary here means causal, with every root "
            "outside. Change Φ, or difference the series."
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
