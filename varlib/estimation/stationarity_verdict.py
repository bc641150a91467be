"""The verdict on data's stationarity, from ADF, Johansen and the unit-circle test together.

The thresholds are calibrated: after changing one, run benchmarks/calibration.py.
"""

from typing import Literal, NamedTuple

import numpy as np

from varlib.algebra import companion_matrix
from varlib.data import SEASONAL_PERIODS, Sample, seasonal_period
from varlib.estimation.fits import Fit
from varlib.estimation.inference import result_or_reason
from varlib.estimation.johansen import JohansenTest, johansen
from varlib.estimation.unit_circle import UnitCircleTest, unit_circle_test, univariate_circle_test
from varlib.estimation.unit_roots import UnitRootTest, adf_max_lags, dickey_fuller

Verdict = Literal["supported", "not shown", "too short", "few seasons", "untested"]

# Least squares seldom estimates a unit root further inside the circle than this many times 1/n.
UNIT_ROOT_OVERSHOOT = 3
# A cycle is reported if it repeats this often in the sample, and its eigenvalue is this large.
_MIN_REPETITIONS, _MIN_MODULUS = 3, 0.88
_MIN_ROWS_FOR_CYCLES = 100
# With fewer seasons of data, the search for a series' own order does not reach the seasonal lag.
_MIN_SEASONS = 4.5
# With fewer degrees of freedom for each lag, any series has roots near the circle.
_MIN_DF_PER_LAG = 5
# The angle of a root on the circle is estimated to within this many times 1/n.
_ANGLE_ERROR = 6
# Monthly data have this many harmonics. A long season has some higher one near any frequency.
_MAX_HARMONIC = 6


class PersistentCycles(NamedTuple):
    """Cycles that may never fade: roots away from z = 1 that cannot be told from unit roots."""

    series: tuple[int, ...]
    periods: tuple[float, ...]
    """Longest first. z = −1 has the period 2."""
    season: int | None
    """The lag of the seasonal difference that would remove them all, if there is one."""
    is_short: bool
    """Whether the sample is so short that a damped cycle would often be reported too."""


class StationarityEvidence(NamedTuple):
    """The verdict, and each test with its default settings, or the reason it could not be run."""

    verdict: Verdict
    unit_roots: list[UnitRootTest | str]
    """The ADF test of each series."""
    rank: JohansenTest | str | None
    """Johansen's test. None for one series."""
    joint_circle_test: UnitCircleTest | None
    """The unit-circle test of the whole VAR. None for one series."""
    series_circle_tests: list[UnitCircleTest | str]
    """The unit-circle test of each series by itself."""
    cycles: PersistentCycles | None
    adf_lacks_lags: bool
    """Whether the ADF test's lag search stops short of the fit's order."""

    @property
    def may_hide_a_unit_root(self) -> bool:
        """Whether a rejection by ADF is in doubt, as the unit-circle test does not reject z = 1.

        A cointegrated series is a random walk plus noise, for which ADF rejects far too often.
        """
        test = self.joint_circle_test or self.series_circle_tests[0]
        return isinstance(test, str) or not test.at(0).excludes_root

    @property
    def extra_lags(self) -> int:
        """The untested lags for Granger tests: the most unit roots that any one series may have."""
        if self.verdict == "supported":
            return 0
        return max(
            [
                1,
                *(
                    len(x.near_eigenvalues)
                    for x in self.series_circle_tests
                    if not isinstance(x, str)
                ),
            ]
        )


def assess_stationarity(fit: Fit) -> StationarityEvidence:
    """Run the tests on a least-squares fit with at least one lag.

    Stationarity is supported only if the fit is stationary and every test rejects a unit root.
    """
    sample, series = fit.sample, range(fit.sample.m)
    unit_roots = [result_or_reason(dickey_fuller, sample, i) for i in series]
    by_series = [result_or_reason(univariate_circle_test, sample, i, fit.model.p) for i in series]
    rank = result_or_reason(johansen, fit) if sample.m > 1 else None
    joint = unit_circle_test(fit.moments) if sample.m > 1 else None
    circles = [x for x in (joint, *by_series) if isinstance(x, UnitCircleTest)]
    are_passed = [
        np.abs(np.linalg.eigvals(companion_matrix(fit.model.ar))).max() < 1,
        *(x.excludes_root for x in circles),
        *(x.rejects for x in unit_roots if isinstance(x, UnitRootTest)),
        *(x.rank == sample.m for x in [rank] if isinstance(x, JohansenTest)),
    ]
    all_ran = not any(isinstance(x, str) for x in (*unit_roots, *by_series, rank))
    verdict: Verdict = "supported" if all_ran else "untested"
    season, cycles = seasonal_period(sample) or 0, _find_cycles(sample, by_series)
    if season <= max(SEASONAL_PERIODS) and sample.n < _MIN_SEASONS * season:
        verdict = "few seasons"
    if not all(are_passed):
        # A clear cycle explains the failure, so the sample's length is then not blamed.
        is_short = circles and circles[0].is_short and not (cycles and not cycles.is_short)
        verdict = "too short" if is_short else "not shown"
    lacks_lags = adf_max_lags(sample.n, "constant")[0] < fit.model.p - 1
    return StationarityEvidence(verdict, unit_roots, rank, joint, by_series, cycles, lacks_lags)


def _find_cycles(sample: Sample, tests: list[UnitCircleTest | str]) -> PersistentCycles | None:
    """Look in each series alone, as a VAR with spare lags has roots near the circle by chance."""
    angles = {
        i: own
        for i, test in enumerate(tests)
        if not isinstance(test, str) and (own := _unrejected_angles(test, sample.n))
    }
    if not angles:
        return None
    frequencies = np.concatenate(list(angles.values())) / (2 * np.pi)
    series, is_short = tuple(angles), sample.n < _MIN_ROWS_FOR_CYCLES
    for season in filter(None, [seasonal_period(sample)] if sample.unit else SEASONAL_PERIODS):
        harmonics = np.round(frequencies * season)
        miss = 2 * np.pi * np.abs(frequencies - harmonics / season).max()
        is_harmonic = harmonics.all() and harmonics.max() <= _MAX_HARMONIC
        if is_harmonic and miss < max(_ANGLE_ERROR / sample.n, 0.02):
            return PersistentCycles(
                series, tuple((season / np.unique(harmonics)).tolist()), season, is_short
            )
    return PersistentCycles(
        series, tuple(np.unique(np.round(1 / frequencies, 1))[::-1].tolist()), None, is_short
    )


def _unrejected_angles(test: UnitCircleTest, n: int) -> list[float]:
    """The frequencies, in radians, of the fitted cycles where a unit root is not rejected."""
    if test.df_resid < _MIN_DF_PER_LAG * test.order:
        return []
    # A root well inside the circle is explosive, and no difference removes it.
    sizes = np.abs(test.near_eigenvalues)
    is_near = (sizes > _MIN_MODULUS) & (sizes < 1 + UNIT_ROOT_OVERSHOOT / n)
    near = test.near_eigenvalues[is_near & (test.near_eigenvalues.imag >= 0)]
    return [
        angle
        for angle, modulus in zip(np.abs(np.angle(near)), np.abs(near), strict=True)
        if angle * n > 2 * np.pi * _MIN_REPETITIONS
        and (modulus >= 1 or not test.at(angle).excludes_root)
    ]
