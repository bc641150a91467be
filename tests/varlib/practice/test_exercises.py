import varlib
from varlib.practice import exercise, exercise_history


def test_exercises_factor_in_tenths_and_come_in_both_kinds():
    verdicts = set()
    for number in range(1, 150):
        result = varlib.stationarity(exercise(number))
        assert [factor.degree for factor in result.factors] == [1, 1]
        assert all((10 * factor.coefficients[1]).is_Integer for factor in result.factors)
        verdicts.add(result.roots[0].position)
    assert verdicts == {"inside", "on", "outside"}


def test_forecasting_exercises_are_stationary_with_a_whole_cholesky_factor():
    for number in range(60):
        model = exercise(number, "forecasts")
        assert varlib.stationarity(model).is_stationary
        assert (varlib.impulse_responses(model, 0) % 1 == 0).all()
        assert varlib.forecast(model, exercise_history(number), 1).excess is None


def test_cointegration_exercises_have_one_relation():
    models = [exercise(number, "cointegration") for number in range(60)]
    assert {(found.case, found.rank) for found in map(varlib.cointegration, models)} == {
        ("cointegrated", 1)
    }
    assert {model.p for model in models} == {1, 2}


def test_a_number_and_a_topic_keep_their_model_because_links_carry_them():
    ahead = varlib.VARMA([[[0.5, -0.2], [-0.5, 0.5]]], sigma=[[1, 1], [1, 2]], intercept=[1, 1])
    assert (exercise(7, "forecasts"), exercise_history(7)) == (ahead, [[-4, -4]])
    assert exercise(7, "cointegration") == varlib.VARMA(
        [[[0.9, 0.3], [0.2, 0.4]]], intercept=[1, 0]
    )
