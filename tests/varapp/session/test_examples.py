"""What each example says, and the answer to its prompt."""

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.tsa.arima_process import ArmaProcess
from sympy import Rational

import varlib
from tests.models import named, repeated_root
from tests.pages.driver import figures, open_app, parts
from varapp.session import examples
from varlib import VARMA, autocorrelation, autocovariance, psi_weights, stationarity, z
from varlib.covariance import unchecked_yule_walker
from varlib.dynamics import variance_from_zero

MODELS = {example.name: example.draft.model() for example in examples.built_in()}
CLAIMS = {}


def claim(check):
    CLAIMS[check.__name__.replace("_", "-")] = check


@claim
def ar1(model):
    assert [root.value for root in stationarity(model).roots] == [1.25]
    assert np.allclose(autocorrelation(model, 3).ravel(), [1, 0.8, 0.64, 0.512])
    assert np.allclose(ArmaProcess.from_coeffs(model.ar.ravel(), []).pacf(5), [1, 0.8, 0, 0, 0])
    signs = np.array([1, -1, 1, -1])[:, None, None]
    assert np.allclose(autocovariance(VARMA([-0.8]), 3), signs * autocovariance(model, 3))


@claim
def ma1(model):
    assert np.allclose(autocorrelation(model, 3).ravel(), [1, 0.4, 0, 0])
    partial = np.abs(ArmaProcess.from_coeffs([], model.ma.ravel()).pacf(12))
    assert (np.diff(partial) < 0).all() and partial[-1] > 1e-6
    firsts = [autocorrelation(VARMA(ma=[theta]), 1)[1, 0, 0] for theta in (0.9, 1, 1.1)]
    assert max(firsts) == firsts[1] == pytest.approx(0.5)


@claim
def arma11(model):
    rho = autocorrelation(model, 5).ravel()
    assert rho[1] == pytest.approx((1 + 0.7 * 0.4) * (0.7 + 0.4) / (1 + 2 * 0.7 * 0.4 + 0.4**2))
    assert np.allclose(rho[2:], 0.7 * rho[1:-1])
    assert np.allclose(autocorrelation(VARMA([0.7], [-0.7]), 5)[1:], 0)


@claim
def cancelling(model):
    assert np.allclose(np.polymul([1, -3], [1, -0.5]), [1, *-model.ar.ravel()])
    assert np.allclose(psi_weights(model, 20).ravel(), 0.5 ** np.arange(21))
    assert np.square(psi_weights(model, 30)).sum() == pytest.approx(4 / 3)
    assert psi_weights(VARMA([3.5, -1.5], [-2.99]), 20)[20, 0, 0] > 1e6


@claim
def lecture(model):
    assert [root.value for root in stationarity(model).roots] == [1.25, -2]


@claim
def mcelroy_1(model):
    assert model == named("McElroy example 1")
    assert (1 - z / 2) in stationarity(model).factored.args
    assert varlib.exact_autocovariance(model, 0)[0][0, 0] == 3


@claim
def mcelroy_2(model):
    assert model == named("McElroy example 2")
    assert len(stationarity(model).roots) == 3
    assert varlib.compare_methods(model, 2).results["yule_walker"].size == 11


@claim
def mcelroy_3(model):
    plain = MODELS["mcelroy-2"]
    assert model == named("McElroy example 3")
    assert stationarity(model).roots == stationarity(plain).roots
    assert (
        autocovariance(model, 0)[0].diagonal() > 2 * autocovariance(plain, 0)[0].diagonal()
    ).all()
    assert varlib.inverse_covariance(model, 6)[0, 11] != 0


@claim
def cycle(model):
    root = stationarity(model).roots[0]
    assert (root.cycle_length, root.modulus) == pytest.approx((12, 1 / 0.9))


@claim
def leader(model):
    correlation = autocorrelation(model, 6)
    assert correlation[:, 1, 0].argmax() == 1
    assert correlation[1, 1, 0] > 5 * correlation[1, 0, 1]


@claim
def ordering(model):
    own, other = (varlib.impulse_responses(model, 1, order=x)[:, 0, 1] for x in (None, [1, 0]))
    assert own[1] < own[0] == 0 < other.min()


@claim
def chain(model):
    assert not varlib.granger_causes(model, "money", "output")
    assert varlib.forecast(model, [[1, 0, 0]], 2).mean[:, 2] == pytest.approx([0, 0.42])


@claim
def error_correction(model):
    found = varlib.cointegration(model)
    assert (list(found.alpha), list(found.beta)) == ([Rational(-3, 10), 0], [1, Rational(-4, 5)])
    assert found.long_run_impact.tolist() == [[0, Rational(4, 5)], [0, 1]]


@claim
def twice_integrated(model):
    found = varlib.cointegration(model)
    assert (found.case, found.rank, found.orders) == ("I(2)", 1, (2, 1))


@claim
def rounded_away(model):
    assert 0.999 < stationarity(model).roots[0].modulus < 1
    exact = VARMA([[["2/3", "2/3"], ["1/9", "7/9"]]])
    assert varlib.cointegration(exact).case == "cointegrated"
    assert np.abs(exact.ar - model.ar).max() < 5e-4


@claim
def non_invertible(model):
    assert not varlib.invertibility(model).is_invertible
    for twin in (model, VARMA(ma=[0.5])):
        assert autocorrelation(twin, 1)[1].item() == pytest.approx(0.4)


@claim
def random_walk(model):
    assert stationarity(model).roots[0].position == "on"
    assert variance_from_zero(model, 40)[-1] == 40


@claim
def cointegration(model):
    assert stationarity(model).factored == (1 - z) * (1 - Rational(3, 5) * z)
    assert np.allclose([1, -1] @ model.ar[0], [0.6, -0.6])


@claim
def triangle(_):
    family = examples.find("triangle").draft.family()
    assert len(family.conditions.args) == 3
    assert stationarity(family.at(a=1.5, b=-0.75)).is_stationary


@claim
def small_explosive(model):
    assert model.ar.max() < 1
    assert stationarity(model).roots[0].position == "inside"
    assert (unchecked_yule_walker(model, 0)[0].diagonal() < 0).all()


@claim
def large_stationary(model):
    assert stationarity(model).factored == (1 - z / 2) ** 2
    assert not stationarity(VARMA(model.ar + np.array([[0, 0], [0.03, 0]]))).is_stationary


@claim
def float_trap(model):
    assert model == repeated_root("9/10", 8)
    assert varlib.compare_methods(model, 0).results["yule_walker"].digits < 3


@claim
def us_macro(model):
    data = sm.datasets.macrodata.load_pandas().data[["realgdp", "realcons", "realinv"]]
    fit = sm.tsa.VAR(100 * np.diff(np.log(data.to_numpy()), axis=0)).fit(2)
    for ours, theirs in [
        (model.ar, fit.coefs),
        (model.sigma, fit.sigma_u),
        (model.intercept, fit.intercept),
    ]:
        assert np.abs(ours - theirs).max() <= 5e-5
    psi, variances = psi_weights(model, 12), autocovariance(model, 0)[0].diagonal()
    assert variances[2] > 10 * variances[:2].max()
    assert psi[1, 2, 1] > psi[1, 2, 2] > 0
    assert np.abs(psi[12]).max() < 0.01 * np.abs(psi).max()


@pytest.mark.parametrize("example", examples.built_in(), ids=lambda example: example.name)
def test_each_example_is_true_and_its_prompt_opens(example):
    CLAIMS[example.name](MODELS[example.name])
    app = open_app(example.page, example=example.name, **example.settings)
    assert not [box for box in app.warning if "link" in box.value]
    pictures = [parts(app, kind) for kind in ("roots", "panels", "network")]
    assert figures(app) or any(pictures) or example.page == "steps"


def test_the_plain_examples_come_first_but_the_app_opens_on_the_lecture():
    assert list(MODELS)[:4] == ["ar1", "ma1", "arma11", "cancelling"]
    assert open_app().session_state["session"].example.name == "lecture"


def test_a_lecturer_adds_an_example_without_code(tmp_path, monkeypatch):
    file = tmp_path / "mine.toml"
    monkeypatch.setenv(examples.EXTRA_FILE_VARIABLE, str(file))
    file.write_text('[mine]\nar = ["0.1 0.2; 1/3 0"]\nintercept = [1, 0.1]', "utf-8")
    assert examples.find("mine").draft.model() == VARMA(
        [[[0.1, 0.2], ["1/3", 0]]], (), None, [1, 0.1]
    )
    file.unlink()
    file = tmp_path / "wrong.toml"
    monkeypatch.setenv(examples.EXTRA_FILE_VARIABLE, str(file))
    file.write_text('[mine]\nar = ["1 2; 3"]', "utf-8")
    listed, fault = examples.available()
    assert listed == examples.built_in()
    assert "[mine]: ar is ragged" in fault
