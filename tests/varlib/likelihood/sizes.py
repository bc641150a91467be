"""Orders and lengths on both sides of n = p and n = p + q."""

import pytest

shapes = pytest.mark.parametrize(
    "shape", [(2, 3, 0), (3, 1, 0), (1, 2, 0), (2, 0, 0), (2, 2, 1), (2, 1, 3), (2, 0, 2)], ids=str
)
lengths = pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 9])
