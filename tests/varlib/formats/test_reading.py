"""The public readers and `write_model`: what they accept, and how their results behave."""

import copy
import pickle

import numpy as np
import pytest

import varlib
from varlib.formats import Draft, write_link
from varlib.formats.saved import token_in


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


@pytest.mark.parametrize(
    "form",
    ["{}", "#{}\n", "file:///C:/notes/var.html#{}", "http://localhost:8501/?model={}"],
)
def test_a_link_or_its_token_is_a_model(form):
    model = varlib.VARMA([[[0.5, "1/3"], [0, 0.2]]], names=["gdp", "rate"])
    assert varlib.read_model(form.format(write_link(Draft.of(model)))) == model
    with pytest.raises(varlib.ParseError, match="damaged or cut short"):
        varlib.read_model(form.format(write_link(Draft.of(model))[:-4]))


def test_a_links_settings_are_not_dropped_in_silence():
    token = write_link(Draft.of(varlib.VARMA([0.5])))
    with pytest.warns(varlib.ReadingWarning, match="not its settings"):
        varlib.read_model(f"https://example.org/explore?lags=3&model={token}&plane=roots")


@pytest.mark.parametrize("text", ["1.e-1", "1.5", "0.5 #1.2"])
def test_a_number_is_no_link(text):
    assert not token_in(text)
