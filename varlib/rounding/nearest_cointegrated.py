"""Find short entries, within Φ's rounding error, that have exact roots at z = 1.

k such roots with independent eigenvectors are k columns V with Φ(1)V = 0. A linear programme in
floats proposes a change that nearly gives that, V is rounded, and k entries of each row are then
solved for. The result is checked exactly, so finding one is a proof. Finding none is no proof that
there is none.
"""

from collections.abc import Callable, Iterator

import numpy as np
from flint import fmpq

from varlib.algebra import Array, as_floats, find_pivots, map_entries, matrix_rank, rational, solve
from varlib.model import VARMA
from varlib.rounding.common import (
    round_to_digits,
    round_to_places,
    solve_for_columns,
)

# The share of each entry's slack that may be used. `room` below is the slack times this.
_USABLE_SLACK = fmpq(999, 1000)
_MAX_PLACES = 19


def find_unit_root_change(model: VARMA, slack: Array) -> Array | None:
    """A change in Φ, under `slack` in each entry, that gives Φ(1) the lowest rank found.

    The change is in rationals. Returns None if the rank could not be lowered.
    """
    room = round_to_digits(slack, 3) * _USABLE_SLACK
    at_one, total = map_entries(rational, model.rationals.phi.sum(axis=0)), room.sum(axis=0)
    rank = matrix_rank(at_one, model.zero_tolerance)
    sizes = np.linalg.svd(as_floats(at_one), compute_uv=False)
    # No singular value moves by more than the change's norm.
    reach = np.linalg.norm(as_floats(total)) + 1e-15 * sizes[0]
    for lower in range(int((sizes > reach).sum()), rank):
        for change in _candidate_changes(at_one, total, lower):
            if (abs(change) <= total).all() and matrix_rank(
                at_one - change, model.zero_tolerance
            ) == lower:
                return _share_among_lags(change, room)
    return None


def _candidate_changes(at_one: Array, room: Array, rank: int) -> Iterator[Array]:
    """Changes in Φ_1 + … + Φ_p that may give Φ(1) this rank, with the fewest decimals first."""
    if rank == 0:
        yield at_one
        return
    steps = _propose_change(at_one, room, rank)
    if steps is None:
        return
    whole = room / _USABLE_SLACK
    starts = [round_to_places(steps * parts, 0) / parts * whole for parts in (5, 100)]
    starts.insert(0, whole * 0)
    # Where a row has too few entries that may move, the columns may have enough.
    turns: list[Callable[[Array], Array]] = [np.asarray, np.transpose]
    bases = [_null_space(turn(at_one - starts[-1]), rank) for turn in turns]
    for places in (*range(_MAX_PLACES), None):
        for turn, (basis, order) in zip(turns, bases, strict=True):
            if places is not None:
                basis = round_to_places(basis, places)
            for start in starts:
                found = _solve_for_change(turn(at_one), turn(room), turn(start), basis, order)
                if found is not None:
                    yield turn(found)


def _propose_change(at_one: Array, room: Array, rank: int) -> Array | None:
    """The change, in units of `room`, that makes U'Φ(1)V = 0 for the near null spaces U and V."""
    from scipy.optimize import linprog  # Slow to import, and seldom needed.

    left, _, right = np.linalg.svd(as_floats(at_one))
    u, v, unit, size = left[:, rank:], right[rank:].T, room.max(), room.size
    # In floats, this small residual would be all rounding error.
    residual = as_floats(
        map_entries(rational, u).T @ at_one @ map_entries(rational, v) / unit
    ).ravel()
    motion = np.einsum("ia,jb,ij->abij", u, v, as_floats(room / unit)).reshape(-1, size)
    # The largest t with |step| ≤ 1 and motion·step = t·residual leaves the widest margin.
    result = linprog(
        [0] * size + [-1],
        A_eq=np.column_stack([motion, -residual]),
        b_eq=np.zeros(len(motion)),
        bounds=[(-1, 1)] * size + [(1, 1e6)],
    )
    return (result.x[:-1] / result.x[-1]).reshape(room.shape) if result.success else None


def _null_space(matrix: Array, rank: int) -> tuple[Array, list[int]]:
    """A basis V by complete pivoting, and a column order that starts with the rows where V is I."""
    rest, rows, columns = matrix, [], []
    for _ in range(rank):
        i, j = np.unravel_index(abs(rest).argmax(), rest.shape)
        if rest[i, j]:
            rest = rest - np.outer(rest[:, j] / rest[i, j], rest[i])
            rows.append(int(i))
            columns.append(int(j))
    free = [j for j in range(len(matrix)) if j not in columns]
    basis = map_entries(rational, np.eye(len(matrix), dtype=object)[:, free])
    if rows:
        basis[columns] = -solve(matrix[np.ix_(rows, columns)], matrix[np.ix_(rows, free)])
    return basis, free + columns


def _solve_for_change(
    matrix: Array, room: Array, start: Array, basis: Array, order: list[int]
) -> Array | None:
    """Adjust the change `start` so that (matrix − change)V = 0. None if that exceeds `room`."""
    change = start.copy()
    for i, row in enumerate(change):
        equations, unknowns = find_pivots(basis.T, [j for j in order if room[i, j]])
        if unknowns:
            vectors = basis[:, equations]
            row[:] = solve_for_columns(row, unknowns, vectors, matrix[i] @ vectors)
        if (abs(row) > room[i]).any():
            return None
    return change


def _share_among_lags(change: Array, room: Array) -> Array:
    """Split a change in the sum among the lags. Filling each in turn keeps the decimals short."""
    shares = []
    for own in room:
        shares.append(np.maximum(-own, np.minimum(own, change)))
        change = change - shares[-1]
    return np.array(shares)
