"""How sure a fit's roots are: the bootstrap, the three tests, and refits of a known model."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from varapp.state import Estimate, Scatter, Tests
from varapp.typesetting import Block, Prose, Table, approximately, escaped
from varapp.working.fits import p_value
from varapp.working.naming import counted, listed, named
from varapp.working.roots import modulus
from varlib import VARMA
from varlib.estimation import ESTIMATORS, LEVEL, CausalityTest, RankTest, UnitRootTest
from varlib.roots import RootAnalysis

_MOST_LINKS, _NEAR_IN_PERIODS = 3, 3
_CASES = {
    "I(2)": "it has more unit roots than that, so some series need differencing twice",
    "seasonal": "it has another root on the circle",
    "explosive": "it also has a root inside the circle, so it is explosive",
}


def headline(found: Estimate, tests: Tests) -> Prose:
    if not found.roots.roots:
        return Prose(
            "At order 0 there are no roots to doubt. Choose an order of 1 or more.", "note"
        )
    root = found.roots.roots[0]
    start = f"The nearest fitted root has modulus ${modulus(root)}$"
    done = [test for test in tests.unit_roots if not isinstance(test, str)]
    rank = suggested_rank(tests)
    are_rejected = [test.rejects for test in done] + [rank == len(tests.unit_roots)] * (
        rank is not None
    )
    if root.position != "outside":
        # The error of a fitted unit root is a few times 1/n.
        is_near = abs(root.gap) * found.fit.sample.n < _NEAR_IN_PERIODS
        more = "A process with a unit root gives such fits too."
        if not is_near:
            more = "The tests below look for unit roots, and say little about an explosive one."
        return Prose(
            f"**No case for stationarity.** {start}, which is not outside the circle. {more}",
            "caution",
        )
    if len(done) == len(tests.unit_roots) and all(are_rejected):
        return Prose(
            f"**The tests support stationarity.** {start}, and each test rejects a unit root.",
            "good",
        )
    return Prose(
        f"**Stationarity is not shown.** {start}, but the tests do not rule out a unit root, "
        "whose fits mostly land outside the circle too.",
        "caution",
    )


def suggested_rank(tests: Tests) -> int | None:
    """One series has the rank 0 or 1 as it has a unit root or not."""
    only, *others = tests.unit_roots
    if not others and not isinstance(only, str):
        return int(only.rejects)
    return None if isinstance(tests.rank, str) else tests.rank.rank


def sentences(model: VARMA, tests: Tests) -> Iterator[Block]:
    yield Prose(f"**ADF** {_unit_roots(model, tests.unit_roots)}")
    if model.m > 1:
        is_doubted = suggested_rank(tests) == model.m and not all(
            isinstance(test, str) or test.rejects for test in tests.unit_roots
        )
        doubt = " ADF disagrees, and this test often finds too high a rank." * is_doubted
        yield Prose(f"**Johansen's test** {_rank(tests.rank)}{doubt}")
        yield Prose(f"**Granger's test** {_causality(model, tests.causality)}")


def _unit_roots(model: VARMA, tests: Sequence[UnitRootTest | str]) -> str:
    done = {i: test for i, test in enumerate(tests) if not isinstance(test, str)}
    clauses = []
    for verb, rejects in (("rejects", True), ("cannot reject", False)):
        series = [i for i, test in done.items() if test.rejects == rejects]
        if len(series) == model.m > 1:
            clauses.append(f"{verb} a unit root in {'every' if rejects else 'any'} series")
        elif series:
            clauses.append(f"{verb} a unit root in {listed(model, series)}")
    if len(done) == model.m == 1:
        clauses[0] += f" ({p_value(done[0].p_value)})"
    faults = [test for test in tests if isinstance(test, str)]
    if faults:
        clauses.append(
            f"cannot be run for {listed(model, sorted(set(range(model.m)) - set(done)))}"
        )
    return f"{', and '.join(clauses)}. {escaped(faults[0]) if faults else ''}".strip()


def _rank(test: RankTest | str) -> str:
    if isinstance(test, str):
        return f"cannot be run. {escaped(test)}"
    rank, m = test.rank, len(test.statistics)
    meaning = f"{counted(rank, 'cointegrating relation')} and {counted(m - rank, 'unit root')}"
    if rank in (0, m):
        meaning = "no unit root" if rank else f"{m} unit roots, and no cointegration"
    return f"puts the rank of $\\Pi$ at {rank} of {m}: {meaning}."


def _causality(model: VARMA, tests: Sequence[CausalityTest] | str) -> str:
    if isinstance(tests, str):
        return f"cannot be run. {escaped(tests)}"
    effects: dict[int, list[int]] = {}
    for test in tests:
        if test.p_value < LEVEL:
            effects.setdefault(test.cause, []).extend(test.effects)
    if not effects:
        return "finds no series that helps to forecast another."
    if len(tests[0].effects) > 1 or len(effects) > _MOST_LINKS:
        verb = "help" if len(effects) > 1 else "helps"
        return f"finds that {listed(model, effects)} {verb} to forecast others."
    links = [f"{named(model, i)} helps to forecast {listed(model, x)}" for i, x in effects.items()]
    return f"finds that {'; '.join(links)}."


def of_cloud(draws: Scatter) -> Prose:
    share = (draws.radii < 1).mean()
    return Prose(
        f"{_share(share)} of the refits are stationary. **The cloud is no test:** it is drawn from "
        "the fit, not from a unit root, and it is unreliable near the circle, where each refit "
        "adds the estimator's bias again.",
        "aside",
    )


def _share(share: float) -> str:
    return f"{share:.0%}" if share in (0, 1) or 0.01 <= share <= 0.99 else f"{share:.1%}"


def of_reduced_rank(m: int, rank: int, case: str) -> Prose:
    count = "" if case == "I(2)" else "exactly "
    but = f", but {_CASES[case]}" if case in _CASES else ""
    return Prose(
        f"The error-correction fit of rank {rank} has {count}{counted(m - rank, 'root')} at 1"
        f"{but}.",
        "aside",
    )


def tables(model: VARMA, tests: Tests) -> Iterator[Block]:
    def number(value: float) -> str:
        return f"${value:.2f}$"

    rows = [
        [named(model, i), str(x.lags), number(x.statistic), number(x.critical), p_value(x.p_value)]
        for i, x in enumerate(tests.unit_roots)
        if not isinstance(x, str)
    ]
    if rows:
        yield Table(["ADF, for a unit root in", "Lags", "Statistic", "Rejects below", ""], rows)
        yield Prose(
            "Each has a constant and no trend, and the lags that the AIC picks. A series round a "
            "trend can pass for a unit root, and not rejecting one does not prove it.",
            "aside",
        )
    if not isinstance(tests.rank, str):
        pairs = enumerate(zip(*tests.rank, strict=True))
        rows = [[str(r), number(trace), number(critical)] for r, (trace, critical) in pairs]
        yield Table(["Johansen, for a rank of at most", "Trace", "Rejects above"], rows)
        yield Prose(
            "The rank is the first that is not rejected. These critical values are for series that "
            "drift. For series that do not, and in short samples, they find too high a rank.",
            "aside",
        )
    if not isinstance(tests.causality, str):
        rows = [
            [
                named(model, x.cause),
                named(model, x.effects[0]) if len(x.effects) == 1 else "the others",
                number(x.statistic),
                p_value(x.p_value),
            ]
            for x in tests.causality
        ]
        yield Table(["Granger, for no effect of", "on", "F", ""], rows)
        yield Prose("With unit roots, these $p$-values can be too small.", "aside")
    yield Prose(f"All are at the {LEVEL:.0%} level, with statsmodels' critical values.", "aside")


def lesson(truth: RootAnalysis, found: Mapping[str, Scatter], n: int, whose: str) -> Prose:
    radii = found["least_squares"].radii
    start = f"**{len(radii):,} samples of {n:,} periods** from {whose}."
    stationary = (radii < 1).mean()
    if truth.all_outside:
        moduli = [1 / np.maximum(each.radii, 1e-99) for each in found.values()]
        low, high = (approximately(x) for x in np.quantile(moduli[0], [0.025, 0.975]))
        first, second = (approximately(np.median(each)) for each in moduli)
        nearest = f"has modulus ${modulus(truth.roots[0])}$" if truth.roots else "is at infinity"
        return Prose(
            f"{start} The true nearest root {nearest}. The median fit has ${first}$ by least "
            f"squares (95% are from ${low}$ to ${high}$), and ${second}$ by Yule-Walker.",
            "note",
        )
    return Prose(
        f"{start} It is not stationary, yet {_share(stationary)} of the least-squares fits are, "
        f"and {_share((found['yule_walker'].radii < 1).mean())} of the Yule-Walker fits.",
        "caution",
    )


def bias(model: VARMA, truth: RootAnalysis, found: Mapping[str, Scatter]) -> Iterator[Block]:
    rate = truth.decay_rate if truth.roots else 0
    rows = [["The truth", f"${rate:.4f}$", "", "", "yes" if truth.all_outside else "no"]]
    for method, (_, radii) in found.items():
        error = radii.std() / np.sqrt(len(radii))
        rows.append(
            [
                ESTIMATORS[method],
                f"${radii.mean():.4f}$",
                f"${radii.mean() - rate:+.4f} \\pm {error:.4f}$",
                f"${radii.std():.4f}$",
                _share((radii < 1).mean()),
            ]
        )
    header = ["", r"Mean of the largest $\lvert 1/z\rvert$", "Bias", "Spread", "Stationary"]
    yield Table(header, rows)
    yield Prose(
        "Near the circle both estimators push the root outwards, so that a process looks more "
        "stationary than it is, and Yule-Walker does so more. For an AR(1), $\\varphi$ comes out "
        "short by about $(1 + 3\\varphi)/n$ and $(1 + 4\\varphi)/n$. Move the root towards the "
        "circle, or shorten the length, and watch the bias grow."
    )
    ma = " The model has an MA part and the fits do not, so they aim at other roots."
    yield Prose(
        f"The truth is the model below, not your data. Each sample gets a VAR({max(model.p, 1)}) "
        "with a constant. The ± is the standard error that comes of the number of samples."
        + ma
        * model.has_ma_part,
        "caution" if model.has_ma_part else "aside",
    )
