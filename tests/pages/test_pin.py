"""Pinning, swapping and clearing, and the pin in links."""

from dataclasses import replace

import pytest

from tests.pages.driver import (
    cell,
    checked,
    click,
    linked,
    messages,
    open_app,
    parts,
    put,
    send,
    type_in,
    widget,
)
from varapp.session import examples
from varlib import VARMA
from varlib.formats import Draft, read_link, write_link

LECTURE = examples.default().draft


def state(app):
    return app.session_state["session"]


def test_the_pin_stays_through_edits_pages_examples_and_a_link():
    app = click(open_app("paths", example="triangle"), "Pin this model")
    pin = state(app).pin
    assert (pin.draft.model(), pin.label) == (
        VARMA([0.5, 0.3]),
        "The AR(2) triangle, a = 0.5, b = 0.3",
    )
    put(app, "text_input", "a exactly", "0.1")
    put(app, "selectbox", "Example", "ma1")
    checked(app.switch_page("pages/forecasts.py").run())
    assert state(app).pin == state(open_app("steps", **linked(app))).pin == pin
    assert not [key for key in linked(click(app, "Clear")) if key.startswith("pin")]


def test_a_click_pins_the_edit_that_came_with_it():
    app = open_app(example="ar1")
    widget(app, "button", "Pin this model").click()
    type_in(app, "Φ₁", "-0.25")
    assert (state(app).pin.draft.ar, state(app).pin.label) == (
        ((("-0.25",),),),
        "AR(1): φ₁ = −0.25",
    )


def test_swapping_twice_gives_back_both_models_their_labels_and_the_settings():
    app = open_app("paths", example="ordering", kind="orthogonal", order="2")
    send(click(app, "Pin this model"), "pin-label", "*Mine* :red[$x$]")
    before = linked(type_in(app, "Φ₁, row 1, column 1", "0.1"))
    after = linked(click(app, "Swap"))
    assert (after["model"], after["pin"]) == (before["pin"], before["model"])
    assert (after["example"], after["order"]) == ("ordering", "2")
    assert after["pin_label"] == "VAR(1): Φ₁ = [0.1 −0.2; 0.3 0.7]"
    assert linked(click(app, "Swap")) == before
    assert before["pin_label"] == "*Mine* :red[$x$]"
    assert linked(send(app, "pin-label", " "))["pin_label"] == "The order matters"


def test_text_that_cannot_be_read_is_not_swapped_away():
    app = click(open_app(example="ar1"), "Pin this model")
    widget(app, "button", "Swap").click()
    type_in(app, "Φ₁", "1 +")
    assert cell(app, "Φ₁")["text"] == "1 +" and widget(app, "button", "Swap").disabled


@pytest.mark.parametrize("token", [write_link(LECTURE)[:-4], "", "too-large", "2.abc"])
def test_a_bad_pin_is_named_and_the_model_still_opens(token):
    app = open_app(model=VARMA([0.25]), pin=token, pin_label="Mine")
    assert "pinned model could not be read" in messages(app.warning)
    assert linked(app).keys() == {"model"}
    assert read_link(linked(app)["model"]).model() == VARMA([0.25])


@pytest.mark.parametrize(
    ("pinned", "said"),
    [
        (replace(LECTURE, names=("a", "b")), ""),
        (LECTURE, ""),
        (Draft.of(VARMA([0.5])), "the pinned model has 1 and this one has 2"),
        (replace(LECTURE, names=("b", "a")), "put in this model's order"),
        (replace(LECTURE, names=("b", "c")), "other names: its c goes with a."),
    ],
)
def test_series_that_do_not_match_are_mentioned(pinned, said):
    app = open_app(model=replace(LECTURE, names=("a", "b")), pin=write_link(pinned))
    notes = [x for x in app.main.caption if "material/keep" in x.value]
    assert said in messages(notes) and bool(notes) == bool(said)


def test_an_exercise_under_way_cannot_be_pinned():
    app = open_app("paths", exercise=3, pin=write_link(LECTURE))
    assert not {"Swap", "Pin this model"} & {button.label for button in app.button}
    assert parts(app, "panels") == [] and state(app).pin.draft == LECTURE


def test_one_series_has_scalar_labels_in_the_editor():
    app = put(open_app(example="arma11"), "segmented_control", "How to enter", "Text")
    names = [box.label.split("**")[1] for box in app.sidebar.text_area]
    assert names == ["φ₁", "θ₁", "σ²", "δ"]
