"""A fit or a test that is too large is refused before its arrays are made."""

import tracemalloc

import numpy as np
import pytest

import varlib
from tests.datasets import GROWTH, walks
from varlib import VARMA, limits
from varlib.estimation import moments, monte_carlo_fits

LONG = walks(0, 100_000, 3, order=0)
TOO_LARGE = {
    "select_order": lambda: varlib.select_order(LONG, most=5000),
    "least squares": lambda: varlib.fit(LONG, 5000),
    "the proof of stationarity": lambda: varlib.fit(LONG, 1000, "yule_walker"),
    "BFGS": lambda: varlib.fit(walks(0, 3000, 40, order=0), 12, "exact"),
    "whiteness": lambda: varlib.fit(LONG, 1).whiteness(5000),
    "bootstrap": lambda: varlib.fit(GROWTH, 1).bootstrap(10**8),
    "responses": lambda: varlib.fit(GROWTH, 1).bootstrap(10).responses(10**8),
    "refits": lambda: monte_carlo_fits(VARMA([0.5]), 10**9, 1, 1, 0),
}


def peak_bytes(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("name", TOO_LARGE)
def test_it_is_refused_before_the_memory_is_taken(name):
    def refused():
        with pytest.raises(varlib.LimitError, match="past the memory limit"):
            TOO_LARGE[name]()

    assert peak_bytes(refused) < 10**8


@pytest.mark.parametrize(("n", "p"), [(1000, 20), (230, 20), (150, 20), (100, 20)])
def test_a_fit_is_refused_only_if_an_array_would_pass_the_limit(n, p, monkeypatch):
    sizes, qr = [], np.linalg.qr
    monkeypatch.setattr(moments, "_CHUNK_NUMBERS", 100)
    monkeypatch.setattr(np.linalg, "qr", lambda x, mode: sizes.append(x.nbytes) or qr(x, mode))
    varlib.fit(LONG[:n], p)
    monkeypatch.setattr(limits, "MAX_ARRAY_BYTES", max(sizes))
    varlib.fit(LONG[:n], p)
    monkeypatch.setattr(limits, "MAX_ARRAY_BYTES", max(sizes) - 1)
    with pytest.raises(varlib.LimitError):
        varlib.fit(LONG[:n], p)


def test_a_bootstraps_eigenvalues_need_no_stack_of_every_companion_matrix(monkeypatch):
    count, p = 200, 30
    draws = varlib.fit(LONG[:200, 0], p).bootstrap(count, seed=0)
    monkeypatch.setattr(moments, "_CHUNK_NUMBERS", 2000)
    assert peak_bytes(lambda: draws.eigenvalues) < 8 * count * p * p / 2
    expected = [abs(np.roots([1, *-ar.ravel()])).max() for ar in draws.ar]
    np.testing.assert_allclose(draws.radii, expected)
