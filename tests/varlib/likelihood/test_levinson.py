import copy
import pickle

import numpy as np
import pytest
from flint import fmpq, fmpq_mat

import varlib
from tests.models import HARD, LECTURE, kronecker_autocovariance, named, random_model, repeated_root
from varlib import backward_model, whittle


@pytest.mark.parametrize("shape", [(1, 3), (2, 2), (3, 3), (2, 0)])
def test_whittle_recovers_the_model(shape):
    model = random_model(4, *shape, 0)
    gamma = kronecker_autocovariance(model, model.p + 1)
    result = whittle(gamma[:-1])
    assert np.allclose(result.forward.ar, model.ar)
    assert np.allclose(result.forward.sigma, model.sigma)
    assert np.allclose(result.backward.ar, backward_model(model).ar)
    assert np.allclose(whittle(gamma).backward_partial[0], gamma[1].T @ np.linalg.inv(gamma[0]))
    partial = whittle(gamma).partial
    assert np.allclose(partial[0], gamma[1] @ np.linalg.inv(gamma[0]))
    assert np.allclose(partial[-1], 0)


def test_whittle_is_exact_on_fractions_and_copes_with_a_singular_sigma():
    assert whittle(varlib.exact_autocovariance(LECTURE, 1)).forward == LECTURE
    model = named("singular sigma")
    assert np.allclose(whittle(varlib.autocovariance(model, 1)).forward.sigma, model.sigma)


def solved_exactly(gamma):
    """[Φ_1 … Φ_p] from the block Yule-Walker equations, with each float at its binary value."""
    p = len(gamma) - 1
    rows = [[gamma[t - s] if t >= s else gamma[s - t].T for t in range(p)] for s in range(p)]
    system, right = (
        fmpq_mat([[fmpq(*entry.as_integer_ratio()) for entry in row] for row in matrix.T])
        for matrix in (np.block(rows), np.hstack(list(gamma[1:])))
    )
    return np.array([[int(x.p) / int(x.q) for x in row] for row in system.solve(right).tolist()]).T


@pytest.mark.parametrize(
    ("model", "order"),
    [
        (HARD["Jordan"], 12),
        (HARD["(1 + 0.999z)^10"], 10),
        (HARD["exact cancellation"], 3),
        (repeated_root("1/2", 30), 30),
        (random_model(4, 3, 2, 0, radius=0.99999, decimals=17), 12),
    ],
)
def test_whittle_takes_the_precision_that_the_numbers_need(model, order):
    gamma = varlib.autocovariance(model, order)
    # Rounded to floats, some of these belong to no process, which draws a caution.
    found, truth = np.hstack(list(whittle.result(gamma).value.forward.ar)), solved_exactly(gamma)
    assert np.abs(found - truth).max() <= 1e-15 * np.abs(truth).max()


def test_exact_numbers_that_no_process_has_are_refused_however_narrowly():
    # Both partial autocorrelations are past 1, so the last variance is positive again.
    with pytest.raises(varlib.VarlibError, match="at order 1"):
        whittle([1, "1+1e-20", 0])


def test_floats_that_rounding_has_made_impossible_draw_a_warning():
    with pytest.warns(varlib.AccuracyWarning, match="at order 1"):
        whittle([1.0, 1.0000000000000002, 1.0000000000000002])


@pytest.mark.parametrize("gamma_of", [varlib.autocovariance, varlib.exact_autocovariance])
def test_the_result_equals_its_copies_and_no_other(gamma_of):
    result, again, other = (whittle(gamma_of(LECTURE, lags)) for lags in (2, 2, 1))
    for same in (again, copy.deepcopy(result), pickle.loads(pickle.dumps(result))):
        assert (result == same) is True
    assert (result == other) is False
