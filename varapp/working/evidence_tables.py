"""The figures behind the verdict on a fit's roots."""

from collections.abc import Iterator

from varapp.state import Tests
from varapp.typesetting import Block, Prose, Table
from varapp.working.fits import p_value
from varapp.working.naming import named
from varlib import VARMA
from varlib.estimation import LEVEL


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
