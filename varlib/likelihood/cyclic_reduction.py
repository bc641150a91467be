"""log det S + w'S⁻¹w for a block tridiagonal covariance S, by cyclic reduction.

Given every second block of w, the others again have a block tridiagonal covariance, of half the
length. The blocks that one step conditions on share a variance, so a step is one factorisation and
one product. The cost is linear in the length, and a rounding error passes through only log n steps.
That keeps balls narrow, wherever the MA roots are. The same code runs in floats and in balls.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import cholesky, solve_triangular

from varlib.algebra import Array, ball_inverse, ball_matrix, matrix_product


class Conditional(NamedTuple):
    """The result of conditioning on some values: their terms in −2 log L, and what they predict."""

    log_det: Any
    """The log determinant of their covariance."""
    squares: Any
    """Their quadratic form in its inverse."""
    predicted: Array
    """The neighbours' conditional mean: a row for each row of values."""
    explained: Array
    """How much conditioning reduces the neighbours' variance."""


def condition_on(values: Array, variance: Array, cross: Array) -> Conditional:
    """Condition on independent rows of `values`, each of which has this variance.

    `cross` is the covariance of a row's neighbours with the row. In floats, a variance that is not
    positive definite raises LinAlgError.
    """
    count = len(values)
    plain = np.vstack([values, cross]).T
    if variance.dtype == float:
        factor = cholesky(variance, lower=True, check_finite=False)
        plain = weighted = solve_triangular(factor, plain, lower=True, check_finite=False)
        log_det = 2 * np.log(factor.diagonal()).sum()
    else:
        weighted, log_det = (
            matrix_product(ball_inverse(variance), plain),
            ball_matrix(variance).det().log(),
        )
    regression = matrix_product(plain.T, weighted[:, count:])
    squares = (plain[:, :count] * weighted[:, :count]).sum()
    return Conditional(count * log_det, squares, regression[:count], regression[count:])


def cyclic_reduction(
    blocks: Array, variance: Array, link: Array, first: Array, last: Array
) -> tuple[Any, Any]:
    """log det S and w'S⁻¹w, where the rows of `blocks` are w. They are overwritten.

    Each block has this `variance`, less `first` and `last` at the two ends. `link` is the
    covariance of a block with the one before it.
    """
    size, steps = len(variance), []
    # How much of an inner block's variance the blocks removed so far explain, from either side.
    before = after = variance * 0
    while len(blocks) > 1:
        if len(blocks) % 2 == 0:
            end = condition_on(blocks[:1], variance - first - after, link)
            blocks, first = blocks[1:], before + end.explained
            blocks[:1] -= end.predicted
            steps.append(end[:2])
            continue
        odd = condition_on(blocks[1::2], variance - before - after, np.vstack([link.T, link]))
        blocks = blocks[::2]
        blocks[:-1] -= odd.predicted[:, :size]
        blocks[1:] -= odd.predicted[:, size:]
        after, before = after + odd.explained[:size, :size], before + odd.explained[size:, size:]
        link = -odd.explained[size:, :size]
        steps.append(odd[:2])
    steps.append(condition_on(blocks, variance - first - last, link[:0])[:2])
    return sum(log_det for log_det, _ in steps), sum(squares for _, squares in steps)
