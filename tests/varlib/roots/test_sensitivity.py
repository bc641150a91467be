import numpy as np
import sympy

import varlib
from tests.models import cointegrated
from varlib import VARMA
from varlib.roots import find_other_verdict


def test_the_other_model_is_inside_the_box_and_has_the_other_verdict():
    model = VARMA(np.round(cointegrated(3, 3, 1, 2), 7))
    other = find_other_verdict(model, np.full(model.ar.shape, 5e-8))
    assert abs(other.expressions.ar - model.expressions.ar).max() < sympy.Rational(5, 10**8)
    assert varlib.stationarity(other).is_stationary != varlib.stationarity(model).is_stationary
