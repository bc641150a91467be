"""Where the roots lie: the exact verdict, and whether rounding the entries could change it."""

from varlib.roots.analysis import Factor, Root, RootAnalysis
from varlib.roots.lyapunov import (
    ROUNDOFF,
    Scales,
    gain_by_doubling,
    gain_from_variance,
    is_clearly_stationary,
)
from varlib.roots.rounding import verdict_name, within_rounding
from varlib.roots.verdict import (
    Invertibility,
    Stationarity,
    invertibility,
    is_stationary,
    require_stationary,
    shared_factors,
    stationarity,
)

__all__ = [
    "ROUNDOFF", "Factor", "Invertibility", "Root", "RootAnalysis", "Scales", "Stationarity",
    "gain_by_doubling", "gain_from_variance", "invertibility", "is_clearly_stationary",
    "is_stationary", "require_stationary", "shared_factors", "stationarity", "verdict_name",
    "within_rounding",
]  # fmt: skip
