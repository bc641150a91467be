"""The public readers and `write_model`: what they accept, and how their results behave."""

import copy
import pickle

import numpy as np
import pytest

import varlib


def test_a_fit_is_written_as_its_estimates():
    fitted = varlib.fit(np.random.default_rng(1).normal(size=(100, 2)), 2)
    assert varlib.read_model(varlib.write_model(fitted)) == fitted.model


@pytest.mark.parametrize("value", ["x_t = 0.5x_{t-1} + e_t", None, [[0.5]]])
def test_what_is_not_a_model_is_not_written(value):
    with pytest.raises(varlib.VarlibError, match="The model is"):
        varlib.write_model(value)


@pytest.mark.parametrize(
    ("read", "text"),
    [(varlib.parse_matrix, "0.5 a; 0 1/3"), (varlib.read_model, "x_t = 0.5x_{t-1} + e_t")],
)
def test_results_can_be_copied_and_compared(read, text):
    result = read(text)
    for same in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result), read(text)):
        assert (same == result) is True
    assert (read(text.replace("0.5", "0.6")) == result) is False
