"""How a user has chosen to see Γ."""

from typing import NamedTuple

from varlib.algebra import Array
from varlib.covariance import to_correlation


class Presentation(NamedTuple):
    """How Γ is shown: as correlations or not, and as Cov(x_t, x_{t+h}) or not."""

    is_correlation: bool = False
    is_lead: bool = False

    @property
    def sign(self) -> str:
        return "+" if self.is_lead else "-"

    def apply(self, gamma: Array) -> Array:
        gamma = to_correlation(gamma) if self.is_correlation else gamma
        return gamma.transpose(0, 2, 1) if self.is_lead else gamma
