"""Each conversion must give statsmodels' own impulse responses, forecasts and their variances."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.api import OLS
from statsmodels.tsa.api import ARDL, ARIMA, SARIMAX, SVAR, VAR, VARMAX, VECM, AutoReg
from statsmodels.tsa.deterministic import DeterministicProcess
from statsmodels.tsa.vector_ar.var_model import VARProcess

import varlib
from tests.models import random_model
from varlib import VarlibError
from varlib.model import as_model

pytestmark = pytest.mark.filterwarnings("ignore::statsmodels.tools.sm_exceptions.ModelWarning")

TRUTH = random_model(0, 3, 2, 0)
DATA = pd.DataFrame(varlib.simulate(TRUTH, 150, seed=1), columns=["gdp", "rate", "wage"])
WALKS = DATA.assign(gdp=DATA.gdp.cumsum(), rate=DATA.rate + DATA.gdp.cumsum())
EXOG = np.random.default_rng(0).normal(size=(len(DATA), 1))
STEPS = 14


def check(result, history, psi, mean, mse=None, tolerance=1e-8):
    model = as_model(result)
    found = varlib.forecast(model, np.reshape(history.to_numpy(), (len(history), -1)), STEPS)
    ours = varlib.psi_weights(model, STEPS), found.mean, found.mse
    for a, b in zip(ours, (psi, mean, mse), strict=True):
        if b is not None:
            assert_allclose(a, np.reshape(np.asarray(b), a.shape), rtol=tolerance, atol=tolerance)


@pytest.mark.parametrize("trend", ["n", "c"])
@pytest.mark.parametrize("p", [1, 3])
def test_var(p, trend):
    result = VAR(DATA).fit(p, trend=trend)
    mean = result.forecast(DATA.to_numpy(), STEPS)
    check(result, DATA, result.ma_rep(STEPS), mean, result.mse(STEPS))
    assert as_model(result).names == ("gdp", "rate", "wage")


@pytest.mark.parametrize("trend", ["n", "c"])
def test_a_var_of_order_zero_is_white_noise(trend):
    model = as_model(VAR(DATA.to_numpy()).fit(0, trend=trend))
    assert (model.p, model.names) == (0, ("y1", "y2", "y3"))
    assert_allclose(model.intercept, DATA.mean() * (trend == "c"))
    assert_allclose(model.sigma, DATA.cov() if trend == "c" else DATA.T @ DATA / len(DATA))


@pytest.mark.parametrize("intercept", [None, TRUTH.intercept, TRUTH.intercept[:, None]])
def test_a_var_process_built_by_hand(intercept):
    model = as_model(VARProcess(TRUTH.ar, intercept, TRUTH.sigma))
    assert model == varlib.VARMA(TRUTH.ar, (), TRUTH.sigma, intercept)


@pytest.mark.parametrize("deterministic", ["n", "co", "ci"])
@pytest.mark.parametrize(("lags", "rank"), [(0, 1), (1, 2), (3, 1), (1, 0)])
def test_vecm_and_its_unit_roots_stay_exact(lags, rank, deterministic):
    result = VECM(WALKS, k_ar_diff=lags, coint_rank=rank, deterministic=deterministic).fit()
    check(result, WALKS, result.ma_rep(STEPS), result.predict(STEPS))
    assert_allclose(as_model(result).sigma, result.sigma_u)
    found = varlib.cointegration(result)
    assert found.rank == rank
    assert_allclose(np.array(found.beta, float), result.beta, atol=1e-12)


def with_random_parameters(model, seed=0):
    """Fitting is slow, and its estimates prove no more than these do."""
    values = np.random.default_rng(seed).uniform(0.05, 0.14, len(model.param_names))
    is_variance = ["sigma2" in name or "var." in name for name in model.param_names]
    return model.filter(values + is_variance, cov_type="none")


@pytest.mark.parametrize(
    "options",
    [
        {"order": (2, 2)},
        {"order": (1, 0), "trend": "n"},
        {"order": (0, 2), "trend": [1]},
        {"order": (2, 1), "error_cov_type": "diagonal"},
    ],
    ids=str,
)
def test_varmax(options):
    result = with_random_parameters(VARMAX(DATA, **options))
    psi = np.stack([result.impulse_responses(STEPS, impulse=j) for j in range(3)], axis=-1)
    forecast = result.get_forecast(STEPS)
    check(result, DATA, psi, forecast.predicted_mean, forecast.var_pred_mean)
    assert as_model(result).names == ("gdp", "rate", "wage")


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        (ARIMA, {"order": (2, 0, 1)}),
        (ARIMA, {"order": (0, 0, 0)}),
        (ARIMA, {"order": ([1, 3], 0, [2]), "trend": "n"}),
        (ARIMA, {"order": (1, 0, 1), "seasonal_order": (1, 0, 1, 4)}),
        (ARIMA, {"order": (1, 2, 1)}),
        (ARIMA, {"order": (1, 0, 1), "concentrate_scale": True}),
        (SARIMAX, {"order": (2, 0, 1), "trend": "c"}),
        (SARIMAX, {"order": (2, 0, 1), "trend": "c", "hamilton_representation": True}),
        (SARIMAX, {"order": (1, 0, 0), "simple_differencing": True}),
        (SARIMAX, {"order": (0, 1, 0), "trend": "c"}),
        (SARIMAX, {"order": (1, 1, 1), "seasonal_order": (2, 1, 1, 4), "trend": "c"}),
    ],
    ids=lambda value: getattr(value, "__name__", str(value)),
)
def test_arima(kind, options):
    result = with_random_parameters(kind(DATA.gdp, **options))
    forecast = result.get_forecast(STEPS)
    psi = result.impulse_responses(STEPS)
    check(result, DATA.gdp, psi, forecast.predicted_mean, forecast.var_pred_mean, 1e-7)
    assert as_model(result).names == ("gdp",)


def test_a_fitted_arima_has_exact_unit_roots():
    result = ARIMA(WALKS.gdp, order=(1, 1, 0), seasonal_order=(0, 1, 0, 2)).fit()
    roots = varlib.stationarity(result).roots
    assert [(r.value, r.multiplicity) for r in roots if r.position == "on"] == [(1, 2), (-1, 1)]


def test_using_the_statsmodels_model_again_does_not_change_an_earlier_result():
    model = SARIMAX(DATA.gdp, order=(1, 0, 1), trend="c")
    first = model.filter([3, 0.5, 0.25, 2])
    with_random_parameters(model)
    assert as_model(first) == varlib.VARMA([0.5], [0.25], 2, 3, names=["gdp"])


@pytest.mark.parametrize(("lags", "trend"), [(2, "c"), ([1, 4], "n"), ([3, 1], "c"), (0, "c")])
def test_autoreg(lags, trend):
    result = AutoReg(DATA.gdp, lags, trend=trend).fit()
    forecast = result.get_prediction(len(DATA), len(DATA) + STEPS - 1)
    check(result, DATA.gdp, None, forecast.predicted_mean, forecast.var_pred_mean)


def test_a_fit_without_its_data_is_refused():
    result = AutoReg(DATA.gdp, 1).fit()
    result.remove_data()
    with pytest.raises(VarlibError, match="before calling remove_data"):
        as_model(result)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: VAR(DATA).fit(1, trend="ct"), "time trend"),
        (lambda: VAR(DATA).fit(0, trend="ctt"), "time trend"),
        (lambda: VAR(DATA, EXOG).fit(1), "exogenous"),
        (lambda: VAR(DATA, EXOG).fit(1, trend="n"), "exogenous"),
        (lambda: VARProcess(TRUTH.ar, np.ones((3, 2)), TRUTH.sigma), "time trend"),
        (
            lambda: SVAR(DATA.iloc[:, :2], "A", A=np.array([[1, 0], ["E", 1]])).fit(maxlags=1),
            "A and B",
        ),
        (lambda: VECM(WALKS, deterministic="colo").fit(), "time trend"),
        (lambda: VECM(WALKS, deterministic="coli").fit(), "time trend"),
        (lambda: VECM(WALKS, seasons=4).fit(), "seasonal dummies"),
        (lambda: VECM(WALKS, exog=EXOG).fit(), "exogenous"),
        (lambda: VECM(WALKS, exog_coint=EXOG).fit(), "exogenous"),
        (lambda: with_random_parameters(VARMAX(DATA, trend="t")), "time trend"),
        (lambda: with_random_parameters(VARMAX(DATA, trend=[1, 0, 1])), "time trend"),
        (lambda: with_random_parameters(VARMAX(DATA, EXOG)), "exogenous"),
        (lambda: with_random_parameters(VARMAX(DATA, measurement_error=True)), "measurement"),
        (lambda: with_random_parameters(ARIMA(DATA.gdp, trend="ct")), "time trend"),
        (lambda: with_random_parameters(ARIMA(DATA.gdp, order=(0, 1, 0), trend="t")), "drift"),
        (
            lambda: with_random_parameters(ARIMA(DATA.gdp, DATA.rate.rename("const"), trend="n")),
            "exogenous",
        ),
        (lambda: with_random_parameters(SARIMAX(DATA.gdp, trend="t")), "time trend"),
        (
            lambda: with_random_parameters(SARIMAX(DATA.gdp, EXOG, mle_regression=False)),
            "exogenous",
        ),
        (lambda: with_random_parameters(SARIMAX(DATA.gdp, measurement_error=True)), "measurement"),
        (
            lambda: with_random_parameters(
                SARIMAX(DATA.gdp, order=(1, 1, 0), simple_differencing=True)
            ),
            "simple_differencing",
        ),
        (lambda: AutoReg(DATA.gdp, 1, trend="t").fit(), "time trend"),
        (lambda: AutoReg(DATA.gdp, 1, seasonal=True, period=4).fit(), "seasonal dummies"),
        (lambda: AutoReg(DATA.gdp, 1, trend="n", exog=EXOG).fit(), "exogenous"),
        (
            lambda: AutoReg(
                DATA.gdp, 1, "n", deterministic=DeterministicProcess(DATA.index, order=1)
            ).fit(),
            "deterministic",
        ),
        (lambda: ARDL(DATA.gdp, 1, EXOG, 1).fit(), "ARDLResults cannot be read"),
        (lambda: OLS(DATA.gdp, EXOG).fit(), "OLSResults cannot be read"),
        (lambda: VAR(DATA).fit(1).irf(2), "IRAnalysis cannot be read"),
    ],
)
def test_what_a_varma_cannot_hold_is_refused_with_the_cause(make, cause):
    result = make()
    with pytest.raises(VarlibError, match=cause):
        as_model(result)
