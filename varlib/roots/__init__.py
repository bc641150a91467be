"""Where the roots lie: the verdict, cointegration, what rounding hides, and moving a root."""

from varlib.roots.analysis import Factor, Root, RootAnalysis
from varlib.roots.dropping import Dropped, with_root_at
from varlib.roots.error_correction import Cointegration, LongRun, cointegration
from varlib.roots.hidden_rank import unit_roots_within
from varlib.roots.lyapunov import (
    ROUNDOFF,
    Scales,
    gain_by_doubling,
    gain_from_variance,
    is_clearly_stationary,
)
from varlib.roots.moving import RootMove, root_move
from varlib.roots.poles import SolvedSeries, as_polynomial, solved_series
from varlib.roots.rounding import verdict_name, within_rounding
from varlib.roots.scaling import with_roots_scaled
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
    "ROUNDOFF", "Cointegration", "Dropped", "Factor", "Invertibility", "LongRun", "Root",
    "RootAnalysis", "RootMove", "Scales", "SolvedSeries", "Stationarity", "as_polynomial",
    "cointegration", "gain_by_doubling", "gain_from_variance", "invertibility",
    "is_clearly_stationary", "is_stationary", "require_stationary", "root_move", "shared_factors",
    "solved_series", "stationarity", "unit_roots_within", "verdict_name", "with_root_at",
    "with_roots_scaled", "within_rounding",
]  # fmt: skip
