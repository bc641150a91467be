"""Converting a fitted statsmodels model to a VARMA, without importing statsmodels.

A result is converted only if a VARMA has the same forecasts and impulse responses. Differences
and error-correction terms are multiplied out in rationals, so that unit roots stay exact.

State-space results are read from their `params`. Their `polynomial_ar` and the like are shared
with the unfitted model, and change when that is fitted or filtered again.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from flint import fmpq, fmpq_poly

from varlib.algebra import Array, map_entries, rational
from varlib.errors import VarlibError
from varlib.model.entries import read_entry
from varlib.model.varma import VARMA

_TREND = "a time trend", 'Fit it with trend="c" or trend="n".'
_EXOGENOUS = "exogenous series", "Fit it without exog."
_SEASONAL = "seasonal dummies", "Fit it without them, to seasonally adjusted data."
_MEASUREMENT_ERROR = "measurement error", "Fit it with measurement_error=False."


def from_statsmodels(result: Any) -> VARMA:
    """The estimated model. Raises VarlibError if it has a part that a VARMA cannot hold."""
    # The wrapper only adds pandas' labels.
    result = getattr(result, "_results", result)
    # By exact class, since a subclass, such as ARDL's or SVAR's, adds terms of its own.
    kind = type(result).__name__
    if kind in ("SVARResults", "SVARProcess"):
        raise VarlibError(
            "This statsmodels SVAR has structural matrices A and B, which a VARMA does not hold, "
            "so its impulse responses would differ. For the reduced form, pass VAR(data).fit(p)."
        )
    if kind not in _CONVERTERS:
        raise VarlibError(
            f"statsmodels' {kind} cannot be read as a model. Pass the result of fitting its VAR, "
            "VARMAX, VECM, ARIMA, SARIMAX or AutoReg, or build a varlib.VARMA(ar=..., sigma=...)."
        )
    if kind != "VARProcess" and result.model.endog is None:
        raise VarlibError(
            "This statsmodels fit has had its data removed, and some of its estimates go with "
            "them. Pass it before calling remove_data()."
        )
    return _CONVERTERS[kind](result)


def _refuse_if(is_present: object, part: str, remedy: str) -> None:
    if is_present:
        raise VarlibError(f"This statsmodels fit has {part}, which a VARMA cannot hold. {remedy}")


def _exact(values: Any) -> Array:
    return map_entries(lambda x: rational(read_entry(x, "the statsmodels fit")), np.asarray(values))


def _from_var(result: Any) -> VARMA:
    _refuse_if(result.k_exog_user, *_EXOGENOUS)
    _refuse_if(np.size(result.coefs_exog) > result.neqs, *_TREND)
    return VARMA(result.coefs, (), result.sigma_u, result.intercept, names=result.names)


def _from_vecm(result: Any) -> VARMA:
    """Δx_t = δ + αβ'x_{t−1} + Σ Γ_k Δx_{t−k} + ε_t has Φ_k = Γ_k − Γ_{k−1}, if Γ_0 = −I − αβ'."""
    _refuse_if(result.exog is not None or result.exog_coint is not None, *_EXOGENOUS)
    _refuse_if(result.seasons, *_SEASONAL)
    has_trend = result.lin_trend.size or "li" in result.deterministic
    _refuse_if(has_trend, "a time trend", 'Fit it with deterministic="n", "co" or "ci".')
    m, alpha, beta = result.neqs, _exact(result.alpha), _exact(result.beta)
    pi = sum(np.outer(a, b) for a, b in zip(alpha.T, beta.T, strict=True))
    short_run = _exact(result.gamma).reshape(m, result.k_ar - 1, m).swapaxes(0, 1)
    gamma = [-np.eye(m, dtype=object) - pi, *short_run, np.zeros((m, m), dtype=object)]
    intercept = _exact(result.const).sum(axis=1)
    if "ci" in result.deterministic:
        intercept = intercept + (alpha * _exact(result.const_coint)).sum(axis=1)
    return VARMA(np.diff(gamma, axis=0), (), result.sigma_u, intercept, names=result.names)


def _from_varmax(result: Any) -> VARMA:
    model = result.model
    _refuse_if(model.k_exog, *_EXOGENOUS)
    _refuse_if(model.polynomial_trend[1:].any(), *_TREND)
    _refuse_if(model.measurement_error, *_MEASUREMENT_ERROR)
    m, p, q = model.k_endog, model.k_ar, model.k_ma
    ends = np.cumsum([m * model.k_trend, m * m * p, m * m * q])
    intercept, ar, ma, variances = np.split(np.asarray(result.params), ends)
    if model.error_cov_type == "diagonal":
        sigma = np.diag(variances)
    else:
        cholesky = np.zeros((m, m))
        cholesky[np.tril_indices(m)] = variances
        sigma = cholesky @ cholesky.T
    ar, ma = ar.reshape(m, p, m).swapaxes(0, 1), ma.reshape(m, q, m).swapaxes(0, 1)
    return VARMA(ar, ma, sigma, intercept if model.k_trend else None, names=model.endog_names)


def _from_sarimax(result: Any) -> VARMA:
    """φ(B) φ_s(B) (1 − B)^d (1 − B^s)^D x_t = δ + θ(B) θ_s(B) ε_t, multiplied out."""
    model = result.model
    _refuse_if(model.k_exog, *_EXOGENOUS)
    _refuse_if(model.measurement_error, *_MEASUREMENT_ERROR)
    d, seasonal_d = model.orig_k_diff, model.orig_k_seasonal_diff
    if model.simple_differencing and (d or seasonal_d):
        raise VarlibError(
            "This statsmodels fit has simple_differencing=True, so it could stand for the series "
            "or for its differences. Fit it without that, or difference the data first."
        )
    params = dict(zip(model.param_names, _exact(result.params), strict=True))

    def take_polynomial(prefix: str, sign: int) -> fmpq_poly:
        polynomial = fmpq_poly([1])
        for name in [name for name in params if name.startswith(prefix)]:
            polynomial[int(name.removeprefix(prefix))] = sign * params.pop(name)
        return polynomial

    phi = take_polynomial("ar.L", -1) * take_polynomial("ar.S.L", -1)
    theta = take_polynomial("ma.L", 1) * take_polynomial("ma.S.L", 1)
    # SARIMAX estimates the intercept, and ARIMA the mean.
    intercept = params.pop("intercept", fmpq(0)) + phi(1) * params.pop("const", 0)
    sigma = params.pop("sigma2", result.scale)
    _refuse_if(params, "a time trend", 'For a drift, fit SARIMAX with trend="c" and a difference.')
    lag = fmpq_poly([0, 1])
    phi *= (1 - lag) ** d * (1 - lag**model.seasonal_periods) ** seasonal_d
    ar, ma = (-phi).coeffs()[1:], theta.coeffs()[1:]
    return VARMA(ar, ma, sigma, intercept, names=[model.endog_names])


def _from_autoreg(result: Any) -> VARMA:
    model, params = result.model, np.asarray(result.params)
    lags, has_constant = np.array(model.ar_lags or [], dtype=int), model.trend == "c"
    _refuse_if(model.deterministic is not None, "deterministic terms", 'Use trend="c" instead.')
    _refuse_if(model.seasonal, *_SEASONAL)
    _refuse_if(model.trend not in ("n", "c"), *_TREND)
    _refuse_if(len(params) > has_constant + len(lags), *_EXOGENOUS)
    ar = np.zeros(lags.max(initial=0))
    ar[lags - 1] = params[has_constant:]
    return VARMA(ar, (), result.sigma2, params[0] if has_constant else 0, names=[model.endog_names])


_CONVERTERS: dict[str, Callable[[Any], VARMA]] = {
    "VARResults": _from_var,
    "VARProcess": _from_var,
    "VECMResults": _from_vecm,
    "VARMAXResults": _from_varmax,
    "ARIMAResults": _from_sarimax,
    "SARIMAXResults": _from_sarimax,
    "AutoRegResults": _from_autoreg,
}
