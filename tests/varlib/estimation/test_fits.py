"""A fit and its results are values: they compare, pickle, and ignore writes to their arrays."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal, assert_equal

import varlib
from tests.datasets import GROWTH

VALUES = GROWTH.to_numpy()[:80]
every_method = pytest.mark.parametrize("method", ["least_squares", "yule_walker", "exact"])


def public_arrays(result):
    """Every array that can be reached from a result's public attributes."""
    for name in dir(result):
        value = None if name.startswith("_") else getattr(result, name)
        if isinstance(value, np.ndarray):
            yield value
        elif type(value).__module__.startswith(("varlib.data", "varlib.estimation")):
            yield from [] if callable(value) else public_arrays(value)


def later_results(fit):
    errors = fit.standard_errors, fit.intercept_standard_errors
    return fit.bootstrap(2, seed=0).ar, tuple(fit.whiteness()), fit.log_likelihood, *errors


@every_method
def test_writing_to_a_fits_arrays_changes_no_later_result(method):
    fit, untouched = (varlib.fit(VALUES, 2, method) for _ in range(2))
    residuals = fit.residuals
    # Listing the attributes of `fit` itself would cache its log-likelihood before the writes.
    arrays = [residuals, fit.standard_errors, fit.intercept_standard_errors]
    for array in (*arrays, *public_arrays(fit.sample), *public_arrays(fit.moments)):
        array[...] = 7
    assert_equal(later_results(fit), later_results(untouched))
    assert fit == untouched


def test_no_array_of_a_fit_is_read_only_and_a_write_to_the_residuals_lasts():
    fit = varlib.fit(VALUES, 2)
    assert {array.flags.writeable for array in public_arrays(fit)} == {True}
    fit.residuals[0] = 0
    assert not fit.residuals[0].any()


@every_method
@pytest.mark.parametrize("kind", ["array", "frame", "sample"])
def test_writing_to_the_data_afterwards_changes_no_result(kind, method):
    values = VALUES.copy()
    data = pd.DataFrame(values, copy=False) if kind == "frame" else values
    if kind == "sample":
        data = varlib.fit(values, 0).sample
        values = data.values
    fit, untouched = varlib.fit(data, 1, method), varlib.fit(VALUES, 1, method)
    values[:] = values[::-1] * 2
    np.testing.assert_allclose(fit.residuals, untouched.residuals, atol=1e-6)
    for ours, expected in zip(later_results(fit)[::2], later_results(untouched)[::2], strict=True):
        np.testing.assert_allclose(ours, expected, atol=1e-6)


def test_writing_to_a_bootstraps_arrays_changes_no_later_result():
    draws, untouched = (varlib.fit(VALUES, 2).bootstrap(4, seed=0) for _ in range(2))
    draws.ar[:] = draws.sigma[:] = draws.intercept[:] = 7
    draws.eigenvalues[:] = draws.radii[:] = draws.responses(3)[:] = 7
    assert_array_equal(draws.responses(3), untouched.responses(3))
    assert_array_equal(draws.radii, untouched.radii)
    assert (draws.ar == 7).all()


@every_method
@pytest.mark.parametrize(
    "result_of",
    [lambda fit: fit, lambda fit: fit.whiteness(), lambda fit: fit.bootstrap(2, seed=0)],
    ids=["fit", "whiteness", "bootstrap"],
)
def test_a_result_equals_its_copies_and_no_other(result_of, method):
    result, again, other = (result_of(varlib.fit(VALUES, p, method)) for p in (1, 1, 2))
    for same in (again, copy.deepcopy(result), pickle.loads(pickle.dumps(result))):
        assert (result == same) is True
        assert hash(result) == hash(same)
    assert (result == other) is False
    assert (result == "fit") is False


def test_fits_differ_in_anything_that_a_later_result_or_message_depends_on():
    def dated(start, frequency):
        return pd.DataFrame(VALUES, pd.period_range(start, periods=80, freq=frequency))

    named = pd.DataFrame(VALUES, columns=list("abc"))
    data = VALUES, VALUES[1:], named, dated("2000", "M"), dated("2001", "M"), dated("2000", "Q")
    fits = [varlib.fit(each, 0) for each in data]
    # At order 0, these two methods give the same model.
    fits += [varlib.fit(VALUES, 0, "exact"), varlib.fit(VALUES, 0, "yule_walker")]
    fits += [varlib.fit(VALUES, 0, intercept=False)]
    assert [fits.count(fit) for fit in fits] == [1] * len(fits)


@every_method
def test_an_unpickled_fit_gives_the_same_results(method):
    fit = varlib.fit(VALUES, 1, method)
    assert_equal(later_results(pickle.loads(pickle.dumps(fit))), later_results(fit))
