"""Random models written in each notation read back exactly, and damage is never silent."""

import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.varlib.formats.printouts.test_printouts import SAMPLES
from tests.varlib.formats.reading import REAL_INPUTS, numbers, read
from tests.varlib.formats.test_files import VERSION_1, models
from varlib import VARMA, VarlibError, read_model
from varlib.formats import Draft, model_readings, write_equations

LOWERED = str.maketrans("0123456789-+t", "₀₁₂₃₄₅₆₇₈₉₋₊ₜ")


def date(lag):
    return f"t{-lag:+d}" if lag else "t"


# How each notation writes series or shock number i at a lag.
SYMBOLS = {
    "braces": lambda name, i, lag: f"{name}{i}_{{{date(lag)}}}",
    "brackets": lambda name, i, lag: f"{name}{i}({date(lag)})",
    "square": lambda name, i, lag: f"{name}_{i}[{date(lag)}]",
    "unicode": lambda name, i, lag: name + f"{i},{date(lag)}".translate(LOWERED),
    "two indices": lambda name, i, lag: f"{name}_{{{i},{date(lag)}}}",
    "index last": lambda name, i, lag: f"{name}_{{{date(lag)}, {i}}}",
    "ahead": lambda name, i, lag: f"{name}_{{{i},{date(lag - 1)}}}",
    "dynare": lambda name, i, lag: f"{name}{i}" + f"(-{lag})" * bool(lag),
    "operator": lambda name, i, lag: f"L^{lag} " * bool(lag) + f"{name}{i}_t",
}
NUMBERS = {
    "decimal": lambda x: f"{float(x)}",
    "starred": lambda x: f"{float(x)}*",
    "comma": lambda x: f"{float(x)} ".replace(".", ","),
    "fraction": lambda x: f"{x.numerator}/{x.denominator} ",
    "latex": lambda x: rf"\frac{{{x.numerator}}}{{{x.denominator}}}\,",
}


def random_exact(seed):
    draw = random.Random(seed)
    m, p, q = draw.randint(1, 3), draw.randint(1, 3), draw.randint(0, 2)

    def array(*shape):
        values = [Fraction(draw.randint(-150, 150), 100) for _ in range(int(np.prod(shape)))]
        return np.array(values, dtype=object).reshape(shape)

    root = np.tril(np.ceil(array(m, m) * 2)) + 4 * np.eye(m, dtype=int)
    return array(p, m, m), array(q, m, m), root @ root.T * Fraction(1, 4), array(m)


def by_rows(parts, symbol, number, draw):
    """Each term goes on either side, except the series itself and its shock."""
    ar, ma, sigma, intercept = parts
    size, lines = range(len(sigma)), []
    for i in size:
        terms = [(intercept[i], "")]
        for name, stack in (("y", ar), ("e", ma)):
            for lag, matrix in enumerate(stack, 1):
                terms += [(matrix[i, j], symbol(name, j + 1, lag)) for j in size]
        draw.shuffle(terms)
        sides = [symbol("y", i + 1, 0), symbol("e", i + 1, 0)]
        for value, name in terms:
            side = int(draw.random() < 0.8)
            factor = number(abs(value)) if name else number(abs(value)).rstrip("*")
            sides[side] += f" {'+' if (value >= 0) == side else '-'} {factor}{name}"
        lines.append(" = ".join(sides))
    for i, j in zip(*np.triu_indices(len(sigma)), strict=True):
        lines.append(f"Cov(e{i + 1}, e{j + 1}) = {sigma[i, j]}")
    return draw.choice(["\n", "; ", r" \\ "]).join(lines)


def by_matrices(parts, write, as_polynomials):
    ar, ma, sigma, intercept = (
        [sympy.Matrix(x.tolist()) for x in part] if part.ndim == 3 else sympy.Matrix(part.tolist())
        for part in parts
    )
    if as_polynomials:
        lag, one = sympy.Symbol("B"), sympy.eye(sigma.rows)
        phi = sum((-a * lag**k for k, a in enumerate(ar, 1)), one)
        theta = sum((b * lag**k for k, b in enumerate(ma, 1)), one)
        equation = f"{write(phi)} x_t = {write(intercept)} + {write(theta)} u_t"
    else:
        terms = [f"{write(a)} x_{{t-{k}}}" for k, a in enumerate(ar, 1)]
        terms += [f"{write(b)} u_{{t-{k}}}" for k, b in enumerate(ma, 1)]
        equation = f"x_t = {' + '.join([write(intercept), *terms])} + u_t"
    return f"{equation}, u_t ~ N(0, {write(sigma)})"


MATRICES = {
    "latex": sympy.latex,
    "python": lambda matrix: str(matrix.tolist()),
    "matlab": lambda matrix: f"[{'; '.join(', '.join(map(str, r)) for r in matrix.tolist())}]",
}


@pytest.mark.parametrize("symbol", SYMBOLS)
@pytest.mark.parametrize("number", NUMBERS)
def test_equations_row_by_row(symbol, number):
    for seed in range(8):
        parts = random_exact(f"{symbol}{number}{seed}")
        text = by_rows(parts, SYMBOLS[symbol], NUMBERS[number], random.Random(seed))
        assert numbers(read(text)[0]) == numbers(VARMA(*parts)), text


@pytest.mark.parametrize("style", MATRICES)
@pytest.mark.parametrize("as_polynomials", [False, True])
def test_equations_in_matrices(style, as_polynomials):
    for seed in range(15):
        parts = random_exact(seed)
        text = by_matrices(parts, MATRICES[style], as_polynomials)
        assert numbers(read(text)[0]) == numbers(VARMA(*parts)), text


def test_seasonal_factors_against_sympy():
    draw, lag = random.Random(1), sympy.Symbol("L")
    for _ in range(25):
        factors = [(draw.randint(1, 99), draw.choice([1, 2, 4, 12]), draw.randint(1, 2))] * 2
        factors[1] = (draw.randint(1, 99), draw.choice([1, 4]), 1)
        text = "".join(f"(1 - 0.{c:02}L^{s})^{n}" for c, s, n in factors)
        product = sympy.prod((1 - sympy.Rational(c, 100) * lag**s) ** n for c, s, n in factors)
        right = [-c for c in sympy.Poly(product, lag).all_coeffs()[-2::-1]]
        assert list(read(f"{text} x_t = e_t")[0].expressions.ar.flat) == right


@settings(max_examples=120)
@given(models())
@example(VARMA([[[0.5, 0.1], [0, 0.2]]], names=["1990–2000", "1990-2000"]))
@example(VARMA([[[0.5, 0.1], [0, 0.2]]], names=["“real” GDP’s −", "e\u0301 Ａ"]))
def test_the_editors_equations_read_back(model):
    assert read(write_equations(Draft.of(model)))[0] == model


@pytest.mark.parametrize(
    "names",
    [("e1", "e2"), ("x_1", "x1"), ("pi", "π"), ("ax", "x"), ("u", "e"), ("L", "B"), ("t", "V"),
     ("a", "where"), ("Sigma", "E"), ("y (a)", "# b, c"), ("1", "2"), ("I", "c"), ("e", "ue")],
)  # fmt: skip
def test_the_editors_equations_keep_names_letters_and_signs(names):
    draft = replace(VERSION_1, names=names)
    (reading,) = model_readings(write_equations(draft))
    assert replace(reading.draft, sliders=draft.sliders).model() == draft.model()


EQUATIONS = [
    "x_t = 2 + 0.5x_{t-1} - 0.25x_{t-12} + e_t + 0.4e_{t-1}, e_t ~ N(0, 4)",
    "(1 - 0.5L)(1 - 0.3L^4)(y(t) - 10) = (1 + 2/5 L)u(t)\nVar(u) = 2.5",
    "gdp = 0.5*gdp(-1) + 0.1*inf(-1) + e1\ninf = 0.3*inf(-1) - 2*gdp + e2\nSigma = [2, 1; 1, 3]",
    "Δyₜ = −0,25yₜ₋₁ + εₜ, σ² = 9",
    r"\mathbf{x}_t = \begin{bmatrix} 0.4 & \frac{1}{10} \\ -0.3 & 0.8 \end{bmatrix} x_{t-1} + u_t",
    "Phi1 = [0.5 0.1; -0.2 0.3]\nTheta1 = 0.4*eye(2)",
]
PRINTOUTS = [text for text, *_ in SAMPLES.values()]
PRINTOUTS += [case["text"] for case in REAL_INPUTS.values() if "is_stationary" in case]
# Not ^ or *, which can turn one valid formula into another, as 12 into 1*2.
STRAYS = "@#$%&?!§~|\\:;'\"<>=_()[]{}q€"


def damaged(text, places, strays):
    """Each text with one stray symbol that is read without complaint, as a different model."""
    model, notes = read(text)
    for at in places:
        for stray in strays:
            if stray == "'" and text[:at].rstrip().endswith(("matrix}", ")", "]")):
                continue  # A transpose.
            changed = text[:at] + stray + text[at:]
            try:
                other, other_notes = read(changed)
            except VarlibError:
                continue
            if numbers(other) != numbers(model):
                yield changed[max(0, at - 25) : at + 25], other_notes != notes


@pytest.mark.slow
@pytest.mark.parametrize("text", EQUATIONS)
def test_a_stray_symbol_never_changes_equations(text):
    assert list(damaged(text, range(len(text) + 1), STRAYS)) == []


@pytest.mark.slow
@pytest.mark.parametrize("text", PRINTOUTS, ids=range(len(PRINTOUTS)))
def test_a_stray_symbol_never_changes_a_printout_silently(text):
    draw = random.Random(text)
    filled = [k for k, character in enumerate(text) if character not in " -=\n"]
    for at in draw.sample(filled, min(len(filled), 60)):
        strays = draw.sample(STRAYS, 2)
        assert [place for place, is_told in damaged(text, [at], strays) if not is_told] == []


PIECES = [
    *"0123456789.,;\n\t -+*/^()[]{}&'\"=~#:LBaeΔσ²±",
    *["x_t", "x_{t-1}", "y(t)", "e_t", "x(-1)", "0.5", " = ", "N(0, ", "Var(", "Σ", "eye(2)", "I"],
    *["[1 2; 3 4]", r"\begin{pmatrix}", r"\end{pmatrix}", r"\\", "φ(L)", "sqrt(", "Phi1", "L1.y"],
]


@pytest.mark.slow
@settings(max_examples=1200)
@given(st.sampled_from(["", *EQUATIONS, *PRINTOUTS]), st.lists(st.sampled_from(PIECES)), st.data())
def test_any_text_gives_a_model_or_a_varlib_error(text, pieces, data):
    start = data.draw(st.integers(0, len(text)))
    end = start + data.draw(st.sampled_from([0, 1, 5, 50, 5000]))
    try:
        model, _ = read(text[:start] + "".join(pieces) + text[end:], read_model)
    except VarlibError as error:
        assert len(str(error)) > 20
    else:
        assert model.m > 0
