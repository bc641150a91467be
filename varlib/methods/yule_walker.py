"""The Yule-Walker method of Wilson (2017a), §1, extended to an MA part.

    Γ(h) − Σ_k Φ_k Γ(h − k) = Σ_{j≥h} Θ_j Σ Ψ'_{j−h},     h = 0, …, p

Here Θ_0 = I, and the Ψ_j are the MA(∞) weights. With Γ(−h) = Γ(h)', these are linear equations for
the elements of Γ(0), …, Γ(p). The same formula then gives later lags by recursion.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from varlib.algebra import Array, solve
from varlib.methods.element_equations import (
    empty_system,
    phi_by_element,
    to_square_system,
    unknown_mask,
)
from varlib.model import Coefficients, lagged_products, psi_series, run_recursion


@dataclass(frozen=True)
class YuleWalkerWorking:
    forcing: Array
    """The right-hand sides, for h = 0, …, max(p, q)."""
    unknowns: Array
    """One row (h, i, j) for each unknown Γ_ij(h)."""
    system: Array
    right: Array
    solution: Array
    gamma: Array

    @property
    def size(self) -> int:
        return len(self.system)


def compute(
    model: Coefficients, lags: int, solve: Callable[[Array, Array], Array] = solve
) -> YuleWalkerWorking:
    """Entries that are neither floats nor rationals bring their own `solve`."""
    m, p = model.m, model.p
    kept = unknown_mask(m, p)
    forcing = lagged_products(model.theta, model.sigma, psi_series(model, model.q), max(p, model.q))
    system, right = to_square_system(_element_system(model), kept), forcing[: p + 1][kept]
    solution = solve(system, right)

    known = forcing.copy()
    known[: p + 1][kept] = solution
    known[0] = np.where(kept[0], known[0], known[0].T)
    gamma = run_recursion(model.ar, known, lags + 1, solved=p + 1)
    return YuleWalkerWorking(forcing, np.argwhere(kept), system, right, solution, gamma)


def _element_system(model: Coefficients) -> Array:
    """The matrix of the equations, from Wilson (2017a), (3). Row (k1, i1, j1) is

        Σ_{k2≥0} Σ_l Φ_{k1+k2}[i1, l] Γ_k2[j1, l]  +  Σ_{k2≥1} Σ_l Φ_{k1−k2}[i1, l] Γ_k2[l, j1]

    so the first sum has the unknowns with i2 = j1, and the second those with j2 = j1.
    """
    system = empty_system(model, model.p)
    k1, k2 = np.indices((model.p + 1, model.p + 1))
    first_sum = phi_by_element(model, k1 + k2)
    second_sum = phi_by_element(model, k1 - k2)[:, :, 1:]
    for j1 in range(model.m):
        system[:, :, j1, :, j1, :] += first_sum  # [k1, i1, j1, k2, i2 = j1, j2 = l]
        system[:, :, j1, 1:, :, j1] += second_sum  # [k1, i1, j1, k2 ≥ 1, i2 = l, j2 = j1]
    # Γ_ji(0) = Γ_ij(0), so add the two columns. Just deleting one would give wrong answers.
    rows, columns = np.triu_indices(model.m, 1)
    system[..., 0, rows, columns] += system[..., 0, columns, rows]
    return system
