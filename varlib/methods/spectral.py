"""The spectral method: Γ(h) as the inverse Fourier transform of the spectral density.

    2π f(ω) = Φ(z)⁻¹ Θ(z) Σ Θ(z)* Φ(z)⁻*  at z = exp(−iω),      Γ(h) = ∫ f(ω) exp(iωh) dω

This is the generating function of Wilson (2017a), (4), on the unit circle. On a grid of N points
the integral is an inverse FFT, which returns the aliased sum Σ_k Γ(h + kN). N is doubled until the
values near lag N/2 are negligible, and so the aliased terms are too.
"""

from dataclasses import dataclass

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.model import Coefficients

_MAX_POINTS = 2**18
_MAX_WORK = 2**21
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class SpectralWorking:
    frequencies: Array
    """The grid's points in [0, π]. At the others, the density is the complex conjugate."""
    density: Array
    size: int
    """The number of points around the whole circle."""
    gamma: Array


def compute(model: Coefficients, lags: int, terms: int | None = None) -> SpectralWorking:
    """`terms` fixes the number of grid points."""
    points = terms or 2 ** (4 * (lags + model.m * model.p + model.q + 1)).bit_length()
    while True:
        limits.check_memory(
            4 * points * model.m**2, f"A grid of {points:,} points", "Use fewer lags."
        )
        density = spectral_density(model, points)
        aliased = 2 * np.pi * np.fft.irfft(density, points, axis=0)
        if terms or 2 * points > min(_MAX_POINTS, _MAX_WORK // model.m**2) or _has_decayed(aliased):
            frequencies = 2 * np.pi * np.arange(len(density)) / points
            return SpectralWorking(
                frequencies, density, points, aliased[np.arange(lags + 1) % points]
            )
        points *= 2


def spectral_density(model: Coefficients, points: int) -> Array:
    """f(2πk/points) for k = 0, …, points // 2."""
    response = np.linalg.solve(
        _evaluate_on_circle(model.phi, points), _evaluate_on_circle(model.theta, points)
    )
    return response @ model.sigma @ response.conj().transpose(0, 2, 1) / (2 * np.pi)


def _evaluate_on_circle(coefficients: Array, points: int) -> Array:
    wrapped = np.zeros((points, *coefficients.shape[1:]))
    np.add.at(wrapped, np.arange(len(coefficients)) % points, coefficients)
    return np.fft.rfft(wrapped, axis=0)


def _has_decayed(aliased: Array) -> bool:
    scale = np.sqrt(np.abs(aliased[0].diagonal()))
    middle = aliased[3 * len(aliased) // 8 : len(aliased) // 2 + 1]
    return not (np.abs(middle) > _NEGLIGIBLE * np.outer(scale, scale)).any()
