import pytest

import varlib
from tests.models import LECTURE
from varlib import VARMA


def test_mean():
    assert varlib.mean(VARMA(LECTURE.ar, intercept=[3, 0])).tolist() == [17, 5]
    assert varlib.mean(VARMA(["1-1e-30"], intercept=[1])).item() == 1e30
    with pytest.raises(varlib.NotStationaryError):
        varlib.mean(VARMA([2], intercept=[1]))
