"""Johansen's test for the rank of Π, from statsmodels."""

from typing import NamedTuple

import numpy as np

from varlib.algebra import Array
from varlib.estimation.fits import Fit
from varlib.estimation.hypotheses import check_condition, standardised
from varlib.estimation.reduced_rank import canonical_correlations


class RankTest(NamedTuple):
    """Johansen's trace test, of rank ≤ 0, rank ≤ 1, …, rank ≤ m − 1."""

    statistics: Array
    criticals: Array

    @property
    def rank(self) -> int:
        """The first that is not rejected."""
        return int(np.append(self.statistics > self.criticals, False).argmin())


def johansen(found: Fit) -> RankTest:
    """With an unrestricted constant, for a fit with at least one lag."""
    from statsmodels.tsa.vector_ar.vecm import coint_johansen

    check_condition(found)
    tested = coint_johansen(standardised(found.sample.values), 0, found.model.p - 1)
    statistics = tested.trace_stat
    if found.model.p == 1:
        # With no lagged differences, statsmodels pairs Δx_t with x_t where x_{t−1} belongs.
        logs = np.log1p(-(canonical_correlations(found.moments) ** 2))
        statistics = -found.moments.rows * logs[::-1].cumsum()[::-1]
    return RankTest(statistics, tested.trace_stat_crit_vals[:, 1])
