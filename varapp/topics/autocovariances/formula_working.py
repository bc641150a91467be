"""Where a formula for Γ(h) comes from: each term's root and factor, and the constants."""

import math
from collections.abc import Iterator

import sympy

from varapp.jobs.cost import cost_of_formula
from varapp.jobs.decorator import job
from varapp.topics.autocovariances.formula_parts import (
    READABLE,
    Choice,
    Parts,
    length,
    side_by_side,
)
from varapp.topics.autocovariances.jobs import autocovariance_formula
from varapp.ui.typesetting.blocks import Block, Formula, Prose, Table
from varapp.ui.typesetting.notation import Notation
from varapp.ui.typesetting.phrases import pluralise
from varlib import VARMA, Family
from varlib.algebra import round_to_rational, to_float
from varlib.covariance import Eigenvalue
from varlib.typesetting import Typesetter, approximately, power

_MAX_EQUATIONS = 8


def _parts(model: VARMA | Family, choice: Choice) -> Parts:
    return Parts(autocovariance_formula(model), model.expressions.p, choice)


@job(cost=cost_of_formula)
def term_table(model: VARMA | Family, choice: Choice) -> Iterator[Table]:
    """A row for each real root or pair. No table if there are no roots."""
    parts = _parts(model, choice)
    if roots := parts.pen.eigenvalues:
        determinant = Notation(model.m).determinant("Phi")
        header = [f"Factor of ${determinant}$", "Its term", "Root $z$", "What the term does"]
        yield Table(header, [_row(parts, root) for root in roots])


def _row(parts: Parts, root: Eigenvalue) -> list[str]:
    pen = parts.pen
    writer = pen.writer

    def cell(latex: str) -> str:
        return f"${writer.equation('', latex).removeprefix('= ')}$"

    terms = [term for term in parts.formula.terms if term.eigenvalue == root]
    term = cell(pen.total((each, parts.constant_name(each)) for each in terms))
    factor = writer.polynomial(root.factor)
    factor = cell(power(f"({factor})", root.multiplicity) if root.multiplicity > 1 else factor)
    if root.has_letters:
        is_named = pen.is_named(root) and not root.is_pair
        name = pen.name("eigenvalue", root) if is_named else pen.eigenvalue(root)
        is_bare = is_named or (root.real.is_Symbol and not root.is_pair)
        z = cell(f"1/{name}" if is_bare else f"1/({name})")
    else:
        z = _root(root, writer.digits)
    return [factor, term, z, _behaviour(parts, root)]


def _root(root: Eigenvalue, digits: int) -> str:
    """z = 1/λ, in decimals unless it is a short fraction."""
    writer = Typesetter("shortest" if len(root.factor) == 2 else "decimals", digits - 1)
    real, imag = map(round_to_rational, (root.real, root.imag))
    square = real**2 + imag**2
    text = writer.number(real / square) if real else ""
    if imag:
        size = writer.number(imag / square)
        text = rf"{text} \pm {size * (size != '1')}i".strip()
    writer.has_rounded |= root.base.is_Float
    return f"${writer.equation('', text).removeprefix('= ')}$"


def _behaviour(parts: Parts, root: Eigenvalue) -> str:
    if root not in parts.roots:
        is_everywhere = all(term.is_zero for term in parts.formula.terms if term.eigenvalue == root)
        return "nothing: its constant is 0" if is_everywhere else "nothing in this entry"
    if root.has_letters:
        return "a damped wave" if root.is_pair else "depends on the letters"
    if root.angle is not None:
        period = math.tau / to_float(round_to_rational(root.angle))
        about = "" if (2 * sympy.pi / root.angle).is_Integer else "about "
        return f"a damped wave, of period {about}${approximately(period)}$"
    # A power of h can make a term grow at first, and its polynomial change sign.
    fades = "fades" if root.multiplicity == 1 else "fades in the end"
    return f"{fades}, alternating in sign" if round_to_rational(root.real) < 0 else fades


@job(cost=cost_of_formula)
def constants(model: VARMA | Family, choice: Choice) -> Iterator[Block]:
    """How the constants are found, for a model that has roots."""
    parts = _parts(model, choice)
    formula, pen, name = parts.formula, parts.pen, parts.selection.name
    first, n, h = formula.first_lag, len(formula.determinant) - 1, pen.lag
    determinant, eigenvalue = Notation(model.m).determinant("Phi"), pen.symbols["eigenvalue"]
    how = (
        "Once the shocks drop out, what is left has"
        if model.m == 1
        else "Eliminating the other entries leaves one recursion for every entry, which has"
    )
    yield Prose(
        f"**1. A recursion.** Take the covariance of each side of the model with $x_{{t-{h}}}$. "
        f"{how} the coefficients of ${determinant}$:"
    )
    pairs = [(-c, name(f"{h}-{k}")) for k, c in enumerate(formula.determinant) if k]
    lags = rf"{{\text{{for }} {h} \ge {first + n}}}"
    recursion = pen.writer.equation(parts.left, pen.writer.uniform_terms(pairs))
    yield Formula(rf"{recursion} \qquad\allowbreak {lags}")

    extras = [
        f" A repeated root also gives ${h}$ times its term, and so on, once for each repeat."
        * any(term.power for term in formula.terms),
        " A complex pair gives a cosine and a sine, with the pair's modulus and angle."
        * any(term.wave for term in formula.terms),
    ]
    yield Prose(
        f"**2. Its solutions.** Try ${eigenvalue}^{h}$. It works exactly when $1/{eigenvalue}$ is "
        f"a root of ${determinant}$.{''.join(extras)} So from lag {first} on,"
    )
    yield Formula(pen.writer.equation(parts.left, parts.in_general(formula.terms)))
    if names := list(pen.definitions(pen.eigenvalues)):
        yield side_by_side(names)

    lags = f"lag {first}" if n == 1 else f"lags {first} {'and' if n == 2 else 'to'} {first + n - 1}"
    yield Prose(
        f"**3. The first values.** {pluralise(n, 'constant').capitalize()} need{'s' * (n == 1)} "
        f"{pluralise(n, 'equation')}. The Yule-Walker equations give the value at {lags}"
        + (":" if n <= _MAX_EQUATIONS else ". The first two equations are")
    )
    count = n if n <= _MAX_EQUATIONS else 2
    yield from (_at_lag(parts, lag) for lag in range(first, first + count))

    if length(parts.constants) > READABLE:
        yield Prose("**4. The constants** solve those equations. They are too long to read here.")
        return
    yield Prose("**4. The constants.** Solving gives")
    yield side_by_side(parts.constant_equations(zip(formula.terms, parts.constants, strict=True)))
    if len(formula.values) > first + n:
        yield Prose(f"**5. A check.** Lag {first + n} was not used. The constants must also give")
        yield _at_lag(parts, first + n)


def _at_lag(parts: Parts, lag: int) -> Formula:
    """The general solution at one lag, set equal to the value there."""
    formula, pen = parts.formula, parts.pen
    left = pen.at_lag(((term, parts.constant_name(term)) for term in formula.terms), lag)
    line = pen.writer.equation(left, parts.selection.name(lag))
    if lag < len(formula.values):
        value = parts.selection.of(formula.values[lag])
        line = parts.equation(line, value) if length([value]) <= READABLE else line
    return Formula(line)
