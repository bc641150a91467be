"""Splitting the covariance generating function (Wilson 2017, covariance function, §2).

    Θ(z) Σ Θ(1/z)' = A(z) Φ(1/z)' + Φ(z) A(1/z)'          his (7), with an MA part

Equating powers of z gives his equations (8) for A(z), of degree max(p, q) and with A_0 upper
triangular. Then Φ(z)⁻¹A(z) = H_0 + H_1 z + … by (9), Γ(0) = A_0 + A_0' and Γ(k) = H_k.
"""

from dataclasses import dataclass

import numpy as np

from varlib.algebra import Array, solve
from varlib.methods.elements import empty_system, kept_elements, phi_at, restrict
from varlib.model import Coefficients, ma_autocovariance, run_recursion


@dataclass(frozen=True)
class GeneratingFunctionWorking:
    forcing: Array
    """V_k, the coefficients of Θ(z) Σ Θ(1/z)'."""
    unknowns: Array
    """One row (k, i, j) for each unknown element of A_k."""
    system: Array
    right: Array
    a: Array
    h: Array
    gamma: Array

    @property
    def size(self) -> int:
        return len(self.system)


def work(model: Coefficients, lags: int) -> GeneratingFunctionWorking:
    degree = max(model.p, model.q)
    kept = kept_elements(model.m, degree)
    forcing = ma_autocovariance(model, degree)
    system, right = restrict(_element_system(model, degree), kept), forcing[kept]
    a = model.zeros(*kept.shape)
    a[kept] = solve(system, right)

    h = run_recursion(model.ar, a, lags + 1)
    gamma = h.copy()
    gamma[0] = h[0] + h[0].T
    return GeneratingFunctionWorking(forcing, np.argwhere(kept), system, right, a, h, gamma)


def _element_system(model: Coefficients, degree: int) -> Array:
    system = empty_system(model, degree)
    k1, k2 = np.indices((degree + 1, degree + 1))
    from_first_term = phi_at(model, k2 - k1).transpose(0, 2, 1, 3)
    from_second_term = phi_at(model, k1 + k2).transpose(0, 2, 1, 3)
    for i in range(model.m):
        system[:, i, :, :, i, :] += from_first_term
        system[:, :, i, :, i, :] += from_second_term
    return system
