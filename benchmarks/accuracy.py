"""Correct digits on hard models, beside the peers. The reference is exact arithmetic."""

import warnings
from collections.abc import Callable, Iterator

import numpy as np
import scipy.linalg
import varmapack
from statsmodels.tsa.vector_ar.var_model import VARProcess

import varlib
from benchmarks.report import table
from tests import oracles
from tests.models import (
    DENSE,
    HARD,
    companion,
    kronecker_autocovariance,
    random_model,
    scaled_error,
)
from varlib.covariance import correct_digits, reference_autocovariance, solve_in_floats
from varlib.covariance.floats import TOLERANCE

LAGS = 20
Solver = Callable[[varlib.VARMA], np.ndarray | None]


def with_scipy(model: varlib.VARMA) -> np.ndarray | None:
    if model.q:
        return None
    f, m = companion(model.ar), model.m
    state = scipy.linalg.solve_discrete_lyapunov(f, np.pad(model.sigma, (0, len(f) - m)))
    return np.array([(np.linalg.matrix_power(f, h) @ state)[:m, :m] for h in range(LAGS + 1)])


SOLVERS: dict[str, Solver] = {
    "varlib": lambda x: varlib.autocovariance(x, LAGS),
    "statsmodels": lambda x: None if x.q else VARProcess(x.ar, None, x.sigma).acf(LAGS),
    "varmapack": lambda x: varmapack.Model(
        A=x.ar.copy(), B=x.ma.copy() if x.q else None, Sig=x.sigma.copy()
    ).acvf(LAGS),
    "SciPy": with_scipy,
}


def score(solve: Solver, model: varlib.VARMA, truth: np.ndarray) -> str:
    try:
        gamma = solve(model)
    except (ValueError, varmapack.VarmapackError):
        return "refuses"
    if gamma is None:
        return "no MA"
    digits = int(correct_digits(np.nan_to_num(scaled_error(gamma, truth), nan=np.inf)))
    return f"{digits}{', negative variance' * bool((gamma[0].diagonal() < 0).any())}"


def digits() -> Iterator[list[str]]:
    for name, model in {"ordinary VAR(2)": random_model(0, 3, 2, 0), **HARD}.items():
        truth = kronecker_autocovariance(model, LAGS)
        yield [name, *(score(solve, model, truth) for solve in SOLVERS.values())]


def implied() -> Iterator[list[object]]:
    """The fewest correct digits of what a model implies, over the hard models that have it."""

    def responses(kind: str) -> Callable[[varlib.VARMA], float]:
        def error(model: varlib.VARMA) -> float:
            truth = oracles.responses(model, LAGS, kind, range(model.m))
            miss = varlib.impulse_responses(model, LAGS, kind) - truth
            return np.nanmax(abs(miss) / np.maximum.accumulate(abs(truth)))

        return error

    def shares(model: varlib.VARMA) -> float:
        truth = oracles.shares(model, LAGS, range(model.m))
        return np.nanmax(abs(varlib.variance_decomposition(model, LAGS) / truth - 1))

    def forecasts(model: varlib.VARMA) -> float:
        history = varlib.simulate(model, model.p + 3, seed=1)
        found, (mean, mse) = varlib.forecast(model, history, 6), oracles.forecast(model, history, 6)
        spread = np.sqrt(mse.diagonal(0, 1, 2))
        in_mean = abs(found.mean - mean) / np.maximum(np.maximum.accumulate(abs(mean)), spread)
        return max(
            in_mean.max(), (abs(found.mse - mse) / spread[:, None] / spread[..., None]).max()
        )

    def alone(model: varlib.VARMA) -> float:
        truth = kronecker_autocovariance(model, LAGS).diagonal(0, 1, 2)
        found = [varlib.autocovariance(varlib.univariate(model, i), LAGS) for i in range(model.m)]
        return (abs(np.hstack(found)[:, :, 0] - truth) / truth[0]).max()

    def by_frequency(model: varlib.VARMA) -> np.ndarray:
        """At and beside every root's angle, and on an even grid."""
        roots = varlib.stationarity(model).roots + varlib.invertibility(model).roots
        angles = np.abs(np.angle([root.value for root in roots]))
        return np.unique([*np.add.outer(angles, [0, 1e-9, 1e-3]).flat, *np.linspace(0, np.pi, 33)])

    def spectrum(model: varlib.VARMA) -> float:
        frequencies = by_frequency(model)
        truth = oracles.spectral_density(model, frequencies)[0]
        scale = np.sqrt(truth.diagonal(0, 1, 2).real)
        miss = varlib.spectral_density(model, frequencies) - truth
        return (abs(miss) / scale[:, :, None] / scale[:, None]).max()

    def coherence(model: varlib.VARMA) -> float:
        frequencies = by_frequency(model)
        truth = oracles.spectral_density(model, frequencies)[1]
        return abs(varlib.coherence(model, frequencies) - truth).max()

    def partials(model: varlib.VARMA) -> float:
        truth = oracles.partial_autocorrelation(model, LAGS)
        spread = np.sqrt(kronecker_autocovariance(model, 0)[0].diagonal())
        scale = np.maximum(abs(truth), spread[:, None] / spread)
        return (abs(varlib.partial_autocorrelation(model, LAGS) - truth) / scale).max()

    every = HARD | DENSE
    for name, error, models in [
        ("Orthogonal responses", responses("orthogonal"), every),
        ("Generalised responses", responses("generalised"), DENSE),
        ("Long-run responses", responses("long_run"), every),
        ("Variance shares", shares, every),
        ("Forecasts and their MSE", forecasts, DENSE),
        ("Autocovariances of the univariate form", alone, every),
        ("Spectral density", spectrum, every),
        ("Squared coherence", coherence, every),
        ("Partial autocorrelations", partials, DENSE),
    ]:
        yield [name, len(models), int(correct_digits(max(map(error, models.values()))))]


def survey(count: int = 3000) -> Iterator[list[str]]:
    """Random models from tame to nearly non-stationary, half of them far from normal."""
    rng, worst, worst_share, fast = np.random.default_rng(0), 0.0, 0.0, 0
    for seed in range(count):
        m, p, q = rng.integers(1, 5), rng.integers(1, 4), rng.integers(0, 3)
        model = random_model(seed, m, p, q, 1 - 10 ** -rng.uniform(0.1, 4), decimals=17)
        if seed % 2:
            basis = rng.normal(size=(m, m)) * 10 ** rng.uniform(-3, 3, (m, 1))
            ar, ma = (basis @ part @ np.linalg.inv(basis) for part in (model.ar, model.ma))
            model = varlib.VARMA(ar, ma, basis @ basis.T)
        lags = int(rng.choice([31, 100]))
        error = scaled_error(
            varlib.autocovariance(model, lags), reference_autocovariance(model, lags)[0]
        )
        solution, worst = solve_in_floats(model.floats), max(worst, error)
        if solution is not None and solution.error < TOLERANCE:
            fast, worst_share = fast + 1, max(worst_share, error / solution.error)
    yield [f"{count:,}", f"{fast:,}", f"{worst:.1e}", f"{worst_share:.2f}"]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    table("Correct digits", ["Model", *SOLVERS], digits())
    table("What a model implies", ["Result", "Hard models", "Fewest correct digits"], implied())
    table(
        "Random survey",
        ["Models", "On the fast path", "Worst error", "Worst error ÷ bound"],
        survey(),
    )
