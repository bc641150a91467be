"""What the pages say of a model with a common factor, and the buttons that change it."""

import re
from dataclasses import replace

import numpy as np
import pytest

import varlib
from tests.cancelling import APART, AR1, SHEET, VAR1, times
from tests.pages.driver import (
    click,
    curves,
    figures,
    linked,
    messages,
    open_app,
    parts,
    put,
    text,
    type_in,
    widget,
)
from varapp.ui import display
from varlib import VARMA, Family
from varlib.formats import Draft, Slider, read_link

CANCEL, TWIN = "Cancel the common factor", "Use the invertible twin"
WITH_MEAN = VARMA(["0.5"], intercept=[3])
TREND = VARMA([1], [-1], intercept=[2])
STATIONARY_ONCE_CANCELLED = {
    "explosive": times([3], WITH_MEAN),
    "unit root": times([1], AR1),
    "seasonal": times([0, -1], WITH_MEAN),
    "stable": times(["0.9"], WITH_MEAN),
    "to white noise": VARMA([2], [-2]),
    "matrices": times([[[2, 1], [0, 3]]], VAR1),
}
VIEWS = [
    ("stationarity", {}),
    ("autocovariances", {}),
    ("steps", {}),
    *(("paths", {"show": view}) for view in ("responses", "variance", "path", "sample")),
    ("paths", {"kind": "long_run", "sum": "cumulative"}),
    *(("forecasts", {"part": part}) for part in ("forecasts", "causality", "alone")),
    ("cointegration", {}),
    ("inverse", {}),
]
UNTRUE = re.compile(
    r"(?i)explosive\W*[.*]|meaningless|not fade|never (?:fades|die)|not stationary|not invertible|"
    r"no mean|no such mean|does not exist|not causal|widen for ever|band is lost|like \$0\.9\^h"
)


def editor(app):
    return read_link(linked(app)["model"])


def labels(app):
    return {button.label for button in app.button}


def at(family, **values):
    return replace(Draft.of(family), sliders=tuple(Slider(*item) for item in values.items()))


@pytest.mark.slow
@pytest.mark.parametrize("name", STATIONARY_ONCE_CANCELLED)
def test_no_view_denies_that_the_series_is_stationary(name, monkeypatch):
    monkeypatch.setattr(display, "on_demand", lambda _, blocks: display.show(blocks()))
    for page, settings in VIEWS:
        app = open_app(page, STATIONARY_ONCE_CANCELLED[name], **settings)
        assert UNTRUE.findall(text(app)) == [], (page, settings)
        assert not app.error, (page, settings)
        # These two work on the typed model wherever that is stationary.
        is_silent = name == "stable" and page in ("autocovariances", "steps")
        assert ("A factor cancels" in text(app)) == (CANCEL in labels(app)) != is_silent


@pytest.mark.parametrize(
    ("model", "box", "words"),
    [
        (SHEET, "success", "this is a causal, stationary AR(1).** $phi(z)$ and $theta(z)$ share"),
        (SHEET, "success", "leaves $x_t = 0.5x_{t-1} + varepsilon_t$. Shocks fade like $0.5^h$"),
        (SHEET, "success", "Once the common factor is cancelled, invertible."),
        (times([1], AR1), "success", "could add a lasting level"),
        (TREND, "warning", "white noise around a trend"),
        (times([3], VARMA([1])), "warning", "leaving an AR(1). Not stationary: unit root."),
        (times([3], VARMA([2])), "error", "shocks grow like $2^h$. Some books call this “not"),
        (times([3], VARMA([3])), "error", "Not stationary: explosive"),
        (times([3], VARMA(ma=[2])), "warning", "Once the common factor is cancelled, not inv"),
        (times([[[2, 1], [0, 0]]], VAR1), "success", "left factor with determinant ${(1 - 2z)}$"),
        (APART, "info", "share the root $z = 0.5$, but **nothing cancels**"),
        (APART, "error", "Not stationary: explosive"),
    ],
)
def test_the_verdict(model, box, words):
    app = open_app(model=model)
    assert words in messages(getattr(app, box))
    assert (CANCEL in labels(app)) == (model is not APART)


@pytest.mark.parametrize("model", [VARMA(["3.5", "-1.5"], ["-2.99"]), VARMA([1], [0.5]), VAR1])
def test_nothing_is_said_of_cancelling_where_no_root_is_shared(model):
    app = open_app(model=model)
    assert "cancel" not in text(app).lower()
    assert ("not causal" in text(app)) == (model.p == 2)


@pytest.mark.parametrize(
    ("ma", "is_offered"), [([2], True), ([0.5], False), ([-1], False), ([-3, 2], False)]
)
def test_the_twin_is_beside_the_verdict_only_if_it_is_invertible(ma, is_offered):
    app = open_app(model=VARMA(ma=ma))
    assert ("Make it invertible" in labels(app)) == is_offered
    if is_offered:
        assert editor(click(app, "Make it invertible")).model() == VARMA(ma=[0.5], sigma=4)


@pytest.mark.parametrize("value", ["1.5", "1.4"])
def test_explore_allows_for_cancelling_in_its_conditions(value):
    app = open_app("explore", at(Family(["a"], ["-1.5"]), a=value))
    does_cancel = value == "1.5"
    assert f"$-1 < a < 1$, unless a factor cancels{', as here' * does_cancel}." in text(app)
    assert (CANCEL in labels(app)) == ("as typed" in text(app)) == does_cancel
    assert "cancel" not in text(open_app("explore", at(Family(["a"]), a=value)))


def test_a_pair_that_cancels_gets_no_mark_on_the_spectrum():
    def marked(ma):
        app = open_app(model=VARMA([1, -0.5], ma), beside="spectrum")
        return next(x for x in parts(app, "series") if x["kind"] == "spectrum")["eigenvalues"]

    assert (len(marked([-1, 0.5])), len(marked([-1, 0.4]))) == (0, 2)


def test_the_table_marks_the_roots_that_cancel():
    assert "inside; **cancels** |" in (shown := text(open_app(model=SHEET)))
    assert "| outside |" in shown
    assert "inside; 1 of 2 **cancels** |" in text(open_app(model=times([3], VARMA([3]))))


def test_the_numbers_are_the_smaller_models():
    model = times(["3.1"], WITH_MEAN)
    assert r"\frac{4}{3}" in text(open_app("steps", model))
    app = open_app("paths", model, horizon=500)
    assert "= 6$" in text(app)
    assert curves(app, 0)["Response"]["values"][:4] == [1, 0.5, 0.25, 0.125]
    path = figures(open_app("paths", model, show="path", length=5000))[0].data[0].y
    assert abs(np.array(path, float) - 6).max() < 6
    app = open_app("forecasts", model, last="0.3\n-1\n10", steps=100)
    assert r"3 + 0.5 \cdot 10 = 8" in text(app)
    assert not app.warning


def test_a_trend_stays_in_the_pages_that_show_levels():
    app = open_app("paths", TREND, show="path", length=100)
    assert "for the model as typed" in messages(app.info)
    assert "The intercept gives a trend" in text(app)
    assert figures(app)[0].data[0].y[-1] == pytest.approx(200, abs=5)
    assert "need not converge" not in text(open_app("paths", TREND))
    assert "trend that the intercept gave is left out" in messages(click(app, CANCEL).warning)


def test_answers_are_marked_against_the_smaller_model():
    for answer, label, typed, model, verdict in [
        ("gamma", "Your γ(0)", "4/3", SHEET, "All right"),
        ("gamma", "Your γ(0)", "none", SHEET, "Not right"),
        ("gamma", "Your γ(0)", "1", TREND, "All right"),
        ("mean", "Your mean", "6", times([3], WITH_MEAN), "All right"),
        ("mean", "Your mean", "none", TREND, "**Right"),
        ("roots", "Your roots", "1/3, 2", SHEET, "All right"),
    ]:
        app = put(open_app("check", model, answer=answer), "text_area", label, typed)
        assert verdict in text(app), (label, typed)


def test_the_button_writes_the_exact_model_and_keeps_the_rest_as_typed():
    core = VARMA(["1/3"], ["2/7"], intercept=[2], names=["gdp"])
    typed = replace(Draft.of(times([4], core)), sigma=(("2.50",),))
    app = click(open_app(model=typed), CANCEL)
    assert editor(app) == replace(Draft.of(core), sigma=(("2.50",),))
    assert CANCEL not in labels(app)
    negated = replace(Draft.of(SHEET), ar=((("-3.5",),), (("1.5",),)), negated=("ar",))
    assert editor(click(open_app(model=negated), CANCEL)).ar == ((("-0.5",),),)
    matrices = open_app("forecasts", STATIONARY_ONCE_CANCELLED["matrices"])
    assert editor(click(matrices, CANCEL)).model() == VAR1


def test_the_button_is_off_while_the_editor_has_a_fault():
    assert widget(type_in(open_app(model=SHEET), "δ", "1 +"), "button", CANCEL).disabled


@pytest.mark.parametrize(
    ("family", "left", "is_replaced"),
    [
        (Family(["a+b", "-a*b"], ["-b"], "s"), Family(["a"], sigma="s"), False),
        (Family(["a+3", "-3a"], [-3], 1, ["c"]), Family(["a"], intercept=["-c/2"]), False),
        (Family(["b"], ["-3"], "s"), Family(sigma="s"), True),
        (
            Family([[["a+2", 0], [0, 0]], [["-2a", 0], [0, 0]]], [[[-2, 0], [0, 0]]]),
            Family([[["a", 0], [0, 0]]]),
            False,
        ),
    ],
)
def test_letters_stay_if_the_factor_cancels_at_all_their_values(family, left, is_replaced):
    app = click(open_app(model=at(family, a="0.5", b="3")), CANCEL)
    assert editor(app).family() == left
    assert ("numbers have taken the letters' place" in messages(app.warning)) == is_replaced


def test_the_twin_is_offered_for_one_series_with_an_ma_root_inside():
    app = open_app(model=VARMA(["0.5"], [2], 3))
    assert r"\theta(z) = 1 + 0.5z,\quad\allowbreak {\sigma^2 = 12}" in text(app)
    assert editor(click(app, TWIN)).model() == VARMA(["0.5"], ["0.5"], 12)
    assert TWIN not in labels(app)
    for model in (SHEET, VARMA(ma=[-1]), APART, AR1):
        assert TWIN not in labels(open_app(model=model))


def test_a_twin_after_cancelling_with_letters_and_rounded():
    app = open_app(model=times([3], VARMA(["0.5"], [2])))
    assert editor(click(app, TWIN)).model() == VARMA(["0.5"], ["0.5"], 4)
    app = open_app(model=Draft.of(Family(["a"], [2], "s")))
    assert editor(click(app, TWIN)).family() == Family(["a"], ["0.5"], "4s")
    app = open_app(model=(model := VARMA(ma=[3, 1, "0.1"])))
    assert "rounded to 20 digits" in text(app)
    assert r"\theta(z) \approx" in text(app)
    twin = editor(click(app, TWIN)).model()
    assert varlib.invertibility(twin)
    np.testing.assert_allclose(varlib.autocovariance(twin, 3), varlib.autocovariance(model, 3))


def test_forecasts_say_when_they_drop_what_a_cancelled_unit_root_would_keep():
    for model, does_drop in [(VARMA([1], [-1]), True), (SHEET, False), (TREND, False)]:
        shown = text(open_app("forecasts", model, last="100\n101\n99"))
        assert ("carry part of the last values" in shown) == does_drop
    assert "lasting level or trend" in text(open_app("forecasts", VARMA([2, -1], [-1])))


def test_a_matrix_factor_cancels_in_the_correlograms_headline():
    phi = np.array([[0.5, 0.2], [0, 0.5]])
    shown = text(open_app("autocovariances", VARMA([phi], [-phi]), show="acf"))
    assert "cancelled, this is white noise" in shown
