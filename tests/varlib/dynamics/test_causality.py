from itertools import permutations

import numpy as np
import pytest
import sympy

from tests.models import HARD, LECTURE, from_course, random_model
from varlib import VARMA, AccuracyWarning, VarlibError, forecast, granger_causes, z
from varlib.dynamics import granger_links


def test_the_textbook_answers():
    model = from_course("three-series")[0]
    assert granger_causes(model, 0, [1, 2]) is True
    assert granger_causes(model, ["x2", "x3"], "x1") is False
    assert not granger_causes(model, 0, 2)
    assert [link[:3] for link in granger_links(model)] == [
        (0, 1, 1),
        (1, 2, 1),
        (2, 1, 1),
        (0, 2, 2),
    ]


def test_theta_creates_causality_and_cancels_it():
    assert granger_causes(VARMA([np.eye(2) / 2], [[[0, 0.4], [0, 0]]]), 1, 0)
    # Θ(z)⁻¹Φ(z) is diagonal, though both have an entry above the diagonal.
    cancelled = VARMA([[[0.5, -0.1], [0, 0.2]], [[0, 0.02], [0, 0]]], [[[0, 0.1], [0, 0]]])
    assert not granger_causes(cancelled, 1, 0)
    assert granger_causes.result(HARD["tiny chain"], 0, 1).value


def test_irrational_entries_cancel_too():
    ar = [[[0, "-sqrt(2)/4"], [0, "sqrt(2)/2"]], [[0, "1/4"], [0, 0]]]
    assert not granger_causes(VARMA(ar, [[[0, "sqrt(2)/4"], [0, 0]]]), 1, 0)
    assert granger_causes(VARMA(ar, [[[0, "sqrt(2)/4+1e-90"], [0, 0]]]), 1, 0)


def sparse_model(seed):
    draw = np.random.default_rng(seed)
    ar, ma = (draw.integers(-3, 4, (k, 3, 3)) * (draw.random((k, 3, 3)) < 0.3) / 10 for k in (2, 1))
    return VARMA(ar, ma, random_model(seed, 3, 0, 0).sigma)


@pytest.mark.parametrize("seed", range(12))
def test_against_sympy_and_against_what_moves_a_forecast(seed):
    model = sparse_model(seed)
    phi, theta = (
        sympy.Matrix(sum(c * z**k for k, c in enumerate(stack)))
        for stack in (model.expressions.phi, model.expressions.theta)
    )
    weights = (theta.adjugate() * phi).expand()
    horizons = {(link.cause, link.effect): link.horizon for link in granger_links(model)}
    for cause, effect in permutations(range(3), 2):
        assert granger_causes(model, cause, effect) == (weights[effect, cause] != 0)
        history = np.zeros((40, 3))
        history[-5:, cause] = np.random.default_rng(0).normal(size=5)
        moved = np.flatnonzero(abs(forecast(model, history, 8).mean[:, effect]) > 1e-10)
        assert horizons.get((cause, effect)) == (moved[0] + 1 if len(moved) else None)


def test_two_routes_can_cancel():
    ar = np.zeros((4, 4))
    ar[[1, 2, 3, 3], [0, 0, 1, 2]] = 0.5, 0.5, 0.4, -0.4
    assert [link.horizon for link in granger_links(VARMA([ar]))] == [1] * 4


@pytest.mark.parametrize(
    ("model", "cause", "effect", "words"),
    [
        (VARMA(ma=[np.eye(2) * 2]), 0, 1, "not invertible"),
        (VARMA(ma=[-np.eye(2)]), 0, 1, "z = 1, on"),
        (LECTURE, [0, 1], 1, "x2 is both"),
        (LECTURE, "gdp", 1, "In cause, gdp is not a series"),
        (LECTURE, 0, [], "effect is empty"),
    ],
)
def test_refusals(model, cause, effect, words):
    with pytest.raises(VarlibError, match=words):
        granger_causes(model, cause, effect)


def test_a_singular_sigma_draws_a_caution():
    # The two series are equal, so neither adds to the other, though each has a weight.
    twins = VARMA([[[0.25, 0.25], [0.25, 0.25]]], sigma=[[1, 1], [1, 1]])
    with pytest.warns(AccuracyWarning, match="Σ is singular"):
        assert granger_causes(twins, 0, 1) is True
    assert granger_causes.result(VARMA(twins.ar), 0, 1) == (True, ())
