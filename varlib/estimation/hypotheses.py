"""What the tests on data share."""

import numpy as np

from varlib.algebra import Array
from varlib.errors import VarlibError
from varlib.estimation.fits import Fit

LEVEL = 0.05
# statsmodels inverts X'X, which loses twice the digits that this condition number has.
_WORST_CONDITION = 1e6


def standardised(values: Array) -> Array:
    """No test depends on the units, but statsmodels' arithmetic does."""
    return (values - values.mean(axis=0)) / values.std(axis=0)


def check_condition(found: Fit) -> None:
    root = found.moments.root
    if np.linalg.cond(root / np.linalg.norm(root, axis=0)) > _WORST_CONDITION:
        raise VarlibError(
            "The series and their lags are too nearly collinear for it. Take logs or differences."
        )
