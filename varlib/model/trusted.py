"""The autoregressive recursion, in as many digits as it turns out to need."""

import numpy as np
from flint import arb_mat

from varlib.algebra import Array, as_floats, ball_matrix, each, from_flint, precision
from varlib.model.recursions import run_flint_recursion, run_recursion
from varlib.model.varma import VARMA

_TERMS_A_TURN = 32
_PROBE = 2.0**-50


def trusted_recursion(model: VARMA, inputs: Array, length: int, tolerance: float) -> Array:
    """`run_recursion` in floats, unless shaking the last bits of Φ moves it by `tolerance`."""
    signs = np.random.default_rng(0).choice([-1, 1], model.ar.shape)
    with np.errstate(all="ignore"):
        terms = run_recursion(model.ar, as_floats(inputs), length)
        shaken = run_recursion(model.ar * (1 + _PROBE * signs), as_floats(inputs), length)
        largest_so_far = np.maximum.accumulate(np.abs(terms).max(axis=2, keepdims=True))
        if not (np.abs(shaken - terms) > tolerance * largest_so_far).any():
            return terms
    return each(float, precise_recursion(model.rationals.ar, inputs, length, 512), float)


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
