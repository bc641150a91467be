"""A model's equation, typeset, and the lines that show a model in a notebook."""

import re
from collections.abc import Iterator, Sequence

from varlib.algebra import Array, map_entries, to_sympy
from varlib.display import LARGEST_MATRIX, Formula, Line, listed, matrix_formula
from varlib.model.coefficients import Coefficients
from varlib.typesetting import Typesetter

ENTRY_DIGITS = 6


def fits_on_a_line(model: Coefficients) -> bool:
    if model.m == 1:
        # A seasonal model has many lags and few terms.
        return sum(entry != 0 for entry in (*model.ar.flat, *model.ma.flat)) <= 12
    return model.m <= 4 and model.m * (model.p + model.q) <= 12


def equation(model: Coefficients, is_backward: bool = False) -> str:
    """x_t = … with the numbers, or the letters, in it."""
    writer, sigma = Typesetter(digits=ENTRY_DIGITS), r"\sigma^2" if model.m == 1 else r"\Sigma"
    line, variance = _equation_and_sigma(model, writer, is_backward, sigma)
    return rf"{line},\quad\allowbreak {{{variance}}}"


def recursion(model: Coefficients) -> str:
    """`equation` without the shocks' variance."""
    return _equation_and_sigma(model, Typesetter(digits=ENTRY_DIGITS), False)[0]


def _equation_and_sigma(
    model: Coefficients, writer: Typesetter, is_backward: bool, sigma: str = r"\Sigma"
) -> tuple[str, str]:
    step, tilde = ("+", r"\tilde") if is_backward else ("-", "")
    shock = tilde + r"\varepsilon"
    terms: list[tuple[Array | None, str]] = []
    if any(entry != 0 for entry in model.intercept):
        terms.append((model.intercept, ""))
    terms += [(phi, f"x_{{t{step}{k}}}") for k, phi in enumerate(model.ar, 1)]
    terms += [(None, f"{shock}_t")]
    terms += [(theta, f"{shock}_{{t{step}{k}}}") for k, theta in enumerate(model.ma, 1)]
    if model.m == 1:
        right = writer.terms((1 if c is None else c.item(), symbol) for c, symbol in terms)
    else:
        right = " + ".join(("" if c is None else writer.matrix(c)) + symbol for c, symbol in terms)
    line = writer.equation("x_t", right)
    is_identity = model.m > 1 and (model.sigma == model.identity).all()
    variance = writer.equation(tilde + sigma, "I" if is_identity else writer.matrix(model.sigma))
    return line, variance


def lagged_symbols(matrix: str, vector: str, order: int) -> list[str]:
    terms = [rf"{matrix}_{{{k}}} {vector}_{{t-{k}}}" for k in range(1, order + 1)]
    return terms if order <= 3 else [terms[0], r"\cdots", terms[-1]]


def in_symbols(model: Coefficients) -> str:
    return rf"{_symbols(model)},\quad\allowbreak {{m = {model.m}}}"


def _symbols(model: Coefficients) -> str:
    ar, ma = (
        lagged_symbols(r"\Phi", "x", model.p),
        lagged_symbols(r"\Theta", r"\varepsilon", model.q),
    )
    right = " + ".join([r"\delta", *ar, r"\varepsilon_t", *ma])
    return f"x_t = {right}"


def model_title(model: Coefficients, names: Sequence[str]) -> str:
    """Such as "VAR(2) of gdp, rate"."""
    return f"{model_kind(model)} of {listed(names)}"


def model_kind(model: Coefficients) -> str:
    p, q = model.p, model.q
    kind = f"ARMA({p}, {q})" if p and q else f"MA({q})" if q else f"AR({p})"
    return "V" * (model.m > 1) + kind


def model_lines(
    model: Coefficients, writer: Typesetter, is_backward: bool = False
) -> Iterator[Line]:
    """The equation and Σ, or for a large model the equation in symbols and what fits of the rest.

    The entries may be of any kind. Only those that are shown are converted.
    """
    writer = type(writer)(digits=ENTRY_DIGITS)
    if fits_on_a_line(model):
        exact = Coefficients(*(map_entries(to_sympy, part) for part in model))
        yield from map(Formula, _equation_and_sigma(exact, writer, is_backward))
        return
    tilde, symbols = r"\tilde" * is_backward, _symbols(model)
    if is_backward:
        symbols = re.sub(r"(?=\\Phi|\\varepsilon)", r"\\tilde", symbols).replace("t-", "t+")
    yield Formula(symbols)
    if model.m > LARGEST_MATRIX:
        yield "The matrices are too large to show."
        return
    for symbol, part in ((r"\Phi", model.ar), (r"\Theta", model.ma)):
        for k, matrix in enumerate(part, 1):
            yield matrix_formula(writer, f"{tilde}{symbol}_{{{k}}}", map_entries(to_sympy, matrix))
    yield matrix_formula(writer, tilde + r"\Sigma", map_entries(to_sympy, model.sigma))
    yield matrix_formula(writer, r"\delta", map_entries(to_sympy, model.intercept))
