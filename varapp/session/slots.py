"""The matrices of a model, as the editor lists them."""

from typing import NamedTuple

from varlib.formats import Cells, Draft
from varlib.model import matrix_name

_MEANINGS = {
    "ar": "effect of the series at lag {}",
    "ma": "effect of the shocks at lag {}",
    "sigma": "covariance of the shocks",
    "intercept": "intercept",
}


class Slot(NamedTuple):
    """One matrix of the model; δ counts as a column."""

    kind: str
    lag: int = 0

    @property
    def name(self) -> str:
        return matrix_name(self.kind, self.lag)

    @property
    def meaning(self) -> str:
        return _MEANINGS[self.kind].format(self.lag)

    def title(self, m: int) -> tuple[str, str]:
        """Its name and meaning as a model of m series has them."""
        if m > 1:
            return self.name, self.meaning
        if self.kind == "sigma":
            return "σ²", "variance of the shocks"
        return self.name.lower(), self.meaning

    @property
    def key(self) -> str:
        return f"{self.kind}{self.lag or ''}"


SIGMA, INTERCEPT = Slot("sigma"), Slot("intercept")


def slots_for(p: int, q: int) -> list[Slot]:
    ar = [Slot("ar", lag) for lag in range(1, p + 1)]
    return [*ar, *(Slot("ma", lag) for lag in range(1, q + 1)), SIGMA, INTERCEPT]


def by_slot(draft: Draft) -> dict[Slot, Cells]:
    matrices = [*draft.ar, *draft.ma, draft.sigma, tuple((x,) for x in draft.intercept)]
    return dict(zip(slots_for(len(draft.ar), len(draft.ma)), matrices, strict=True))
