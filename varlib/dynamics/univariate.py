"""The univariate ARMA representation of one series of a VARMA.

det Φ(B) x_it is a constant plus row i of adj Φ(B) Θ(B) ε_t. Once the factors that both sides share
are cancelled, the right side is rewritten as the one invertible MA with its autocovariances.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import sympy
from flint import fmpq, fmpq_poly

from varlib.algebra import chop_coefficients, common_multiplicity, spectral_factor, to_sympy
from varlib.errors import Result, warns
from varlib.model import VARMA, ModelLike, as_model, series_index
from varlib.roots import Factor, FinalEquation, final_equations, stationarity, to_flint_polynomial


class UnivariateForm(NamedTuple):
    """The ARMA model of one series, with the steps that derive it."""

    model: VARMA
    constant: fmpq
    """The constant on the right side, before cancelling."""
    row: list[list[fmpq]]
    """The right side before cancelling: for each shock, its weights by lag."""
    cancelled: list[Factor]
    """The factors of det Φ(z) that both sides shared."""
    autocovariances: list[fmpq]
    """Those of the right side after cancelling, from lag 0."""


@warns
def univariate(model: ModelLike, series: int | str) -> Result[VARMA]:
    """The univariate ARMA model that one series of a VAR or VARMA follows by itself.

    Multiplying the model by the adjugate of Φ(B) gives, for series i,

        det Φ(B) x_it = row i of adj Φ(B) (δ + Θ(B) ε_t)

    Factors that both sides share are cancelled. The right side is then rewritten as the MA with the
    same autocovariances and no root inside the unit circle. The model need not be stationary.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    series : int or str
        The series, by index from 0 or by name.

    Returns
    -------
    VARMA
        A model with m = 1 and the series' name. Its AR part is exact. Its MA part is exact, or has
        20 digits.

    Raises
    ------
    VarlibError
        If there is no such series.

    Warns
    -----
    AccuracyWarning
        If, with irrational entries, a root of det Φ(z) or its degree cannot be settled.

    Examples
    --------
    >>> import varlib
    >>> model = varlib.VARMA(ar=[[[0, 0.5], [0.5, 0]]])
    >>> arma = varlib.univariate(model, 0)  # x1_t = x1_{t−2}/4 + ε1_t + ε2_{t−1}/2
    >>> arma.ar.ravel().tolist(), arma.q, arma.sigma.item()
    ([0.0, 0.25], 0, 1.25)
    """
    model = as_model(model)
    found = derive_univariate(model, series_index(model.names, series, "series"))
    return Result(found.model, stationarity.result(model).cautions)


def derive_univariate(model: VARMA, series: int) -> UnivariateForm:
    """Derive a series' ARMA model, keeping the intermediate results."""
    solved, noise = final_equations(model)[series], model.zero_tolerance
    length = max((weights.length() for weights in solved.weights), default=0)
    pairs = zip(solved.weights, solved.variances, strict=True)
    products = _trim_zeros(sum((d * n * _reverse(n, length) for n, d in pairs), fmpq_poly()), noise)
    constant, kept, cancelled = solved.constant, [], []
    for factor in _determinant_factors(model, solved):
        polynomial = to_flint_polynomial(factor)
        if factor.roots[0].position == "outside":
            # A factor of the spectrum cancels, even where it is in no single shock's weights.
            count = common_multiplicity(polynomial, [products], factor.multiplicity, noise)
            constant /= polynomial(1) ** count
        else:
            # A root on or inside the circle cancels only if the intercept does not excite it.
            count = common_multiplicity(
                polynomial, [*solved.weights, constant], factor.multiplicity, noise
            )
            constant //= polynomial**count
        products //= (polynomial * _reverse(polynomial, polynomial.length())) ** count
        kept += [factor.coefficients] * (factor.multiplicity - count)
        cancelled += [replace(factor, multiplicity=count)] if count else []
    products = _trim_zeros(products, noise)
    theta, variance = spectral_factor(products, noise)
    intercept = constant(1) if abs(constant(1)) > noise else 0
    ar = [-c for c in _multiply_out(kept)[1:]]
    arma = VARMA(ar, theta.coeffs()[1:], variance, [intercept], names=[model.names[series]])
    row = [weights.coeffs() for weights in solved.own_weights]
    autocovariances = products.coeffs()[products.length() // 2 :]
    return UnivariateForm(arma, solved.constant(1), row, cancelled, autocovariances)


def _determinant_factors(model: VARMA, solved: FinalEquation) -> Sequence[Factor]:
    """The factors of det Φ(z) that may cancel.

    A rounded determinant is not factored, but what it shares with the right side can be split off.
    """
    analysis = stationarity.result(model).value
    if not (analysis.is_rounded and analysis.factors):
        return analysis.factors
    shared = solved.determinant
    for polynomial in (*solved.weights, solved.constant):
        shared = shared.gcd(polynomial)
    if shared.degree() < 1:
        return analysis.factors
    parts = (part / part[0] for part in (shared, solved.determinant // shared) if part.degree())
    return [Factor(tuple(map(to_sympy, part.coeffs())), 1, analysis.roots) for part in parts]


def _reverse(polynomial: fmpq_poly, length: int) -> fmpq_poly:
    return fmpq_poly([polynomial[k] for k in reversed(range(length))])


def _trim_zeros(products: fmpq_poly, noise: fmpq | int) -> fmpq_poly:
    """Drop the zero coefficients at the low end of a symmetric polynomial."""
    terms = chop_coefficients(products, noise).coeffs()
    return fmpq_poly(terms[next((k for k, c in enumerate(terms) if c), 0) :])


def _multiply_out(factors: Sequence[Sequence[sympy.Expr]]) -> list[sympy.Expr]:
    """The product of polynomials, in SymPy so that irrational factors keep unit roots exact."""
    total = np.array([sympy.S.One])
    for factor in factors:
        total = np.convolve(total, np.array(factor))
    return [sympy.expand(c) for c in total]
