"""The autoregressive recursion, in as many digits as it turns out to need."""

from collections.abc import Callable

import numpy as np
from flint import arb_mat, fmpq

from varlib.algebra import (
    Array,
    as_floats,
    ball_matrix,
    bits_for,
    each,
    from_flint,
    precision,
    with_enough_precision,
)
from varlib.model.recursions import run_flint_recursion, run_recursion
from varlib.model.varma import VARMA

_TERMS_PER_LOCK = 32
# Φ is shaken by this many units in its last place. The sizes differ, so that they cannot cancel.
_PERTURBATION_ULPS = np.concatenate([np.arange(5, 13), -np.arange(5, 13)])
_AGREEMENT_TOLERANCE = 1e-4
# An entry's first terms may be small by chance, and that alone is no reason to leave floats.
_LOOKAHEAD = 2
_FLOAT_DIGITS, _MAX_ENTRY_BITS = 17, 2000


def trusted_recursion(model: VARMA, inputs: Array, length: int, tolerance: float) -> Array:
    """`run_recursion` in floats, unless shaking the last bits of Φ moves it by `tolerance`.

    Then the precision rises until a shaken run agrees with a finer one. The radii of balls would
    be no guide: they grow geometrically even where the error does not.
    """
    ulps = np.random.default_rng(0).choice(_PERTURBATION_ULPS, model.ar.shape)

    def in_floats(ar: Array) -> Array:
        with np.errstate(all="ignore"):
            return run_recursion(ar, as_floats(inputs), length)

    def runs(bits: int) -> tuple[Array, Array]:
        exact = model.rationals.ar
        perturbed = exact * (1 + ulps.astype(object) * fmpq(1, 2**bits))
        return (
            precise_recursion(perturbed, inputs, length, bits),
            precise_recursion(exact, inputs, length, 2 * bits),
        )

    terms = in_floats(model.ar)
    is_trusted = is_steady(terms, in_floats(model.ar * (1 + ulps * 2.0**-53)), tolerance)
    if is_trusted and not _has_cancellation(model.ar, terms, tolerance):
        return terms
    return agreed(model, runs)


def _has_cancellation(ar: Array, terms: Array, tolerance: float) -> bool:
    """Whether some term is mostly rounding. Two entries that are shaken alike would hide that."""
    with np.errstate(all="ignore"):
        sizes = np.abs(terms)
        parts = np.zeros_like(sizes)
        for k, phi in enumerate(np.abs(ar), 1):
            parts[k:] += np.einsum("ij,tjc->tic", phi, sizes[:-k], optimize=True)
        return bool((2.0**-53 * parts > 10 * tolerance * np.fmax.accumulate(sizes)).any())


def is_steady(terms: Array, perturbed: Array, tolerance: float) -> bool:
    """Each entry is measured against the largest that it has been, or is just about to be."""
    with np.errstate(all="ignore"):
        largest_so_far = np.fmax.accumulate(np.abs(terms))
        soon = np.minimum(np.arange(len(terms)) + _LOOKAHEAD, len(terms) - 1)
        return not (np.abs(perturbed - terms) > tolerance * largest_so_far[soon]).any()


def agreed(model: VARMA, runs: Callable[[int], tuple[Array, Array]]) -> Array:
    """The finer of `runs(bits)`, which are at `bits` and at twice as many, once the two agree.

    Errors shrink in step with the precision, so a run with four digits vouches for a finer one.
    What should be exactly zero agrees once its noise is too small for a float.
    """

    def attempt(bits: int) -> Array | None:
        coarse, fine = (each(float, run, float) for run in runs(bits))
        return fine if is_steady(fine, coarse, _AGREEMENT_TOLERANCE) else None

    # With fewer bits than an entry has, both runs could lose the same small term.
    longest = max(entry.height_bits() for part in model.rationals for entry in part.flat)
    return with_enough_precision(attempt, bits_for(_FLOAT_DIGITS) + min(longest, _MAX_ENTRY_BITS))


def precise_recursion(ar: Array, inputs: Array, length: int, bits: int) -> Array:
    """`run_recursion` at this precision, a few terms at a time so that other threads get a turn."""
    with precision(bits):
        phi, given = [ball_matrix(a) for a in ar], [ball_matrix(a) for a in inputs]
    terms: list[arb_mat] = []
    while len(terms) < length:
        done = len(terms)
        goal = min(length, done + max(_TERMS_PER_LOCK, done // 8))
        with precision(bits):
            terms = run_flint_recursion(phi, terms + given[done:], goal, done, arb_mat.mid)
    return np.array([from_flint(term) for term in terms])
