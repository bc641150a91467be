from dataclasses import replace

import numpy as np
import pytest

from tests.models import cointegrated, printed
from varlib import cointegration
from varlib.formats import model_readings, rounding_warning_text, with_exact_unit_roots


def offered(text, **changes):
    draft = replace(model_readings(text)[0].draft, **changes)
    return with_exact_unit_roots(draft, draft.model())


@pytest.mark.parametrize("size", [(2, 1, 1), (2, 1, 2), (3, 1, 2), (3, 2, 2), (6, 2, 2)])
@pytest.mark.parametrize(
    ("write", "slack"), [("{:.3f}".format, 5e-4), ("{:.7f}".format, 5e-8), (str, 2e-14)]
)
def test_a_printed_cointegrated_model_gets_its_rank_back(size, write, slack):
    for seed in range(5):
        draft = model_readings(printed(cointegrated(seed, *size), write))[0].draft
        nearby = with_exact_unit_roots(draft, draft.model()) or draft
        found = cointegration(nearby.model())
        assert (found.case, found.rank) == ("cointegrated", size[1])
        assert abs(nearby.model().expressions.ar - draft.model().expressions.ar).max() < slack
        assert with_exact_unit_roots(nearby, nearby.model()) is None


def test_a_short_beta_is_preferred():
    nearby = offered("A1 = [0.333 0.333; 0.111 0.667]\nA2 = [0.333 0.000; 0.111 0.111]")
    assert list(cointegration(nearby.model()).beta) == [1, -1]
    assert rounding_warning_text(nearby, nearby.model()) is None


def test_one_series():
    nearby = offered("x_t = 0.667 x_{t-1} + 0.222 x_{t-2} + 0.112 x_{t-3} + e_t")
    assert sum(nearby.model().expressions.ar.flat) == 1


def test_exact_entries_and_the_sign_switch_are_respected():
    nearby = offered("[-0.6667 -0.1111; -1/3 -0.8888]", negated=("ar",))
    assert nearby.ar[0][1][0] == "-1/3"
    assert cointegration(nearby.model()).case == "cointegrated"
    np.testing.assert_allclose(nearby.model().ar[0], [[0.6667, 0.1111], [1 / 3, 0.8888]], 0, 5e-5)


@pytest.mark.parametrize(
    "text", ["[0.7 0.1; 0.3 0.89]", "[0.701 0.102; 0.303 0.804]", "[0.8 0.2; 0.2 0.8]"]
)
def test_nothing_is_offered_unless_rounding_could_hide_it(text):
    assert offered(text) is None
