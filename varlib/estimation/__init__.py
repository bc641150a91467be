"""Estimation and inference: three estimators, the lag order, the bootstrap and hypothesis tests.

pandas and statsmodels are imported inside the functions that use them, as both are slow to load.
"""

from varlib.estimation.bootstrap import Draws, refits
from varlib.estimation.causality import (
    AgainstOthers,
    CausalityTest,
    Links,
    against_others,
    granger,
    links,
)
from varlib.estimation.fits import ESTIMATORS, Fit, fit
from varlib.estimation.inference import LEVEL, or_refusal
from varlib.estimation.johansen import ErrorCorrection, RankTest, fit_error_correction, johansen
from varlib.estimation.lag_order import (
    CRITERIA,
    log_criteria,
    most_affordable,
    select_order,
    usual_most,
)
from varlib.estimation.stationarity_verdict import OVERSHOOT, Cycles, Evidence, evidence
from varlib.estimation.t_ratios import coefficient_tests
from varlib.estimation.unit_circle import CircleTest
from varlib.estimation.unit_roots import (
    MOST_ADF_LAGS,
    StationarityTest,
    UnitRootTest,
    adf_search,
    dickey_fuller,
    kpss,
)
from varlib.estimation.whiteness import Portmanteau, Whiteness, portmanteau

__all__ = [
    "CRITERIA", "ESTIMATORS", "LEVEL", "MOST_ADF_LAGS", "OVERSHOOT", "AgainstOthers",
    "CausalityTest", "CircleTest", "Cycles", "Draws", "ErrorCorrection", "Evidence", "Fit", "Links",
    "Portmanteau", "RankTest", "StationarityTest", "UnitRootTest", "Whiteness", "adf_search",
    "against_others", "coefficient_tests", "dickey_fuller", "evidence", "fit",
    "fit_error_correction", "granger", "johansen", "kpss", "links", "log_criteria",
    "most_affordable", "or_refusal", "portmanteau", "refits", "select_order", "usual_most",
]  # fmt: skip
