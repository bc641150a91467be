import inspect
import pickle
import warnings

import numpy as np
import pytest

import varlib
from tests.models import HIDDEN_IDENTITY, repeated_root
from varlib import VARMA

TWINS = VARMA(sigma=[[1, 1], [1, "1+1e-12"]])
CAUTIOUS_CALLS = [
    (varlib.stationarity, HIDDEN_IDENTITY),
    (varlib.invertibility, VARMA(ma=-HIDDEN_IDENTITY.expressions.ar)),
    (varlib.autocovariance, repeated_root("9/10", 8), 2, "mcelroy"),
    (varlib.autocorrelation, repeated_root("9/10", 8), 2, "mcelroy"),
    (varlib.psi_weights, VARMA([1e100]), 5),
    (varlib.simulate, VARMA([1e100]), 9, 0),
    (varlib.inverse_covariance, VARMA(ma=[np.eye(2) / 2], sigma=TWINS.given.sigma), 151),
    (varlib.read_model, "0.5"),
    (varlib.read_family, "a"),
]
every_call = pytest.mark.parametrize("call", CAUTIOUS_CALLS, ids=lambda call: call[0].__name__)


@every_call
def test_a_function_warns_of_what_its_result_carries_at_the_callers_line(call):
    function, *arguments = call
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        cautions = function.result(*arguments).cautions
        assert cautions
        assert not caught
        function(*arguments)
    assert [repr(warning.message) for warning in caught] == list(map(repr, cautions))
    assert {warning.filename for warning in caught} == {__file__}


@every_call
def test_it_is_still_a_plain_function(call):
    function = call[0]
    assert pickle.loads(pickle.dumps(function)) is function
    assert "Result" not in str(inspect.signature(function))
    assert function.__doc__


@pytest.mark.parametrize(
    ("kind", "call"),
    [
        (varlib.VarlibError, VARMA),
        (varlib.ParseError, lambda: varlib.parse_matrix("[[1, 2 +* 3], [")),
        (varlib.NotStationaryError, lambda: varlib.autocovariance(VARMA([1]), 1)),
        (varlib.LimitError, lambda: varlib.autocovariance(VARMA([0.5]), 10**12)),
        (varlib.AccuracyWarning, lambda: varlib.stationarity(HIDDEN_IDENTITY)),
        (varlib.ReadingWarning, lambda: varlib.read_model("0.5")),
    ],
)
def test_errors_and_warnings_survive_pickling(kind, call):
    with warnings.catch_warnings(), pytest.raises(kind) as caught:
        warnings.simplefilter("error")
        call()
    twin = pickle.loads(pickle.dumps(caught.value))
    assert (type(twin), str(twin)) == (caught.type, str(caught.value))
