"""How often each verdict on data appears under known models.

    python -m benchmarks.calibration [SAMPLES]

Each cell of a table of false verdicts is the worst rate among the models for which it is false.
A rate near its target is measured again on ten times as many new samples, so that the worst of many
is not merely the unluckiest.
"""

import sys
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

import varlib
from benchmarks import report
from tests.datasets import DANISH
from varapp.topics.fit.dependence import usual_lags
from varlib import VARMA, estimation
from varlib.data import numbered_sample
from varlib.dynamics import sample_autocorrelation, simulate_many
from varlib.estimation import (
    AdjustedGrangerTests,
    Fit,
    JohansenTest,
    UnitRootTest,
    Whiteness,
    result_or_reason,
)

LENGTHS, SIZES, ORDERS = (30, 60, 100, 240, 400), (1, 2, 4, 6), (1, 2, 4, 12)
LIMIT, _NEAR_THE_LIMIT = 0.1, 0.075
POWER, _NEAR_THE_POWER = 0.9, 0.05
VERDICTS = {
    "supported": "The tests support stationarity",
    "seasonal": "A seasonal root shows, with no caveat",
    "not white": "The residuals are not white",
    "white": "The residuals pass for white noise, with no caveat",
    "link": "One series helps to forecast another",
    "adf": "ADF rejects a unit root in a series that has one, with no caveat",
    "rank": "Johansen's rank is too high, with no caveat",
}


class Truth(NamedTuple):
    """Series that each follow their own autoregression, unless they are mixed or linked."""

    first: Sequence[float]
    others: Sequence[float] = (0.5,)
    drift: float = 0
    is_mixed: bool = False
    link: float = 0

    def model(self, m: int) -> VARMA:
        ar = np.zeros((max(len(self.first), len(self.others)), m, m))
        for i, own in enumerate([self.first, *[self.others] * (m - 1)]):
            ar[: len(own), i, i] = own
        ar[0, 1:2, 0] += self.link
        if self.is_mixed:
            # Every series has the first one's roots in it.
            ar[:, 1:, 0] = (ar[:, 0, 0, None] - ar.diagonal(0, 1, 2)[:, 1:]) / 2
        return VARMA(ar, sigma=0.7 * np.eye(m) + 0.3, intercept=[self.drift] * m)


TRUTHS = {
    "white noise": Truth([0], [0]),
    "φ = 0.5": Truth([0.5]),
    "φ = 0.9": Truth([0.9], [0.9]),
    "φ = −0.5": Truth([-0.5]),
    "one series leads": Truth([0.5], link=0.5),
    "random walks": Truth([1], [1]),
    "walks with drift": Truth([1], [1], drift=0.5),
    "cointegrated": Truth([1], is_mixed=True),
    "I(2)": Truth([2, -1], [2, -1]),
    "explosive": Truth([1.02]),
    "root at −1": Truth([-1]),
    "roots at ±i": Truth([0, -1], is_mixed=True),
    "a cycle of 9.3": Truth([1.56, -1]),
    "quarterly walks": Truth([0, 0, 0, 1], [0, 0, 0, 1]),
    "a monthly walk": Truth([*[0] * 11, 1]),
}
MISSING_LAG, DANISH_FIT = "a missing lag", "the Danish fit"
POWERS = [
    ("supported", "φ = 0.5"),
    ("seasonal", "root at −1"),
    ("not white", MISSING_LAG),
    ("link", "one series leads"),
]


class Case(NamedTuple):
    truth: str
    n: int
    m: int
    p: int

    def model(self) -> VARMA:
        if self.truth == DANISH_FIT:
            return varlib.fit(DANISH, self.p).model
        missing = [*[0] * self.p, 0.5]
        return TRUTHS.get(self.truth, Truth(missing, missing)).model(self.m)

    def is_possible(self) -> bool:
        """Models are fitted with too few lags too, but lag 12 takes 54 undated rows to find."""
        return self.n >= self.p + (self.p + 1) * self.m + 1 and (
            self.truth != "a monthly walk" or self.p == 12 or self.n >= 54
        )


def false_verdicts(case: Case) -> set[str]:
    """From the model's exact roots and zeros."""
    model = case.model()
    roots = varlib.stationarity(model).roots
    has_enough_lags, is_diagonal = model.p <= case.p, not (model.ar * (1 - np.eye(case.m))).any()
    is_on_circle = any(root.position == "on" and root.value != 1 for root in roots)
    orders = varlib.cointegration.result(model).value.orders
    is_false = {
        "supported": not varlib.stationarity(model).is_stationary,
        "seasonal": not is_on_circle and case.truth != DANISH_FIT,
        "not white": has_enough_lags,
        "white": case.truth == MISSING_LAG,
        # These three assume enough lags, and the page says so when the residuals are not white.
        "link": has_enough_lags and is_diagonal and case.m > 1,
        "adf": has_enough_lags and any(orders),
        "rank": has_enough_lags and max(orders) == 1 and case.m > 1,
    }
    return {name for name, value in is_false.items() if value}


def verdicts(found: Fit, wanted: Collection[str], orders: Sequence[int], rank: int) -> set[str]:
    said = set()
    if {"white", "not white"} & set(wanted):
        residuals = result_or_reason(found.whiteness)
        said |= {residuals.verdict} if isinstance(residuals, Whiteness) else set()
    if not set(wanted) - {"white", "not white"}:
        return said
    tests = estimation.assess_stationarity(found)
    links = "link" in wanted and result_or_reason(
        estimation.adjusted_granger_tests, found, tests.extra_lags
    )
    done = {i: x for i, x in enumerate(tests.unit_roots) if isinstance(x, UnitRootTest)}
    is_said = {
        "supported": tests.verdict == "supported",
        "seasonal": tests.cycles and tests.cycles.season and not tests.cycles.is_short,
        "link": isinstance(links, AdjustedGrangerTests) and links.significant,
        "adf": any(test.rejects and orders[i] for i, test in done.items())
        and not (tests.may_hide_a_unit_root or tests.adf_lacks_lags),
        "rank": isinstance(tests.rank, JohansenTest)
        and tests.rank.corrected_rank == tests.rank.rank > rank,
    }
    return said | {name for name, value in is_said.items() if value}


def rates(case: Case, wanted: Collection[str], samples: int, seed: int = 0) -> dict[str, float]:
    model, counts = case.model(), Counter[str]()
    truth = varlib.cointegration.result(model).value
    for path in simulate_many(model, case.n, samples, np.random.default_rng([seed, *case[1:]])):
        found = result_or_reason(varlib.fit, path, case.p)
        if isinstance(found, Fit):
            counts.update(verdicts(found, wanted, truth.orders, truth.rank))
    return {name: counts[name] / samples for name in wanted}


def measured(samples: int, case: Case) -> dict[tuple[str, bool], float]:
    """By verdict, and whether it is false."""
    false = false_verdicts(case)
    true = {name for name, truth in POWERS if truth == case.truth} - false
    found = rates(case, false | (true - {"link"} if case.m == 1 else true), samples)
    again = [name for name in false if found[name] > _NEAR_THE_LIMIT]
    again += [name for name in found.keys() - false if abs(found[name] - POWER) < _NEAR_THE_POWER]
    if again:
        found |= rates(case, again, 10 * samples, seed=1)
    return {(name, name in false): rate for name, rate in found.items()}


def _grid(title: str, cell: Callable[[int, int, int], list[float]]) -> None:
    def row(m: int, p: int) -> list[object]:
        return [m, p, *(f"{max(x):.1%}" if (x := cell(n, m, p)) else "" for n in LENGTHS)]

    rows = (row(m, p) for m, p in product(SIZES, ORDERS))
    report.table(title, ["m", "p", *(f"n = {n}" for n in LENGTHS)], (x for x in rows if any(x[2:])))


def outside_bands(samples: int, truth: str, n: int, m: int) -> list[object]:
    """How often a point is outside the 95% band on Fit to data, where the band is meant to hold."""
    model, lags = (
        TRUTHS[truth].model(m),
        usual_lags(numbered_sample(np.zeros((n, m)), "abcdef"[:m])),
    )
    low, high = estimation.periodogram_band(0.95)
    density = varlib.spectral_density(model, 2 * np.pi * np.arange(1, n // 2 + 1) / n)
    shares = []
    for seed in range(samples):
        data = varlib.simulate(model, n, seed)
        values, errors = estimation.sample_partial_autocorrelation(data, lags)
        ratios = estimation.periodogram(data).values / density.diagonal(0, 1, 2).real
        outside = (
            abs(sample_autocorrelation(data, lags)[1:]) > 1.96 / np.sqrt(n),
            abs(values[2:]) > 1.96 * errors[2:],
            (ratios < low) | (ratios > high),
        )
        shares.append(list(map(np.mean, outside)))
    acf, *rest = (f"{share:.1%}" for share in np.mean(shares, axis=0))
    return [truth, n, m, acf if truth == "white noise" else "", *rest]


def bands(samples: int) -> None:
    cases = product(("white noise", "one series leads", "φ = 0.9"), (60, 240), (1, 2, 6))
    header = ["Model", "n", "m", "ACF", "PACF past lag 1", "Periodogram"]
    report.table("Outside the 95% bands", header, (outside_bands(samples, *x) for x in cases))


def main(samples: int) -> None:
    cases = [Case(*x) for x in product([*TRUTHS, MISSING_LAG], LENGTHS, SIZES, ORDERS)]
    cases = [x for x in cases if x.is_possible()] + [Case(DANISH_FIT, 55, 4, p) for p in (2, 4, 6)]
    with ProcessPoolExecutor() as pool:
        found = dict(zip(cases, pool.map(partial(measured, samples), cases), strict=True))

    def cell(name: str, truth: str | None, *size: int) -> list[float]:
        key = name, truth is None
        return [
            each[key]
            for case, each in found.items()
            if case[1:] == size and key in each and truth in (None, case.truth)
        ]

    for name, title in VERDICTS.items():
        _grid(f"False: {title}", partial(cell, name, None))
    for name, truth in POWERS:
        _grid(f"True, under {truth}: {VERDICTS[name]}", partial(cell, name, truth))
    rows = []
    for name, title in VERDICTS.items():
        own = sorted(((x[name, True], case) for case, x in found.items() if (name, True) in x))
        over = [f"{rate:.1%} {tuple(case)}" for rate, case in own[::-1] if rate > LIMIT]
        rows.append([title, len(own), f"{own[-1][0]:.1%}", tuple(own[-1][1]), "; ".join(over)])
    report.table("False verdicts", ["", "Cases", "Worst", "Model, n, m, p", "Over the limit"], rows)
    bands(4 * samples)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100)
