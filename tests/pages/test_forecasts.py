import numpy as np
import pytest

from tests.models import from_course
from tests.pages.driver import (
    click,
    column,
    curves,
    linked,
    messages,
    open_app,
    parts,
    put,
    text,
    type_in,
    widget,
)
from varapp.session import limits
from varlib import VARMA

THREE = from_course("three-series")[0]


def test_the_textbook_forecasts_with_their_working_and_limit():
    app = open_app("forecasts", THREE, last="-6 3 5", steps=3)
    assert curves(app, 1)["Forecast"]["values"] == pytest.approx([3, 3.2, 2.95, 2.916])
    assert curves(app, 0)["95% band"]["base"][1] == pytest.approx(-3 - 2.939945976810081)
    for piece in (column("-0.75", "2.916", "2.361"), "2.8125 & 0.1125", r"\frac{170}{57}"):
        assert piece in text(app)


def test_last_values_go_in_the_link_however_they_came():
    app = open_app("forecasts")
    first = linked(app)["last"]
    assert linked(click(app, "Simulate"))["last"] != first
    assert parts(open_app("forecasts", **linked(app)), "panels") == parts(app, "panels")
    assert linked(put(app, "text_area", "Last values", "x2,x1\n0,2"))["last"] == "x2,x1\n0,2"
    assert column("2", "1") in text(app)
    put(app, "selectbox", "Example", "random-walk")
    assert not app.error


def test_wrong_last_values_are_named_and_kept():
    app = put(open_app("forecasts"), "text_area", "Last values", "1 2\n3 four")
    assert "four in Last values, row 2, column 2" in messages(app.error)
    assert widget(app, "text_area", "Last values").value == "1 2\n3 four"
    assert not parts(app, "panels")
    assert "at least 2 rows" in messages(open_app("forecasts", VARMA([2, -1]), last="1").error)


def test_a_link_keeps_the_newest_values_that_it_has_room_for():
    app = put(
        open_app("forecasts"),
        "text_area",
        "Last values",
        "\n".join(f"{k}.125 {k}.5" for k in range(900)),
    )
    assert "A link has no room for the oldest" in messages(app.warning)
    assert linked(app)["last"].endswith("899.125 899.5")
    assert len(linked(app)["last"]) < limits.MAX_LINK_LENGTH


def test_bands_that_never_settle_and_the_shocks_taken_as_zero():
    app = open_app("forecasts", VARMA([1], [-0.5], 4, [1]), last="10 13 12")
    assert "Limit" not in curves(app, 0)
    for piece in (r"widen for ever,** like $\sqrt{h}$", "taken as zero", "= 13.5"):
        assert piece in text(app)
    assert "level off only for $x_{2}$" in text(open_app("forecasts", VARMA([np.diag([2, 0.5])])))


def test_the_arrows_and_the_entries_that_decide():
    app = open_app("forecasts", THREE, part="causality", causes="2,3")
    drawn = {(link["from"], link["to"], link["kind"]) for link in parts(app, "network")[0]["links"]}
    direct = {(0, 1, "direct"), (1, 2, "direct"), (2, 1, "direct")}
    assert drawn == direct | {(0, 2, "chain"), (1, 2, "instant")}
    assert r"| **Yes** | $\Phi_{1}[2,1] = 0.1$" in text(app)
    assert "**No.** The past of $x_{2}$ and $x_{3}$" in text(app)
    refused = open_app("forecasts", VARMA(ma=[[[2, 1], [0, 0]]]), part="causality")
    assert "not invertible" in messages(refused.warning)
    assert "Granger causality |" not in text(refused)
    assert not parts(refused, "network")
    assert "one-step forecast of $x_{2}$. " in text(open_app("forecasts", THREE, part="causality"))


def test_each_series_alone():
    shown = text(open_app("forecasts", THREE, part="alone"))
    assert "| $x_{1}$ | ARMA(1, 0) | 2.25 | 2.25 | nothing |" in shown
    assert "ARMA(2, 1) | ≈\xa01.53 | 1 | $53\\%$" in text(open_app("forecasts", part="alone"))
    assert "Worse by" not in text(open_app("forecasts", VARMA(ma=[2]), part="alone"))


def test_typed_values_stay_in_the_link_where_they_are_not_shown():
    app = put(open_app("forecasts", last="1 2"), "segmented_control", "Show", "causality")
    assert linked(app)["last"] == linked(open_app("paths", last="1 2"))["last"] == "1 2"


def test_the_default_values_follow_the_model_after_a_reload():
    app = open_app("forecasts", **linked(open_app("forecasts")))
    before = linked(app)["last"]
    assert linked(type_in(app, "Φ₁, row 1, column 1", "0.1"))["last"] != before
