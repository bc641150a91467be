"""A test for a root anywhere on the unit circle, where ADF and Johansen look only at z = 1.

A root at z makes Φ(z) singular. The estimate of Φ(z) has the variance V(z) ⊗ Σ, so the least
singular value of Σ^(−1/2) Φ(z) V(z)^(−1/2) is its distance from singular, in standard errors. For
one series at z = 1, this is the absolute value of the Dickey-Fuller statistic. The test rejects
only if it does so at every point tried, so the number of points needs no correction.
"""

from typing import NamedTuple

import numpy as np

from varlib.algebra import Array, companion_matrix
from varlib.data import Sample
from varlib.errors import VarlibError, excerpt
from varlib.estimation.data_checks import checked_moments
from varlib.estimation.lag_order import (
    CRITERIA,
    default_max_order,
    information_criteria,
    max_reliable_order,
)
from varlib.estimation.least_squares import least_squares
from varlib.estimation.moments import Moments

# Least squares estimates a unit root to within this many times 1/T, 95% of the time.
_UNIT_ROOT_MARGIN = 14
# The BIC searches past a year of monthly lags if the rows allow, and stops just past two years.
_MIN_SEARCHED_ORDER, _MAX_SEARCHED_ORDER = 13, 25
# With under this plus 2m degrees of freedom per lag, the test mostly fails even on white noise.
_MIN_DF_PER_LAG = 12


class PointTest(NamedTuple):
    """The test for a root at z = e^(i·angle), with the angle from 0 to π."""

    angle: float
    distance: float
    """The statistic: how far Φ(z) is from singular, in standard errors."""
    critical: float

    @property
    def excludes_root(self) -> bool:
        return self.distance > self.critical


class UnitCircleTest(NamedTuple):
    """The test for a root anywhere on the unit circle, for a VAR of this order in m series."""

    m: int
    order: int
    df_resid: int
    points: tuple[PointTest, ...]
    """At z = 1, at z = −1, and at the point nearest to each complex pair of fitted roots."""
    near_eigenvalues: Array
    """The fitted eigenvalues that are large enough to be estimates of a unit root."""

    @property
    def is_short(self) -> bool:
        """Whether there are too few rows to reject, even for a stationary process."""
        return self.df_resid < self.order * (_MIN_DF_PER_LAG + 2 * self.m)

    @property
    def excludes_root(self) -> bool:
        """Whether the fit is stationary, and a root is rejected at every point."""
        is_stationary = (np.abs(self.near_eigenvalues) < 1).all()
        return bool(is_stationary) and all(point.excludes_root for point in self.points)

    @property
    def weakest(self) -> PointTest:
        """The point with the least evidence against a root."""
        return min(self.points, key=lambda point: point.distance / point.critical)

    def at(self, angle: float) -> PointTest:
        """The tested point nearest to this angle."""
        return min(self.points, key=lambda point: abs(point.angle - angle))


def unit_circle_test(moments: Moments) -> UnitCircleTest:
    """Run the test on a least-squares fit with an intercept and at least one lag."""
    from statsmodels.tsa.adfvalues import mackinnoncrit

    m, p, k = moments.m, moments.p, moments.state_size
    r, df_resid = moments.r_factor, moments.df_resid
    ar = least_squares(moments).ar
    eigenvalues = np.linalg.eigvals(companion_matrix(ar))
    angles = np.concatenate([[0, np.pi], np.angle(eigenvalues[eigenvalues.imag > 0])])
    powers = np.exp(1j * np.outer(angles, np.arange(1, p + 1)))
    phi = np.eye(m) - np.tensordot(powers, ar, 1)
    errors = np.tensordot(powers, np.linalg.inv(r[:k, :k]).reshape(p, m, k), 1)
    v_factor = np.asarray(np.linalg.qr(errors.conj().mT, mode="r")).conj().mT
    scaled = np.linalg.solve(v_factor, np.linalg.solve(r[k:, k:].T, phi).mT)
    distances = np.linalg.svd(scaled, compute_uv=False)[:, -1] * np.sqrt(df_resid)
    # The constant shifts the statistic's distribution at z = 1 alone.
    at_one, elsewhere = (-mackinnoncrit(1, terms, max(df_resid, 10))[1] for terms in "cn")
    criticals = np.where(angles, elsewhere, at_one)
    return UnitCircleTest(
        m,
        p,
        df_resid,
        tuple(map(PointTest, angles.tolist(), distances.tolist(), criticals.tolist())),
        eigenvalues[np.abs(eigenvalues) > max(1 - _UNIT_ROOT_MARGIN / moments.rows, 0.5)],
    )


def univariate_circle_test(sample: Sample, series: int, p: int) -> UnitCircleTest:
    """Run the test on one series alone, at the order that the BIC picks, which may exceed p.

    A VAR with too few lags cannot have a seasonal root, and one with too many has no power.
    """
    single, n = sample.columns([series]), sample.n
    least = min(_MIN_SEARCHED_ORDER, max_reliable_order(n, 1))
    most = min(max(default_max_order(n, 1), least), _MAX_SEARCHED_ORDER)
    try:
        criteria = information_criteria(single, max(most, p))
    except VarlibError:
        name = excerpt(single.names[0])
        raise VarlibError(f"{name} is predicted too exactly by its own past.") from None
    order = 1 + int(criteria[1:, CRITERIA.index("bic")].argmin())
    return unit_circle_test(checked_moments(single, order))
