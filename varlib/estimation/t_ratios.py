"""The t-ratio of each coefficient, tested against the normal distribution as in statsmodels."""

import math
from typing import NamedTuple

from varlib.estimation.fits import Fit


class CoefficientTest(NamedTuple):
    """One coefficient of a fit: that of `series` at `lag`, in `equation`."""

    equation: int
    series: int | None
    """None for the intercept."""
    lag: int
    estimate: float
    standard_error: float

    @property
    def t(self) -> float:
        return self.estimate / self.standard_error

    @property
    def p_value(self) -> float:
        return math.erfc(abs(self.t) / math.sqrt(2))


def coefficient_tests(fit: Fit) -> list[CoefficientTest]:
    """Every coefficient of a fit with an intercept, equation by equation."""
    errors, of_intercept = fit.standard_errors, fit.intercept_standard_errors
    model, tests = fit.model, []
    for i in range(model.m):
        tests.append(CoefficientTest(i, None, 0, model.intercept.item(i), of_intercept.item(i)))
        tests += [
            CoefficientTest(i, j, k + 1, model.ar.item(k, i, j), errors.item(k, i, j))
            for k in range(model.p)
            for j in range(model.m)
        ]
    return tests
