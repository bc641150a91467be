import numpy as np
import pytest

from varlib.algebra import (
    extend_banded,
    lower_toeplitz,
    symmetric_toeplitz,
    toeplitz,
    upper_toeplitz,
)

STACK = A, B, C = np.arange(1.0, 13).reshape(3, 2, 2)
ZERO = np.zeros((2, 2))


@pytest.mark.parametrize(
    ("built", "blocks"),
    [
        (lower_toeplitz(STACK[:2], 3), [[A, ZERO, ZERO], [B, A, ZERO], [ZERO, B, A]]),
        (upper_toeplitz(STACK[:2], 3), [[A, B, ZERO], [ZERO, A, B], [ZERO, ZERO, A]]),
        (upper_toeplitz(STACK, 2), [[A, B], [ZERO, A]]),
        (symmetric_toeplitz(STACK, 3), [[A, B.T, C.T], [B, A, B.T], [C, B, A]]),
        (toeplitz(STACK, 2, 3, corner=2), [[C, B, A], [ZERO, C, B]]),
    ],
)
def test_each_block_is_in_its_place(built, blocks):
    assert np.array_equal(built, np.block(blocks))


@pytest.mark.parametrize("n", [1, 2, 5, 6, 11])
def test_lengthening_keeps_both_ends_and_repeats_the_middle(n):
    def banded(rows):
        lower = lower_toeplitz(STACK, rows)
        return lower.T @ lower + 2 * lower @ lower.T

    assert np.array_equal(extend_banded(banded(min(n, 5)), 2, 2, n).toarray(), banded(n))
