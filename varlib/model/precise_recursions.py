"""The autoregressive recursion, in as many digits as it turns out to need."""

import numpy as np
from flint import arb_mat, fmpq

from varlib.algebra import (
    Array,
    as_floats,
    ball_matrix,
    each,
    from_flint,
    precision,
    with_enough_precision,
)
from varlib.model.recursions import run_flint_recursion, run_recursion
from varlib.model.varma import VARMA

_TERMS_A_TURN = 32
# Φ is shaken by this many units in its last place.
_SHAKE = 8
# Errors shrink in step with the precision, so a run with four digits vouches for a finer one.
_AGREEMENT = 1e-4


def trusted_recursion(model: VARMA, inputs: Array, length: int, tolerance: float) -> Array:
    """`run_recursion` in floats, unless shaking the last bits of Φ moves it by `tolerance`.

    Then the precision rises until a shaken run agrees with a finer one. The radii of balls would
    be no guide: they grow geometrically even where the error does not.
    """
    shake = _SHAKE * np.random.default_rng(0).choice([-1, 1], model.ar.shape)

    def in_floats(ar: Array) -> Array:
        with np.errstate(all="ignore"):
            return run_recursion(ar, as_floats(inputs), length)

    def in_bits(ar: Array, bits: int) -> Array:
        return each(float, precise_recursion(ar, inputs, length, bits), float)

    def attempt(bits: int) -> Array | None:
        exact = model.rationals.ar
        shaken = in_bits(exact * (1 + shake.astype(object) * fmpq(1, 2**bits)), bits)
        finer = in_bits(exact, 2 * bits)
        return finer if _is_steady(finer, shaken, _AGREEMENT) else None

    terms = in_floats(model.ar)
    if _is_steady(terms, in_floats(model.ar * (1 + shake * 2.0**-53)), tolerance):
        return terms
    return with_enough_precision(attempt)


def _is_steady(terms: Array, shaken: Array, tolerance: float) -> bool:
    """Each row is measured against the largest that it has been so far.

    A row that has been zero from the start is a series whose causes cancel exactly. Shaking undoes
    that at any precision, so it is left out.
    """
    with np.errstate(all="ignore"):
        largest_so_far = np.maximum.accumulate(np.abs(terms).max(axis=2, keepdims=True))
        has_moved = np.abs(shaken - terms) > tolerance * largest_so_far
    return not (has_moved & (largest_so_far > 0)).any()


def precise_recursion(ar: Array, inputs: Array, length: int, bits: int) -> Array:
    """`run_recursion` at this precision, a few terms at a time so that other threads get a turn."""
    with precision(bits):
        phi, given = [ball_matrix(a) for a in ar], [ball_matrix(a) for a in inputs]
    terms: list[arb_mat] = []
    while len(terms) < length:
        done = len(terms)
        goal = min(length, done + max(_TERMS_A_TURN, done // 8))
        with precision(bits):
            terms = run_flint_recursion(phi, terms + given[done:], goal, done, arb_mat.mid)
    return np.array([from_flint(term) for term in terms])
