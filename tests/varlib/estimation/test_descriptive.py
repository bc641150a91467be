import shutil
import subprocess

import numpy as np
import pytest
import scipy.signal
from numpy.testing import assert_allclose
from statsmodels.tsa.stattools import pacf

import varlib
from tests.datasets import GROWTH
from varlib import VARMA, VarlibError
from varlib.data import apply_transforms, numbered_sample
from varlib.estimation import periodogram, periodogram_band, sample_partial_autocorrelation

DATA = GROWTH.to_numpy()


def test_one_series_against_statsmodels():
    values, errors = sample_partial_autocorrelation(DATA[:, :1], 20)
    assert_allclose(values.ravel(), pacf(DATA[:, 0], 20, method="ywm"), atol=1e-12)
    assert_allclose(errors[1:], len(DATA) ** -0.5)


@pytest.mark.parametrize("p", [1, 2, 5])
def test_each_matrix_is_the_last_of_a_yule_walker_fit_in_any_units(p):
    data = DATA * [1e-20, 1, 1e30]
    expected = varlib.fit(data, p, "yule_walker").model.ar[-1]
    assert_allclose(sample_partial_autocorrelation(data, 5).values[p], expected, rtol=1e-8)


def test_against_r(require, tmp_path):
    np.savetxt(path := tmp_path / "data.txt", DATA)
    script = (
        f"x <- ts(as.matrix(read.table('{path.as_posix()}'))); "
        "s <- spec.pgram(x, taper = 0, detrend = FALSE, demean = TRUE, fast = FALSE, plot = FALSE);"
        "cat(sprintf('%.17g', c(aperm(pacf(x, 6, plot = FALSE)$acf, 3:1), t(s$spec))))"
    )
    command = [require(shutil.which("Rscript"), "R"), "--vanilla", "-e", script]
    printed = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    partial, spectrum = np.split(np.array(printed.split(), float), [6 * 9])
    assert_allclose(sample_partial_autocorrelation(DATA, 6).values[1:].ravel(), partial, atol=1e-9)
    # R's is per cycle.
    assert_allclose(2 * np.pi * periodogram(DATA).values.ravel(), spectrum, rtol=1e-9)


@pytest.mark.parametrize("n", [2, 51, 202])
def test_the_periodogram_against_scipy(n):
    found = periodogram(DATA[:n])
    cycles, theirs = scipy.signal.periodogram(DATA[:n], return_onesided=False, axis=0)
    assert_allclose(found.cycles, abs(cycles[1 : n // 2 + 1]))
    assert_allclose(2 * np.pi * found.values, theirs[1 : n // 2 + 1], rtol=1e-9)
    assert_allclose(2 * np.pi * found.flat, DATA[:n].var(axis=0))


def test_the_bands_hold_95_percent():
    model = VARMA([[[0.5, 8], [0, -0.3]]], sigma=[[40, 5], [5, 1]])
    low, high = periodogram_band(0.95)
    partials, ordinates = [], []
    for seed in range(40):
        data = varlib.simulate(model, 400, seed)
        values, errors = sample_partial_autocorrelation(data, 10)
        partials.append(abs(values[2:]) < 1.96 * errors[2:])
        found = periodogram(data)
        truth = varlib.spectral_density(model, 2 * np.pi * found.cycles).diagonal(0, 1, 2).real
        ordinates.append((found.values > low * truth) & (found.values < high * truth))
    assert_allclose(np.mean(partials, axis=(0, 1)), 0.95, atol=0.035)
    assert_allclose(np.mean(ordinates), 0.95, atol=0.01)


@pytest.mark.parametrize(
    "data, count",
    [
        (np.full((30, 1), 0.1), 1),
        (np.c_[DATA[:, 0], 3 * DATA[:, 0] + 1], 1),
        # With 3(h + 1) columns, the padded lags of 12 centred rows have a rank of 11 + h at most.
        (DATA[:12], 5),
    ],
)
def test_collinear_orders_are_left_out(data, count):
    assert len(sample_partial_autocorrelation(data, 9).values) == count


def test_a_constant_series_has_a_periodogram_of_zero():
    found = periodogram(np.full((30, 1), 0.1))
    assert not found.values.any() and not found.flat.any()


def test_square_roots():
    sample = numbered_sample(np.array([[0, 1], [2.25, 4], [np.nan, -0.5], [9, -2]]), "ab")
    found = apply_transforms(sample, ["sqrt", "levels"])
    assert found.names == ("sqrt a", "b")
    assert_allclose(found.values[:, 0], [0, 1.5, np.nan, 3])
    with pytest.raises(VarlibError, match=r"b is -0\.5 at row 3, and a negative number has no"):
        apply_transforms(sample, ["sqrt", "sqrt"])
