"""Whittle's recursion, the multivariate Levinson-Durbin algorithm.

At order k, with forward coefficients A_j and error variance V, and backward ones B_j and U:

    Δ = Γ(k) − Σ_j A_j Γ(k − j)          A_k = Δ U⁻¹               B_k = Δ' V⁻¹
    A_j ← A_j − A_k B_{k−j}              V ← V − A_k Δ'
    B_j ← B_j − B_k A_{k−j}              U ← U − B_k Δ
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from flint import arb_mat

from varlib.algebra import (
    Array,
    are_accurate,
    as_floats,
    ball_matrix,
    bits_for,
    from_flint,
    map_entries,
    midpoint_floats,
    precision,
    round_to_rational,
    semidefinite_rank,
    to_flint,
    with_enough_precision,
)
from varlib.display import Displayed, Line, Table
from varlib.equality import ComparedByValue
from varlib.errors import AccuracyWarning, Result, VarlibError, warns
from varlib.model import VARMA, model_lines, model_title, read_matrix
from varlib.typesetting import Typesetter

# An error up to this, on the scale of correlations, is put down to rounding in the caller's Γ.
_INPUT_ROUNDING = 1e-9
# A prediction variance can be 16 digits below Γ(0), and still needs all of its own.
_DIGITS = 35


@dataclass(frozen=True, eq=False, repr=False)
class Whittle(Displayed, ComparedByValue):
    """The forward and backward VAR(p) for given autocovariances, as `whittle` returns them.

    Attributes
    ----------
    forward : VARMA
        x_t = Σ_k Φ_k x_{t−k} + ε_t.
    backward : VARMA
        x_t = Σ_k Φ̃_k x_{t+k} + ε̃_t, with the usual signs.
    partial : ndarray, shape (p, m, m)
        The partial autoregression matrices: the last forward coefficient at each order from 1 to
        p. For one series, they are the partial autocorrelations.
    backward_partial : ndarray, shape (p, m, m)
        The last backward coefficient at each order.

    Examples
    --------
    >>> import varlib
    >>> varlib.whittle([4, 2, 1]).partial.ravel().round(3).tolist()
    [0.5, 0.0]
    """

    forward: VARMA
    backward: VARMA
    partial: Array
    backward_partial: Array

    def to_pandas(self) -> Any:
        """The partial autoregressions by order, in columns (direction, equation, series)."""
        names, orders = self.forward.names, {"order": range(1, self.forward.p + 1)}
        columns = {"direction": ("forward", "backward"), "equation": names, "series": names}
        values = np.stack([self.partial, self.backward_partial], axis=1)
        return Table("", values, orders, columns).to_pandas()

    def _lines(self, writer: Typesetter) -> Iterator[Line]:
        yield f"Forward {model_title(self.forward.given, self.forward.names)}"
        yield from model_lines(self.forward.given, writer)
        yield "Backward"
        yield from model_lines(self.backward.given, writer, is_backward=True)


class _Predictors(NamedTuple):
    """The coefficients and error variances at one order, as flint matrices."""

    forward: list[Any]
    backward: list[Any]
    forward_variance: Any
    backward_variance: Any


@warns
def whittle(gamma: Iterable[Any]) -> Result[Whittle]:
    """Solve the Yule-Walker equations by Whittle's recursion, the multivariate Levinson-Durbin.

    It gives the VAR(p), forwards and backwards in time, whose first autocovariances are those
    given:

        Γ(h) = Σ_k Φ_k Γ(h − k)   for h = 1, …, p,        Σ = Γ(0) − Σ_k Φ_k Γ(k)'

    Exact matrices give exact models. Floats are carried through in high precision, so the answer is
    as accurate as they determine it.

    Parameters
    ----------
    gamma : sequence of matrices, or array_like of shape (p + 1, m, m)
        Γ(0), …, Γ(p), where Γ(h) = Cov(x_t, x_{t−h}). A number stands for a 1×1 matrix.

    Returns
    -------
    Whittle
        The models `.forward` and `.backward`, and the arrays `.partial` and `.backward_partial`,
        of shape (p, m, m).

    Raises
    ------
    VarlibError
        If the matrices differ in size, Γ(0) is not symmetric with a positive diagonal, no process
        has these autocovariances, or the prediction variance is singular before order p.

    Warns
    -----
    AccuracyWarning
        If rounding in `gamma` leaves a negative prediction variance before order p.

    Examples
    --------
    >>> import varlib
    >>> model = varlib.whittle([4, 2]).forward
    >>> model.ar.item(), model.sigma.item()
    (0.5, 3.0)
    """
    matrices = _read_autocovariances(gamma)
    is_exact = matrices.dtype == object
    scale = np.sqrt(as_floats(matrices[0].diagonal()))
    unpack = from_flint if is_exact else midpoint_floats
    orders = _exact_orders(matrices) if is_exact else _orders_in_balls(matrices, scale)

    def model(ar: list[Any], variance: Any) -> VARMA:
        sigma = unpack(variance)
        return VARMA(
            [unpack(a) for a in ar],
            sigma=sigma if is_exact else _clip_to_semidefinite(sigma, scale),
        )

    def last_coefficients(lists: Iterable[list[Any]]) -> Array:
        stack = [as_floats(unpack(coefficients[-1])) for coefficients in lists]
        return np.array(stack).reshape(-1, len(scale), len(scale))

    result = Whittle(
        model(orders[-1].forward, orders[-1].forward_variance),
        model(orders[-1].backward, orders[-1].backward_variance),
        last_coefficients(order.forward for order in orders[1:]),
        last_coefficients(order.backward for order in orders[1:]),
    )
    return Result(result, () if is_exact else _negative_variance_warnings(orders, scale))


def _negative_variance_warnings(orders: list[_Predictors], scale: Array) -> tuple[Warning, ...]:
    """Warn of a negative prediction variance that a later order divides by.

    At the last order, one just below zero only means a singular Σ.
    """
    for k, order in enumerate(orders[:-1]):
        if _least_eigenvalue(midpoint_floats(order.forward_variance), scale) < 0:
            message = (
                f"Rounding in Γ has left a negative prediction variance at order {k}, so the later "
                "orders describe no process. Give Γ exactly, or give fewer lags."
            )
            return (AccuracyWarning(message),)
    return ()


def _exact_orders(gamma: Array) -> list[_Predictors]:
    orders: list[_Predictors] = []
    try:
        for order in _whittle_recursion(list(map(to_flint, gamma))):
            if semidefinite_rank(from_flint(order.forward_variance)) is None:
                raise _no_process_error(len(orders))
            _append_order(orders, order)
    except ZeroDivisionError:
        raise _singular_variance_error(len(orders) - 1) from None
    return orders


def _orders_in_balls(gamma: Array, scale: Array) -> list[_Predictors]:
    orders: list[_Predictors] = []
    of_variance, of_coefficient = np.outer(scale, scale), scale[:, None] / scale

    def is_accurate(matrices: list[arb_mat], scales: Array) -> bool:
        return all(are_accurate(from_flint(matrix), scales, _DIGITS) for matrix in matrices)

    def attempt(bits: int) -> list[_Predictors] | None:
        orders.clear()
        with precision(bits):
            for order in _whittle_recursion(list(map(ball_matrix, gamma))):
                if not is_accurate([order.forward_variance, order.backward_variance], of_variance):
                    return None
                if (
                    _least_eigenvalue(midpoint_floats(order.forward_variance), scale)
                    < -_INPUT_ROUNDING
                ):
                    raise _no_process_error(len(orders))
                _append_order(orders, order)
            # Balls only widen, so it is enough to check the last order's coefficients.
            return orders if is_accurate(order.forward + order.backward, of_coefficient) else None

    return with_enough_precision(
        attempt, bits_for(_DIGITS), refusal=lambda: _singular_variance_error(len(orders) - 1)
    )


def _append_order(orders: list[_Predictors], order: _Predictors) -> None:
    """Earlier orders keep only their last coefficients, so that memory is linear in p."""
    if orders:
        last = orders[-1]
        orders[-1] = last._replace(forward=last.forward[-1:], backward=last.backward[-1:])
    orders.append(order)


def _singular_variance_error(order: int) -> VarlibError:
    return VarlibError(
        f"The prediction variance is singular at order {order}, so the next coefficients are not "
        "unique. Give fewer lags, or drop a redundant series."
    )


def _whittle_recursion(gamma: list[Any]) -> Iterator[_Predictors]:
    a: list[Any] = []
    b: list[Any] = []
    v = u = gamma[0]
    yield _Predictors(a, b, v, u)
    for k in range(1, len(gamma)):
        delta = gamma[k]
        for j, a_j in enumerate(a, 1):
            delta = delta - a_j * gamma[k - j]
        a_k, b_k = delta * u.inv(), delta.transpose() * v.inv()
        a, b = (
            [*(a_j - a_k * b_j for a_j, b_j in zip(a, b[::-1], strict=True)), a_k],
            [*(b_j - b_k * a_j for a_j, b_j in zip(a[::-1], b, strict=True)), b_k],
        )
        v, u = v - a_k * delta.transpose(), u - b_k * delta
        yield _Predictors(a, b, v, u)


def _read_autocovariances(gamma: Iterable[Any]) -> Array:
    given = list(gamma) if isinstance(gamma, Iterable) and not isinstance(gamma, str) else []
    matrices = [read_matrix(matrix, f"Γ({h})") for h, matrix in enumerate(given)]
    if len({matrix.shape for matrix in matrices}) != 1:
        raise VarlibError("Give Γ(0), …, Γ(p) as a list of square matrices of one size.")
    stack = map_entries(round_to_rational, np.stack(matrices))
    if any(matrix.dtype != object for matrix in matrices):
        stack = as_floats(stack)
    variance = as_floats(stack[0])
    for i in np.flatnonzero(variance.diagonal() <= 0):
        raise VarlibError(f"Γ(0), row {i + 1}, column {i + 1} is a variance: make it positive.")
    scale = np.sqrt(variance.diagonal())
    if (np.abs(variance - variance.T) > _INPUT_ROUNDING * np.outer(scale, scale)).any():
        raise VarlibError("Γ(0) is not symmetric. Give the lags in order, starting from 0.")
    stack[0] = (stack[0] + stack[0].T) / 2
    return stack


def _least_eigenvalue(variance: Array, scale: Array) -> float:
    return np.linalg.eigvalsh(variance / np.outer(scale, scale))[0]


def _no_process_error(order: int) -> VarlibError:
    return VarlibError(
        f"No process has these autocovariances: at order {order} the prediction variance is "
        "not positive semidefinite. Check the entries up to that lag."
    )


def _clip_to_semidefinite(variance: Array, scale: Array) -> Array:
    """Symmetrise a variance, and zero any slightly negative eigenvalue that rounding left."""
    scales = np.outer(scale, scale)
    values, vectors = np.linalg.eigh(variance / scales)
    if values[0] <= 1e-14 * values[-1]:
        root = vectors * np.sqrt(values.clip(0))
        variance = root @ root.T * scales
    return (variance + variance.T) / 2
