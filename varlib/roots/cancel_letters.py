"""Cancelling a factor from a model with letters, so that the letters stay."""

import numpy as np
import sympy

from varlib.algebra import Array, expand_entries, left_quotient, z
from varlib.model import Coefficients
from varlib.roots.cancellation import Cancellation


def cancel_in_letters(letters: Coefficients, found: Cancellation) -> Coefficients | None:
    """The smaller model in letters, if what was `found` at some values cancels at all values.

    For several series, the factor itself must have no letters.
    """
    factor = _scalar_gcd(letters) if letters.m == 1 else found.factor
    smaller = found.model.expressions
    phi = left_quotient(factor, letters.phi, smaller.p, expand_entries)
    theta = left_quotient(factor, letters.theta, smaller.q, expand_entries)
    if phi is None or theta is None:
        return None
    at_one, intercept = sympy.Matrix(factor.sum(axis=0)), smaller.intercept
    if any(letters.intercept):
        if at_one.free_symbols or found.level != "fixed":
            return None
        intercept = expand_entries(np.array(at_one.inv()) @ letters.intercept)
    return Coefficients(-phi[1:], theta[1:], letters.sigma, intercept)


def _scalar_gcd(letters: Coefficients) -> Array:
    phi, theta = (
        sum(c * z**k for k, c in enumerate(stack.flat)) for stack in (letters.phi, letters.theta)
    )
    terms = sympy.Poly(sympy.gcd(phi, theta), z).all_coeffs()[::-1]
    return expand_entries(np.array(terms).reshape(-1, 1, 1) / terms[0])
