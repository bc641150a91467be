"""How sure a fit's roots are: what the tests say."""

from collections.abc import Iterator, Sequence

from varapp.state import Estimate, Tests
from varapp.typesetting import Block, Prose, escaped
from varapp.working.fits import p_value
from varapp.working.naming import counted, listed, named
from varapp.working.roots import modulus
from varlib import VARMA
from varlib.estimation import LEVEL, CausalityTest, RankTest, UnitRootTest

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


def of_reduced_rank(m: int, rank: int, case: str) -> Prose:
    count = "" if case == "I(2)" else "exactly "
    but = f", but {_CASES[case]}" if case in _CASES else ""
    return Prose(
        f"The error-correction fit of rank {rank} has {count}{counted(m - rank, 'root')} at 1"
        f"{but}.",
        "aside",
    )
