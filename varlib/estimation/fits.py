"""Fitting a VAR to data: the function `fit`, and its result."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.data import Sample, as_sample, complete, row_labels
from varlib.display import Displayed, LabelledArray, Line, Table, labelled
from varlib.equality import ComparedByValue
from varlib.errors import AccuracyWarning, Result, VarlibError, excerpt, warns
from varlib.estimation import least_squares
from varlib.estimation.bootstrap import Draws, residual_bootstrap
from varlib.estimation.coefficient_table import by_term, term_names
from varlib.estimation.data_checks import check_length, checked_moments
from varlib.estimation.maximum_likelihood import maximise_likelihood
from varlib.estimation.moments import Estimates, Moments, compute_residuals
from varlib.estimation.whiteness import Whiteness, whiteness_test
from varlib.estimation.yule_walker import batch_yule_walker, yule_walker
from varlib.formatting import format_number
from varlib.likelihood import log_likelihood
from varlib.model import VARMA, model_title
from varlib.roots import is_stationary
from varlib.typesetting import Typesetter

ESTIMATORS = {
    "least_squares": "Least squares",
    "yule_walker": "Yule-Walker",
    "exact": "Exact likelihood",
}
# Past this m·p, the standard errors are too slow for a repr.
_MAX_STATE_SHOWN = 500


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Displayed, ComparedByValue):
    """A fitted VAR(p) for m series, as `fit` returns it.

    A fit keeps its own copy of the data. Writing to the data afterwards, or to an array that the
    fit returns, changes none of its other results. Fits are equal if they have the same method,
    data and estimates.

    Attributes
    ----------
    model : VARMA
        The estimates of Φ_1, …, Φ_p, Σ and δ, with the series' names.
    method : str
        "least_squares", "yule_walker" or "exact".
    converged : bool
        False if the exact fit's search stopped short of a maximum. True for the other methods.
    residuals : ndarray, shape (n − p, m)
        The one-step prediction errors.
    standard_errors : ndarray, shape (p, m, m)
        The standard errors of `model.ar`.
    intercept_standard_errors : ndarray, shape (m,)
        The standard errors of `model.intercept`.
    log_likelihood : float
        The Gaussian log-likelihood: conditional for least squares, and otherwise exact.

    Examples
    --------
    >>> import varlib
    >>> fitted = varlib.fit([1, 3, 2, 5, 4, 6], 1)
    >>> fitted
    AR(1) of x1. Least squares, n = 6. Log-likelihood about -8.59.
    equation        x1
    term      estimate      se
    const          3.1   1.827
    L1.x1          0.3  0.5508
    Rounded to 4 digits.
    >>> varlib.psi_weights(fitted, 2).ravel().round(3).tolist()
    [1.0, 0.3, 0.09]
    """

    model: VARMA
    method: str
    converged: bool
    # These are never handed out, only copies, so that no caller can change a later result.
    _sample: Sample
    _moments: Moments
    _index: Any = field(default=None, compare=False)
    """A frame's own labels for the rows of the sample."""

    @property
    def sample(self) -> Sample:
        """A new copy of the rows that were fitted, with their names and dates."""
        return deepcopy(self._sample)

    @property
    def moments(self) -> Moments:
        """A new copy of the regression's means and cross-products."""
        return deepcopy(self._moments)

    @cached_property
    def residuals(self) -> LabelledArray:
        """The residuals x_t − δ − Σ_k Φ_k x_{t−k}, for t = p + 1, …, n.

        Returns
        -------
        ndarray, shape (n − p, m)
            It may be written to, which changes no later bootstrap or test. `.to_pandas()` has the
            series' names, and the data's own index.

        Examples
        --------
        >>> import varlib
        >>> varlib.fit([1, 3, 2, 5, 4, 6], 1).residuals.ravel().round(3).tolist()
        [-0.4, -2.0, 1.3, -0.6, 1.7]
        """
        times = self._sample.times if self._index is None else self._index
        name = "date" if times.dtype.kind == "M" else "t" if self._index is None else ""
        rows, columns = {name: times[self.model.p :].copy()}, {"": self.model.names}
        return labelled(self._compute_residuals(), "Residuals.", rows, columns)

    def _compute_residuals(self) -> Array:
        return compute_residuals(self._sample.values, self.model.ar, self.model.intercept)

    @property
    def standard_errors(self) -> Array:
        """The standard errors of Φ_1, …, Φ_p.

        They are the square roots of the diagonal of Σ ⊗ (X'X)⁻¹, where X holds the regressors and Σ
        is this estimator's own.

        Returns
        -------
        ndarray, shape (p, m, m)
            In the layout of `model.ar`.

        Examples
        --------
        >>> import varlib
        >>> varlib.fit([1, 3, 2, 5, 4, 6], 1).standard_errors.round(3).tolist()
        [[[0.551]]]
        """
        return least_squares.standard_errors(self._moments, self.model.sigma)[0]

    @property
    def intercept_standard_errors(self) -> Array:
        """The standard errors of the intercept δ, from Σ ⊗ (X'X)⁻¹ as for `standard_errors`.

        Returns
        -------
        ndarray, shape (m,)
            Zeros for a fit with no intercept.

        Examples
        --------
        >>> import varlib
        >>> varlib.fit([1, 3, 2, 5, 4, 6], 1).intercept_standard_errors.round(3).tolist()
        [1.827]
        """
        return least_squares.standard_errors(self._moments, self.model.sigma)[1]

    @cached_property
    def log_likelihood(self) -> float:
        """The Gaussian log-likelihood of the data under the fitted model.

        For least squares it is conditional on the first p values, as in statsmodels:

            −(T/2) (m log 2π + log det S + m)

        where T = n − p and S is the residuals' covariance matrix with the divisor T. For the other
        methods it is the exact log-likelihood of all n values, so the two kinds cannot be compared.

        Returns
        -------
        float

        Raises
        ------
        LimitError
            If the exact log-likelihood is past the memory limit or the range of floats.

        Examples
        --------
        >>> import varlib
        >>> round(varlib.fit([1, 3, 2, 5, 4, 6], 1).log_likelihood, 3)
        -8.592
        """
        if self.method == "least_squares":
            return least_squares.conditional_log_likelihood(self._moments)
        return log_likelihood(self.model, self._sample.values)

    def bootstrap(self, draws: int, seed: Any = None) -> Draws:
        """Residual bootstrap: the same estimator, applied to many resampled data sets.

        Each sample starts from the data's first p values and follows the fitted model. Its shocks
        are whole rows of the centred residuals, drawn with replacement and scaled by √(T/d). Here T
        = n − p, and d is T less the number of coefficients in one equation. There is no correction
        for bias.

        Parameters
        ----------
        draws : int
            The number of samples, 1 or more.
        seed : int or numpy.random.Generator, optional
            Anything that `numpy.random.default_rng` takes. By default every call differs.

        Returns
        -------
        Draws
            `.ar`, `.sigma`, `.intercept` and `.responses(lags)`, each with the draws on axis 0.

        Raises
        ------
        VarlibError
            If `draws` or `seed` is invalid, or a sample overflows or cannot be fitted.
        LimitError
            If the draws are past the memory limit.

        Examples
        --------
        >>> import varlib
        >>> path = varlib.simulate(varlib.VARMA([0.6]), 400, seed=0)
        >>> draws = varlib.fit(path, 1).bootstrap(500, seed=1)
        >>> draws.ar.shape
        (500, 1, 1, 1)
        >>> round(float(draws.ar.std()), 2)  # In theory, √((1 − 0.6²)/400).
        0.04
        """
        # Not `self.residuals`, which the caller may have written to.
        residuals, estimate = self._compute_residuals(), _BATCH_ESTIMATORS[self.method]
        return residual_bootstrap(self.model, residuals, self._moments, estimate, draws, seed)

    def whiteness(self, lags: int | None = None) -> Whiteness:
        """Test the residuals for autocorrelation, by the Breusch-Godfrey LM test.

        The residuals are regressed on the VAR's regressors and on their own first `lags` lags,
        which are zero before the sample. Rao's F tests whether those lags add anything. The
        least-squares residuals of this order are used, whatever the fit's method.

        Parameters
        ----------
        lags : int, optional
            The number of lagged residuals, 1 or more. By default 4, or 12 for monthly dates, and
            fewer in a short sample.

        Returns
        -------
        Whiteness
            `.statistic`, `.p_value`, `.lags` and `.verdict`.

        Raises
        ------
        VarlibError
            If `lags` is invalid, or the sample is too short for that many.
        LimitError
            If the test is past the memory limit.

        References
        ----------
        Edgerton and Shukur (1999), for the F form.
        Lütkepohl (2005), New Introduction to Multiple Time Series Analysis, §4.4.4.

        Examples
        --------
        >>> import varlib
        >>> path = varlib.simulate(varlib.VARMA([0.6]), 400, seed=0)
        >>> varlib.fit(path, 0).whiteness().verdict
        'not white'
        >>> varlib.fit(path, 1).whiteness().verdict
        'white'
        """
        return whiteness_test(self._sample, self._moments, lags)

    def __hash__(self) -> int:
        # Hashing the whole model would convert every entry to SymPy. + 0.0 removes any −0.0.
        return hash((self.method, (self.model.sigma + 0.0).tobytes()))

    def to_pandas(self) -> Any:
        """The coefficients and their standard errors as a DataFrame.

        Returns
        -------
        DataFrame
            A row for each term, named as in statsmodels: const, L1.gdp and so on. Under the name
            of each equation's series are the columns `estimate` and `se`.

        Examples
        --------
        >>> import varlib
        >>> varlib.fit([1, 3, 2, 5, 4, 6], 1).to_pandas()["x1", "estimate"].round(3).to_dict()
        {'const': 3.1, 'L1.x1': 0.3}
        """
        return self._coefficients().to_pandas()

    def _coefficients(self) -> Table:
        model, has_intercept = self.model, self._moments.has_intercept
        with np.errstate(all="ignore"):
            errors = least_squares.standard_errors(self._moments, model.sigma)
        parts = [by_term(*part, has_intercept) for part in ((model.ar, model.intercept), errors)]
        rows = {"term": term_names(model.names, model.p, has_intercept)}
        columns = {"equation": model.names, "": ("estimate", "se")}
        return Table(self._title(), np.stack(parts, -1), rows, columns)

    def _title(self) -> str:
        title = model_title(self.model.given, self.model.names)
        title += f". {ESTIMATORS[self.method]}, n = {self._sample.n:,}."
        # The exact likelihood takes a pass over the data, and may be past a limit.
        if self.method == "least_squares":
            title += f" Log-likelihood about {format_number(self.log_likelihood, places=2)}."
        return title + " The search did not converge." * (not self.converged)

    def _table(self) -> Table | None:
        return self._coefficients() if self._moments.state_size <= _MAX_STATE_SHOWN else None

    def _lines(self, writer: Typesetter) -> Iterator[Line]:
        if self._moments.state_size > _MAX_STATE_SHOWN:
            yield from (self._title(), "The coefficients are in .to_pandas().")


@warns
def fit(data: Any, p: int, method: str = "least_squares", intercept: bool = True) -> Result[Fit]:
    """Fit a vector autoregression, VAR(p), by least squares, Yule-Walker or maximum likelihood.

        x_t = δ + Φ_1 x_{t−1} + … + Φ_p x_{t−p} + ε_t,   Var ε_t = Σ

    Parameters
    ----------
    data : array_like or DataFrame, shape (n, m)
        One row for each period, oldest first; a 1-D array is one series. A DataFrame gives the
        series their names. If its index holds dates or years, they give the order of the rows.
        Incomplete rows at either end are trimmed. A gap in the middle, or a panel with several
        rows for one date, is refused or warned of.
    p : int
        The lag order, 0 or more.
    method : {"least_squares", "yule_walker", "exact"}, default "least_squares"
        "least_squares" fits each equation to the last T = n − p rows, and divides Σ by T − mp − 1
        (T − mp with no intercept), as statsmodels does. Its roots may lie anywhere.
        "yule_walker" matches the sample autocovariances up to lag p, with the divisor n. "exact"
        maximises the exact Gaussian likelihood of all n rows. Both always give a stationary model.
    intercept : bool, default True
        Whether to estimate δ. If False, δ is zero and the data are not centred.

    Returns
    -------
    Fit
        `.model`, `.residuals`, `.standard_errors`, `.intercept_standard_errors`, `.log_likelihood`
        and `.converged`, with the methods `.whiteness`, `.bootstrap` and `.to_pandas`.

    Raises
    ------
    VarlibError
        If an argument is invalid, the data cannot be read as evenly spaced numbers, there are too
        few rows, or a series is constant or collinear with others.
    LimitError
        If the fit is past the memory limit, or a series' variance is past the range of floats.

    Warns
    -----
    ReadingWarning
        If rows were reordered or trimmed, the index has a gap or looks like a panel, or a series
        was renamed.
    AccuracyWarning
        If the exact fit did not converge.

    References
    ----------
    Lütkepohl (2005), New Introduction to Multiple Time Series Analysis, §3.2, for least squares.
    Wilson (2017), A formula for the inverse covariance matrix of a vector autoregression, for
    the exact likelihood.

    Examples
    --------
    >>> import varlib
    >>> model = varlib.fit([1, 3, 2, 5, 4, 6], 1).model
    >>> model.ar.round(3).tolist(), model.intercept.round(3).tolist()
    ([[[0.3]]], [3.1])
    >>> varlib.fit([1, 3, 2, 5, 4, 6], 1, "yule_walker").model.ar.round(3).tolist()
    [[[0.1]]]
    """
    p = limits.check_whole_number(p, "p")
    if not isinstance(method, str) or method not in ESTIMATORS:
        raise VarlibError(
            f'There is no method "{excerpt(method)}". Choose from {", ".join(ESTIMATORS)}.'
        )
    if not isinstance(intercept, bool | np.bool_):
        raise VarlibError(f"intercept is {excerpt(intercept)}; give True or False.")
    sample, cautions = read_complete_sample(data)
    # Rows are never reordered without a warning.
    index = row_labels(data, is_in_order=not cautions)
    check_length(sample, p, bool(intercept))
    _check_estimator_memory(method, sample.m, p)
    moments, converged = checked_moments(sample, p, bool(intercept)), True
    if method == "least_squares":
        model = _build_model(least_squares.least_squares(moments), sample)
    else:
        try:
            if method == "exact":
                estimates, converged = maximise_likelihood(moments)
            else:
                estimates = yule_walker(moments)
            model = _build_model(estimates, sample)
        except (VarlibError, np.linalg.LinAlgError):
            raise _collinearity_error(method) from None
        if model.has_singular_sigma or not is_stationary(model):
            raise _collinearity_error(method)
    if not converged:
        message = (
            "The search for the exact likelihood's maximum did not converge. The model is the "
            "best stationary one that it found. The data may be far from stationary."
        )
        cautions += (AccuracyWarning(message),)
    # The sample's arrays may still be the caller's own.
    return Result(Fit(model, method, converged, deepcopy(sample), moments, index), cautions)


def read_complete_sample(data: Any) -> Result[Sample]:
    """Read the caller's data, and trim incomplete rows from the ends."""
    given, read = as_sample(data)
    sample, trimmed = complete(given)
    return Result(sample, read + trimmed)


def _check_estimator_memory(method: str, m: int, p: int) -> None:
    """Refuse at once what would otherwise fail only after the slow pass over the data."""
    if method == "least_squares" or not p:
        return
    # The proof that the fit is stationary holds about 16 powers of the companion matrix.
    numbers = 16 * (m * p) ** 2
    if method == "exact":
        # BFGS holds the inverse Hessian of all the entries of Φ and Σ.
        numbers = max(numbers, (m * m * p + m * (m + 1) // 2) ** 2)
    what = f"{ESTIMATORS[method]} for a VAR({p}) of {m} series"
    limits.check_memory(numbers, what, "Use a lower order, fewer series or least squares.")


def _build_model(estimates: Estimates, sample: Sample) -> VARMA:
    sigma = (estimates.sigma + estimates.sigma.T) / 2
    return VARMA(np.array(estimates.ar), (), sigma, estimates.intercept, names=sample.names)


def _collinearity_error(method: str) -> VarlibError:
    return VarlibError(
        f"{ESTIMATORS[method]} cannot be computed: the series and their lags are so nearly "
        "collinear that rounding decides the answer. Take differences, or use least squares."
    )


def _maximise_each(moments: Moments) -> Estimates:
    """The exact fit for each sample of a batch, converged or not."""
    each = (maximise_likelihood(moments.select_sample(k))[0] for k in range(len(moments.r_factor)))
    return Estimates(*map(np.array, zip(*each, strict=True)))


_BATCH_ESTIMATORS: dict[str, Callable[[Moments], Estimates]] = {
    "least_squares": least_squares.least_squares,
    "yule_walker": batch_yule_walker,
    "exact": _maximise_each,
}
