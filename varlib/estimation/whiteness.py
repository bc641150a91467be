"""The LM and portmanteau tests for residual autocorrelation (Lütkepohl 2005, §4.4)."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.data import Sample
from varlib.display import Displayed, Formula, Line
from varlib.errors import VarlibError
from varlib.estimation.inference import SIGNIFICANCE_LEVEL, FTest, rao_f
from varlib.estimation.least_squares import least_squares
from varlib.estimation.moments import (
    Moments,
    batch_sizes,
    chunk_length,
    compute_moments,
    lagged_rows,
    qr_r,
)
from varlib.formatting import format_number
from varlib.model import run_recursion
from varlib.typesetting import Typesetter

_DEFAULT_LAGS, _MONTHLY_LAGS = 4, 12
# By default, the lagged residuals take no more than this share of the degrees of freedom.
_MAX_DF_SHARE = 1 / 3
# With fewer degrees of freedom left, the test often misses an omitted coefficient of 0.5.
_MIN_DF_TO_PASS = 120
# From this many rows for each entry of Φ₁, the F distribution holds even for I(2) series.
_ROWS_TO_TRUST_F = 40
# Simulations times series. F varies less with more series, so fewer simulations will do.
_SIMULATED_SERIES = 400
# With fewer, the Bartlett factor is unreliable, so a rejection must reach a tenth of the level.
_MIN_ROWS_PER_COEFFICIENT = 2.5


class _WhitenessFields(NamedTuple):
    lags: int
    statistic: float
    degrees: tuple[int, float]
    p_value: float
    verdict: Literal["white", "not white", "too short"]


class Whiteness(Displayed, _WhitenessFields):
    """The LM test for residual autocorrelation, as `Fit.whiteness` returns it.

    It is the Breusch-Godfrey test in the form of Rao's F. As a condition, the result is false only
    if the verdict is "not white".

    Attributes
    ----------
    lags : int
        The number of lagged residuals that were tested.
    statistic : float
        Rao's F.
    degrees : tuple of int and float
        Its numerator and denominator degrees of freedom.
    p_value : float
        From the F distribution, with no further correction.
    verdict : {"white", "not white", "too short"}
        At the 5% level. "too short" means that the test did not reject but has little power, or
        that it rejected by no more than bias in a short sample could explain.

    References
    ----------
    Edgerton and Shukur (1999).

    Examples
    --------
    >>> import varlib
    >>> path = varlib.simulate(varlib.VARMA([0.6]), 400, seed=0)
    >>> test = varlib.fit(path, 0).whiteness(lags=2)
    >>> test.lags, test.degrees, test.verdict, bool(test)
    (2, (2, 397.0), 'not white', False)
    """

    __slots__ = ()

    def __bool__(self) -> bool:
        return self.verdict != "not white"

    def _lines(self, writer: Typesetter) -> Iterator[Line]:
        yield f"LM test of the residuals, to lag {self.lags}: {self.verdict}"
        statistic, p = (
            format_number(x, notation=writer.notation) for x in (self.statistic, self.p_value)
        )
        yield Formula(rf"F \approx {statistic},\quad p \approx {p}")


class Portmanteau(NamedTuple):
    """The multivariate portmanteau test, adjusted for the sample size (Ljung-Box) and not."""

    lags: int
    df: int
    adjusted: tuple[float, float]
    """The statistic and its p-value, as is the next."""
    plain: tuple[float, float]


def whiteness_test(sample: Sample, moments: Moments, lags: int | None) -> Whiteness:
    """The LM test of the least-squares residuals, with its verdict. See `Fit.whiteness`."""
    m, p, df_resid = moments.m, moments.p, moments.df_resid
    lags = (
        _default_lags(sample, moments)
        if lags is None
        else limits.check_whole_number(lags, "lags", 1)
    )
    if lags > (most := df_resid // m - 1):
        remedy = f"at most {most} lags for the test, " if most else ""
        rows = sample.n + m * (lags + 1) - df_resid
        raise VarlibError(
            f"The sample is too short to test the residuals to lag {lags}: that takes {rows} rows. "
            f"Use {remedy}a lower order or fewer series."
        )
    limits.check_memory(4 * (m * (p + lags + 1)) ** 2, "The test", "Ask for fewer lags.")
    test = _lm_test(sample.values, moments, lags)
    found = Whiteness(lags, float(test.statistic), test.degrees, test.p_value, "too short")
    if test.p_value >= SIGNIFICANCE_LEVEL:
        has_power = df_resid - m * lags >= _MIN_DF_TO_PASS
        return found._replace(verdict="white") if has_power else found
    if m > 1 and moments.rows < _ROWS_TO_TRUST_F * m * m:
        test = test._replace(
            statistic=test.statistic / _bartlett_factor(moments, lags, test.degrees)
        )
    is_short = moments.rows < _MIN_ROWS_PER_COEFFICIENT * (moments.state_size + 1)
    level = SIGNIFICANCE_LEVEL / 10 if is_short else SIGNIFICANCE_LEVEL
    return found._replace(verdict="not white") if test.p_value < level else found


def _lm_test(values: Array, moments: Moments, lags: int) -> FTest:
    """Test whether lagged residuals, zero before the sample, add to the VAR. Takes a batch too."""
    m, p, k, batch = moments.m, moments.p, moments.state_size, values.shape[:-2]
    weights = np.linalg.solve(moments.r_factor[..., :k, :k], moments.r_factor[..., :k, k:])
    r = np.zeros((*batch, 0, k + m * (lags + 1) + moments.has_intercept))
    residuals, length = np.zeros((*batch, lags, m)), chunk_length(1, m, p + lags)
    for t in range(0, moments.rows, length):
        rows = lagged_rows(values[..., t : t + length + p, :], p) - moments.mean[..., None, :]
        new = rows[..., k:] - rows[..., :k] @ weights
        residuals = np.concatenate([residuals[..., -lags:, :], new], -2)
        ones = np.ones((*rows.shape[:-1], int(moments.has_intercept)))
        rows = np.concatenate([ones, rows[..., :k], lagged_rows(residuals, lags)], -1)
        r = qr_r(np.concatenate([r, rows], -2))
    return rao_f(r, m * lags, m, moments.df_resid - m * lags)


def _bartlett_factor(moments: Moments, lags: int, degrees: tuple[int, float]) -> float:
    """How many times too large F is on average, in simulations with the fit as the true model.

    Among several persistent series, the bias of least squares leaves autocorrelation of its own.
    The factor errs high, by one standard error of the simulations. Their shocks are Gaussian and
    their seed is fixed, unlike the bootstrap's, and the verdict is calibrated with these.
    """
    ar, sigma, intercept = least_squares(moments)
    p, m, n = moments.p, moments.m, moments.rows + moments.p
    generator, statistics = np.random.default_rng(0), []
    with np.errstate(all="ignore"):
        for count in batch_sizes(max(_SIMULATED_SERIES // m, 10), 4 * n * m * (p + lags + 1)):
            shocks = np.linalg.cholesky(sigma) @ generator.standard_normal((n, m, count))
            inputs = shocks + intercept[:, None]
            inputs[:p] = moments.presample[:, :, None]
            paths = run_recursion(ar, inputs, n, solved=p).transpose(2, 0, 1)
            try:
                each = compute_moments(paths, p, moments.has_intercept)
                statistics.append(_lm_test(paths, each, lags).statistic)
            except np.linalg.LinAlgError:
                return np.inf
    # In logs, as F has no mean when the second degrees of freedom are few.
    logs = np.log(np.concatenate(statistics))
    excess = logs.mean() + logs.std() / np.sqrt(len(logs)) - _mean_log_f(*degrees)
    # The same bias makes the fit less persistent than the truth, so the excess is raised by half.
    return max(float(np.exp(1.5 * excess)), 1) if np.isfinite(excess) else np.inf


def _mean_log_f(first: float, second: float) -> float:
    """E log F, for an F distribution with these degrees of freedom."""
    from scipy.special import digamma

    return float(digamma(first / 2) - digamma(second / 2) + np.log(second / first))


def _default_lags(sample: Sample, moments: Moments) -> int:
    """4, or 12 for monthly data, where a missed seasonal lag is the commonest fault."""
    wanted = _MONTHLY_LAGS if sample.unit == "M" else _DEFAULT_LAGS
    return max(min(wanted, int(_MAX_DF_SHARE * moments.df_resid / moments.m)), 1)


def portmanteau(residuals: Array, p: int, lags: int) -> Portmanteau:
    """The portmanteau test for autocorrelation in the residuals of a VAR(p).

        Q = T² Σ_h tr(C_h'C_0⁻¹C_hC_0⁻¹)/(T − h),   h = 1, …, lags

    C_h is the autocovariance of the T residuals at lag h. Q is tested against χ² with m²(lags − p)
    degrees of freedom. That is the adjusted form; the unadjusted one has T for T − h.
    """
    from scipy.special import chdtrc

    rows, m = residuals.shape
    if not p < lags < rows:
        raise VarlibError(
            f"The portmanteau test needs more lags than the order, {p}, and fewer than there are "
            f"residuals, {rows}."
        )
    # With orthonormal columns, C_0 drops out.
    basis = np.linalg.qr(residuals - residuals.mean(axis=0))[0]
    steps, df = np.arange(1, lags + 1), m * m * (lags - p)
    terms = rows**2 * np.array([((basis[h:].T @ basis[:-h]) ** 2).sum() for h in steps])
    statistics = float((terms / (rows - steps)).sum()), float(terms.sum() / rows)
    return Portmanteau(lags, df, *((x, float(chdtrc(df, x))) for x in statistics))
