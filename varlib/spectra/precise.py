"""The spectral density at one frequency in interval arithmetic, from the exact entries.

With Σ = LL', it is 2π f = A A* for A = Φ(z)⁻¹ Θ(z) L. All the cancellation is in A, so only A is
found in balls. Each of its rows is scaled by a power of 2, and then fits in floats.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial

import numpy as np
from flint import acb, acb_mat, arb, fmpq

from varlib.algebra import (
    Array,
    ball_matrix,
    map_entries,
    precision,
    rational,
    with_enough_precision,
)
from varlib.model import VARMA, ldl_of_sigma

Frequency = float | Fraction
"""A float is in radians. A fraction is in cycles, so that 1/2 is exactly π."""
_Terms = list[tuple[int, acb_mat]]

_ACCURATE_BITS = 55
# A row that cannot be told from zero at this size is zero: its square is far below any float.
_ZERO = fmpq(1, 2**1100)


def precise_spectrum(model: VARMA, series: Array) -> Callable[[Frequency], tuple[Array, Array]]:
    """A function that gives S and e at a frequency, where 2π f_ij = S_ij 2^(e_i + e_j).

    Only the series with these indices are computed. The others are left at zero.
    """
    exact, (lower, variances) = model.rationals, ldl_of_sigma(model)
    present, zero = np.flatnonzero(variances != 0), max(_ZERO, model.zero_tolerance)

    @cache
    def polynomials(bits: int) -> tuple[_Terms, _Terms]:
        root = lower[:, present] * map_entries(lambda d: arb(d).sqrt(), variances[present])
        right = [(k, term * acb_mat(ball_matrix(root))) for k, term in _terms(exact.theta)]
        return _terms(exact.phi), right

    def attempt(frequency: Frequency, bits: int) -> tuple[Array, Array] | None:
        factor, exponents = np.zeros((model.m, len(present)), complex), np.zeros(model.m, int)
        with precision(bits):
            left, right = (_evaluate(terms, _point(frequency)) for terms in polynomials(bits))
            rows = left.solve(right).tolist()
            for i in series:
                size, error = max(abs(x.mid()).mid() for x in rows[i]), max(map(acb.rad, rows[i]))
                if error * 2**_ACCURATE_BITS < size:
                    mantissa, exponent = size.man_exp()
                    exponents[i] = exponent = int(exponent) + mantissa.bit_length()
                    unit = arb(2) ** -exponent
                    factor[i] = [complex(x * unit) for x in rows[i]]
                    if model.is_rational or size > zero:
                        continue
                if not size + error < zero:
                    return None
                factor[i] = 0
        return factor @ factor.conj().T, exponents

    return lambda frequency: with_enough_precision(partial(attempt, frequency))


def _terms(coefficients: Array) -> _Terms:
    """A matrix polynomial's powers and coefficients, without those that are zero."""
    return [(k, acb_mat(ball_matrix(c))) for k, c in enumerate(coefficients) if any(c.flat)]


def _evaluate(terms: _Terms, z: acb) -> acb_mat:
    (_, constant), *rest = terms
    return sum((term * z**k for k, term in rest), constant)


def _point(frequency: Frequency) -> acb:
    """z = exp(−iω)."""
    if isinstance(frequency, Fraction):
        return acb(-2 * rational(frequency)).exp_pi_i()
    return acb(0, -frequency).exp()
