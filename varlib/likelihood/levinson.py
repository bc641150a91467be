"""Whittle's recursion, the multivariate Levinson-Durbin.

At order k, with forward coefficients A_j and variance V, and backward ones B_j and U:

    Δ = Γ(k) − Σ_j A_j Γ(k − j)          A_k = Δ U⁻¹               B_k = Δ' V⁻¹
    A_j ← A_j − A_k B_{k−j}              V ← V − A_k Δ'
    B_j ← B_j − B_k A_{k−j}              U ← U − B_k Δ
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from varlib.algebra import (
    Array,
    as_floats,
    ball_floats,
    ball_matrix,
    each,
    from_flint,
    precision,
    rounded,
    to_flint,
)
from varlib.errors import VarlibError
from varlib.model import VARMA, read_matrix

# What rounding in the caller's Γ can explain, on the scale of correlations.
_NOISE = 1e-9


@dataclass(frozen=True)
class Whittle:
    forward: VARMA
    backward: VARMA
    """x_t = Σ Φ̃_k x_{t+k} + ε̃_t, with our usual sign."""
    partial: Array
    """The partial autoregression matrices (p, m, m): the last coefficient at each order."""
    backward_partial: Array


class _Order(NamedTuple):
    forward: list[Any]
    backward: list[Any]
    forward_variance: Any
    backward_variance: Any


def whittle(gamma: Iterable[Any]) -> Whittle:
    """The VAR(p), forwards and backwards, whose first autocovariances are Γ(0), …, Γ(p).

    Exact matrices give exact models. Floats are carried through in high precision, so the answer
    is as good as they determine it.
    """
    matrices = _read_autocovariances(gamma)
    is_exact = matrices.dtype == object
    scale = np.sqrt(as_floats(matrices[0].diagonal()))
    unpack = from_flint if is_exact else ball_floats
    orders: list[_Order] = []
    with precision(256 + 16 * len(matrices)):
        try:
            for order in _recursion(
                [to_flint(g) if is_exact else ball_matrix(g) for g in matrices]
            ):
                orders.append(order)
                _check_variance(as_floats(unpack(order.forward_variance)), scale, len(orders) - 1)
        except ZeroDivisionError:
            raise VarlibError(
                f"The prediction variance is singular at order {len(orders) - 1}, so the next "
                "coefficients are not unique. Give fewer lags, or drop a redundant series."
            ) from None

    def model(ar: list[Any], variance: Any) -> VARMA:
        sigma = unpack(variance)
        return VARMA([unpack(a) for a in ar], sigma=sigma if is_exact else _clipped(sigma, scale))

    def last_of(lists: Iterable[list[Any]]) -> Array:
        stack = [as_floats(unpack(coefficients[-1])) for coefficients in lists]
        return np.array(stack).reshape(-1, len(scale), len(scale))

    return Whittle(
        model(orders[-1].forward, orders[-1].forward_variance),
        model(orders[-1].backward, orders[-1].backward_variance),
        last_of(order.forward for order in orders[1:]),
        last_of(order.backward for order in orders[1:]),
    )


def _recursion(gamma: list[Any]) -> Iterator[_Order]:
    a: list[Any] = []
    b: list[Any] = []
    v = u = gamma[0]
    yield _Order(a, b, v, u)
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
        yield _Order(a, b, v, u)


def _read_autocovariances(gamma: Iterable[Any]) -> Array:
    given = list(gamma) if isinstance(gamma, Iterable) and not isinstance(gamma, str) else []
    matrices = [read_matrix(matrix, f"Γ({h})") for h, matrix in enumerate(given)]
    if len({matrix.shape for matrix in matrices}) != 1:
        raise VarlibError("Give Γ(0), …, Γ(p) as a list of square matrices of one size.")
    stack = each(rounded, np.stack(matrices))
    if any(matrix.dtype != object for matrix in matrices):
        stack = as_floats(stack)
    variance = as_floats(stack[0])
    for i in np.flatnonzero(variance.diagonal() <= 0):
        raise VarlibError(f"Γ(0), row {i + 1}, column {i + 1} is a variance: make it positive.")
    scale = np.sqrt(variance.diagonal())
    if (np.abs(variance - variance.T) > _NOISE * np.outer(scale, scale)).any():
        raise VarlibError("Γ(0) is not symmetric. Give the lags in order, starting from 0.")
    stack[0] = (stack[0] + stack[0].T) / 2
    return stack


def _check_variance(variance: Array, scale: Array, order: int) -> None:
    if np.linalg.eigvalsh(variance / np.outer(scale, scale))[0] < -_NOISE:
        raise VarlibError(
            f"No process has these autocovariances: at order {order} the prediction variance is "
            "not positive semidefinite. Check the entries up to that lag."
        )


def _clipped(variance: Array, scale: Array) -> Array:
    """Symmetric, and without the slightly negative eigenvalues that rounding can leave."""
    scales = np.outer(scale, scale)
    values, vectors = np.linalg.eigh(variance / scales)
    if values[0] <= 1e-14 * values[-1]:
        root = vectors * np.sqrt(values.clip(0))
        variance = root @ root.T * scales
    return (variance + variance.T) / 2
