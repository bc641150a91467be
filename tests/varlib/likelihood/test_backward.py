import numpy as np
import pytest

import varlib
from tests.models import (
    DENSE,
    LECTURE,
    kronecker_autocovariance,
    random_model,
    repeated_root,
    scaled_error,
)
from varlib import VARMA, backward_model


@pytest.mark.parametrize("shape", [(2, 1), (3, 2), (1, 4), (4, 4)])
def test_backward_model_has_the_transposed_autocovariances_and_the_same_mean(shape):
    model = random_model(3, *shape, 0)
    backward = backward_model(model)
    forward = varlib.autocovariance(model, 8)
    assert scaled_error(varlib.autocovariance(backward, 8), forward.transpose(0, 2, 1)) < 1e-12
    assert np.allclose(varlib.mean(backward), varlib.mean(model))


def test_small_backward_models_are_exact():
    backward = varlib.exact_autocovariance(backward_model(LECTURE), 2)
    assert backward == [g.T for g in varlib.exact_autocovariance(LECTURE, 2)]


@pytest.mark.parametrize("order", [8, 16])
def test_a_scalar_model_is_its_own_reverse_however_ill_conditioned(order):
    model = repeated_root("9/10", order)
    assert np.allclose(backward_model(model).ar, model.ar, rtol=1e-15, atol=0)


@pytest.mark.parametrize("name", [name for name, model in DENSE.items() if not model.q])
def test_hard_models_reversed_in_balls_are_the_same_process(name, monkeypatch):
    monkeypatch.setattr(varlib.likelihood.backward, "_MAX_EXACT_STATE", 0)
    model = DENSE[name]
    backward, truth = backward_model(model), kronecker_autocovariance(model, model.p + 2)
    gamma = varlib.autocovariance(backward, model.p + 2)
    assert scaled_error(gamma.transpose(0, 2, 1), truth) < 1e-12
    assert not backward.has_singular_sigma


def test_noise_is_left_off_the_digits():
    assert backward_model(VARMA(["sqrt(2)/2"])).expressions.sigma.item() == 1
