import numpy as np
import pytest

from tests.models import LECTURE, error_correcting, from_course
from tests.pages.driver import (
    cell,
    click,
    column,
    figures,
    linked,
    open_app,
    put,
    text,
)
from varlib import VARMA, cointegration
from varlib.formats import read_link

PEDERSEN = from_course("cointegrated")[0]


def test_cointegration_in_fractions_on_either_series():
    app = open_app("cointegration", PEDERSEN)
    assert r"\beta = \begin{pmatrix} 1 \\[4pt] -\frac{1}{3}" in text(app)
    assert r"0.25 & 0.25 \\ 0.75 & 0.75" in text(app)
    timeline, plane = figures(app)
    x1, x2, steady = (np.array(trace.y) for trace in timeline.data[:3])
    np.testing.assert_allclose(steady, x1 - x2 / 3, atol=1e-12)
    np.testing.assert_allclose(plane.data[0].y, 3 * np.array(plane.data[0].x))
    assert rf"\beta = {column('-3', '1')}" in text(put(app, "selectbox", "Normalise", "2"))


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (LECTURE, "**Stationary."),
        (VARMA([np.eye(2)]), "**Unrelated random walks."),
        (VARMA([np.diag([1, 0.5])]), "only in a trivial sense"),
        (VARMA([[[1, 1], [0, 1]]]), "**I(2)."),
        (VARMA([0, 0, 0, 1]), "**A seasonal root."),
        (VARMA([np.diag([1, 2])]), "None: it is explosive"),
        (VARMA([1], [-1], intercept=[1]), "no shock sets off"),
        (VARMA([2], sigma=0), "But no shock sets it off"),
        (VARMA([-1], sigma=0), "But no shock sets it off"),
        (VARMA([1]), "**A random walk, I(1)."),
        (VARMA([1.5, -0.5]), "**A random walk plus a stationary part"),
        (VARMA([np.eye(2)], [np.diag([-1, 0])], intercept=[1, 0]), "I(0) around a trend"),
        (VARMA([np.eye(2)], sigma=np.ones((2, 2))), "makes more combinations stationary"),
        (VARMA([np.eye(2)], [[[-0.5, 0.5], [1, 0]]]), r"stays put. $\Pi = -\Phi(1)$ has rank 1."),
        (error_correcting(0, 6, 4, 2, 1)[0], "4 combinations of the series stay put"),
    ],
)
def test_each_case_has_its_sentence(model, words):
    assert words in text(open_app("cointegration", model))


def test_a_beta_cannot_be_normalised_on_a_series_outside_it():
    app = open_app("cointegration", VARMA([np.diag([1, 0.5])]), normalise=1)
    assert "cannot be normalised on $x_{1}$" in text(app)


def test_only_a_unit_root_links_to_cointegration():
    for page in ("stationarity", "autocovariances", "inverse"):
        for example, count in (("cointegration", 1), ("lecture", 0), ("small-explosive", 0)):
            links = open_app(page, example=example).get("page_link")
            assert sum("Cointegration" in link.proto.label for link in links) == count


def test_the_model_within_the_rounding_is_offered_and_loaded():
    app = click(open_app("cointegration", example="rounded-away"), "Use that model")
    assert cointegration(read_link(linked(app)["model"]).model()).case == "cointegrated"
    assert float(cell(app, "Φ₁, row 1, column 1")["text"]) == pytest.approx(0.667, abs=5e-4)
    assert "**Cointegrated" in text(app)
    assert not app.warning


def test_a_combination_with_a_trend_has_no_attractor():
    app = open_app("cointegration", VARMA([np.eye(2)], sigma=np.ones((2, 2)), intercept=[1, 0]))
    assert "stays put around a trend" in text(app)
    (timeline,) = figures(app)
    assert timeline.data[2].name == "x1 − x2, less its trend"
    assert np.ptp(timeline.data[2].y) == 0


@pytest.mark.parametrize(
    ("ar", "said"),
    [
        ([[1, 1], [0, 1]], "$x_{1}$: I(2). $x_{2}$: I(1)."),
        ([[0.5, 0], [0, 0.2]], "$x_{1}$ and $x_{2}$: I(0), stationary."),
        ([[2, 0], [0, 0.2]], "$x_{1}$: none, as it is explosive. $x_{2}$: I(0)."),
    ],
)
def test_the_orders_of_integration_follow_the_verdict(ar, said):
    app = open_app("cointegration", VARMA([ar]))
    assert f"**Order of integration.** {said}" in [x.value for x in app.main.markdown]
