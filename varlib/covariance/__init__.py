"""Autocovariances with a known accuracy: in floats, in high precision or exactly.

`method="auto"` tries `floats`, and goes on to `precise` if the error bound is too large.

Errors are measured *on the scale of correlations*: the error in Γ_ij(h) is divided by the standard
deviations of series i and j.
"""

from varlib.covariance.autocovariances import (
    HALF_THE_DIGITS,
    accurate_autocovariance,
    autocorrelation,
    autocovariance,
    errors_by_lag,
    to_correlation,
)
from varlib.covariance.comparison import (
    REFERENCE_DIGITS,
    Comparison,
    compare_methods,
    correct_digits,
    reference_autocovariance,
    truncation_errors,
)
from varlib.covariance.exact import (
    exact_autocovariance,
    is_exact_quick,
    rational_autocovariance,
    unchecked_yule_walker,
)
from varlib.covariance.floats import FloatSolution, solve_in_floats
from varlib.covariance.formula import (
    AutocovarianceFormula,
    Eigenvalue,
    FormulaWriter,
    Term,
    autocovariance_formula,
    moments_in_letters,
)
from varlib.covariance.precise import precise_autocovariance, with_certified_gamma

__all__ = [
    "HALF_THE_DIGITS", "REFERENCE_DIGITS", "AutocovarianceFormula", "Comparison", "Eigenvalue",
    "FloatSolution", "FormulaWriter", "Term", "accurate_autocovariance", "autocorrelation",
    "autocovariance", "autocovariance_formula", "compare_methods", "correct_digits",
    "errors_by_lag", "exact_autocovariance", "is_exact_quick", "moments_in_letters",
    "precise_autocovariance", "rational_autocovariance", "reference_autocovariance",
    "solve_in_floats", "to_correlation", "truncation_errors", "unchecked_yule_walker",
    "with_certified_gamma",
]  # fmt: skip
