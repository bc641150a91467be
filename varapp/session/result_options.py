"""The settings that change a result, which the handout shares with the pages."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from varapp.session import limits
from varlib.algebra import Array
from varlib.covariance import to_correlation

# The first of each is the default.
LEVELS = ("95", "68", "80", "90", "99")
SHOCKS = {
    "unit": "Unit",
    "orthogonal": "Orthogonal",
    "generalised": "Generalised",
    "long_run": "Long-run",
}
STEPS = 12


class GammaView(NamedTuple):
    """How Γ is shown: as correlations or not, and as Cov(x_t, x_{t+h}) or not."""

    is_correlation: bool = False
    is_lead: bool = False

    @property
    def sign(self) -> str:
        return "+" if self.is_lead else "-"

    def apply(self, gamma: Array) -> Array:
        gamma = to_correlation(gamma) if self.is_correlation else gamma
        return gamma.transpose(0, 2, 1) if self.is_lead else gamma


def full_order(first: Sequence[str], m: int) -> tuple[int, ...]:
    """A Cholesky order: the series with these numbers, counted from 1, and then the rest."""
    chosen = [int(key) - 1 for key in first]
    return (*chosen, *(i for i in range(m) if i not in chosen))


class Options(NamedTuple):
    """The settings that change a result, from whichever page has them."""

    view: GammaView
    order: tuple[int, ...]
    kind: str
    is_cumulative: bool
    normalise: int | None
    steps: int
    level: float
    entry: tuple[int, int]

    @classmethod
    def of(cls, settings: Mapping[str, str], m: int) -> "Options":
        """As on the pages, a setting that does not fit the model has its default."""

        def one_of(name: str, options: Sequence[str], default: str) -> str:
            return settings[name] if settings.get(name) in options else default

        series = [str(i + 1) for i in range(m)]
        first = settings.get("order", "").split(",")
        is_order = len(set(first) & set(series)) == len(first)
        normalise = one_of("normalise", series, "")
        entries = [f"{i}-{j}" for i in series for j in series]
        row, column = one_of("entry", entries, entries[0]).split("-")
        return cls(
            GammaView(settings.get("scale") == "correlation", settings.get("convention") == "lead"),
            full_order(first if is_order else [], m),
            one_of("kind", list(SHOCKS), "unit"),
            settings.get("sum") == "cumulative",
            int(normalise) - 1 if normalise else None,
            int(one_of("steps", [str(k + 1) for k in range(limits.MAX_LAGS)], str(STEPS))),
            int(one_of("level", LEVELS, LEVELS[0])) / 100,
            (int(row) - 1, int(column) - 1),
        )
