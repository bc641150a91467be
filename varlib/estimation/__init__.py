"""Estimation and inference: three estimators, the lag order, the bootstrap and hypothesis tests.

pandas and statsmodels are imported inside the functions that use them, as both are slow to load.
"""

from varlib.estimation.bootstrap import Draws, monte_carlo_fits
from varlib.estimation.causality import (
    AdjustedGrangerTests,
    BlockCausalityTests,
    GrangerTest,
    adjusted_granger_tests,
    block_causality_tests,
    granger_tests,
)
from varlib.estimation.descriptive import (
    Periodogram,
    periodogram,
    periodogram_band,
    sample_partial_autocorrelation,
)
from varlib.estimation.fits import ESTIMATORS, Fit, fit
from varlib.estimation.inference import SIGNIFICANCE_LEVEL, result_or_reason
from varlib.estimation.johansen import ErrorCorrection, JohansenTest, fit_error_correction, johansen
from varlib.estimation.lag_order import (
    CRITERIA,
    default_max_order,
    information_criteria,
    max_reliable_order,
    select_order,
)
from varlib.estimation.stationarity_verdict import (
    UNIT_ROOT_OVERSHOOT,
    PersistentCycles,
    StationarityEvidence,
    assess_stationarity,
)
from varlib.estimation.t_ratios import coefficient_tests
from varlib.estimation.unit_circle import UnitCircleTest
from varlib.estimation.unit_roots import (
    MAX_ADF_LAGS,
    UnitRootTest,
    adf_max_lags,
    dickey_fuller,
    kpss,
)
from varlib.estimation.whiteness import Portmanteau, Whiteness, portmanteau

__all__ = [
    "CRITERIA", "ESTIMATORS", "MAX_ADF_LAGS", "SIGNIFICANCE_LEVEL", "UNIT_ROOT_OVERSHOOT",
    "AdjustedGrangerTests", "BlockCausalityTests", "Draws", "ErrorCorrection", "Fit", "GrangerTest",
    "JohansenTest", "Periodogram", "PersistentCycles", "Portmanteau", "StationarityEvidence",
    "UnitCircleTest", "UnitRootTest", "Whiteness", "adf_max_lags", "adjusted_granger_tests",
    "assess_stationarity", "block_causality_tests", "coefficient_tests", "default_max_order",
    "dickey_fuller", "fit", "fit_error_correction", "granger_tests", "information_criteria",
    "johansen", "kpss", "max_reliable_order", "monte_carlo_fits", "periodogram", "periodogram_band",
    "portmanteau", "result_or_reason", "sample_partial_autocorrelation", "select_order",
]  # fmt: skip
