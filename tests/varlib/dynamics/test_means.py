import pytest

import varlib
from tests import oracles
from tests.models import HARD, LECTURE
from varlib import VARMA


def test_mean():
    assert varlib.mean(VARMA(LECTURE.ar, intercept=[3, 0])).tolist() == [17, 5]
    assert varlib.mean(VARMA(["1-1e-30"], intercept=[1])).item() == 1e30
    with pytest.raises(varlib.NotStationaryError):
        varlib.mean(VARMA([2], intercept=[1]))


@pytest.mark.parametrize("name", HARD)
def test_the_mean_of_a_hard_model_is_rounded_only_once(name):
    model = VARMA(*HARD[name].expressions[:3], intercept=range(1, HARD[name].m + 1))
    assert varlib.mean(model).tolist() == [x.p / x.q for x in oracles.exact_mean(model)]
