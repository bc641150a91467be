from tests.models import from_course
from tests.pages.driver import click, linked, messages, open_app, parts, put, text
from tests.pages.test_data import go_to
from varlib import forecast, stationarity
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
    put(app, "segmented_control", "What to check", "forecasts")
    assert "not the exercise's last values" in messages(click(app, "Simulate").warning)


def test_topics():
    app = put(open_app(exercise=7), "segmented_control", "Topic", "cointegration")
    assert read_link(linked(app)["model"]).model() == exercise(7, "cointegration")
    assert "topic" not in linked(put(app, "segmented_control", "Topic", "roots"))
    assert linked(click(open_app("cointegration"), "New exercise"))["topic"] == "cointegration"
    assert "topic, x, is not one of" in messages(open_app(exercise=7, topic="x").warning)


def verdicts(app):
    """The opening words of each verdict, by the label of the box that it stands under."""
    found, label = {}, None
    for element in app.main:
        if element.type in ("text_area", "button_group", "segmented_control"):
            label = element.label
        elif element.type in ("success", "warning", "error") and label:
            found.setdefault(label, element.value.split("**")[1])
    return found


def test_exercise_seven_takes_no_single_digits():
    app = open_app("check", exercise=7)
    _, _, sigma, delta = exercise(7).expressions
    for label, typed in (("roots", "2, -2"), ("mean", delta[0]), ("γ(0)", sigma[0, 0])):
        put(app, "text_area", f"Your {label}", str(typed))
    assert list(verdicts(app).values()) == ["Give more digits."] * 3
    assert "the intercept δ in place of the mean" in text(app)
    assert "σ² in place of γ(0)" in text(app)


def test_a_wrong_try_gives_a_hint_and_the_answer_comes_on_request():
    app = put(open_app("check", exercise=7), "text_area", "Your roots", "0.4, -0.6")
    put(app, "text_area", "Your φ(z)", "(1 - 0.4z)")
    assert "eigenvalues 1/z in place of roots" in messages(app.error)
    assert "It lacks one root" in messages(app.warning)
    assert "1.666" not in text(app)
    assert "revealed" not in linked(app)
    put(app, "text_area", "Your φ(z)", "")
    assert "1.666" in text(click(app, "Show the answer"))
    assert "True value" not in text(
        put(put(app, "text_area", "Your roots", ""), "text_area", "Your mean", "9")
    )
    assert not parts(go_to(app, "stationarity"), "roots")


def test_an_exercise_that_is_solved_whole_opens_the_pages():
    app = open_app("check", exercise=7)
    _, _, sigma, delta = exercise(7).expressions
    gamma = sigma[0, 0] * 0.76 / (1.24 * (0.76**2 - 0.04))
    put(app, "text_area", "Your φ(z)", "(1 - 0.4z)(1 + 0.6z)")
    put(app, "text_area", "Your roots", "2.5, -5/3")
    put(app, "text_area", "Your mean", f"{delta[0] / 0.96:.3g}")
    put(app, "text_area", "Your γ(0)", f"{gamma:.3g}")
    assert (
        verdicts(put(app, "segmented_control", "Is it", "No"))["Is it stationary?"] == "Not right."
    )
    assert "revealed" not in linked(app)
    assert "Every part is right" in text(put(app, "segmented_control", "Is it", "Yes"))
    assert parts(go_to(app, "stationarity"), "roots")


def test_a_part_that_does_not_exist_gives_no_root_away():
    number = next(k for k in range(99) if not stationarity(exercise(k)))
    app = put(
        open_app("check", exercise=number),
        "text_area",
        "Your mean",
        "1 1"[: 2 * exercise(number).m],
    )
    assert "nothing to find" in messages(app.error)
    assert "circle" not in text(app)


def test_it_does_not_exist_is_an_answer():
    for number, verdict in ((2, "Right."), (7, "Not right.")):
        app = put(open_app("check", exercise=number), "text_area", "Your mean", "Does not exist")
        assert verdicts(app) == {"Your mean μ": verdict}


def test_one_right_part_or_an_idle_question_opens_nothing():
    app = put(open_app("check", exercise=7), "text_area", "Your roots", "2.5, -5/3")
    put(app, "segmented_control", "What to check", "roots")
    put(app, "segmented_control", "What to check", "psi")
    assert "All right" in text(put(app, "text_area", "Your ψ", "Ψ₁ ≈ -0.2"))
    assert "revealed" not in linked(app)


def test_the_forecast_box_is_set_up_for_two_steps():
    app = click(open_app(exercise=7, topic="forecasts", step=3), "Check my answer")
    for typed in ("0.7 1.6", "(0.7, 1.6)'"):
        assert "All right" in text(put(app, "text_area", "Your forecasts", typed))


def test_each_verdict_is_under_its_own_box():
    app = open_app("check", PEDERSEN, answer="cointegration")
    for label, typed in (("β", "3 -1"), ("α", "0.9 0.9"), ("Π", "-.3 .1; .3 -.1")):
        put(app, "text_area", f"Your {label}", typed)
    assert verdicts(app) == {
        "Your β": "All right,",
        "Your α": "2 of 2 wrong.",
        "Your Π": "All right,",
    }
    put(app, "text_area", "Your β", "what?")
    assert "All right" in messages(app.success), "a box that cannot be read leaves the others"


def test_a_cointegration_exercise_asks_for_the_rank_and_the_short_run():
    number = next(k for k in range(99) if exercise(k, "cointegration").p == 2)
    app = open_app("check", exercise=number, topic="cointegration")
    second = "; ".join(" ".join(map(str, row)) for row in exercise(number, "cointegration").ar[1])
    assert "sign reversed" in text(put(app, "text_area", "Your Γ₁", second))
    assert verdicts(put(app, "segmented_control", "The rank", "1"))["The rank of Π"] == "Right."
