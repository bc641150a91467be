"""Γ(h) as a sum over the roots of det Φ(z).

Σ_{h≥0} Γ(h) z^h is a polynomial matrix over det Φ(z). So from some lag on, every entry of Γ(h)
obeys the recursion whose coefficients are those of the determinant. Its solutions are the sums of
h^j λ^h, where 1/λ is a root and j is below its multiplicity, and the first values of Γ(h) fix the
constants. `exact` finds them in exact arithmetic, and `rounded` in balls.
"""

from varlib.covariance.formula.exact import moments_in_letters
from varlib.covariance.formula.result import AutocovarianceFormula, autocovariance_formula
from varlib.covariance.formula.terms import Eigenvalue, Term
from varlib.covariance.formula.writing import FormulaWriter

__all__ = [
    "AutocovarianceFormula", "Eigenvalue", "FormulaWriter", "Term", "autocovariance_formula",
    "moments_in_letters",
]  # fmt: skip
