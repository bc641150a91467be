import numpy as np
import pytest

import varlib
from tests.models import LECTURE, kronecker_autocovariance, named, random_model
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
