"""Changing Φ so that one root moves, or so that all are scaled.

Moving one root keeps the other roots and every eigenvector. Write Φ for the row [Φ₁ … Φ_p],
P(μ) = μᵖI − Σ Φ_k μᵖ⁻ᵏ, and x(μ) = (μᵖ⁻¹v, …, μv, v). An eigenvalue λ = 1/z of the companion matrix
has the eigenvector x(λ), where P(λ)v = 0, and a left eigenvector y, which is orthogonal to all the
other eigenvectors. So adding any r·y' to Φ leaves those alone, and r = P(μ)v / y'x(μ) makes x(μ)
an eigenvector for μ. For a complex pair or a repeated root, v, y and r have several columns.
"""

from dataclasses import dataclass

import numpy as np
import scipy.linalg

from varlib.algebra import Array, companion_matrix
from varlib.errors import LimitError, VarlibError
from varlib.limits import MAX_MOVED_STATE
from varlib.model import VARMA
from varlib.roots.analysis import Root
from varlib.roots.verdict import stationarity

# A sum this small, relative to its terms, is treated as zero.
_ZERO_TOLERANCE = 1e-9
_CHECK_TOLERANCE = 1e-6
# For a pair on the real axis the formula can be 0/0. This far off it, it has about 12 digits.
_MIN_IMAGINARY_PART = 1e-6
_TEST_EIGENVALUE = 0.371 + 0.613j


@dataclass(frozen=True)
class RootMove:
    """Φ as a function of the moved eigenvalue μ: Φ(μ) = Φ + top(μ) bottom(μ)⁻¹ left'.

    `top` is P(μ)v and `bottom` is y'x(μ), as polynomials with the highest power first. `left` is y.
    """

    ar: Array
    top: Array
    bottom: Array
    left: Array
    is_pair: bool
    fixed_roots: tuple[Root, ...]
    """The other roots, each as often as it is repeated."""

    def ar_at(self, eigenvalue: complex) -> Array:
        """Φ₁, …, Φ_p with the eigenvalue 1/z moved here. A real root stays on the real axis."""
        place = self._allowed_target(eigenvalue)
        if self.is_pair:
            place = complex(place.real, max(place.imag, _MIN_IMAGINARY_PART))
        top, bottom = (
            _real_columns(_evaluate(part, place), self.is_pair) for part in (self.top, self.bottom)
        )
        change = top @ np.linalg.solve(bottom, self.left.T)
        return self.ar + split_by_lag(change)

    def moved_to(self, eigenvalue: complex) -> list[complex]:
        """The new values of the eigenvalues that move, including conjugates and repeats."""
        place = self._allowed_target(eigenvalue)
        return ([place, place.conjugate()] if self.is_pair else [place]) * self.top.shape[-1]

    def eigenvalues_at(self, eigenvalue: complex) -> Array:
        """All m·p eigenvalues of the companion matrix after the move."""
        found = self.moved_to(eigenvalue) + [root.eigenvalue for root in self.fixed_roots]
        return np.array(found + [0j] * (len(self.left) - len(found)))

    def _allowed_target(self, eigenvalue: complex) -> complex:
        return complex(eigenvalue.real, abs(eigenvalue.imag) if self.is_pair else 0)


def plan_root_move(model: VARMA, root: Root) -> RootMove:
    """How Φ changes as this root moves. Raises VarlibError, with the reason, if it cannot.

    A repeated root moves as a whole. For one series, which has no eigenvector to keep, one of its
    copies moves.
    """
    if (size := model.m * model.p) > MAX_MOVED_STATE:
        raise LimitError(
            f"This model has m·p = {size}, and roots can be moved up to m·p = {MAX_MOVED_STATE}."
        )
    eigenvalue = complex(root.eigenvalue.real, abs(root.eigenvalue.imag))
    count = 1 if model.m == 1 else root.multiplicity
    with np.errstate(all="ignore"):
        try:
            move = _build_move(model, eigenvalue, count)
            if all(
                _has_expected_eigenvalues(move, place) for place in (eigenvalue, _TEST_EIGENVALUE)
            ):
                return move
        except np.linalg.LinAlgError:
            pass
    raise VarlibError(
        "This root is too close to another, or too different in size, to be moved alone without "
        "rounding errors."
    )


def balancing_exponents(ar: Array) -> Array:
    """An exponent of ten for each series, as the unit in which Φ's entries are of similar size."""
    # SciPy's wrapper casts the scales to integers, which warns of large ones.
    scales = scipy.linalg.lapack.dgebal(abs(ar).sum(axis=0), scale=1, permute=0)[3]
    exponents = np.log10(scales)
    return np.trunc(exponents - np.median(exponents)).astype(int)


def split_by_lag(row: Array) -> Array:
    """Φ₁, …, Φ_p from the row [Φ₁ … Φ_p]."""
    return row.reshape(len(row), -1, len(row)).swapaxes(0, 1)


def _build_move(model: VARMA, eigenvalue: complex, count: int) -> RootMove:
    if not np.isfinite([*model.ar.flat, eigenvalue]).all():
        raise np.linalg.LinAlgError
    m, p, is_pair = model.m, model.p, bool(eigenvalue.imag)
    units = 10.0 ** balancing_exponents(model.ar)
    polynomial = np.concatenate([[np.eye(m)], -model.ar * units / units[:, None]])
    place = eigenvalue if is_pair else eigenvalue.real
    first, v = _null_vectors(polynomial, place, count)
    blocks = [first]
    for coefficient in polynomial[1:-1]:
        blocks.append(place * blocks[-1] + coefficient.T @ first)
    left = _real_columns(np.concatenate(blocks), is_pair)
    top, bottom = polynomial @ v, left.reshape(p, m, -1).swapaxes(1, 2) @ v
    staying = _remaining_roots(model, eigenvalue, count)
    # If another root has the same eigenvector, as all do for one series, the formula is 0/0 when μ
    # reaches it. Cancel that common factor.
    zeros = [0j] * (m * p - len(staying) - left.shape[1])
    for other in zeros + [root.eigenvalue for root in reversed(staying)]:
        if len(bottom) > 1 and _vanishes(top, other) and _vanishes(bottom, other):
            top, bottom = _deflate(top, other), _deflate(bottom, other)
    top, left = top * units[:, None], left / np.tile(units, p)[:, None]
    return RootMove(model.ar, top.astype(complex), bottom.astype(complex), left, is_pair, staying)


def _null_vectors(polynomial: Array, place: complex, count: int) -> tuple[Array, Array]:
    """As columns, w and v with w'P(λ) = 0 and P(λ)v = 0."""
    left, sizes, right = np.linalg.svd(_evaluate(polynomial, place))
    found = int((sizes <= _ZERO_TOLERANCE * _evaluate(abs(polynomial), abs(place)).max()).sum())
    if count > max(found, 1):
        raise VarlibError(
            f"This root is repeated {count} times but has only {max(found, 1)} "
            f"eigenvector{'s' if found > 1 else ''}, so it cannot move while the other roots and "
            "the eigenvectors stay fixed. Change an entry a little to split it."
        )
    return left[:, -count:].conj(), right[-count:].conj().T


def _remaining_roots(model: VARMA, eigenvalue: complex, count: int) -> tuple[Root, ...]:
    roots = stationarity.result(model).value.roots
    moved = [root for root in roots if eigenvalue in (root.eigenvalue, root.eigenvalue.conjugate())]
    if len(moved) != (2 if eigenvalue.imag else 1):
        raise np.linalg.LinAlgError("Distinct roots are the same float.")
    copies = {root: root.multiplicity - (count if root in moved else 0) for root in roots}
    return tuple(root for root in roots for _ in range(copies[root]))


def _evaluate(polynomial: Array, place: complex) -> Array:
    return np.tensordot(place ** np.arange(len(polynomial))[::-1], polynomial, 1)


def _vanishes(polynomial: Array, place: complex) -> bool:
    return abs(_evaluate(polynomial, place)).max() <= _ZERO_TOLERANCE * abs(polynomial).max()


def _deflate(polynomial: Array, zero: complex) -> Array:
    """Divide the polynomial by μ − zero."""
    quotient = [polynomial[0]]
    for coefficient in polynomial[1:-1]:
        quotient.append(coefficient + zero * quotient[-1])
    return np.array(quotient)


def _real_columns(columns: Array, is_pair: bool) -> Array:
    return np.hstack([columns.real, columns.imag]) if is_pair else columns.real


def _has_expected_eigenvalues(move: RootMove, place: complex) -> bool:
    """Compare characteristic polynomials, since repeated eigenvalues are inaccurate in floats."""
    wanted = move.eigenvalues_at(place)
    gap = abs(np.poly(companion_matrix(move.ar_at(place))) - np.poly(wanted))
    return bool((gap <= _CHECK_TOLERANCE * np.poly(-np.maximum(abs(wanted), 0.1))).all())


def scale_roots(model: VARMA, modulus: float) -> VARMA:
    """Scale all roots so that the smallest has about this modulus. The new Φ is in floats.

    Φ(sz) has the roots of Φ(z) divided by s, so Φ_k is multiplied by s^k.
    """
    roots = stationarity.result(model).value.roots
    with np.errstate(all="ignore"):
        scale = np.float64(roots[0].modulus if roots else np.inf) / modulus
        ar = model.ar * scale ** np.arange(1, model.p + 1)[:, None, None]
    if not (roots and np.isfinite(ar).all()):
        raise VarlibError("This model has no root that can be moved there. Change Φ instead.")
    return VARMA(ar, *model.given[1:], names=model.names)
