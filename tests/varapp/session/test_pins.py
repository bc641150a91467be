import json
from dataclasses import replace
from urllib.parse import parse_qsl, urlencode

import numpy as np
import pytest

import varlib
from varapp.session import examples, origins, pins, snapshots
from varapp.session.origins import FromFit
from varapp.session.pin_labels import default_label
from varapp.session.pins import Pin
from varapp.session.state import Session
from varlib import VARMA, VarlibError
from varlib.formats import Draft, Slider, write_link

TRIANGLE, FROM_TRIANGLE = origins.example(examples.find("triangle"))
LECTURE, FROM_LECTURE = origins.example(examples.find("lecture"))
US = examples.find("us-macro").draft
FIT = FromFit(
    origins.model_digest(US),
    {"source": "us", "use": "1,2,3"},
    "yule_walker",
    "60 quarters, 1990Q1 to 2004Q4",
    "0123abcd",
)


@pytest.mark.parametrize(
    ("draft", "origin", "label"),
    [
        (LECTURE, FROM_LECTURE, "Lecture VAR(1)"),
        (TRIANGLE, FROM_TRIANGLE, "The AR(2) triangle, a = 0.5, b = 0.3"),
        (TRIANGLE, None, "AR(2): a = 0.5, b = 0.3"),
        (LECTURE, FROM_TRIANGLE, "VAR(1): Φ₁ = [1 −0.6; 0.5 −0.7]"),
        (Draft.of(VARMA([0.8], [-0.3])), None, "ARMA(1, 1): φ₁ = 0.8, θ₁ = −0.3"),
        (replace(Draft.of(VARMA(ma=[0.3])), negated=("ma",)), None, "MA(1): −θ₁ = 0.3"),
        (Draft.of(VARMA(sigma=2)), None, "White noise"),
        (US, None, "VAR(2) of 3 series"),
        (US, FROM_LECTURE, "Edited from Lecture VAR(1)"),
        (US, FIT, "US VAR(2) fit, Yule-Walker, 1990Q1 to 2004Q4"),
        (US, FromFit(FIT.digest), "VAR(2) fit"),
    ],
)
def test_the_default_label(draft, origin, label):
    assert default_label(draft, origin) == label


@pytest.mark.parametrize(
    "pin",
    [
        None,
        Pin(replace(TRIANGLE, sliders=(Slider("a", "1/3"), Slider("b"))), "<b>&=", FROM_TRIANGLE),
        Pin(US, "φ", FIT),
    ],
)
def test_a_pin_comes_back_from_a_link_and_from_a_snapshot(pin):
    assert pins.from_link(pins.to_link(pin)) == pin
    again = Session(pin=Pin(LECTURE, "Another"))
    assert snapshots.restore(again, snapshots.dump(Session(pin=pin)))
    assert again.pin == pin


def test_a_snapshot_from_before_pins_is_read():
    document = json.loads(snapshots.dump(Session()))
    del document["pin"]
    assert snapshots.restore(Session(), json.dumps(document))


def test_a_pin_that_a_link_has_no_room_for_is_still_in_the_snapshot():
    draft = Draft.of(VARMA(np.random.default_rng(0).normal(size=(8, 10, 10))))
    state, again = Session(pin=Pin(draft, "Large")), Session()
    assert state.model_link(LECTURE) == {"pin": "too-large", "model": write_link(LECTURE)}
    assert snapshots.restore(again, snapshots.dump(state)) and again.pin == state.pin


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ({"pin": write_link(LECTURE)[:-5]}, "cut short"),
        ({"pin": ""}, "cut short"),
        ({"pin": "too-large"}, "too large for a link"),
        ({"pin": write_link(replace(LECTURE, intercept=("1 +", "0")))}, "δ, row 1"),
        ({"pin": write_link(Draft.of(VARMA([0.01] * 61)))}, "p ≤ 60"),
        ({"pin_label": "Alone"}, "no pin="),
        ({"pin.example": "none"}, "no example named"),
    ],
)
def test_a_bad_pin_is_refused_with_its_cause(query, words):
    with pytest.raises(VarlibError, match=words):
        pins.from_link(query)


def test_a_link_that_is_cut_short_anywhere_in_its_pin_gives_no_other_pin():
    pin = Pin(US, "A fit", FIT)
    text = urlencode(pins.to_link(pin))
    for end in range(text.index("="), len(text)):
        with pytest.raises(VarlibError, match="cut short"):
            pins.from_link(dict(parse_qsl(text[:end], keep_blank_values=True)))


def test_a_linked_label_is_one_short_line():
    label = pins.from_link({"pin.example": "lecture", "pin_label": " a\n\0b" + "c" * 99}).label
    assert label == "a b" + "c" * 56 + "…"
    assert pins.from_link({"pin.example": "lecture", "pin_label": " "}).label == "Lecture VAR(1)"


def test_series_are_matched_by_name_and_then_by_position():
    assert pins.matching_order(("a", "b", "c"), ("x", "a", "y")) == [1, 0, 2]
    turned = pins.aligned(US, ("investment", "GDP", "consumption")).model()
    order, model = [2, 0, 1], US.model()
    assert np.allclose(varlib.mean(turned), varlib.mean(model)[order])
    expected = np.asarray(varlib.autocovariance(model, 2))[:, order][:, :, order]
    assert np.allclose(varlib.autocovariance(turned, 2), expected)
