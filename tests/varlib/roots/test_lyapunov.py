import pytest

import varlib
from tests.models import HARD, every_case, from_case, named, random_model
from varlib.roots import is_clearly_stationary, is_stationary


@every_case
def test_the_verdict_alone_agrees_with_the_roots(case):
    assert is_stationary(from_case(case)) == case["stationary"]


@pytest.mark.parametrize("seed", range(80))
def test_a_proof_is_never_found_for_a_model_that_has_none(seed):
    radius = 1 + (-1) ** seed * 10.0 ** -(2 + seed // 5)
    model = random_model(seed, 1 + seed % 3, 1 + seed % 4, 0, radius, decimals=17)
    is_proved = is_clearly_stationary(model.floats)
    assert is_proved <= varlib.stationarity(model).is_stationary
    assert is_proved or radius > 1 - 1e-6


@pytest.mark.parametrize(
    "model", [HARD["badly scaled"], named("singular sigma"), random_model(0, 30, 3, 1)]
)
def test_floats_suffice_whatever_the_units_or_the_size(model):
    assert is_clearly_stationary(model.floats)
