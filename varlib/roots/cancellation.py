"""Cancelling a common left factor: Φ = UΦ̃ and Θ = UΘ̃, with U(0) = I and det U not constant."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import Literal

import numpy as np
import sympy

from varlib.algebra import (
    Array,
    PickledExactly,
    companion_matrix,
    left_quotient,
    left_series,
    map_entries,
    right_quotient,
    row_space,
    simplify_entries,
    solve_symbolically,
    to_sympy,
)
from varlib.errors import AccuracyWarning, LimitError, Result, warns
from varlib.model import VARMA, ModelLike, as_model
from varlib.roots.analysis import Factor, Root, RootAnalysis, analyse_roots
from varlib.roots.echelon import echelon_phi, lowest_structure, modular_matrix, residues
from varlib.roots.lyapunov import is_clearly_stationary

Level = Literal["fixed", "free", "trend"]

_MAX_PRIMES = 8
_TREND = (
    "The common factor has the root z = 1, and turns the intercept into a deterministic trend. "
    "A VARMA cannot hold a trend, so the result describes the series less that trend."
)
_ROUNDED = (
    "The smaller model's irrational entries are too long to write exactly, and are rounded to 300 "
    "digits. A root on the unit circle may have moved off it."
)


@dataclass(frozen=True, eq=False)
class Cancellation(PickledExactly):
    """A model's greatest common left factor, and the model that is left without it."""

    model: VARMA
    factor: Array
    """The coefficients of U(z), from U_0 = I, as SymPy numbers."""
    determinant: RootAnalysis
    """det U(z), whose roots are those that cancel."""
    level: Level
    """"fixed" if U(1) is invertible. Otherwise "free" if U(1)δ̃ = δ has solutions, among which
    the starting values choose, and "trend" if it has none."""
    is_rounded: bool


@warns
def cancel(model: ModelLike) -> Result[VARMA]:
    """Cancel the factor that Φ(z) and Θ(z) have in common, if there is one.

        Φ(z) = U(z)Φ̃(z)   and   Θ(z) = U(z)Θ̃(z),   with U(0) = I and det U(z) not constant

    The smaller model has the same Ψ weights, Σ and names, and no such factor. Its p + q is the
    least possible with neither order above the model's own. For several series other models may
    share those properties; this one is in echelon form. A root of both det Φ(z) and det Θ(z) is
    not enough: [Φ(z) Θ(z)] must lose rank there.

    The decision is exact, so a factor that only nearly cancels stays. With irrational entries,
    ranks are decided to 250 digits.

    The intercept becomes U(1)⁻¹δ, which keeps the mean. If U(1) is singular, the model leaves a
    level to its starting values, and the intercept is the shortest δ̃ that best solves U(1)δ̃ = δ.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.

    Returns
    -------
    VARMA
        The smaller model, or the model itself if nothing cancels.

    Raises
    ------
    VarlibError
        If `model` is not a model.
    LimitError
        If irrational entries need more than the limit on working precision.

    Warns
    -----
    AccuracyWarning
        If U(1)δ̃ = δ has no solution: the series then have a deterministic trend, which the result
        leaves out. Also if the result's irrational entries are so long that they are rounded.

    Examples
    --------
    Both 1 − 3.5z + 1.5z² and 1 − 3z have the root 1/3, and what is left is a causal AR(1):

    >>> import varlib
    >>> smaller = varlib.cancel(varlib.VARMA(ar=[3.5, -1.5], ma=[-3]))
    >>> smaller.ar.ravel().tolist(), smaller.q
    ([0.5], 0)

    Here the determinants share the root 1/2, but in different series:

    >>> model = varlib.VARMA(ar=[[[2, 0], [0, 0.5]]], ma=[[[0, 0], [0, -2]]])
    >>> varlib.cancel(model) is model
    True
    """
    model = as_model(model)
    if (found := find_cancellation(model)) is None:
        return Result(model)
    messages = [_TREND] * (found.level == "trend") + [_ROUNDED] * found.is_rounded
    return Result(found.model, tuple(map(AccuracyWarning, messages)))


def find_cancellation(model: VARMA) -> Cancellation | None:
    """What cancels in the model, or None if nothing does."""
    # Equal models can differ here, as only a float Σ is singular to within rounding.
    return _cancellation(model, model.given.sigma.dtype) if model.p and model.q else None


def without_common_factor(model: VARMA) -> VARMA:
    """`cancel`, with no warnings."""
    return cancel.result(model).value


def with_same_paths(model: VARMA) -> VARMA:
    """The model without its common factor, unless that would leave a deterministic trend out."""
    found = find_cancellation(model)
    return found.model if found and found.level != "trend" else model


def without_explosive_factor(model: VARMA, keeps_trend: bool = False) -> VARMA:
    """The model to run a recursion on: cancelled, if the factor has a root inside the circle.

    Such a root has no part in the answer, but would magnify every error in the inputs.
    """
    found = None if not model.q or is_clearly_stationary(model.floats) else find_cancellation(model)
    if found is None or found.determinant.roots[0].position != "inside":
        return model
    return with_same_paths(model) if keeps_trend else found.model


def shared_factors(model: VARMA) -> list[Factor]:
    """Factors of both det Φ(z) and det Θ(z). For several series they need not cancel."""
    ar, ma = _determinants(model)
    of_theta = {factor.coefficients for factor in ma.factors}
    return [factor for factor in ar.factors if factor.coefficients in of_theta]


def shared_roots(model: VARMA, bits: int = 64) -> list[Root]:
    """The roots of det Φ(z) that det Θ(z) has too: exactly, or if irrational to this many bits."""
    ar, ma = _determinants(model)
    if all(not x.is_rounded and all(c.is_Rational for c in x.coefficients) for x in (ar, ma)):
        return [root for factor in shared_factors(model) for root in factor.roots]
    return [root for root in ar.roots if any(root.agrees(other, bits) for other in ma.roots)]


def _determinants(model: VARMA) -> list[RootAnalysis]:
    exact = model.expressions
    return [RootAnalysis(*analyse_roots(part)) for part in (exact.ar, -exact.ma)]


@lru_cache(maxsize=16)
def _cancellation(model: VARMA, sigma_type: np.dtype) -> Cancellation | None:
    if not (model.is_rational or shared_roots(model, bits=10)):
        return None
    exact = model.rationals if model.is_rational else model.expressions
    for prime in islice(_primes(model), _MAX_PRIMES if model.is_rational else 1):
        if model.is_rational and _are_clearly_coprime(model, prime):
            return None
        if (structure := lowest_structure(model, prime)) is None:
            return None
        # An unlucky prime can only lower a rank. Exact division then fails, and so proves the rest.
        phi, most = echelon_phi(model, structure), max(model.p, model.q + structure.shift)
        factor = right_quotient(exact.phi, phi, most)
        theta = None if factor is None else left_quotient(factor, exact.theta, structure.q)
        if factor is not None and theta is not None:
            return _describe(model, *(map_entries(to_sympy, x) for x in (factor, phi, theta)))
    raise LimitError(
        "Whether a factor of Φ(z) cancels against Θ(z) cannot be decided within the limit on "
        "working precision. Type the irrational entries as decimals."
    )


def _primes(model: VARMA) -> Iterator[int]:
    """Large primes that divide no denominator."""
    entries = (*model.rationals.ar.flat, *model.rationals.ma.flat)
    prime = 2**61 - 1
    while True:
        if all(entry.q % prime for entry in entries):
            yield prime
        prime = int(sympy.nextprime(prime))


def _are_clearly_coprime(model: VARMA, prime: int) -> bool:
    """Whether the companion matrices share no eigenvalue modulo the prime, and so none at all."""
    ar, ma = (
        modular_matrix(companion_matrix(residues(part, prime)), prime).charpoly()
        for part in (model.rationals.ar, -model.rationals.ma)
    )
    return bool(ar.gcd(ma).degree() == 0)


def _describe(model: VARMA, factor: Array, phi: Array, theta: Array) -> Cancellation | None:
    determinant = RootAnalysis(*analyse_roots(-factor[1:]))
    if not determinant.roots:
        return None
    if _has_floats(phi) and not _has_floats(factor):
        phi = left_series(factor, model.expressions.phi, len(phi))
    intercept, level = _intercept(model, simplify_entries(factor.sum(axis=0)))
    smaller = VARMA(-phi[1:], theta[1:], model.given.sigma, intercept, names=model.names)
    is_rounded = any(map(_has_floats, (phi, theta, intercept)))
    return Cancellation(smaller, factor, determinant, level, is_rounded)


def _has_floats(array: Array) -> bool:
    return any(entry.has(sympy.Float) for entry in array.flat)


def _intercept(model: VARMA, at_one: Array) -> tuple[Array, Level]:
    """The shortest least-squares solution of U(1)δ̃ = δ."""
    delta = model.expressions.intercept[:, None]
    basis, pivots = row_space(at_one, range(model.m), model.zero_tolerance)
    if len(pivots) == model.m:
        return solve_symbolically(at_one, delta)[:, 0], "fixed"
    image = simplify_entries(at_one @ basis)
    weights = solve_symbolically(*(simplify_entries(image.T @ x) for x in (image, delta)))
    is_solved = not simplify_entries(image @ weights - delta).any()
    return simplify_entries(basis @ weights)[:, 0], "free" if is_solved else "trend"
