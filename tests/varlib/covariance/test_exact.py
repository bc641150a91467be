import varlib
from tests.models import from_case, stationary_cases
from varlib import VARMA
from varlib.covariance import unchecked_yule_walker


@stationary_cases
def test_exact_values(case):
    exact = varlib.exact_autocovariance(from_case(case), 4)
    assert all(entry.is_Rational for matrix in exact for entry in matrix)
    assert [[[x.p / x.q for x in row] for row in g.tolist()] for g in exact] == case["gamma"]


def test_blind_solutions():
    assert unchecked_yule_walker(VARMA([2]), 0)[0, 0, 0] * 3 == -1
    assert unchecked_yule_walker(VARMA([1]), 0) is None
