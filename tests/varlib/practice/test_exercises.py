import varlib
from varlib.practice import exercise


def test_exercises_factor_in_tenths_and_come_in_both_kinds():
    verdicts = set()
    for number in range(1, 150):
        result = varlib.stationarity(exercise(number))
        assert [factor.degree for factor in result.factors] == [1, 1]
        assert all((10 * factor.coefficients[1]).is_Integer for factor in result.factors)
        verdicts.add(result.roots[0].position)
    assert verdicts == {"inside", "on", "outside"}
