"""Each page says where its numbers came from, and a link brings that along."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

import varlib
from tests.datasets import GROWTH
from tests.models import DATA, LECTURE
from tests.pages.driver import click, linked, messages, open_app, put, text, type_in, widget
from tests.pages.test_data import CSV, FRAME, at, go_to, loaded, pasted
from tests.varlib.formats.data.test_workbooks import workbook
from varapp.session import origins
from varapp.session.page_names import TITLES
from varlib.data import numbered_sample
from varlib.dynamics import impulse_responses
from varlib.formats import Draft, write_link
from varlib.practice import exercise

CORNER = "Φ₁, row 1, column 1"
MISSING = "data behind this model are not in the link; upload them again"
OTHER = (FRAME[::-1].set_axis(FRAME.index) * 2).to_csv()


def used(app):
    return click(at(app, "fit"), "Use this model")


def last_values(app):
    box = widget(go_to(app, "forecasts"), "text_area", "Last values")
    return np.array([row.split() for row in box.value.splitlines()], float)


def has_lesson(app):
    return any(each.proto.popover.label == "What to notice" for each in app.get("popover"))


def test_a_lesson_goes_with_an_edit_and_comes_back_with_its_undoing():
    app = open_app(example="lecture")
    assert has_lesson(app)
    assert not has_lesson(type_in(app, CORNER, "0.3"))
    assert "example" not in linked(app)
    assert has_lesson(type_in(app, CORNER, "1"))
    assert has_lesson(put(open_app(example="triangle"), "text_input", "a exactly", "1.5"))
    assert not has_lesson(open_app(model=LECTURE, example="cycle"))


def test_an_edited_exercise_is_no_exercise_but_a_typing_slip_reveals_nothing():
    app = type_in(open_app(exercise=8), CORNER, "0..1")
    assert "Exercise 8" in text(app)
    assert "Exercise 8" in text(type_in(open_app(**linked(app)), CORNER, first_cell(8)))
    assert "Exercise" not in text(type_in(app, CORNER, "0.123"))
    assert "exercise" not in linked(app)
    assert "Exercise" not in text(go_to(app, "check"))


def first_cell(number):
    return Draft.of(exercise(number)).ar[0][0][0]


def test_a_fit_to_an_upload_asks_for_its_data_and_goes_on_once_they_are_back():
    link = linked(used(pasted(CSV, p=1, take="logs", use="2,1", to="2002")))
    app = open_app(**link)
    assert "least squares to uploaded data: 52 quarters, 1990Q1 to 2002Q4" in text(app)
    for page in (click(app, "How sure?"), open_app("data", stage="sure", **link)):
        assert MISSING in messages(page.warning)
        assert not page.main.success
    app = open_app("data", **linked(app))
    put(app, "text_area", "Or paste", CSV)
    assert widget(app, "segmented_control", "Step").value == "sure"
    assert "log wages and log gdp,** from your pasted table: 52 quarters" in text(app)
    assert "was fitted to these." in text(app)
    assert_allclose(last_values(app), np.log(FRAME[["wages", "gdp"]][44:52]), atol=1e-7)


@pytest.mark.parametrize("source", ["us", "danish", "simulate"])
def test_a_fit_to_public_data_comes_back_with_them(source):
    app = used(open_app("data", source=source, use="2,1", take="differences", p=2, seed=5))
    again = open_app(**linked(app))
    assert last_values(again).tolist() == last_values(app).tolist()
    assert "These come from the data" in text(again)
    assert "was fitted to these." in text(click(again, "How sure?"))
    assert loaded(used(again)) == loaded(app)


def test_a_link_to_a_fit_from_this_release_opens():
    query = json.loads((DATA / "fit-link-v1.json").read_text("utf-8"))
    app = open_app(**query)
    assert "Yule-Walker to the built-in US data: 202 quarters, 1959Q2 to 2009Q3" in text(app)
    assert_allclose(last_values(app), GROWTH[-8:], atol=1e-4)


def test_an_older_link_to_a_fit_claims_no_data():
    link = {"model": write_link(Draft.of(LECTURE)), "start": "data"}
    assert MISSING in messages(click(open_app(**link), "How sure?").warning)
    assert "were not in the link" in messages(open_app("forecasts", **link).warning)
    assert "may have been fitted to other data" in text(open_app("data", **link))


@pytest.mark.parametrize(
    "damage",
    ["extent=$b$", "method=x", "source=moon", "use=99,1,2", "use=a,b,c", "take=cubes", "from=1980"],
)
def test_a_damaged_origin_never_passes_other_values_off_as_the_datas(damage):
    query = json.loads((DATA / "fit-link-v1.json").read_text("utf-8"))
    query.update([f"fit.{damage}".split("=")])
    app = open_app("forecasts", **query)
    assert "These are simulated" in messages(app.warning)
    assert "$b$" not in text(app)
    click(app, "How sure?")


def test_every_page_and_step_names_the_data():
    app = used(pasted(CSV, p=1))
    for page in TITLES.keys() - {"data"}:
        assert "to your pasted table: 60 quarters, 1990Q1 to 2004Q4" in text(go_to(app, page))
    put(go_to(app, "data"), "segmented_control", "Data", "danish")
    for stage in ("data", "fit", "check", "sure"):
        assert "built-in Danish data: 55 quarters, 1974Q1 to 1987Q3" in text(at(app, stage))
        assert "was fitted to other data" in text(app)
        assert "Fitted by" not in text(app)


def test_how_sure_is_not_offered_once_another_file_has_replaced_the_data():
    app = put(go_to(used(pasted(CSV, p=1)), "data"), "text_area", "Or paste", OTHER)
    assert "was fitted to other data" in text(app)
    assert "How sure? →" not in [button.label for button in go_to(app, "forecasts").button]
    assert last_values(app).tolist() == FRAME[-8:].to_numpy().tolist()


def test_an_edited_fit_says_so_in_its_link_too():
    app = type_in(used(open_app("data", p=1)), CORNER, "0.1")
    for each in (app, open_app(**linked(app))):
        assert "Edited since it was fitted" in text(each)
        assert_allclose(last_values(each), GROWTH[-8:], atol=1e-4)
    assert "fitted" not in text(put(app, "number_input", "Series m", 2))
    assert "These are simulated" in text(app)


def test_last_values_are_captioned_by_where_they_came_from():
    def captions(app):
        return [text(each) for each in (app, open_app("forecasts", **linked(app)))]

    app = go_to(used(pasted(CSV, p=1)), "forecasts")
    assert "These come from the data" in text(app)
    box = widget(app, "text_area", "Last values").value
    assert "These were typed" in text(put(app, "text_area", "Last values", f"{box}\n1 2"))
    public = put(go_to(used(open_app("data", use=1)), "forecasts"), "text_area", "Last", "1\n2")
    assert all("These were typed" in x for x in captions(public))
    assert all("These are simulated, and" in x for x in captions(click(app, "Simulate")))
    assert "These come from the data" in text(put(app, "text_area", "Last values", ""))


def test_data_typed_as_last_values_stay_out_of_the_link_even_after_a_reload():
    app = open_app("forecasts", **linked(used(pasted(CSV, p=1))))
    assert "they stay out of links" in text(put(app, "text_area", "Last values", CSV))
    assert "last" not in linked(app) | linked(go_to(app, "paths"))


def test_how_sure_returns_to_the_sheet_that_was_fitted():
    sheets = {"UK": FRAME, "FR": FRAME.diff()[1:]}
    content = workbook(**{x: [list(FRAME), *y.to_numpy().tolist()] for x, y in sheets.items()})
    app = open_app("data", p=1)
    app.session_state["session"].load_data(content, "w.xlsx")
    put(at(go_to(used(app.run()), "data"), "data"), "selectbox", "Sheet", "FR")
    assert "sheet FR: 59 periods" in text(app)
    assert "was fitted to these." in text(click(go_to(app, "paths"), "How sure?"))


def test_a_file_that_comes_back_has_its_choices_again():
    app = go_to(used(pasted(CSV, p=1, take="logs", **{"from": "1995"})), "data")
    put(put(app, "text_area", "Or paste", "date,a,b" + CSV[14:]), "text_area", "Or paste", CSV)
    assert "was fitted to these." in text(app)


def test_new_names_keep_a_fit_but_other_series_do_not():
    app = go_to(used(open_app("data", p=1)), "forecasts")
    box = widget(put(app, "segmented_control", "How to", "Equations"), "text_area", "The model")
    put(app, "text_area", "The model", box.value.replace("realgdp", "gdp"))
    assert "Fitted by least squares" in text(app)
    table = ",u,v,w\nu,0.1,0,0\nv,0,0.2,0\nw,0,0,0.3"
    put(put(app, "segmented_control", "How to", "Text"), "text_area", "Φ₁", table)
    assert "itted" not in text(app)
    assert "These are simulated" in text(app)


def test_typed_last_values_follow_only_a_model_of_the_same_series():
    def after(equations):
        app = click(open_app("forecasts", example="ordering", last="100 5"), "Paste or upload")
        click(put(app, "text_area", "Equations, a lag", equations), "Load this model")
        return linked(app)["last"]

    both = ["prices(t) = 0.5prices(t-1) + e1(t)", "rate(t) = 0.2rate(t-1) + e2(t)"]
    assert after("\n".join(both)) == "100 5" != after("\n".join(both[::-1]))


def test_a_lesson_opens_its_page_as_a_new_visitor_would_see_it():
    app = put(open_app("paths", kind="orthogonal", sum="cumulative"), "selectbox", "Ex", "us-macro")
    assert not {"kind", "sum"} & linked(click(app, "Open Shocks")).keys()


def test_share_says_that_data_stay_behind():
    assert "stay behind" in messages(click(used(pasted(CSV, p=1)), "Share").info)
    assert "stay behind" not in messages(click(used(open_app("data")), "Share").info)


def test_each_source_keeps_its_choices_and_other_columns_start_afresh():
    app = put(put(pasted(CSV), "multiselect", "Series", ["2"]), "selectbox", "Take", "logs")
    put(app, "segmented_control", "Data", "us")
    assert widget(app, "selectbox", "Take").value == "growth"
    put(app, "segmented_control", "Data", "file")
    for table, choices in (
        (OTHER, (["2"], "logs")),
        ("date,a,b" + CSV[14:], (["1", "2"], "levels")),
    ):
        put(app, "text_area", "Or paste", table)
        shown = widget(app, "multiselect", "Series").value, widget(app, "selectbox", "Take").value
        assert shown == choices


def test_other_pages_settings_leave_the_sample_alone():
    app = put(open_app("autocovariances"), "number_input", "From lag", 3)
    assert "202 quarters" in text(go_to(app, "data"))
    app = go_to(open_app("paths", show="path", length=50), "data")
    assert "200 periods" in text(put(app, "segmented_control", "Data", "simulate"))


def test_the_last_step_loads_the_estimator_that_was_chosen():
    app = put(open_app("data", stage="fit", p=1), "segmented_control", "Estimator", "yule_walker")
    model = loaded(click(at(app, "sure"), "Use this model"))
    assert_allclose(model.ar, varlib.fit(GROWTH, 1, "yule_walker").model.ar, rtol=5e-4)
    assert "Fitted by Yule-Walker" in text(app)


def test_a_rank_chosen_by_hand_holds_for_its_own_fit_alone():
    app = open_app("data", source="danish", stage="sure", p=2, rank=2)
    assert widget(at(at(app, "fit"), "sure"), "selectbox", "Rank").value == "2"
    rank = widget(put(app, "selectbox", "Take", "differences"), "selectbox", "Rank")
    assert rank.format_func(rank.value).endswith("as tested")


def test_a_new_exercise_starts_from_the_default_questions():
    settings = {"answer": "responses", "kind": "long_run", "order": 2, "lag": 3, "step": 4}
    app = open_app("check", exercise=7, topic="forecasts", **settings)
    assert "The exercise asks for orthogonal shocks" in messages(app.warning)
    while loaded(click(app, "New exercise")).m == 1:
        pass
    truth = impulse_responses(loaded(app), 1, "orthogonal")[1]
    answer = "\n".join(" ".join(f"{x:.3f}" for x in row) for row in truth)
    assert "All right" in text(put(app, "text_area", "Your responses", answer))
    assert not app.warning
    put(app, "segmented_control", "What to check", "forecasts")
    assert widget(app, "number_input", "From step").value == 1


def test_a_samples_digest_tells_data_apart_but_not_their_last_digit():
    def digest(values):
        return origins.sample_digest(numbered_sample(values, "ab"))

    values = FRAME.to_numpy() + 1e7
    changed = values.copy()
    changed[30, 1] += 0.001
    assert len({digest(x) for x in (values, changed, 2 * values, values[1:], values[::-1])}) == 5
    assert digest(GROWTH.to_numpy()[:, :2]) == digest(np.nextafter(GROWTH.to_numpy()[:, :2], 9))
