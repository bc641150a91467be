"""Johansen's test for the rank of Π, from statsmodels."""

from typing import NamedTuple

import numpy as np

from varlib.algebra import Array
from varlib.estimation.fits import Fit
from varlib.estimation.inference import TERMS, check_condition, standardised
from varlib.estimation.moments import moments_of
from varlib.estimation.reduced_rank import canonical_correlations

# statsmodels' critical values are for series that the last deterministic term makes drift. Without
# that they are higher, by about this over the square root of the number of unit roots.
_WITHOUT_DRIFT = {"constant": 4.3, "trend": 7.8, "none": 0}


class RankTest(NamedTuple):
    """Johansen's trace test, of rank ≤ 0, rank ≤ 1, …, rank ≤ m − 1."""

    statistics: Array
    criticals: Array
    cautious_rank: int
    """The rank that is left after allowing for a short sample and for series with no drift."""

    @property
    def rank(self) -> int:
        return _first_not_rejected(self.statistics, self.criticals)


def johansen(found: Fit, terms: str = "constant") -> RankTest:
    """With unrestricted deterministic terms, for a fit with at least one lag."""
    from scipy.signal import detrend
    from statsmodels.tsa.vector_ar.vecm import coint_johansen

    moments, values = found.moments, standardised(found.sample.values, terms)
    check_condition(moments)
    tested = coint_johansen(values, TERMS[terms] - 1, moments.p - 1)
    statistics, criticals = tested.trace_stat, tested.trace_stat_crit_vals[:, 1]
    if moments.p == 1:
        # With no lagged differences, statsmodels pairs Δx_t with x_t where x_{t−1} belongs.
        own = moments_of(detrend(values, 0) if terms == "trend" else values, 1, terms != "none")
        logs = np.log1p(-(canonical_correlations(own) ** 2))
        statistics = -moments.rows * logs[::-1].cumsum()[::-1]
    raised = criticals + _WITHOUT_DRIFT[terms] / np.sqrt(np.arange(moments.m, 0, -1))
    # Reinsel and Ahn's correction counts the degrees of freedom in place of the rows.
    shrunk = statistics * moments.freedom / moments.rows
    return RankTest(statistics, criticals, _first_not_rejected(shrunk, raised))


def _first_not_rejected(statistics: Array, criticals: Array) -> int:
    return int(np.append(statistics > criticals, False).argmin())
