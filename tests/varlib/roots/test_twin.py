import numpy as np
import pytest

import varlib
from varlib import VARMA
from varlib.roots import invertible_twin


@pytest.mark.parametrize(
    ("ma", "expected", "variance"),
    [
        ([2], ["1/2"], 4),
        (["-3"], ["-1/3"], 9),
        (["2.5", 1], [1, "1/4"], 4),  # (1 + 2z)(1 + z/2)
        ([4, 4], [1, "1/4"], 16),
        ([2, 4], ["1/2", "1/4"], 16),  # A complex pair.
        ([1, -2], ["-1/2", "-1/2"], 4),  # (1 − z)(1 + 2z)
        ([3, 1], ["3-sqrt(5)", "7/2-3*sqrt(5)/2"], "7/2+3*sqrt(5)/2"),
        (["sqrt(2)"], ["sqrt(2)/2"], 2),
        ([0, 0, 0, 2], [0, 0, 0, "1/2"], 4),
    ],
)
def test_exact_twins(ma, expected, variance):
    twin = invertible_twin(VARMA(["0.3"], ma, intercept=[2], names=["y"]))
    assert twin.is_exact
    assert twin.model == VARMA(["0.3"], expected, variance, [2], names=["y"])


@pytest.mark.parametrize("ma", [[], [0], ["0.5"], [-1], [0, 1]])
def test_there_is_none_without_a_root_inside(ma):
    assert invertible_twin(VARMA(["0.3"], ma)) is None


def test_a_twin_has_the_same_autocovariances_and_no_root_inside():
    rng, are_exact = np.random.default_rng(0), set()
    random = [rng.integers(-30, 31, rng.integers(1, 6)) / 10 for _ in range(60)]
    for ma in [*random, ["sqrt(2)", 3, "0.1"]]:
        if twin := invertible_twin(model := VARMA([0.5], ma, 3)):
            are_exact.add(twin.is_exact)
            assert all(x.position != "inside" for x in varlib.invertibility(twin.model).roots)
            ours, truth = (varlib.autocovariance(x, 6) for x in (twin.model, model))
            assert abs(ours - truth).max() < 1e-11 * truth[0]
    assert are_exact == {True, False}
