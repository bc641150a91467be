"""Round a Φ in floats to short exact entries, keeping its unit roots exactly on the circle.

Such roots span an invariant subspace of the companion matrix C: CX = XT, for a small T whose
eigenvalues have modulus 1. X and T are rounded so that T keeps that property. Then a few columns of
the rounded Φ are solved for, to make CX = XT hold exactly.
"""

from collections import Counter

import numpy as np

from varlib.algebra import Array, as_floats, companion_matrix, map_entries, rational
from varlib.rounding.common import (
    round_to_places,
    solve_for_columns,
)

# How far, in units of the last decimal place, each entry of a 2×2 T is varied.
_SEARCHED_STEPS = np.arange(-20, 21)
_MIN_PIVOT_SHARE = 1e-3


def unit_root_subspaces(ar: Array, on_circle: list[complex]) -> list[Array]:
    """A real basis X of the invariant subspace of each distinct eigenvalue, or conjugate pair."""
    companion, bases = companion_matrix(ar), []
    identity = np.eye(len(companion))
    for cosine, count in Counter(round(value.real, 11) for value in on_circle).items():
        if abs(cosine) == 1:
            vanishing = np.linalg.matrix_power(companion - cosine * identity, count)
        else:
            quadratic = companion @ companion - 2 * cosine * companion + identity
            vanishing = np.linalg.matrix_power(quadratic, count // 2)
        bases.append(np.linalg.svd(vanishing)[2][-count:].T)
    return bases


def impose_unit_roots(
    ar: Array, row: Array, bases: list[Array], series: int, places: int, state_places: int
) -> Array:
    """Adjust `row`, the rounded [Φ₁ … Φ_p] in rationals, to have the unit roots of `ar` exactly.

    The columns of `series` are the first choice to change. T is rounded to `places` decimals, and X
    to `state_places`. Raises LinAlgError if rounding has made the columns of X dependent.
    """
    p, m, _ = ar.shape
    order = [k * m + (series + i) % m for i in range(m) for k in reversed(range(p))]
    paths = []
    for basis in bases:
        pivots = _independent_rows(basis, order)
        states = basis @ np.linalg.inv(basis[pivots])
        step = (companion_matrix(ar) @ states)[pivots]
        step = (
            _round_to_unit_determinant(step, places)
            if len(step) == 2
            else round_to_places(step, places)
        )
        path = [round_to_places(states[-m:], state_places)]
        for _ in range(p):
            path.insert(0, path[0] @ step)
        paths.append(np.concatenate(path))
    following, states = np.split(np.hstack(paths), [m])
    return solve_for_columns(row, _independent_rows(as_floats(states), order), states, following)


def _independent_rows(matrix: Array, order: list[int]) -> list[int]:
    """The first rows, in this order, that form a well-conditioned square matrix."""
    chosen = []
    for _ in range(matrix.shape[1]):
        sizes = np.linalg.norm(matrix, axis=1)
        if not sizes.max() > 0:
            raise np.linalg.LinAlgError
        chosen.append(next(i for i in order if sizes[i] > _MIN_PIVOT_SHARE * sizes.max()))
        direction = matrix[chosen[-1]] / sizes[chosen[-1]]
        matrix = matrix - np.outer(matrix @ direction, direction)
    return chosen


def _round_to_unit_determinant(matrix: Array, places: int) -> Array:
    """A near 2×2 matrix with ad − bc = 1: in decimals if a search finds one, else in fractions."""
    exact, scale = round_to_places(matrix, places), 10**places
    if exact[0, 0] * exact[1, 1] - exact[0, 1] * exact[1, 0] == 1:
        return exact
    if abs(matrix[0, 1]) < abs(matrix[1, 0]):
        return _round_to_unit_determinant(matrix.T, places).T
    scaled = matrix * scale
    if abs(scaled).max() < 1e9:
        steps = np.meshgrid(*[_SEARCHED_STEPS] * 3, sparse=True)
        a, b, d = (round(x) + step for x, step in zip(scaled.flat[[0, 1, 3]], steps, strict=True))
        c, remainder = np.divmod(a * d - scale**2, np.where(b, b, 1))
        is_hit = (remainder == 0) & (b != 0)
        hits = np.stack([np.broadcast_to(x, c.shape)[is_hit] for x in (a, b, c, d)], axis=1)
        if len(hits):
            # The trace alone sets the angle of the roots.
            gaps = hits - scaled.ravel()
            best = hits[(abs(gaps).max(axis=1) + 4 * abs(gaps[:, 0] + gaps[:, 3])).argmin()]
            return map_entries(rational, best.reshape(2, 2)) / scale
    if exact[0, 1]:
        exact[1, 0] = (exact[0, 0] * exact[1, 1] - 1) / exact[0, 1]
    return exact
