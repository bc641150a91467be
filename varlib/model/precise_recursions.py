"""The autoregressive recursion, in floats where they are accurate and otherwise in more digits."""

from collections.abc import Callable

import numpy as np
from flint import arb_mat, fmpq

from varlib.algebra import (
    Array,
    as_floats,
    ball_matrix,
    bits_for,
    from_flint,
    map_entries,
    precision,
    with_enough_precision,
)
from varlib.model.recursions import run_flint_recursion, run_recursion
from varlib.model.varma import VARMA

_TERMS_PER_LOCK = 32
# Each entry of Φ is perturbed by one of these, in units in the last place. They differ, so that
# their effects seldom cancel.
_PERTURBATION_ULPS = np.concatenate([np.arange(5, 13), -np.arange(5, 13)])
_AGREEMENT_TOLERANCE = 1e-4
# An entry's first terms may be small by chance, which is no reason to raise the precision.
_LOOKAHEAD = 2
_FLOAT_DIGITS, _MAX_ENTRY_BITS = 17, 2000


def accurate_recursion(model: VARMA, inputs: Array, length: int, tolerance: float) -> Array:
    """`run_recursion` for the model's Φ, with a relative error of about `tolerance` or less.

    The float result is kept if perturbing the last bits of Φ changes it by less than that.
    Otherwise the precision rises until a perturbed run agrees with a more precise one. The radii of
    balls are no guide here: they grow geometrically even where the error does not.
    """
    ulps = np.random.default_rng(0).choice(_PERTURBATION_ULPS, model.ar.shape)

    def in_floats(ar: Array) -> Array:
        with np.errstate(all="ignore"):
            return run_recursion(ar, as_floats(inputs), length)

    def runs(bits: int) -> tuple[Array, Array]:
        exact = model.rationals.ar
        perturbed = exact * (1 + ulps.astype(object) * fmpq(1, 2**bits))
        return (
            recursion_at_precision(perturbed, inputs, length, bits),
            recursion_at_precision(exact, inputs, length, 2 * bits),
        )

    terms = in_floats(model.ar)
    is_trusted = runs_agree(terms, in_floats(model.ar * (1 + ulps * 2.0**-53)), tolerance)
    if is_trusted and not _has_cancellation(model.ar, terms, tolerance):
        return terms
    return refine_until_stable(model, runs)


def _has_cancellation(ar: Array, terms: Array, tolerance: float) -> bool:
    """Whether a term is lost to cancellation, which perturbing two entries alike would not show."""
    with np.errstate(all="ignore"):
        sizes = np.abs(terms)
        parts = np.zeros_like(sizes)
        for k, phi in enumerate(np.abs(ar), 1):
            parts[k:] += np.einsum("ij,tjc->tic", phi, sizes[:-k], optimize=True)
        return bool((2.0**-53 * parts > 10 * tolerance * np.fmax.accumulate(sizes)).any())


def runs_agree(terms: Array, perturbed: Array, tolerance: float) -> bool:
    """Whether two runs agree to `tolerance`, relative to each entry's largest size so far.

    "So far" includes the next two terms.
    """
    with np.errstate(all="ignore"):
        largest_so_far = np.fmax.accumulate(np.abs(terms))
        soon = np.minimum(np.arange(len(terms)) + _LOOKAHEAD, len(terms) - 1)
        return not (np.abs(perturbed - terms) > tolerance * largest_so_far[soon]).any()


def refine_until_stable(model: VARMA, runs: Callable[[int], tuple[Array, Array]]) -> Array:
    """Raise the precision until two runs agree, and return the more precise one as floats.

    `runs(bits)` returns one run at `bits` and one at twice as many. Rounding errors shrink as the
    precision grows, so if the first has four correct digits the second has all that a float holds.
    An entry that should be exactly zero agrees once its error underflows.
    """

    def attempt(bits: int) -> Array | None:
        coarse, fine = (map_entries(float, run, float) for run in runs(bits))
        return fine if runs_agree(fine, coarse, _AGREEMENT_TOLERANCE) else None

    # With fewer bits than an entry has, both runs could lose the same small term.
    longest = max(entry.height_bits() for part in model.rationals for entry in part.flat)
    return with_enough_precision(attempt, bits_for(_FLOAT_DIGITS) + min(longest, _MAX_ENTRY_BITS))


def recursion_at_precision(ar: Array, inputs: Array, length: int, bits: int) -> Array:
    """`run_recursion` at this precision. Other threads get the lock every few terms."""
    with precision(bits):
        phi, given = [ball_matrix(a) for a in ar], [ball_matrix(a) for a in inputs]
    terms: list[arb_mat] = []
    while len(terms) < length:
        done = len(terms)
        goal = min(length, done + max(_TERMS_PER_LOCK, done // 8))
        with precision(bits):
            terms = run_flint_recursion(phi, terms + given[done:], goal, done, arb_mat.mid)
    return np.array([from_flint(term) for term in terms])
