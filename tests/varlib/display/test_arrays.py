"""A labelled array or list works as a plain one, and its labels are right or absent."""

import copy
import io
import pickle

import numpy as np
import pandas as pd
import pytest
import scipy.linalg
import sympy
from statsmodels.tsa.api import VAR

import varlib
from varlib import VARMA, VarlibError

# b follows a's last shock, and nothing else is related.
MODEL = VARMA(ma=[[[0, 0], [0.5, 0]]], intercept=[1, 2], names=["a", "b"])


def test_the_labels_say_which_series_leads():
    for gamma in (varlib.autocovariance(MODEL, 2), varlib.exact_autocovariance(MODEL, 2)):
        assert gamma.to_pandas().loc[1].astype(float).to_dict() == {
            ("a", "a"): 0, ("a", "b"): 0, ("b", "a"): 0.5, ("b", "b"): 0
        }  # fmt: skip
    assert varlib.autocorrelation(MODEL, 1).to_pandas().loc[1, ("b", "a")] == pytest.approx(5**-0.5)
    for function in (varlib.psi_weights, varlib.impulse_responses):
        frame = function(MODEL, 1).to_pandas()
        assert (frame.columns.names, frame.loc[1, ("b", "a")]) == (["response", "shock"], 0.5)
    shares = varlib.variance_decomposition(MODEL, 2).to_pandas()
    assert shares["b", "a"].to_dict() == pytest.approx({1: 0, 2: 0.2})
    assert varlib.mean(MODEL).to_pandas().to_dict() == {"a": 1, "b": 2}
    path = varlib.simulate(MODEL, 3, seed=1)
    assert path.to_pandas()["b"].to_dict() == dict(zip([1, 2, 3], path[:, 1], strict=True))


DERIVED = [
    lambda x: x[1:], lambda x: x[::-1], lambda x: x[[1, 0]], lambda x: x[0, 0, 0], lambda x: x + 1,
    lambda x: -x, lambda x: x @ x, lambda x: x > 0, lambda x: x.sum(), lambda x: x.mean(0),
    lambda x: x.std(0), lambda x: x.cumsum(0), lambda x: x.T, lambda x: x.mT, lambda x: x.copy(),
    lambda x: x.round(1), lambda x: x.clip(0, 1), lambda x: x.argsort(0), lambda x: x.argmax(0),
    lambda x: x.reshape(2, 2, 2), lambda x: x.swapaxes(1, 2), lambda x: x.diagonal(0, 1, 2),
    lambda x: x.trace(), lambda x: x.astype(int), lambda x: x.dot(x), lambda x: next(iter(x)),
    lambda x: np.roll(x, 1, 0), lambda x: np.sort(x, 0), lambda x: np.concatenate([x, x]),
    lambda x: np.stack([x, x]), lambda x: np.einsum("hij->hji", x), lambda x: x * np.ma.array(2.0),
    lambda x: np.quantile(x, 0.5), np.exp, np.flip, np.zeros_like, np.linalg.det, np.diff, np.array,
    scipy.linalg.norm, str, repr,
]  # fmt: skip


@pytest.mark.parametrize("derive", DERIVED)
def test_what_is_derived_is_just_what_a_plain_array_gives(derive):
    gamma = varlib.autocovariance(MODEL, 1)
    found, expected = derive(gamma), derive(np.array(gamma))
    assert type(found) is type(expected)
    np.testing.assert_array_equal(found, expected)


def test_other_libraries_take_it_as_an_array():
    path = varlib.simulate(MODEL, 50, seed=1)
    np.save(stream := io.BytesIO(), path)
    assert np.load(io.BytesIO(stream.getvalue())).tolist() == path.tolist()
    pd.testing.assert_frame_equal(pd.DataFrame(path), pd.DataFrame(path.tolist()))
    assert VAR(path).fit(1).params.tolist() == VAR(np.array(path)).fit(1).params.tolist()
    assert varlib.fit(path, 1) == varlib.fit(np.array(path), 1)


def test_copies_keep_their_labels_and_share_nothing():
    psi = varlib.psi_weights(MODEL, 1)
    frame, twins = psi.to_pandas(), [copy.deepcopy(psi), pickle.loads(pickle.dumps(psi))]
    psi[0] = 7
    assert psi.to_pandas().loc[0].tolist() == [7] * 4
    assert frame.loc[0].tolist() == [1, 0, 0, 1]
    assert all(twin.to_pandas().equals(frame) for twin in twins)


def test_arithmetic_in_place_keeps_the_array_and_drops_the_labels():
    psi = same = varlib.psi_weights(MODEL, 1)
    psi *= 2
    assert psi is same and psi[1, 1, 0] == 1
    assert psi._repr_html_() is None
    assert type(pickle.loads(pickle.dumps(psi))) is np.ndarray
    with pytest.raises(VarlibError, match="no labels"):
        psi.to_pandas()


def test_the_exact_list_is_a_list_until_its_members_change():
    gamma = varlib.exact_autocovariance(VARMA([0.5]), 1)
    plain = [sympy.Matrix([[sympy.Rational(k, 3)]]) for k in (4, 2)]
    assert (gamma, str(gamma), sympy.latex(gamma)) == (plain, str(plain), sympy.latex(plain))
    assert "γ(1) = 2/3" in repr(pickle.loads(pickle.dumps(gamma)))
    gamma.reverse()
    assert (repr(gamma), gamma._repr_latex_()) == (repr(plain[::-1]), None)
    with pytest.raises(VarlibError, match="no labels"):
        gamma.to_pandas()
