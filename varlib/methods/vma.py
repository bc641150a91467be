"""The VMA method: sum the autocovariances of the moving-average form x_t − μ = Σ_j Ψ_j ε_{t−j}.

    Γ(h) = Σ_j Ψ_{j+h} Σ Ψ_j',      Ψ_0 = I,      Ψ_s = Θ_s + Σ_k Φ_k Ψ_{s−k}

No fixed number of terms will do: for an AR(1) with φ = 0.99, a sum of 120 is 9% too small. So the
number is doubled until the later half of the terms adds almost nothing to any variance.
"""

from dataclasses import dataclass

from varlib import limits
from varlib.algebra import Array
from varlib.model import Coefficients, lagged_products, psi_series, variance_terms

_MAX_TERMS = 2**17
_MAX_WORK = 2**22
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class VmaWorking:
    psi: Array
    size: int
    """The number of terms summed."""
    gamma: Array


def compute(model: Coefficients, lags: int, terms: int | None = None) -> VmaWorking:
    """`terms` fixes the number of terms in the sum."""
    terms = terms or _terms_needed(model)
    limits.check_memory(
        3 * (terms + lags) * model.m**2, f"A sum of {terms:,} terms", "Use fewer terms or lags."
    )
    psi = psi_series(model, terms + lags - 1)
    return VmaWorking(psi, terms, lagged_products(psi, model.sigma, psi[:terms], lags))


def _terms_needed(model: Coefficients) -> int:
    if not model.p:
        return model.q + 1
    # A shock can take this long to reach every series.
    terms = 2 ** (2 * (model.m * model.p + model.q)).bit_length()
    while 2 * terms <= min(_MAX_TERMS, _MAX_WORK // model.m**2):
        added = variance_terms(psi_series(model, terms - 1), model.sigma)
        if not (added[terms // 2 :].sum(axis=0) > _NEGLIGIBLE * added.sum(axis=0)).any():
            # Decay is geometric, so one more doubling squares what is left out.
            return 2 * terms
        terms *= 2
    return terms
