"""A model with letters: its determinant, and where it is stationary or invertible."""

from collections.abc import Iterator

import sympy

from varapp.jobs.decorator import job
from varapp.topics.explore.jobs import letter_intervals, stationarity_conditions
from varapp.topics.stationarity.factors import (
    MAX_TERMS,
    Values,
    determinant_in_letters,
    values_line,
)
from varapp.topics.stationarity.figures import POLYNOMIALS, Part
from varapp.topics.stationarity.jobs import cancellation
from varapp.ui.typesetting.blocks import Block, Prose, Table
from varapp.ui.typesetting.markdown import escaped
from varlib import VARMA, LimitError
from varlib.letters import Condition, Endpoint, ParametricAR
from varlib.typesetting import Typesetter, approximately, is_readable

QUALITIES = {"ar": "stationary", "ma": "invertible"}
_AT_EQUALITY = {
    "plus_one": "a root reaches $z = 1$",
    "minus_one": "a root reaches $z = -1$",
    "complex_pair": "a complex pair reaches the circle",
    "beyond": "already outside the region",
}


def exception(model: VARMA) -> str:
    """The conditions are on one polynomial, whose roots the other can cancel."""
    if not (model.p and model.q):
        return ""
    return ", unless a factor cancels" + ", as here" * bool(cancellation(model))


@job
def has_short_conditions(part: ParametricAR) -> bool:
    try:
        return sum(len(c.margin.args) for c in stationarity_conditions(part)) <= 24
    except LimitError:
        return True


@job
def summary(
    part: ParametricAR, values: Values, of: Part = "ar", unless: str = ""
) -> Iterator[Block]:
    try:
        found = stationarity_conditions(part)
    except LimitError as error:
        reason = escaped(str(error).split(". ")[0])
        yield Prose(f"No exact conditions. {reason}. The picture is drawn all the same.", "note")
    else:
        yield from determinant_in_letters(part, "shortest", POLYNOMIALS[of])
        yield from _conditions(found, part, values, of, unless)
    yield Prose(f"The current point is ${values_line(values)}$.", "aside")


def _conditions(
    found: tuple[Condition, ...], part: ParametricAR, values: Values, of: Part, unless: str
) -> Iterator[Block]:
    claim = f"The model is {QUALITIES[of]}"
    if not found:
        yield Prose(f"{claim} for **every** value of the letters.")
    elif found[0].inequality is sympy.false:
        yield Prose(f"{claim} for **no** value of the letters{unless}.")
    else:
        yield Prose(f"{claim} exactly when all of these hold{unless}:")
        rows = [_row(condition, values) for condition in found]
        yield Table(["Now", "Condition", "At equality"], rows)
        if part.shape == (1, 2, 2):
            lag = r"\Phi_1" if of == "ar" else r"\Theta_1"
            yield Prose(
                rf"For two series and one lag, these say $\lvert\operatorname{{tr}}{lag}\rvert < "
                rf"1 + \det{lag}$ and $\det{lag} < 1$, where the trace is the sum of the diagonal.",
                "aside",
            )


def _row(condition: Condition, values: Values) -> list[str]:
    inequality, writer = condition.inequality, Typesetter(digits=6)
    if (count := len(sympy.Add.make_args(condition.margin))) > MAX_TERMS:
        shown = f"a polynomial with {count:,} terms is positive"
    else:
        sides = writer.number(inequality.lhs), writer.number(inequality.rhs)
        shown = f"${sides[0]} {inequality.rel_op} {sides[1]}$"
        if writer.has_rounded:
            shown += " (rounded)"
    mark = "✓\u00a0holds" if condition.holds(dict(values)) else "**✗\u00a0fails**"
    return [mark, shown, _AT_EQUALITY[condition.boundary]]


def intervals(
    part: ParametricAR, letter: sympy.Symbol, of: Part = "ar", unless: str = ""
) -> Iterator[Block]:
    try:
        found = letter_intervals(part, letter)
    except LimitError:
        yield Prose("The exact intervals are past the limit on symbolic work.", "aside")
        return
    name, quality = sympy.latex(letter), QUALITIES[of].capitalize()
    stretches = [
        " < ".join(filter(None, [low and _endpoint(low), name, high and _endpoint(high)]))
        for low, high in found
    ]
    if stretches == [name]:
        yield Prose(f"{quality} for **every** value of ${name}$.")
    elif stretches:
        when = " or ".join(f"${stretch}$" for stretch in stretches)
        yield Prose(f"**{quality} exactly when** {when}{unless}.")
    else:
        yield Prose(f"{quality} for **no** value of ${name}${unless}.")


def _endpoint(point: Endpoint) -> str:
    writer = Typesetter()
    if point.exact is not None and is_readable(point.exact):
        exact = writer.number(point.exact)
        if not writer.has_rounded:
            return exact
    return approximately(point.value, 10) + r"\ldots"
