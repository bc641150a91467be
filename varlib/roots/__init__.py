"""Where the roots lie: the exact verdict, and whether rounding the entries could change it."""

from varlib.roots.analysis import Factor, Root, RootAnalysis
from varlib.roots.rounding import verdict_name, within_rounding
from varlib.roots.verdict import (
    ar_roots,
    invertibility,
    ma_roots,
    require_roots_outside,
    shared_factors,
    stationarity,
)

__all__ = [
    "Factor", "Root", "RootAnalysis", "ar_roots", "invertibility", "ma_roots",
    "require_roots_outside", "shared_factors", "stationarity", "verdict_name", "within_rounding",
]  # fmt: skip
