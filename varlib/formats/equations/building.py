"""A script, under one meaning of its symbols, taken through every stage to a model."""

import re

import numpy as np
import sympy

from varlib.algebra import Array
from varlib.errors import ParseError
from varlib.formats.draft import Draft, Imported, Slider, texts
from varlib.formats.equations.evaluation import Meaning
from varlib.formats.equations.linear_forms import CONSTANT, ONE, Matrix, shape, symbols_in
from varlib.formats.equations.parsing import Script
from varlib.formats.equations.reduction import is_reduced, reduced, structure
from varlib.formats.equations.series_and_shocks import Equation, Roles
from varlib.formats.equations.shock_moments import Moments
from varlib.formats.equations.statements import Statement
from varlib.formats.symmetry import matched_twins
from varlib.grammar import cell_text, check_decimal_marks, literal
from varlib.letters import letters_in
from varlib.model import read_names

_AR_NAMES, _MA_NAMES = "ΦφAaα", "ΘθMBbβC"


def assembled(script: Script, meaning: Meaning) -> Imported:
    equations = []
    for left, right, source in script.equations:
        with source.blamed():
            equations.append(_equation(meaning.of(left), meaning.of(right), source, meaning))
    equations = equations or [_from_polynomials(script, meaning)]
    for equation in equations:
        for symbol in filter(meaning.shapes.vectors.__contains__, symbols_in([equation.rows])):
            raise ParseError(
                f"{meaning.words.spelling(symbol)} is used as a vector and as one series."
            )
    declared = {part for key in script.declared for part in meaning.shapes.components(key)}
    system = Roles(declared, meaning.words.spelling).system(equations)
    if not system.shocks:
        shocks = [f"ε{k + 1}" for k in range(len(system.series))]
        rows = [row | {(shock, 0): -ONE} for row, shock in zip(system.rows, shocks, strict=True)]
        system = system._replace(shocks=shocks, rows=rows)
        system.notes.append("No shock is written, so one is added to each equation.")
    moments = Moments(system, meaning)
    for remark in script.remarks:
        with remark.source.blamed():
            moments.take(remark)
    # Σ may itself use definitions, so it goes first.
    for key in sorted(meaning.unused, key=lambda key: key[0] not in "ΣΩ"):
        if key in meaning.unused:
            with script.definitions[key].source.blamed():
                moments.take_definition(key)
    check_decimal_marks(script.words.numbers)
    variance, mended = _symmetric(moments.variance(), script)
    form = structure(system, moments.means, variance, meaning.arithmetic, meaning.words.spelling)
    model = reduced(form, meaning.arithmetic)
    # Trailing zeros show how far a number was rounded; what an operator made was not.
    typed = {} if meaning.shapes.has_lagged_the_present else _typed_decimals(script)
    ar, ma, sigma, intercept = (texts(part, typed) for part in model)
    names = read_names(list(map(meaning.words.spelling, system.series)), model.m)
    scales = letters_in(model.sigma) - letters_in(model.ar, model.ma, model.intercept)
    sliders = tuple(Slider(s.name, "1", "0") for s in scales if s.name[:5] in ("σ", "sigma"))
    return Imported(
        Draft(ar, ma, sigma, intercept, names, sliders),
        "equations",
        (*script.notes, *script.words.notes, *system.notes, *moments.notes, *mended),
        None if is_reduced(form) else form,
    )


def _equation(left: Matrix, right: Matrix, source: Statement, meaning: Meaning) -> Equation:
    own = meaning.shapes.added([[{}]], left, is_negated=False)
    difference = meaning.shapes.added(
        meaning.shapes.added([[{}]], left, is_negated=False), right, True
    )
    if 1 not in shape(difference) or not symbols_in(difference):
        raise ParseError(
            "An equation needs a series with a time index, as in x_t = 0.5x_{t-1} + e_t."
        )
    if shape(own) != shape(difference):
        own = meaning.shapes.added(own, [[{} for _ in row] for row in difference], is_negated=False)
    return Equation(own, right, [form for row in difference for form in row], source)


def _from_polynomials(script: Script, meaning: Meaning) -> Equation:
    """Φ(L)x_t = Θ(L)ε_t, where the text gives only the polynomials."""
    sides: list[Matrix] = []
    source = None
    for names in (_AR_NAMES, _MA_NAMES):
        key = next((f"{name}(L)" for name in names if f"{name}(L)" in script.definitions), None)
        source = script.definitions[key].source if key else source
        sides.append(meaning.defined(key) if key else [[{CONSTANT: ONE}]])
    if source is None:
        raise ParseError("The text has no equation. Write one like x_t = 0.5x_{t-1} + e_t.")
    with source.blamed():
        phi, theta = sides
        lead = [[{CONSTANT: form.get(CONSTANT, sympy.S.Zero)} for form in row] for row in phi]
        if any(symbols_in(side) or len(side) != len(side[0]) for side in sides):
            raise ParseError("A lag polynomial is one entry or a square matrix, with no series.")
        if script.variable == "z" and lead != [[{CONSTANT: ONE}]] and len(phi) == 1:
            raise ParseError(
                "A polynomial in z that does not start with 1 may be Φ(z) or its reverse. "
                "Write it as 1 - …, or in L."
            )
        m = max(map(len, sides))
        x, e = ([[{(f"{name}{k + 1}", 0): ONE}] for k in range(m)] for name in "xε")
        left = meaning.shapes.multiplied(phi, x)
        right = meaning.shapes.multiplied(lead, meaning.shapes.multiplied(theta, e))
        return _equation(left, right, source, meaning)


def _typed_decimals(script: Script) -> dict[sympy.Expr, str]:
    plain = (number.replace(",", ".") for number in dict.fromkeys(script.words.numbers))
    return {literal(text): text for text in plain if re.fullmatch(r"\d+\.\d{2,30}0", text)}


def _symmetric(variance: Array, script: Script) -> tuple[Array, tuple[str, ...]]:
    if (variance == variance.T).all():
        return variance, ()
    cells, notes = matched_twins(texts(variance, _typed_decimals(script)))
    mended = [
        [
            entry if cell == cell_text(entry) else literal(cell)
            for cell, entry in zip(*rows, strict=True)
        ]
        for rows in zip(cells, variance, strict=True)
    ]
    variance = np.array(mended, dtype=object)
    for i, j in np.argwhere(variance != variance.T):
        raise ParseError(
            f"The shocks' covariance matrix is not symmetric: row {i + 1}, column {j + 1} is "
            f"{cells[i][j]} but its twin is {cells[j][i]}. Make the two equal."
        )
    return variance, notes
