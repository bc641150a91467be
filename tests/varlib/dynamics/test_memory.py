"""An answer that is too large is refused, in floats and in high precision."""

import numpy as np
import pytest

import varlib
from varlib import VARMA, limits

NEARLY_SINGULAR = VARMA([np.eye(2) / 2], [np.eye(2) / 3], [[1, 1], [1, "1+1e-20"]])


@pytest.mark.parametrize(
    ("function", "arguments", "remedy"),
    [
        (varlib.psi_weights, (VARMA([0.5]), 10**6), "fewer lags"),
        (varlib.impulse_responses, (VARMA([0.5]), 10**6), "fewer lags"),
        (varlib.variance_decomposition, (VARMA([0.5]), 10**6), "fewer steps"),
        (varlib.simulate, (VARMA([0.5]), 10**6), "smaller n"),
        (
            varlib.simulate,
            (VARMA([np.eye(2)], sigma=np.ones((2, 2))), 3000),
            "high precision.*smaller n",
        ),
        (varlib.forecast, (VARMA(ma=[0.01] * 20), [1.0], 10**4), "Kalman.*fewer steps"),
        (varlib.forecast, (NEARLY_SINGULAR, [[1, 1]], 2000), "high precision.*fewer steps"),
    ],
)
def test_it_meets_the_memory_limit(function, arguments, remedy, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ARRAY_BYTES", 2**20)
    with pytest.raises(varlib.LimitError, match=remedy):
        function(*arguments)
