"""From data to a model: three estimators, the lag order, the bootstrap and the classical tests.

pandas and statsmodels are imported inside the functions that use them, as both are slow to load.
"""

from varlib.estimation.causality import CausalityTest, granger
from varlib.estimation.draws import Draws, refits
from varlib.estimation.fits import ESTIMATORS, Fit, fit
from varlib.estimation.hypotheses import LEVEL
from varlib.estimation.johansen import RankTest, johansen
from varlib.estimation.order import CRITERIA, log_criteria, select_order, usual_most
from varlib.estimation.preparing import TRANSFORMS, between, transformed, without_holidays
from varlib.estimation.rounding import roundings, with_rank
from varlib.estimation.samples import (
    Sample,
    complete,
    dated,
    distinct,
    longest_stretch,
    numbered,
    spread,
)
from varlib.estimation.spacing import spacing_of, written
from varlib.estimation.unit_roots import UnitRootTest, dickey_fuller
from varlib.estimation.whiteness import Whiteness, whiteness

__all__ = [
    "CRITERIA", "ESTIMATORS", "LEVEL", "TRANSFORMS", "CausalityTest", "Draws", "Fit", "RankTest",
    "Sample", "UnitRootTest", "Whiteness", "between", "complete", "dated", "dickey_fuller",
    "distinct", "fit", "granger", "johansen", "log_criteria", "longest_stretch", "numbered",
    "refits", "roundings", "select_order", "spacing_of", "spread", "transformed", "usual_most",
    "whiteness", "with_rank", "without_holidays", "written",
]  # fmt: skip
