"""Getting a model in: the Equations mode, the dialog, and text with two readings."""

from dataclasses import replace

import pytest

from tests.models import LECTURE
from tests.pages.driver import (
    checked,
    messages,
    open_app,
    parts,
    put,
    text,
    type_in,
    widget,
)
from tests.varapp.editor.test_sidebar import linked
from tests.varlib.formats.reading import REAL_INPUTS
from varlib import VARMA
from varlib.formats import Draft, Slider

CORNER = "Φ₁, row 1, column 1"
PHI = (("0.52", "0.11"), ("-0.34", "0.61"))


def sample(name):
    return REAL_INPUTS[name]["text"]


def in_mode(mode, model=None):
    return put(open_app(model=model), "segmented_control", "How to enter", mode)


def press(app, label, number=0):
    return checked([b for b in app.button if b.label == label][number].click().run())


def pasted(source, model=None):
    app = press(open_app(model=model), "Paste or upload")
    return put(app, "text_area", "Equations, a lag", source)


def has_no_verdict(app):
    return not (parts(app, "roots") or app.main.success or "tationary" in text(app))


def test_equations_show_the_model_and_edit_it():
    app = in_mode("Equations")
    assert (
        "x2(t) = 0.5 x1(t-1) - 0.7 x2(t-1) + e2(t)" in widget(app, "text_area", "The model").value
    )
    put(app, "text_area", "The model", typed := "y_t = a y_{t-1} + 2e_t - e_{t-1}")
    assert (linked(app).ar, linked(app).ma) == (((("a",),),), ((("-0.5",),),))
    assert "How your equations were reduced to this" in [panel.label for panel in app.main.expander]
    put(app, "text_input", "a exactly", "0.25")
    assert widget(app, "text_area", "The model").value == typed
    put(app, "number_input", "MA lags", 0)
    assert widget(app, "text_area", "The model").value == "y(t) = a*y(t-1) + e(t)\n\nVar(e) = 4"


def test_wrong_equations_are_kept_and_block_only_their_own_mode():
    app = put(in_mode("Equations"), "text_area", "The model", typed := "x_t = x_{t-1}^2 + e_t")
    assert "not linear" in messages(app.main.error)
    assert "Out of date" in text(app)
    assert put(app, "segmented_control", "How to enter", "Cells").success
    put(app, "segmented_control", "How to enter", "Equations")
    assert widget(app, "text_area", "The model").value == typed


def test_the_dialog_shows_what_it_read_before_it_loads():
    app = pasted(sample("statsmodels-var-summary"))
    assert linked(app).model() == LECTURE
    assert any("0.55674 & 0.062418" in element.value for element in app.markdown)
    assert "sigma_u" in messages(app.warning)
    press(app, "Load this model")
    assert linked(app).names == ("rain", "flow")
    assert "Σ was not in the table" in messages(app.main.warning)


def test_a_sigma_alone_joins_the_model_in_the_order_of_its_names():
    model = VARMA([PHI], names=["flow", "rain"])
    app = press(pasted(sample("r-sigma-rounded-by-column"), model), "Use this reading")
    assert linked(app).ar == (PHI,)
    assert linked(app).sigma == (("18.6041", "0.31724"), ("0.31724", "0.04213"))


@pytest.mark.parametrize(
    ("source", "message"), [("x_t = x_{t-61} + e_t", "p ≤ 60"), ("x_t = y_{t-1} + e_t", "y has no")]
)
def test_the_dialog_refuses_with_a_reason(source, message):
    app = pasted(source)
    assert message in messages(app.error)
    assert "Load this model" not in [button.label for button in app.button]


@pytest.mark.parametrize("name", ["params", "eviews", "bvar"])
def test_labels_turn_a_block_in_the_phi_box_the_right_way(name):
    app = put(in_mode("Text"), "text_area", "Φ₁", sample(f"{name}-block-in-phi-box"))
    assert linked(app).model() == VARMA([PHI], names=["rain", "flow"])


@pytest.mark.parametrize("name", ["r-sigma-rounded-by-column", "stata-symmetric-sigma"])
def test_the_sigma_box_takes_what_programs_print(name):
    app = put(in_mode("Text"), "text_area", "Σ", sample(name))
    assert linked(app).model().sigma[0, 1] == pytest.approx(0.3172, abs=5e-5)
    assert ("printed digits" in messages(app.main.warning)) == name.startswith("r-")


@pytest.mark.parametrize(
    ("kind", "box", "name"),
    [
        ("text_area", "Φ₁", "r-vars-summary"),
        ("text_area", "Σ", "equation-scalar"),
        ("text_area", "δ", "gretl-var"),
        ("cell", CORNER, "equation-operator"),
        ("cell", CORNER, "r-vars-summary"),
    ],
)
def test_a_whole_model_in_the_wrong_box_is_recognised(kind, box, name):
    typed = sample(name).strip()
    app = (
        type_in(open_app(), box, typed)
        if kind == "cell"
        else put(in_mode("Text"), kind, box, typed)
    )
    assert has_no_verdict(app)
    press(app, "Load this model")
    assert (linked(app).model().ar == VARMA(REAL_INPUTS[name]["ar"]).ar).all()
    assert app.main.success


def test_a_sigma_in_the_phi_box_leaves_phi_alone():
    app = put(in_mode("Text"), "text_area", "Φ₁", "Sigma = [2 1; 1 2]")
    assert has_no_verdict(app)
    assert linked(press(app, "Load this model")).model() == VARMA(
        LECTURE.ar, sigma=[[2, 1], [1, 2]]
    )


@pytest.mark.parametrize(("choice", "first_row"), [(0, ("0.52", "0.11")), (1, ("0.52", "0.08"))])
def test_a_wide_matrix_waits_for_a_choice_and_keeps_sigma(choice, first_row):
    app = in_mode("Text", VARMA([PHI], sigma=[[2, 1], [1, 2]]))
    assert has_no_verdict(put(app, "text_area", "Φ₁", sample("lags-side-by-side")))
    draft = linked(press(app, "Use this reading", choice))
    assert (draft.ar[0][0], len(draft.ar), draft.sigma[0]) == (first_row, 2, ("2", "1"))


def test_numbered_coefficients_stay_a_matrix_and_the_other_reading_is_offered():
    app = put(in_mode("Text"), "text_area", "Φ₁", sample("r-ar-scalar-coefficients"))
    assert "explosive" in text(app)
    assert linked(press(app, "Load this model")).ar == ((("0.4312",),), (("-0.1875",),))


@pytest.mark.parametrize("name", ["lag-polynomial-L", "lag-polynomial-B"])
def test_a_polynomial_in_a_cell_waits_for_a_choice(name):
    def typed():
        return type_in(open_app(model=VARMA([0.5], sigma=3)), CORNER, sample(name).strip())

    assert has_no_verdict(typed())
    assert linked(press(typed(), "Use this reading")).model() == VARMA(
        REAL_INPUTS[name]["ar"], sigma=3
    )
    as_letter = press(typed(), "Use this reading", 1)
    assert widget(as_letter, "text_input", f"{name[-1]} exactly").value == "0.5"
    assert type_in(as_letter, CORNER, f"0.1{name[-1]}").main.success


def test_polynomials_in_the_theta_cell_and_in_a_whole_matrix():
    app = type_in(open_app(model=VARMA([0.5], [0.1])), "Θ₁, row 1", "1 - 0,4B")
    assert linked(press(app, "Use this reading")).model() == VARMA([0.5], [-0.4])
    app = put(in_mode("Text"), "text_area", "Φ₁", "1-0.5L 2L\n0 1")
    assert linked(press(app, "Use this reading")).ar == ((("0.5", "-2"), ("0", "0")),)


@pytest.mark.parametrize("cell", ["1-B", "1 - 1.2*L", "0.5B"])
@pytest.mark.parametrize("has_slider", [True, False])
def test_a_link_with_a_letter_named_l_or_b_opens_as_it_did(cell, has_slider):
    draft = replace(
        Draft.of(VARMA([0])), ar=(((cell,),),), sliders=(Slider(cell[-1]),) * has_slider
    )
    app = open_app(model=draft)
    assert "Stationary." in text(app)
    put(app, "segmented_control", "How to enter", "Equations")
    box = widget(app, "text_area", "The model")
    assert "Stationary." in text(
        put(app, "text_area", "The model", box.value.replace("= 1", "= 2"))
    )
    assert linked(app).sliders[0].letter == cell[-1]


def test_a_link_whose_l_was_overlooked_asks():
    assert has_no_verdict(open_app(model=replace(Draft.of(VARMA([0])), ar=((("1 - 1.2L",),),))))


@pytest.mark.parametrize("page", ["stationarity", "autocovariances", "explore"])
def test_rounding_that_decides_is_flagged_from_the_link_alone(page):
    rounded = VARMA([[["0.8437334", "0.0800324"], ["0.0870757", "0.9554039"]]])
    assert "The rounding decides" in messages(open_app(page, rounded).main.warning)
    assert "rounding decides" not in messages(open_app(page, VARMA([0.9])).main.warning)
