from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy
from statsmodels.tsa.arima_process import ArmaProcess

import varlib
from tests import oracles
from tests.models import DENSE, HARD, kronecker_autocovariance, random_model, rescaled
from varlib import (
    VARMA,
    AccuracyWarning,
    LimitError,
    NotStationaryError,
    VarlibError,
    coherence,
    spectral_density,
)
from varlib.spectra import spectrum_at_cycles
from varlib.spectra.floats import spectrum_in_floats

SHAPES = [(1, 2, 1), (2, 1, 0), (2, 0, 2), (3, 2, 1), (2, 1, 3), (3, 0, 0)]
AWKWARD = [0, 1e-9, 1e-3, 0.1, np.pi / 3, 2, np.pi - 1e-3, np.pi]


def scaled_errors(found, truth):
    scale = np.sqrt(truth.diagonal(0, 1, 2).real)
    return (abs(found - truth) / scale[:, :, None] / scale[:, None]).max(axis=(1, 2))


@pytest.mark.parametrize("name", HARD | DENSE)
def test_ten_digits_on_the_hard_models_with_no_warning(name):
    model = (HARD | DENSE)[name]
    frequencies = AWKWARD[:: 1 if model.m < 8 else 4]
    density, squared = oracles.spectral_density(model, frequencies)
    assert scaled_errors(spectral_density(model, frequencies), density).max() < 1e-10
    assert abs(coherence(model, frequencies) - squared).max() < 1e-10


def test_the_bound_in_floats_is_above_the_error_and_is_usually_small():
    rng, bounds = np.random.default_rng(0), []
    for seed in range(40):
        m, p, q = rng.integers(1, 4), rng.integers(1, 4), rng.integers(0, 3)
        model = random_model(seed, m, p, q, 1 - 10 ** -rng.uniform(0.5, 9), decimals=17)
        model = rescaled(model, rng.integers(-20, 20, m).tolist()) if seed % 2 else model
        peak = abs(np.angle(varlib.stationarity(model).roots[0].value))
        frequencies = np.array([peak, peak + 1e-6, rng.uniform(0, np.pi)])
        values, bound = spectrum_in_floats(model.floats, frequencies)
        truth = oracles.spectral_density(model, frequencies, digits=150)[0]
        assert (scaled_errors(values / (2 * np.pi), truth) < bound.max(axis=1)).all()
        bounds.append(bound[-1].max())
    assert np.median(bounds) < 1e-12


def test_one_series_against_statsmodels():
    ar, ma = [0.5, -0.3, 0.2], [0.4, 1.5]
    frequencies, theirs = ArmaProcess.from_coeffs(ar, ma).periodogram(64)
    # statsmodels divides by √2π, where the density has 2π.
    ours = spectral_density(VARMA(ar, ma), frequencies)[:, 0, 0] * np.sqrt(2 * np.pi)
    np.testing.assert_allclose(ours, theirs, rtol=1e-12)


@pytest.mark.parametrize("shape", SHAPES)
def test_it_is_the_fourier_transform_of_the_exact_autocovariances(shape):
    model, frequencies = random_model(0, *shape), np.linspace(-np.pi, np.pi, 512, endpoint=False)
    density, waves = (
        spectral_density(model, frequencies),
        np.exp(1j * np.outer(range(4), frequencies)),
    )
    integrals = 2 * np.pi * np.einsum("hn,nij->hij", waves, density) / len(frequencies)
    np.testing.assert_allclose(integrals, kronecker_autocovariance(model, 3), atol=1e-10)


@pytest.mark.parametrize("model", [random_model(0, 3, 2, 1), HARD["Jordan, transformed"]])
def test_symmetries(model):
    frequencies = np.linspace(0, np.pi, 40)
    density, squared = spectral_density(model, frequencies), coherence(model, frequencies)
    assert np.array_equal(density, density.conj().mT)
    assert scaled_errors(spectral_density(model, -frequencies), density.conj()).max() < 1e-10
    assert np.array_equal(squared, squared.mT)
    assert (squared.diagonal(0, 1, 2) == 1).all()
    assert 0 <= squared.min() <= squared.max() <= 1


def test_a_series_that_follows_another_has_a_negative_phase():
    follower = VARMA([np.zeros((2, 2)), [[0, 3], [0, 0]]], sigma=np.diag([0, 1]))
    frequencies = np.linspace(0, 1.5, 7)
    np.testing.assert_allclose(
        np.angle(spectral_density(follower, frequencies)[:, 0, 1]), -2 * frequencies, atol=1e-14
    )
    np.testing.assert_allclose(coherence(follower, frequencies), 1, atol=1e-14)


def test_a_root_of_theta_on_the_circle_gives_a_zero_and_no_coherence_there():
    model = VARMA(ma=[np.diag([-1, 0.5])], sigma=[[1, 0.6], [0.6, 1]])
    own = spectral_density(model, [0, 1e-12])[:, 0, 0]
    np.testing.assert_allclose(own, [0, 1e-24 / (2 * np.pi)], rtol=1e-12)
    with pytest.warns(AccuracyWarning, match="series 1 at ω = 0 is zero"):
        squared = coherence(model, [0, 1e-12])
    np.testing.assert_allclose(squared, [[[np.nan] * 2, [np.nan, 1]], [[1, 0.36], [0.36, 1]]])


@pytest.mark.parametrize(
    "model",
    [
        VARMA([np.eye(3) / 2], sigma=np.diag([1, 2, 0])),
        VARMA(
            [[["1/3", 0, 0], [0, "1/3", 0], [1, -1, 0]]], sigma=[[1, 1, 0], [1, 1, 0], [0, 0, 0]]
        ),
    ],
)
def test_a_constant_series_has_a_spectrum_of_exactly_zero(model):
    density = spectral_density(model, AWKWARD)
    assert not density[:, 2].any() and density[:, 0, 0].all()
    squared, (caution,) = coherence.result(model, AWKWARD)
    assert "series 3" in str(caution)
    assert np.isnan(squared[:, 2]).all() and np.isfinite(squared[:, :2, :2]).all()


def test_no_shocks_at_all():
    assert not spectral_density(VARMA([0.5], sigma=0), AWKWARD).any()


def test_frequencies_in_cycles_are_exact():
    def own(model, cycles):
        density, cautions = spectrum_at_cycles(model, [cycles]).density()
        assert not cautions
        return 2 * np.pi * density.item().real

    assert own(VARMA(["-1+1e-30"]), Fraction(1, 2)) == pytest.approx(1e60)
    assert own(VARMA(ma=[0] * 11 + [-1]), Fraction(1, 12)) == 0
    assert own(VARMA(ma=["-sqrt(2)", 1]), Fraction(1, 8)) == 0


def test_past_the_range_of_floats():
    model = random_model(0, 2, 1, 1)
    tiny, huge = rescaled(model, [-170, 0]), VARMA(["1-1e-99"], sigma=1e200)
    with pytest.warns(AccuracyWarning, match="series 1 at ω = 1 is not zero, but is below"):
        spectral_density(tiny, [1])
    np.testing.assert_allclose(coherence(tiny, AWKWARD), coherence(model, AWKWARD), atol=1e-12)
    with pytest.raises(LimitError, match="series 1 at ω = 0 is past the largest float"):
        spectral_density(huge, [1, 0])


@pytest.mark.parametrize("function", [spectral_density, coherence])
@pytest.mark.parametrize("model", [VARMA([2]), VARMA([0.7, 0.3]), VARMA([2], [-2])])
def test_a_model_that_is_not_stationary_is_refused(function, model):
    with pytest.raises(NotStationaryError, match="has the root z ="):
        function(model, [1])


@pytest.mark.parametrize(
    "given, radians",
    [
        (0, [0]),
        (np.float32(0.5), [0.5]),
        (np.array(2.0), [2]),
        (range(2), [0, 1]),
        ([sympy.pi, Fraction(1, 2)], [np.pi, 0.5]),
        (pd.Series([1.0, 40.0]), [1, 40]),
        (iter([-1]), [-1]),
        ([], []),
    ],
)
def test_ways_to_give_frequencies(given, radians):
    expected = 1 / (1.25 - np.cos(radians)) / (2 * np.pi)
    np.testing.assert_allclose(spectral_density(VARMA([0.5]), given), expected.reshape(-1, 1, 1))


@pytest.mark.parametrize(
    "given, message",
    [
        (512, "512, which looks like a count"),
        (np.array([0, np.nan]), r"frequencies\[1\] is nan"),
        ([1, np.inf], r"frequencies\[1\] is inf"),
        (np.array([1j]), r"frequencies\[0\] is 1j"),
        ([True], r"frequencies\[0\] is True"),
        (np.ma.masked_equal([1.0, 2.0], 2), r"frequencies\[1\] is --"),
        ("1", "frequencies is 1. Give a list"),
        (None, "frequencies is None"),
        (np.zeros((2, 3)), r"the shape \(2, 3\)"),
        ([[1, 2]], r"frequencies\[0\] is \[1, 2\]"),
        ([10**400], r"frequencies\[0\] is 1000"),
    ],
)
def test_bad_frequencies_are_named(given, message):
    with pytest.raises(VarlibError, match=message):
        spectral_density(VARMA([0.5]), given)


def test_labels_in_a_notebook():
    model = VARMA(ma=[[[0, 1], [0, 0]]], sigma=np.eye(2) * 2 * np.pi, names=["a", "b"])
    density = spectral_density(model, [0, 1])
    assert density.to_pandas().loc[1.0, ("a", "b")] == pytest.approx(np.exp(-1j))
    assert "0.540302 - 0.841471i" in density._repr_html_().replace("−", "-")
    assert coherence(model, [0, 1]).to_pandas().loc[0.0, ("b", "a")] == pytest.approx(0.5)
