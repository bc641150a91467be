from tests.models import from_course
from tests.pages.driver import click, linked, messages, open_app, parts, put, text
from varlib import forecast
from varlib.formats import Draft, read_link
from varlib.practice import exercise, exercise_history

THREE = from_course("three-series")[0]
PEDERSEN = from_course("cointegrated")[0]


def test_check_takes_each_new_kind_of_answer():
    for settings, label, answer, words in [
        (
            {"answer": "forecasts", "last": "-6 3 5"},
            "Your forecasts",
            "-3.0 1.2 2.1",
            "intercept left out",
        ),
        ({"answer": "mse", "ahead": 1}, "Your MSE(1)", "2.25 0 0; 0 1 .5; 0 .5 .74", "All right"),
        ({"answer": "psi", "lag": 2}, "Your Ψ₂", ".5 0 0; .1 .1 .3; 0 .2 .3", "one too short"),
        (
            {"answer": "responses", "lag": 0},
            "Your responses",
            "1.5 0 0; 0 1 .5; 0 0 .7",
            "upper Cholesky",
        ),
    ]:
        assert words in text(put(open_app("check", THREE, **settings), "text_area", label, answer))
    app = put(open_app("check", PEDERSEN, answer="cointegration"), "text_area", "Your β", "-6 2")
    assert "All right" in text(app)
    assert "sign of Π" in text(put(app, "text_area", "Your Π", ".3 -.1; -.3 .1"))


def test_an_exercise_on_forecasting_from_its_link_to_its_answer():
    app = open_app(exercise=7, topic="forecasts")
    model = exercise(7, "forecasts")
    assert read_link(linked(app)["model"]) == Draft.of(model)
    assert linked(app)["topic"] == "forecasts"
    assert not parts(app, "roots")
    answer = "\n".join(
        " ".join(f"{x:.3f}" for x in row) for row in forecast(model, exercise_history(7), 2).mean
    )
    app = open_app("check", exercise=7, topic="forecasts")
    assert "All right" in text(put(app, "text_area", "Your forecasts", answer))
    assert not app.warning
    assert "not the exercise's last values" in messages(click(app, "Simulate").warning)


def test_topics():
    app = put(open_app(exercise=7), "segmented_control", "Topic", "cointegration")
    assert read_link(linked(app)["model"]).model() == exercise(7, "cointegration")
    assert "topic" not in linked(put(app, "segmented_control", "Topic", "roots"))
    assert linked(click(open_app("cointegration"), "New exercise"))["topic"] == "cointegration"
    assert "topic, x, is not one of" in messages(open_app(exercise=7, topic="x").warning)
