"""The generating-function method of Wilson (2017a), §2, extended to an MA part.

Split the autocovariance generating function into its positive and negative powers of z:

    Σ_h Γ(h) z^h = Φ(z)⁻¹A(z) + A(1/z)' Φ(1/z)'⁻¹

where A(z) has degree max(p, q) and A_0 is upper triangular. Multiplying out gives

    Θ(z) Σ Θ(1/z)' = A(z) Φ(1/z)' + Φ(z) A(1/z)'

and equating powers of z gives linear equations for A(z). Then Φ(z)⁻¹A(z) = H_0 + H_1 z + … follows
from H_k = A_k + Σ Φ_i H_{k−i}, and Γ(0) = H_0 + H_0' and Γ(k) = H_k.
"""

from dataclasses import dataclass

import numpy as np

from varlib.algebra import Array, solve
from varlib.methods.element_equations import (
    empty_system,
    phi_by_element,
    to_square_system,
    unknown_mask,
)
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


def compute(model: Coefficients, lags: int) -> GeneratingFunctionWorking:
    degree = max(model.p, model.q)
    kept = unknown_mask(model.m, degree)
    forcing = ma_autocovariance(model, degree)
    system, right = to_square_system(_element_system(model, degree), kept), forcing[kept]
    a = model.zeros(*kept.shape)
    a[kept] = solve(system, right)

    h = run_recursion(model.ar, a, lags + 1)
    gamma = h.copy()
    gamma[0] = h[0] + h[0].T
    return GeneratingFunctionWorking(forcing, np.argwhere(kept), system, right, a, h, gamma)


def _element_system(model: Coefficients, degree: int) -> Array:
    """The matrix of the equations for A(z), from Wilson (2017a), (8). Row (k1, i1, j1) is

        Σ_k2 Σ_l A_k2[i1, l] Φ_{k2−k1}[j1, l]  +  Σ_k2 Σ_l Φ_{k1+k2}[i1, l] A_k2[j1, l]

    so the first sum has the unknowns with i2 = i1, and the second those with i2 = j1.
    """
    system = empty_system(model, degree)
    k1, k2 = np.indices((degree + 1, degree + 1))
    first_sum = phi_by_element(model, k2 - k1)
    second_sum = phi_by_element(model, k1 + k2)
    for i2 in range(model.m):
        system[:, i2, :, :, i2, :] += first_sum  # [k1, i1 = i2, j1, k2, i2, j2 = l]
        system[:, :, i2, :, i2, :] += second_sum  # [k1, i1, j1 = i2, k2, i2, j2 = l]
    return system
