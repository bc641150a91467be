"""The library against its peers, with one BLAS thread."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import count

import numpy as np
import sympy
import varmapack
from statsmodels.tsa.vector_ar.var_model import VARProcess

import varlib
from benchmarks.report import best_times, ratio, table
from tests.models import random_model
from varlib.letters import region_map

LAGS = 20
SEEDS = count()
Parts = tuple[np.ndarray, np.ndarray, np.ndarray]
TARGETS = {
    ("statsmodels", 2, 2, 0): 1,
    ("statsmodels", 5, 4, 0): 20,
    ("statsmodels", 10, 4, 0): 200,
    ("varmapack", 1, 1, 0): None,
    ("varmapack", 2, 2, 0): None,
    ("varmapack", 3, 2, 0): None,
    ("varmapack", 5, 4, 0): 1,
    ("varmapack", 10, 4, 0): 5,
    ("varmapack", 20, 3, 0): 5,
    ("varmapack", 10, 12, 0): 5,
    ("varmapack", 50, 4, 0): 2,
    ("varmapack", 2, 1, 1): None,
    ("varmapack", 5, 2, 2): None,
    ("varmapack", 10, 4, 2): None,
    ("varmapack", 20, 3, 3): None,
}


def ours(ar: np.ndarray, ma: np.ndarray, sigma: np.ndarray) -> np.ndarray:
    return varlib.autocovariance(varlib.VARMA(ar, ma, sigma), LAGS)


PEERS = {
    "statsmodels": lambda ar, _, sigma: VARProcess(ar, None, sigma).acf(LAGS),
    "varmapack": lambda ar, ma, sigma: varmapack.Model(
        A=ar, B=ma if len(ma) else None, Sig=sigma
    ).acvf(LAGS),
}


def fresh(m: int, p: int, q: int = 0, decimals: int = 17) -> varlib.VARMA:
    return random_model(next(SEEDS), m, p, q, radius=0.9, decimals=decimals)


def run_all(solve: Callable[..., np.ndarray], models: list[Parts]) -> None:
    for parts in models:
        solve(*parts)


def against_peers() -> Iterator[list[object]]:
    for (peer, m, p, q), target in TARGETS.items():
        drawn = [fresh(m, p, q) for _ in range(40 if m * p <= 20 else 6)]
        ratios = []
        # Highly correlated shocks cost the error bound a second doubling.
        for sigmas in ([np.eye(m)] * len(drawn), [x.sigma.copy() for x in drawn]):
            models = [(x.ar.copy(), x.ma.copy(), s) for x, s in zip(drawn, sigmas, strict=True)]
            assert np.allclose(ours(*models[0]), PEERS[peer](*models[0]), atol=1e-8)
            mine, theirs = best_times([partial(run_all, f, models) for f in (ours, PEERS[peer])])
            ratios.append(ratio(theirs / mine))
        yield [peer, f"{m}, {p}, {q}", *ratios, f"{target}×" if target else ""]


def with_sympy_alone(model: varlib.VARMA) -> sympy.Expr:
    terms = (sympy.Matrix(c.tolist()) * varlib.z**k for k, c in enumerate(model.expressions.phi))
    return sympy.factor(sum(terms, sympy.zeros(model.m)).det())


def seconds_on_new_models(job: Callable[[varlib.VARMA], object], *shape: int) -> float:
    """Verdicts are cached, so no model is used twice."""
    models = [fresh(*shape) for _ in range(3)]
    return best_times([lambda: job(models.pop())], rounds=3)[0]


def other_jobs() -> Iterator[list[str]]:
    def all_six(model: varlib.VARMA) -> None:
        for method in varlib.METHODS:
            varlib.autocovariance(model, LAGS, method)

    def factored(model: varlib.VARMA) -> sympy.Expr:
        return varlib.stationarity(model).factored

    slow, quick = (seconds_on_new_models(f, 6, 4, 0, 2) for f in (with_sympy_alone, factored))
    yield [
        "`stationarity` against `sympy.factor(Matrix.det())`, m = 6, p = 4",
        ratio(slow / quick),
        "100×",
    ]
    at_limit = seconds_on_new_models(factored, 10, 12)
    yield ["`stationarity`, m = 10, p = 12, 17 digits", f"{at_limit:.2f} s", "under 2 s"]
    yield [
        "All six methods, m = 10, p = 4",
        f"{seconds_on_new_models(all_six, 10, 4):.2f} s",
        "under 1 s",
    ]
    family = varlib.Family([[["a", 0.1], [0.4, "b"]], [[0.1, -0.2], [0.25, 0.1]]])
    axes = dict.fromkeys(family.parameters, (-2.0, 2.0))
    (mapping,) = best_times([partial(region_map, family.expressions.ar, axes)], rounds=3)
    yield ["A 150×150 map, m·p = 4", f"{mapping:.2f} s", "under 0.5 s"]


def spectra() -> Iterator[list[str]]:
    """Ours builds the model, proves it stationary and bounds the error at every frequency."""
    frequencies = np.linspace(0, np.pi, 512)

    def checked(ar: np.ndarray, ma: np.ndarray, sigma: np.ndarray) -> np.ndarray:
        return varlib.spectral_density(varlib.VARMA(ar, ma, sigma), frequencies)

    def plain(ar: np.ndarray, ma: np.ndarray, sigma: np.ndarray) -> np.ndarray:
        def polynomial(terms: np.ndarray) -> np.ndarray:
            powers = np.exp(-1j * np.outer(frequencies, range(1, len(terms) + 1)))
            return np.eye(len(sigma)) + np.tensordot(powers, terms, 1)

        response = np.linalg.solve(polynomial(-ar), polynomial(ma) if len(ma) else np.eye(10))
        return response @ sigma @ response.conj().mT / (2 * np.pi)

    for q, radius in ((0, 0.9), (0, 0.99), (2, 0.9)):
        drawn = [random_model(next(SEEDS), 10, 4, q, radius, 17) for _ in range(6)]
        models = [(x.ar.copy(), x.ma.copy(), x.sigma.copy()) for x in drawn]
        assert np.allclose(checked(*models[0]), plain(*models[0]))
        mine, theirs = best_times([partial(run_all, f, models) for f in (checked, plain)], 30)
        yield [f"10, 4, {q}", f"{radius}", ratio(mine / theirs), "at most 2×"]


def formulas() -> Iterator[list[str]]:
    def slowest(models: list[varlib.VARMA | varlib.Family]) -> str:
        """Each is timed once, as SymPy would remember it."""
        times = []
        for model in models:
            start = time.perf_counter()
            with suppress(varlib.LimitError):
                assert varlib.autocovariance_formula(model).gamma
            times.append(time.perf_counter() - start)
        return f"{max(times):.2g} s"

    def drawn(shapes: list[tuple[int, int, int]]) -> list[varlib.VARMA | varlib.Family]:
        return [random_model(next(SEEDS), *x, 0.9, places) for x in shapes for places in (2, 17)]

    shapes = [(1, 8), (2, 4), (4, 2), (8, 1)]
    yield ["m·p = 8, q ≤ 2", slowest(drawn([(*x, q) for x in shapes for q in (0, 2)]))]
    yield ["m·p = 8, m·q = 120", slowest(drawn([(m, p, 120 // m) for m, p in shapes]))]
    letters = [["a", "b"], ["c", "d"]]
    families = [varlib.Family(*letters), varlib.Family([letters]), varlib.Family(list("abcd"))]
    yield ["Four letters: ARMA(2, 2), VAR(1) and AR(4)", slowest([*families])]
    yield ["Refused, at m·p = 25 and 120", slowest(drawn([(5, 5, 0), (10, 12, 0)]))]


def scaling() -> Iterator[list[str]]:
    model = fresh(3, 2)
    data = varlib.simulate(model, 1_000_000, seed=0)
    jobs: dict[str, Callable[[int], object]] = {
        "inverse_covariance": lambda n: varlib.inverse_covariance(model, n),
        "log_likelihood": lambda n: varlib.log_likelihood(model, data[:n]),
        "simulate": lambda n: varlib.simulate(model, n, seed=0),
    }
    for name, job in jobs.items():
        a, b, c = best_times([partial(job, 10**k) for k in (4, 5, 6)], rounds=3)
        yield [f"`{name}`", ratio(b / a), ratio(c / b), f"{b:.2f} s"]


if __name__ == "__main__":
    table("Against peers", ["Peer", "m, p, q", "Σ = I", "Correlated Σ", "Target"], against_peers())
    table("Other jobs", ["Job", "Result", "Target"], other_jobs())
    header = ["m, p, q", "Largest eigenvalue", "Time ÷ a plain batched solve's", "Target"]
    table("The spectral density at 512 frequencies", header, spectra())
    table("Γ(h) as a formula", ["Models", "Slowest (target 1 s)"], formulas())
    table("Growth with n", ["Function", "n: 10⁴ → 10⁵", "10⁵ → 10⁶", "Time at 10⁵"], scaling())
