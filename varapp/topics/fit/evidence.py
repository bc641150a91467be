"""The verdict on a fit's stationarity, and a sentence on each test behind it."""

import math
from collections.abc import Iterator

from varapp.topics.fit.diagnostics import Causality, TestOptions, UnitRootTests
from varapp.topics.fit.jobs import Estimate
from varapp.topics.fit.summary import period_name
from varapp.topics.stationarity.verdict import modulus
from varapp.ui.typesetting.blocks import Block, Prose
from varapp.ui.typesetting.markdown import escaped
from varapp.ui.typesetting.phrases import join_with_and, pluralise, series_list, series_name
from varlib import VARMA
from varlib.estimation import (
    SIGNIFICANCE_LEVEL,
    UNIT_ROOT_OVERSHOOT,
    Fit,
    JohansenTest,
    PersistentCycles,
    StationarityEvidence,
    UnitCircleTest,
    Whiteness,
)
from varlib.formatting import format_number
from varlib.typesetting import fixed

TERM_TITLES = {"constant": "a constant", "trend": "a constant and a trend", "none": "no constant"}
_MAX_LINKS, _MAX_CYCLES = 3, 3
_CASES = {
    "I(2)": "it has more unit roots than that, so some series need differencing twice",
    "seasonal": "it has another root on the circle",
    "explosive": "it also has a root inside the circle, so it is explosive",
}


def headline(found: Estimate, evidence: StationarityEvidence | None, is_differenced: bool) -> Prose:
    """The verdict. `is_differenced` says that a seasonal difference has been taken already."""
    if evidence is None or not found.roots.roots:
        return Prose("At order 0 there are no roots to test. Choose an order of 1 or more.", "note")
    root, fit = found.roots.roots[0], found.fit
    start = f"The nearest fitted root has modulus ${modulus(root)}$"
    cycles = _cycles(fit, evidence.cycles, is_differenced) if evidence.cycles else ""
    if root.position != "outside":
        is_near = abs(root.gap) * fit.sample.n < UNIT_ROOT_OVERSHOOT
        more = "A process with a root on the circle gives such fits too."
        if not is_near:
            more = "The tests below look for unit roots, and say little about an explosive one."
        return Prose(
            f"**No case for stationarity.** {start}, which is not outside the circle. "
            f"{cycles or more}",
            "caution",
        )
    if evidence.verdict == "supported":
        return Prose(
            f"**The tests support stationarity.** {start}, and the default tests all reject a root "
            "on the circle.",
            "good",
        )
    reasons = {
        "not shown": "the tests do not rule out a root on the circle, whose fits often land "
        "outside it too.",
        "few seasons": "the sample is too short to tell: a seasonal root takes longer to show.",
        "untested": "not every test could be run.",
        "too short": "the sample is too short to tell: with so few rows for each coefficient, a "
        "stationary process often fails the tests too.",
    }
    return Prose(
        f"**Stationarity is not shown.** {start}, but {reasons[evidence.verdict]} {cycles}".strip(),
        "caution",
    )


def _cycles(fit: Fit, cycles: PersistentCycles, is_differenced: bool) -> str:
    periods = [format_number(period, 3) for period in cycles.periods[:_MAX_CYCLES]]
    periods += ["fewer"] * (len(cycles.periods) > _MAX_CYCLES)
    what = "cycles" if len(periods) > 1 else "a cycle"
    where = " ($z = -1$)" * (cycles.periods == (2,))
    facts = (
        f"{series_list(fit.model, cycles.series)}: {what} of {join_with_and(periods)} "
        f"{period_name(fit.sample)}s{where} that may never fade"
    )
    facts += ", though the sample is too short to tell" * cycles.is_short
    if cycles.season is None:
        return f"Look at {facts}."
    if is_differenced:
        return f"**A seasonal root** is left in {facts}."
    return (
        f"**A seasonal root** shows in {facts}. Under **Change the data**, take seasonal "
        f"differences, with a season of {cycles.season}."
    )


def suggested_rank(tests: UnitRootTests) -> int | None:
    """The rank of Π by Johansen's test. For one series it is 1 if ADF rejects a unit root."""
    only, *others = tests.unit_roots
    if not others and not isinstance(only, str):
        return int(only.rejects)
    return None if isinstance(tests.rank, str) else tests.rank.rank


def sentences(
    fit: Fit, evidence: StationarityEvidence | None, tests: UnitRootTests, causality: Causality
) -> Iterator[Block]:
    model, options = fit.model, tests.options
    adf = _describe_options(options.adf_terms, options.adf_lags)
    limit = " It looks only at $z = 1$." * bool(evidence and evidence.cycles)
    said = _unit_roots(model, tests, _adf_caveat(evidence, options) if evidence else "")
    yield Prose(f"**ADF**{adf} {said}{limit}")
    if model.m > 1:
        is_doubted = suggested_rank(tests) == model.m and not all(
            isinstance(test, str) or test.rejects for test in tests.unit_roots
        )
        rank = _rank(tests.rank) + " ADF disagrees." * is_doubted
        yield Prose(f"**Johansen's test**{_describe_options(options.johansen_terms)} {rank}")
    if evidence:
        yield Prose(f"**The circle test** {_circle(fit, evidence)}")
    if model.m > 1:
        yield Prose(f"**Granger's test** {_causality(model, causality)}")


def caveats(options: TestOptions, residuals: Whiteness | str) -> Iterator[Block]:
    said = []
    if not isinstance(residuals, str) and residuals.verdict == "not white":
        said.append(f"The tests assume white residuals, and to lag {residuals.lags} they are not.")
    if options != TestOptions():
        said.append("The verdict at the top keeps the usual choices, whose error rate is known.")
    if said:
        yield Prose(" ".join(said), "aside")


def _describe_options(terms: str, lags: int | None = None) -> str:
    chosen = [TERM_TITLES[terms]] * (terms != "constant")
    chosen += [] if lags is None else [pluralise(lags, "lag")]
    return f", with {' and '.join(chosen)}," if chosen else ""


def format_pair(first: float, second: float, fewest: int = 2) -> tuple[str, str]:
    """A statistic and its critical value, with enough decimal places to tell them apart."""
    places = next((k for k in range(fewest, 9) if round(first, k) != round(second, k)), 9)
    return fixed(first, places), fixed(second, places)


def _adf_caveat(evidence: StationarityEvidence, options: TestOptions) -> str:
    if evidence.adf_lacks_lags and options.adf_lags is None:
        return "it tries fewer lags than the fit has"
    # The circle test has no trend, so it is no check on an ADF that has one.
    may_hide = evidence.may_hide_a_unit_root and options.adf_terms != "trend"
    return "the circle test cannot reject a root at $z = 1$" * may_hide


def _unit_roots(model: VARMA, tests: UnitRootTests, doubt: str) -> str:
    done = {i: test for i, test in enumerate(tests.unit_roots) if not isinstance(test, str)}
    clauses, notes = [], [escaped(x) for x in tests.unit_roots if isinstance(x, str)][:1]
    for verb, rejects in (("rejects", True), ("cannot reject", False)):
        series = [i for i, test in done.items() if test.rejects == rejects]
        if len(series) == model.m > 1:
            clauses.append(f"{verb} a unit root in {'every' if rejects else 'any'} series")
        elif series:
            clauses.append(f"{verb} a unit root in {series_list(model, series)}")
    if len(done) == model.m == 1:
        clauses[0] += " ({} against {})".format(*format_pair(done[0].statistic, done[0].critical))
    if notes:
        clauses.append(
            f"cannot be run for {series_list(model, sorted(set(range(model.m)) - {*done}))}"
        )
    if doubt and any(test.rejects for test in done.values()):
        notes.append(f"A rejection here may be false, as {doubt}.")
    return " ".join([f"{', and '.join(clauses)}.", *notes])


def _rank(test: JohansenTest | str) -> str:
    if isinstance(test, str):
        return f"cannot be run. {escaped(test)}"
    rank, m = test.rank, len(test.statistics)
    meaning = f"{pluralise(rank, 'cointegrating relation')} and {pluralise(m - rank, 'unit root')}"
    if rank in (0, m):
        meaning = "no root at 1" if rank else f"{m} unit roots, and no sign of cointegration"
    doubt = (
        " The sample is too short to tell: allowing for its length, and for series with no drift, "
        f"it is {test.corrected_rank}."
    )
    return f"puts the rank of $\\Pi$ at {rank} of {m}: {meaning}." + doubt * (
        test.corrected_rank < rank
    )


def describe_frequency(angle: float, fit: Fit) -> str:
    """The point on the circle at this angle, as z = ±1 or as the length of its cycle."""
    if angle in (0, math.pi):
        return f"$z = {-1 if angle else 1}$"
    return f"a cycle of {format_number(math.tau / angle, places=1)} {period_name(fit.sample)}s"


def _circle(fit: Fit, evidence: StationarityEvidence) -> str:
    tests = [evidence.joint_circle_test, *evidence.series_circle_tests]
    for fault in (test for test in tests if isinstance(test, str)):
        return f"cannot be run. {escaped(fault)}"
    failed = [x for x in tests if x and not isinstance(x, str) and not x.excludes_root]
    own = (
        evidence.series_circle_tests[0].order
        if isinstance(evidence.series_circle_tests[0], UnitCircleTest)
        else 0
    )
    is_other = fit.model.m == 1 and own != fit.model.p
    order = f" It uses the order {own}, which the BIC picks." * is_other
    if not failed:
        return f"rejects a root anywhere on the circle, not just at $z = 1$.{order}"
    weakest = min((test.weakest for test in failed), key=lambda x: x.distance / x.critical)
    if weakest.excludes_root:
        return f"finds a root inside the circle, and none on it.{order}"
    where = describe_frequency(weakest.angle, fit)
    return f"cannot reject a root on the circle; the evidence is weakest at {where}.{order}"


def _causality(model: VARMA, causality: Causality) -> str:
    if isinstance(links := causality.links, str):
        return f"cannot be run. {escaped(links)}"
    allowing = f"allowing for {len(links.p_values)} tests" + " and for unit roots" * bool(
        links.extra_lags
    )
    effects: dict[int, list[int]] = {}
    for cause, effect in links.significant:
        effects.setdefault(cause, []).append(effect)
    if not effects and min(links.p_values.values()) < SIGNIFICANCE_LEVEL:
        return f"is not conclusive, {allowing}: the sample is too short to tell."
    if not effects:
        return f"finds no link between the series, {allowing}."
    if len(effects) > _MAX_LINKS or len(links.significant) > 2 * _MAX_LINKS:
        verb = "help" if len(effects) > 1 else "helps"
        return f"finds that {series_list(model, effects)} {verb} to forecast others, {allowing}."
    said = [
        f"{series_name(model, i)} helps to forecast {series_list(model, x)}"
        for i, x in effects.items()
    ]
    return f"finds, {allowing}, that {'; '.join(said)}."


def reduced_rank_note(m: int, rank: int, case: str) -> Prose:
    count = "" if case == "I(2)" else "exactly "
    but = f", but {_CASES[case]}" if case in _CASES else ""
    return Prose(
        f"The error-correction fit of rank {rank} has {count}{pluralise(m - rank, 'root')} at 1"
        f"{but}.",
        "aside",
    )
