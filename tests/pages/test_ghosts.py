"""The pinned model behind the responses, the path and the forecasts."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.pages.driver import click, curves, figures, linked, messages, open_app, parts, put
from tests.pages.test_data import CSV, FRAME, at, go_to, loaded, pasted
from varapp.jobs.workers import Unfinished
from varapp.session import examples
from varapp.topics.responses import view
from varlib import VARMA
from varlib.formats import Draft, read_link, write_link

NAME = "Pinned: Other"
ORDERING = examples.find("ordering").draft


def compare(page, model, pinned, **settings):
    draft = Draft.of(pinned) if isinstance(pinned, VARMA) else pinned
    return open_app(page, model, pin=write_link(draft), pin_label="Other", **settings)


def ghosts(app, panel=0):
    return [x for x in parts(app, "panels")[0]["panels"][panel]["curves"] if "paleness" in x]


def test_the_pins_responses_are_of_the_kind_that_is_chosen():
    settings = {"kind": "orthogonal", "sum": "cumulative", "horizon": 3}
    app = compare("paths", VARMA([0.9]), VARMA(ma=[0.5], sigma=4), **settings)
    assert curves(app, 0)[NAME]["values"] == [2, 3, 3, 3]


def test_a_pin_with_its_series_in_another_order_lies_on_the_same_model():
    turned = VARMA([[[0.7, 0.3], [-0.2, 0.6]]], sigma=ORDERING.sigma, names=["rate", "prices"])
    app = compare("paths", ORDERING, turned, kind="orthogonal", order="2")
    for panel in range(4):
        drawn = curves(app, panel)
        pinned, own, other = (
            drawn[x] for x in (NAME, "Response (rate first)", "Response (own order)")
        )
        assert_allclose(pinned["values"], own["values"])
        assert pinned["marker"] != other["marker"] and other["size"] > own["size"] + 4


def test_the_pins_shares_are_lines_at_its_divisions():
    app = compare("paths", VARMA([np.eye(2) / 2]), ORDERING, show="variance")
    assert [[x["values"][0] for x in ghosts(app, k)] for k in (0, 1)] == [
        [1],
        [pytest.approx(0.36)],
    ]


def test_the_path_of_a_pin_of_another_order_has_the_same_shocks():
    alone = figures(open_app("paths", VARMA([0.8]), show="path"))[0].data[0].y
    app = compare("paths", VARMA([0.8]), VARMA(ma=[0.5, 0.2]), show="path")
    ghost, own = (np.array(trace.y) for trace in figures(app)[0].data[:2])
    shocks = own[1:] - 0.8 * own[:-1]
    assert_allclose(ghost[3:], np.convolve(shocks, [1, 0.5, 0.2], "valid"), atol=1e-9)
    assert tuple(own) == alone and "gets the same shocks" in messages(app.caption)


@pytest.mark.parametrize(
    ("pinned", "is_cut"),
    [(VARMA([2]), True), (VARMA([1.01]), False), (VARMA(ma=[0] * 5 + [99]), False)],
)
def test_only_an_explosive_pin_is_cut_off_and_that_is_said(pinned, is_cut):
    app = compare("paths", VARMA([0.5]), pinned)
    values = curves(app, 0)[NAME]["values"]
    assert (None in values) == ("dwarfs" in messages(app.caption)) == is_cut
    assert not is_cut or values[:6] == [1, 2, 4, 8, 16, None]


def test_a_pin_whose_explosive_factor_cancels_lies_on_what_is_left():
    pinned = examples.find("cancelling").draft
    app = compare("paths", VARMA([0.5]), pinned, kind="long_run")
    assert curves(app, 0)[NAME]["values"] == curves(app, 0)["Response"]["values"]
    ghost, own, *_ = figures(compare("paths", VARMA([0.5]), pinned, show="path"))[0].data
    assert_allclose(ghost.y, own.y)


def test_a_pin_that_cannot_be_drawn_costs_only_its_curve(monkeypatch):
    app = compare("paths", VARMA([0.5]), VARMA([1]), kind="long_run")
    assert not ghosts(app) and "no long-run shocks" in messages(app.caption)

    def too_slow(*_):
        raise Unfinished("It took too long.")

    monkeypatch.setattr(view, "path_alongside", too_slow)
    app = compare("paths", VARMA([0.5]), VARMA([1]), show="sample")
    assert "Sample" in curves(app, 0) and "not drawn. It took too long" in messages(app.caption)


AWKWARD = [
    VARMA([[["1e100", 1], [1, "1e-100"]]]),
    VARMA([np.eye(2) / 2], sigma=[[1, 0], [0, 0]]),
    VARMA([np.eye(2)], [np.eye(2) * 2], sigma=[[1, 1], [1, 1]]),
    VARMA([np.eye(2) * 0] * 11 + [np.eye(2)]),
    replace(examples.find("cycle").draft, names=("<b>", "$")),
]


@pytest.mark.slow
@pytest.mark.parametrize("pinned", AWKWARD)
def test_every_view_draws_an_awkward_pin_or_says_why_not(pinned):
    views = [("paths", {"show": x}) for x in view.VIEWS]
    views += [("paths", {"kind": x}) for x in ("orthogonal", "generalised", "long_run")]
    for page, settings in [*views, ("forecasts", {}), ("forecasts", {"part": "alone"})]:
        app = compare(page, ORDERING, pinned, **settings)
        names = [x.name for x in figures(app)[0].data] if figures(app) else curves(app, 0)
        assert (NAME in names) != ("is not drawn" in messages(app.caption)), settings
        assert not app.error


def test_both_forecasts_start_from_the_typed_values():
    app = compare("forecasts", VARMA([0.9]), VARMA([0.5], sigma=4), last="3\n8", steps=2)
    line, band = ghosts(app)
    assert line["values"] == [None, 8, 4, 2]
    assert_allclose(band["values"][2:], [4 + 1.959964 * 2, 2 + 1.959964 * 5**0.5], rtol=1e-6)


def test_a_pinned_fit_starts_from_its_own_sample_which_stays_out_of_the_link():
    app = click(at(pasted(CSV, p=1, use="2,1", to="2002"), "fit"), "Use this model")
    first = loaded(click(app, "Pin this model"))
    app.session_state["session"].settings.set_named("data", {"use": "1,2", "to": "", "p": "2"})
    app = go_to(click(at(go_to(app, "data"), "fit"), "Use this model"), "forecasts")
    end = FRAME[["wages", "gdp"]].to_numpy()[51]
    for panel, i in enumerate([1, 0]):
        values = ghosts(app, panel)[0]["values"]
        assert_allclose(values[7:9], [end[i], (first.intercept + first.ar[0] @ end)[i]], rtol=1e-5)
    assert "end of its own sample" in messages(app.caption)

    link = linked(app)
    assert link["pin_label"] == "VAR(1) fit, Least squares, 1990Q1 to 2002Q4"
    assert "last" not in link and f"{end[0]:.2f}" not in str(link)
    again = open_app("forecasts", **link)
    assert not ghosts(again) and "upload them again" in messages(again.caption)

    click(app, "Swap")
    assert curves(app, 0)["Last values"]["values"][7] == pytest.approx(end[0], rel=1e-5)


def test_two_fits_to_one_sample_share_its_end_or_what_is_typed_instead():
    app = click(at(open_app("data", source="us", use="1,2", p=12), "fit"), "Pin this fit")
    pinned = read_link(linked(app)["pin"]).model()
    assert (pinned.p, linked(app)["example"]) == (12, "lecture")
    put(app, "selectbox", "Lags p", "1")
    app = open_app("forecasts", **linked(click(app, "Use this model")))
    line, band = ghosts(app)
    assert "same last values" in messages(app.caption)
    assert band["values"][8] - line["values"][8] == pytest.approx(
        1.96 * pinned.sigma[0, 0] ** 0.5, 1e-3
    )
    assert ghosts(put(app, "text_area", "Last values", "1 2\n3 4"))[0]["values"][1] == 3
