"""The matrices of a model, as the editor lists them."""

from typing import NamedTuple

from varlib.model import matrix_name


class Slot(NamedTuple):
    """One matrix of the model; δ counts as a column."""

    kind: str
    lag: int = 0

    @property
    def name(self) -> str:
        return matrix_name(self.kind, self.lag)

    @property
    def key(self) -> str:
        return f"{self.kind}{self.lag or ''}"


SIGMA, INTERCEPT = Slot("sigma"), Slot("intercept")
