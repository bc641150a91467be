"""From data to a model: three estimators, the lag order, the bootstrap and the classical tests.

pandas and statsmodels are imported inside the functions that use them, as both are slow to load.
"""

from varlib.estimation.causality import (
    AgainstOthers,
    CausalityTest,
    Links,
    against_others,
    granger,
    links,
)
from varlib.estimation.circle import CircleTest
from varlib.estimation.coefficients import coefficient_tests
from varlib.estimation.draws import Draws, refits
from varlib.estimation.evidence import OVERSHOOT, Cycles, Evidence, evidence
from varlib.estimation.fits import ESTIMATORS, Fit, fit
from varlib.estimation.hypotheses import LEVEL, TERMS, or_refusal
from varlib.estimation.johansen import RankTest, johansen
from varlib.estimation.order import (
    CRITERIA,
    log_criteria,
    most_affordable,
    select_order,
    usual_most,
)
from varlib.estimation.preparing import (
    SEASONS,
    TRANSFORMS,
    between,
    season_of,
    transformed,
    without_holidays,
)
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
    "CRITERIA", "ESTIMATORS", "LEVEL", "MOST_ADF_LAGS", "OVERSHOOT", "SEASONS", "TERMS",
    "TRANSFORMS", "AgainstOthers", "CausalityTest", "CircleTest", "Cycles", "Draws", "Evidence",
    "Fit", "Links", "Portmanteau", "RankTest", "Sample", "StationarityTest", "UnitRootTest",
    "Whiteness", "adf_search", "against_others", "between", "coefficient_tests", "complete",
    "dated", "dickey_fuller", "distinct", "evidence", "fit", "granger", "johansen", "kpss", "links",
    "log_criteria", "longest_stretch", "most_affordable", "numbered", "or_refusal", "portmanteau",
    "refits", "roundings", "season_of", "select_order", "spacing_of", "spread", "transformed",
    "usual_most", "with_rank", "without_holidays", "written",
]  # fmt: skip
