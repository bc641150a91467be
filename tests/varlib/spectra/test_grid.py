from fractions import Fraction

import numpy as np
import pytest

import varlib
from tests.models import random_model
from varlib import VARMA
from varlib.spectra import frequency_grid, root_frequency, spectrum_at_cycles


def plotted(model):
    grid = frequency_grid(varlib.stationarity(model).roots + varlib.invertibility(model).roots)
    density = spectrum_at_cycles(model, grid).density().value
    return np.array(grid, float), density.diagonal(0, 1, 2).real


@pytest.mark.parametrize("digits", [1, 3, 6, 12, 30, 70])
def test_the_peak_of_an_ar2_is_reached_however_narrow(digits):
    a, b = Fraction(7, 10), Fraction(1, 10**digits) - 1
    # The least value of |1 − az − bz²|² on the circle.
    least = (1 + b) ** 2 * (1 + a * a / (4 * b))
    assert 2 * np.pi * plotted(VARMA([a, b]))[1].max() == pytest.approx(float(1 / least), rel=5e-3)


@pytest.mark.parametrize("radius", [0.5, 0.99, 0.9999])
def test_the_area_under_the_plotted_line_is_the_variance(radius):
    model = random_model(1, 2, 3, 1, radius, decimals=9)
    cycles, own = plotted(model)
    area = 2 * np.trapezoid(own, 2 * np.pi * cycles, axis=0)
    np.testing.assert_allclose(area, varlib.autocovariance(model, 0)[0].diagonal(), rtol=0.03)


def test_every_seasonal_zero_is_on_the_grid():
    cycles, own = plotted(VARMA(ma=[0] * 10 + [-1]))
    np.testing.assert_allclose(cycles[own[:, 0] == 0], np.arange(6) / 11)


def test_the_frequencies_of_roots():
    roots = varlib.stationarity(VARMA([0, 0, 0, 0, 0, 0.5])).roots
    assert {root_frequency(root) for root in roots} == {Fraction(k, 6) for k in range(4)}
