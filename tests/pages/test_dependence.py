"""The data's ACF, PACF and periodogram on Fit to data."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.stattools import acf, pacf

import varlib
from tests.datasets import GROWTH
from tests.pages.driver import click, curves, figures, linked, messages, open_app, parts, put, text
from tests.pages.test_data import CSV, FRAME, at, go_to, loaded, pasted
from tests.pages.test_pages import MODELS
from varapp.jobs.cache import SHARED
from varapp.topics.fit.dependence_view import PLOTS
from varlib import VARMA
from varlib.formats import Draft, write_link

GDP = GROWTH.to_numpy()[:, 0]
CHECKS = ("data", "pacf", "periodogram")


def look(app, plot):
    return put(app, "segmented_control", "Plot", plot)


def check(app, plot):
    return put(app, "segmented_control", "The residuals, or", plot)


def traces(app):
    return {trace.name: trace for trace in figures(app)[0].data}


def test_step_1_has_the_data_and_their_bands():
    app = open_app("data", use="1", look="acf", acf_lags=8)
    band, data = curves(app, 0).values()
    assert_allclose(data["values"], acf(GDP, nlags=8))
    assert band["values"] == [None, *[pytest.approx(1.96 / 202**0.5)] * 8]
    assert_allclose(curves(look(app, "pacf"), 0)["Data"]["values"], pacf(GDP, 8, "ywm")[1:])
    put(look(app, "periodogram"), "segmented_control", "Frequency", "cycles")
    band, data = traces(app).values()
    waves = np.exp(-2j * np.pi * np.outer(data.x, range(202)))
    assert_allclose(data.y, abs(waves @ GDP) ** 2 / 202)
    assert_allclose(sorted(set(band.y)), GDP.var() * np.array([0.025318, 3.68888]), rtol=1e-4)
    assert "least-squares AR(" in text(app)


def test_in_step_3_a_yule_walker_fit_matches_the_data_to_its_order():
    app = open_app("data", stage="check", correlations="data", p=2, estimator="yule_walker")
    shown = curves(app, 1)
    assert_allclose(shown["Model"]["values"][:3], shown["Data"]["values"][:3])
    shown = curves(check(app, "pacf"), 1)
    assert_allclose(shown["Model"]["values"][:4], [*shown["Data"]["values"][:2], 0, 0])
    line = traces(check(app, "periodogram"))["Model"]
    assert 2 * np.trapezoid(line.y, line.x) == pytest.approx(GROWTH.iloc[:, 2].var(ddof=0), 1e-4)


def test_a_pinned_fit_goes_behind_the_next():
    app = click(open_app("data", use="1", stage="fit", p=1), "Pin this fit")
    phi = varlib.fit(GDP, 1).model.ar.item()
    behind = parts(put(app, "selectbox", "Lags p", "3"), "estimates")[0]["layers"][0]
    assert_allclose(behind["eigenvalues"], [[phi, 0]], atol=1e-3)
    check(at(app, "check"), "data")
    _, ghost, _, _ = curves(app, 0).values()
    assert ghost["name"].startswith("Pinned: ")
    assert_allclose(ghost["values"][:4], phi ** np.arange(4), atol=1e-3)
    assert "The pinned model" not in text(app)
    assert ghost["name"] in traces(check(app, "periodogram"))
    put(app, "multiselect", "Series", ["2"])
    assert "is of realgdp growth, not of these" in text(app).replace("\\", "")
    put(app, "multiselect", "Series", ["1", "2"])
    assert "has 1 series and this fit has 2, so it is not drawn" in text(app)


@pytest.mark.parametrize("plot", CHECKS)
def test_a_fit_that_is_not_stationary_has_no_curve(plot):
    settings = {"source": "simulate", "stage": "check", "p": 1, "correlations": plot}
    app = open_app("data", VARMA([1.05]), pin=write_link(Draft.of(VARMA([0.5]))), **settings)
    assert "This fit is not stationary" in messages(app.info)
    assert "Model" not in (traces(app) if plot == "periodogram" else curves(app, 0))


def test_neither_the_data_nor_their_fit_reach_the_shared_cache():
    app = at(pasted(CSV, p=1), "data")
    before = set(SHARED._cache)
    for plot in PLOTS:
        look(app, plot)
    at(app, "check")
    for plot in CHECKS:
        check(app, plot)
    assert set(SHARED._cache) <= before


@pytest.mark.parametrize(
    "table, said",
    [
        ("a,b\n" + "".join(f"0.1,{k * k % 7}\n" for k in range(30)), "constant"),
        ("a,b\n1,2\n3,\n2,5\n4,1\n", "gap in the middle"),
        ("a,b\n1,2\n3,1\n", ""),
        ("a,b\n1,2\n", "One row has no"),
        ("a,b\n" + "".join(f"{k % 3}e200,{k * k % 7}e-200\n" for k in range(30)), ""),
    ],
)
def test_awkward_data(table, said):
    app = pasted(table)
    for plot in PLOTS:
        assert said in text(look(app, plot))
        figures(app)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["white noise", "ill-conditioned", "unit root", "ten series"])
def test_data_from_awkward_models(name):
    app = open_app("data", MODELS[name], source="simulate", length=120, p=1)
    for stage, choose, plots in (("data", look, PLOTS), ("check", check, CHECKS)):
        at(app, stage)
        for plot in plots:
            assert "nan" not in text(choose(app, plot))
            assert figures(app) if plot == "periodogram" else curves(app, 0)


def test_a_fit_to_square_roots_is_named_linked_written_and_forecast():
    app = click(at(pasted(CSV, p=1, take="sqrt"), "fit"), "Use this model")
    model = loaded(app)
    assert (model.names, linked(app)["fit.take"]) == (("sqrt gdp", "sqrt wages"), "sqrt")
    assert_allclose(model.ar, varlib.fit(np.sqrt(FRAME), 1).model.ar, atol=1e-4)
    assert varlib.read_model(varlib.write_model(model)) == model
    last = curves(go_to(app, "forecasts"), 0)["Last values"]["values"][:8]
    assert_allclose(last, np.sqrt(FRAME.gdp[-8:]))
    refused = open_app("data", take="sqrt", use="12")
    assert "realint is -0.34 at 1960Q3, and a negative" in messages(refused.error)
