"""The roots of det Φ(z) and det Θ(z): stationarity, invertibility, cointegration, moving a root."""

from varlib.roots.analysis import Factor, Root, RootAnalysis
from varlib.roots.error_correction import Cointegration, LongRun, cointegration
from varlib.roots.lyapunov import (
    ROUNDOFF,
    Scales,
    gain_by_doubling,
    gain_from_variance,
    is_clearly_stationary,
)
from varlib.roots.move_roots import RootMove, root_move, series_units, stacked, with_roots_scaled
from varlib.roots.poles import SolvedSeries, as_polynomial, solved_series
from varlib.roots.sensitivity import verdict_name, within_rounding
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
    "ROUNDOFF", "Cointegration", "Factor", "Invertibility", "LongRun", "Root", "RootAnalysis",
    "RootMove", "Scales", "SolvedSeries", "Stationarity", "as_polynomial", "cointegration",
    "gain_by_doubling", "gain_from_variance", "invertibility", "is_clearly_stationary",
    "is_stationary", "require_stationary", "root_move", "series_units", "shared_factors",
    "solved_series", "stacked", "stationarity", "verdict_name", "with_roots_scaled",
    "within_rounding",
]  # fmt: skip
