"""Checks that Σ is symmetric and positive semidefinite, and whether it is singular.

`given` is Σ as the caller gave it, exact or not, and `floats` is the same Σ rounded to floats.
"""

import numpy as np
from flint import fmpq

from varlib.algebra import (
    ROUNDING_DIGITS,
    Array,
    diagonal_view,
    is_positive_definite,
    map_entries,
    round_to_rational,
    semidefinite_rank,
)
from varlib.errors import VarlibError
from varlib.formatting import format_number
from varlib.model.entries import has_irrationals

# A Σ computed in floats is symmetric and semidefinite only to within rounding.
_FLOAT_TOLERANCE = 4 * np.finfo(float).eps
_IRRATIONAL_TOLERANCE = fmpq(1, 10 ** (ROUNDING_DIGITS - 20))
# A Σ that is still definite with its diagonal shrunk by this fraction needs no exact arithmetic.
_CLEAR_MARGIN = 1e-9


def symmetrise(sigma: Array) -> Array:
    """Make a float Σ exactly symmetric. Raises VarlibError if more than rounding is at fault."""
    scale = np.sqrt(np.abs(sigma.diagonal()))
    tolerance = _FLOAT_TOLERANCE * len(sigma) * np.outer(scale, scale)
    _check_symmetry(sigma, np.abs(sigma / 2 - sigma.T / 2) > tolerance)
    return sigma / 2 + sigma.T / 2


def check_sigma(given: Array, floats: Array) -> None:
    """Raise VarlibError, naming the entry where there is one, unless Σ is a covariance matrix."""
    if given.dtype == object:
        exact = map_entries(round_to_rational, given)
        _check_symmetry(floats, abs(exact - exact.T) > abs(exact) * rounding_tolerance(given))
    if not is_clearly_definite(floats) and _shifted_rank(given, rounding_tolerance(given)) is None:
        raise VarlibError(f"Σ is not positive semidefinite: {_why_indefinite(floats)}")


def is_singular(given: Array, floats: Array) -> bool:
    return not is_clearly_definite(floats) and _shifted_rank(
        given, -rounding_tolerance(given)
    ) != len(given)


def is_clearly_definite(sigma: Array) -> bool:
    """Whether Σ is positive definite by a margin that rounding cannot explain."""
    shrunk = sigma.copy()
    diagonal_view(shrunk)[:] *= 1 - _CLEAR_MARGIN
    return not len(sigma) or is_positive_definite(shrunk)


def rounding_tolerance(given: Array) -> fmpq:
    """A bound on the relative rounding error in each entry: zero if Σ is exact and rational."""
    if given.dtype != object:
        return round_to_rational(_FLOAT_TOLERANCE * len(given))
    return _IRRATIONAL_TOLERANCE if has_irrationals(given) else fmpq(0)


def _shifted_rank(given: Array, share: fmpq) -> int | None:
    """The rank once the diagonal is scaled by 1 + share, or None if Σ is then indefinite."""
    sigma = map_entries(round_to_rational, given)
    return semidefinite_rank(sigma + np.diag(sigma.diagonal() * share))


def _check_symmetry(sigma: Array, differs: Array) -> None:
    for i, j in np.argwhere(differs):
        raise VarlibError(
            f"Σ is not symmetric: row {i + 1}, column {j + 1} is {format_number(sigma[i, j], 15)} "
            f"but row {j + 1}, column {i + 1} is {format_number(sigma[j, i], 15)}. Make the two "
            f"equal."
        )


def _why_indefinite(sigma: Array) -> str:
    variances = sigma.diagonal()
    for i in np.flatnonzero(variances < 0):
        return (
            f"row {i + 1}, column {i + 1} is {format_number(variances[i], 15)}, "
            "and a variance cannot be negative."
        )
    largest = np.outer(np.sqrt(variances), np.sqrt(variances))
    for i, j in np.argwhere(np.abs(sigma) > largest * (1 + _FLOAT_TOLERANCE)):
        return (
            f"row {i + 1}, column {j + 1} is {format_number(sigma[i, j], 15)}, which makes a "
            f"correlation beyond ±1. Keep it within ±{format_number(largest[i, j], 6)}."
        )
    return "some combination of the shocks would have a negative variance. Shrink the covariances."
