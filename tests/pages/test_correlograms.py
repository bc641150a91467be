import numpy as np
import pytest

from tests.models import LECTURE, random_model
from tests.pages.driver import curves, open_app, parts, put, table, text
from varapp.session.result_options import GammaView
from varapp.topics.autocovariances import correlograms_text
from varapp.topics.autocovariances.correlograms import ACF, PACF, of_model
from varlib import VARMA
from varlib.formats import Draft, write_link

# The second series repeats the first, one period later.
FOLLOWER = VARMA([[[0, 0], [1, 0]]], sigma=np.diag([1, 0]))


def drawn(app, panel=0, name="This model"):
    return curves(app, panel)[name]["values"]


def test_one_series_has_plain_stems_from_lag_0_and_partial_ones_from_lag_1():
    app = open_app("autocovariances", VARMA([0.6, 0.2]), show="acf", lags=3)
    np.testing.assert_allclose(drawn(app), [1, 0.75, 0.65, 0.54])
    assert parts(app, "panels")[0]["lags"] == [0, 1, 2, 3]
    assert curves(app, 0)["This model"]["hasStems"]
    assert table(app)[::3] == [["Lag", "Autocorrelation"], ["2", "0.65"]]
    assert "Gamma" not in text(app)
    put(app, "segmented_control", "Show", "pacf")
    assert (parts(app, "panels")[0]["lags"], drawn(app)) == ([1, 2, 3], [0.75, 0.2, 0])
    assert "regression coefficients" not in text(app)


def test_the_lag_convention_transposes_correlations_but_not_coefficients():
    app = open_app("autocovariances", FOLLOWER, show="acf", lags=2)
    assert (drawn(app, 1), drawn(app, 2)) == ([0, 0, 0], [0, 1, 0])
    put(app, "segmented_control", "Γ(h) pairs", "lead")
    assert (drawn(app, 1), drawn(app, 2)) == ([0, 1, 0], [0, 0, 0])
    put(app, "segmented_control", "Show", "pacf")
    assert (drawn(app, 1), drawn(app, 2)) == ([0, None], [1, None])
    assert "From lag 2 on there is no unique answer" in text(app)
    assert "regression coefficients, not correlations" in text(app)


@pytest.mark.parametrize(
    "model, acf, pacf",
    [
        (VARMA([0], [0]), "white noise", "white noise"),
        (VARMA([0.5, 0]), "never stop", "an AR(1): **its partial autocorrelations are zero after"),
        (VARMA(ma=[0, 2, 0]), "an MA(2): **its autocorrelations are zero after lag 2", "never"),
        (VARMA([0.5], [0.3]), "never stop", "never stop"),
        (VARMA([0.5], [-0.5]), "cancelled, this is white", "cancelled, this is white"),
        (VARMA([0.8, -0.15], [-0.3]), "never stop", "cancelled, this is an AR(1)"),
        # An all-pass filter: white noise, though nothing cancels.
        (VARMA([0.5], [-2]), "need not stop", "need not stop"),
        (VARMA([[[0, 1], [0, 0]]]), "need not stop", "a VAR(1)"),
        (random_model(0, 2, 0, 1), "a VMA(1)", "need not stop"),
        (VARMA([0.5], sigma=0), "no shocks", "no shocks"),
    ],
)
def test_the_headline_says_that_values_stop_only_if_they_do(model, acf, pacf):
    for kind, expected in ((ACF, acf), (PACF, pacf)):
        found = of_model(model, 8, kind)
        said = correlograms_text.headline(model, kind, found, 8).text
        assert expected in said
        if "are zero" in said or "never stop" in said:
            assert (abs(found[3:]).max() < 1e-12) == ("are zero" in said)


@pytest.mark.parametrize("pin", [VARMA([0.5]), VARMA([3.5, -1.5], [-3])])
def test_the_pin_is_behind_the_model_even_if_it_must_cancel_first(pin):
    link = {"pin": write_link(Draft.of(pin)), "pin_label": "before"}
    app = open_app("autocovariances", VARMA(ma=[0.5]), show="acf", lags=2, **link)
    assert list(curves(app, 0)) == ["Pinned: before", "This model"]
    np.testing.assert_allclose(drawn(app, name="Pinned: before"), [1, 0.5, 0.25])


@pytest.mark.parametrize(
    "pin, said",
    [(VARMA([np.eye(2)]), "is not stationary, so it has no"), (FOLLOWER, "From lag 2 on, the")],
)
def test_a_pin_with_no_values_says_so(pin, said):
    app = open_app("autocovariances", LECTURE, show="pacf", pin=write_link(Draft.of(pin)))
    assert said in text(app).replace("\\", "")


def test_the_file_has_every_pair_and_keeps_names_as_text():
    found = of_model(FOLLOWER, 1, PACF)
    lines = correlograms_text.file(["=a", "b"], PACF, found, GammaView()).decode("utf-8-sig")
    assert lines.splitlines() == [
        "lag h,series at t,series at t-h,coefficient",
        *("1,'=a,'=a,0.0", "1,'=a,b,0.0", "1,b,'=a,1.0", "1,b,b,0.0"),
    ]
