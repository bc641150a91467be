"""The roots of det Φ(z) and det Θ(z): stationarity, invertibility and cointegration."""

from varlib.roots.analysis import Factor, Root, RootAnalysis
from varlib.roots.cancel_letters import cancel_in_letters
from varlib.roots.cancellation import (
    Cancellation,
    cancel,
    find_cancellation,
    shared_factors,
    shared_roots,
    with_same_paths,
    without_common_factor,
    without_explosive_factor,
)
from varlib.roots.error_correction import Cointegration, LongRun, cointegration
from varlib.roots.lyapunov import (
    ROUNDOFF,
    Scales,
    gain_by_doubling,
    gain_from_variance,
    is_clearly_stationary,
)
from varlib.roots.poles import FinalEquation, final_equations, to_flint_polynomial
from varlib.roots.scaling import scale_roots
from varlib.roots.sensitivity import find_other_verdict, verdict_name
from varlib.roots.twin import Twin, invertible_twin
from varlib.roots.verdict import (
    Invertibility,
    Stationarity,
    invertibility,
    is_stationary,
    require_stationary,
    stationarity,
)

__all__ = [
    "ROUNDOFF", "Cancellation", "Cointegration", "Factor", "FinalEquation", "Invertibility",
    "LongRun", "Root", "RootAnalysis", "Scales", "Stationarity", "Twin", "cancel",
    "cancel_in_letters", "cointegration", "final_equations", "find_cancellation",
    "find_other_verdict", "gain_by_doubling", "gain_from_variance", "invertibility",
    "invertible_twin", "is_clearly_stationary", "is_stationary", "require_stationary",
    "scale_roots", "shared_factors", "shared_roots", "stationarity", "to_flint_polynomial",
    "verdict_name", "with_same_paths", "without_common_factor", "without_explosive_factor",
]  # fmt: skip
