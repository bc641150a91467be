import pytest

from tests.models import from_course
from tests.pages.driver import curves, open_app, parts, put, text
from varlib import psi_weights

THREE = from_course("three-series")[0]
PEDERSEN = from_course("cointegrated")[0]


def test_a_link_to_the_responses_shows_the_psi_weights():
    app = open_app("paths", THREE, show="responses", horizon=4)
    assert curves(app, 3)["Response"]["values"] == psi_weights(THREE, 4)[:, 1, 0].tolist()


def test_a_changed_order_is_shown_with_the_models_own():
    app = open_app("paths", example="ordering", kind="orthogonal")
    assert r"p_{22} = \sqrt{\Sigma_{22} - p_{21}^2} = \sqrt{1 - 0.6^2} = 0.8" in text(app)
    both = curves(put(app, "multiselect", "Cholesky order", ["2"]), 1)
    assert {name: curve["values"][0] for name, curve in both.items()} == {
        "Response (own order)": 0,
        "Response (rate first)": 0.6,
    }
    put(app, "segmented_control", "Show", "variance")
    firsts = [curves(app, k)["rate shock"]["values"][0] for k in range(4)]
    assert firsts == pytest.approx([0.36, 1, 0, 0.64])


def test_responses_that_do_not_exist_get_the_reason():
    app = open_app("paths", PEDERSEN, kind="long_run")
    assert "Long-run shocks" in text(app)
    assert not parts(app, "panels")
