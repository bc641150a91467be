from fractions import Fraction
from math import comb

import numpy as np
import pytest
from statsmodels.tsa.vector_ar.var_model import VARProcess

from tests import oracles
from tests.models import DENSE, HARD, random_model, repeated_root
from varlib import VARMA, psi_weights
from varlib.dynamics import variance_from_zero


@pytest.mark.parametrize("radius", [0.8, 1.3])
def test_psi_weights(radius):
    model = random_model(0, 3, 2, 1, radius)
    pure = VARProcess(model.ar, None, model.sigma).ma_rep(12)
    expected = pure.copy()
    expected[1:] += pure[:-1] @ model.ma[0]
    assert np.allclose(psi_weights(model, 12), expected, rtol=1e-12)
    assert psi_weights(model, 0).tolist() == [np.eye(3).tolist()]


def test_psi_weights_survive_a_repeated_root():
    expected = [comb(s + 9, 9) * 0.99**s for s in range(501)]
    assert np.allclose(psi_weights(repeated_root("99/100", 10), 500).ravel(), expected, 1e-12, 0)


def test_a_random_walks_variance_is_t():
    assert variance_from_zero(VARMA([1]), 4).ravel().tolist() == [1, 2, 3, 4]


def test_a_nilpotent_models_weights_end_in_exact_zeros():
    psi = psi_weights(HARD["nilpotent, transformed"], 12)
    assert psi[4].any()
    assert not psi[5:].any()


def test_psi_weights_that_need_hundreds_of_bits():
    expected = [float(comb(s + 39, 39) * Fraction(99, 100) ** s) for s in range(2001)]
    assert np.allclose(psi_weights(repeated_root("99/100", 40), 2000).ravel(), expected, 1e-14, 0)


CANCELLING = {
    f"cancels to 1e-{k}": VARMA(
        [[["0.1", "0.3"], [0, "0.5"]]], [[[0, f"-0.3+1e-{k}"], [0, "-0.5"]]]
    )
    for k in (30, 100)
} | {"unit root by thirds": VARMA(["1/3", "1/3", "1/3"])}


@pytest.mark.parametrize("name", HARD | DENSE | CANCELLING)
def test_each_entry_has_twelve_digits_of_its_own(name):
    model = (HARD | DENSE | CANCELLING)[name]
    truth = oracles.psi_weights(model, 202, digits=300)
    largest = np.maximum.accumulate(np.abs(truth))[2:]
    assert (np.abs(psi_weights(model, 200) - truth[:-2]) <= 1e-12 * largest).all()
