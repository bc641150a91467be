"""The model itself, typeset."""

from collections.abc import Iterator, Sequence

import numpy as np

from varapp.ui.typesetting.blocks import Block, Formula, Matrices, Names, Prose, by_lag
from varlib import VARMA
from varlib.algebra import Array
from varlib.formats import StructuralForm
from varlib.model import Coefficients, default_names
from varlib.typesetting import Typesetter

_DIGITS = 6
_LAGS_PREVIEWED = 3


def fits_on_a_line(model: Coefficients) -> bool:
    if model.m == 1:
        # A seasonal model has many lags and few terms.
        return sum(entry != 0 for entry in (*model.ar.flat, *model.ma.flat)) <= 12
    return model.m <= 4 and model.m * (model.p + model.q) <= 12


def preview(model: Coefficients, names: Sequence[str]) -> Iterator[Block]:
    """A model that is not loaded yet, and may have letters."""
    if model.m == 1 or fits_on_a_line(model):
        yield Formula(equation(model))
    else:
        yield Formula(_in_symbols(model))
        yield from matrices(model, _LAGS_PREVIEWED)
        if max(model.p, model.q) > _LAGS_PREVIEWED:
            yield Prose(f"Lags after the first {_LAGS_PREVIEWED} are not shown here.", "aside")
    if tuple(names) != default_names(model.m):
        yield Names(names)


def summary(model: VARMA) -> Iterator[Block]:
    exact = model.expressions
    yield Formula(equation(exact) if fits_on_a_line(exact) else _in_symbols(exact))
    if model.names != default_names(model.m):
        yield Names(model.names)
    if not model.is_rational:
        yield Prose(
            "Entries such as $\\sqrt{2}$ are rounded for the numerical results. "
            "The rounding never decides the verdict.",
            "aside",
        )


def equation(model: Coefficients, is_backward: bool = False) -> str:
    """x_t = … with the numbers, or the letters, in it."""
    step, tilde = ("+", r"\tilde") if is_backward else ("-", "")
    shock = tilde + r"\varepsilon"
    writer = Typesetter(digits=_DIGITS)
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
    variance = writer.equation(
        tilde + r"\Sigma", "I" if is_identity else writer.matrix(model.sigma)
    )
    return rf"{line},\quad\allowbreak {{{variance}}}"


def matrices(exact: Coefficients, most: int | None = None) -> Iterator[Block]:
    named = {rf"\Phi_{{{k}}}": phi for k, phi in enumerate(exact.ar[:most], 1)}
    named |= {rf"\Theta_{{{k}}}": theta for k, theta in enumerate(exact.ma[:most], 1)}
    named |= {r"\Sigma": exact.sigma, r"\delta": exact.intercept}
    if exact.m == 1:
        yield Matrices(named, digits=_DIGITS)
    else:
        yield from (Matrices({name: array}, digits=_DIGITS) for name, array in named.items())


def lagged_symbols(matrix: str, vector: str, order: int) -> list[str]:
    terms = [rf"{matrix}_{{{k}}} {vector}_{{t-{k}}}" for k in range(1, order + 1)]
    return terms if order <= 3 else [terms[0], r"\cdots", terms[-1]]


def _in_symbols(model: Coefficients) -> str:
    ar, ma = (
        lagged_symbols(r"\Phi", "x", model.p),
        lagged_symbols(r"\Theta", r"\varepsilon", model.q),
    )
    right = " + ".join([r"\delta", *ar, r"\varepsilon_t", *ma])
    return rf"x_t = {right},\quad\allowbreak {{m = {model.m}}}"


def reduced_form(form: StructuralForm) -> Iterator[Block]:
    """How equations with same-period terms, or scaled shocks, were reduced to the model."""
    p, q = len(form.series) - 1, len(form.shocks) - 1
    has_constant = any(entry != 0 for entry in form.constant)
    is_structural = not np.array_equal(form.inverse, np.eye(len(form.inverse), dtype=int))
    lead, solved = ("A_0", "A_0^{-1}") if is_structural else ("", "")
    right = (
        (["c"] if has_constant else [])
        + lagged_symbols("A", "x", p)
        + ["B_0 u_t"]
        + lagged_symbols("B", "u", q)
    )
    yield Prose("As they were written, with $u_t$ for their own shocks, the equations say")
    yield Formula(f"{lead} x_t = {' + '.join(right)}")
    given = {"A_0": form.series[0]} if is_structural else {}
    given |= by_lag("A_{#}", form.series[1:], 1, 2).items | by_lag("B_{#}", form.shocks, 0, 3).items
    given |= {"c": form.constant} if has_constant else {}
    yield Matrices(given | {r"\mathrm{Var}\,u_t": form.variance}, digits=_DIGITS)
    solve = "Multiply through by $A_0^{-1}$, and call" if is_structural else "Call"
    yield Prose(rf"{solve} all that is new at time $t$ the shock, $\varepsilon_t = C u_t$:")
    steps = {solved: form.inverse} if is_structural else {}
    yield Matrices(steps | {f"C = {solved} B_0": form.impact}, digits=_DIGITS)
    results = [rf"\delta = {solved} c"] if has_constant else []
    if p:
        results.append(rf"\Phi_k = {solved} A_k")
    if q:
        results.append(rf"\Theta_k C = {solved} B_k")
    results.append(r"\Sigma = C\,(\mathrm{Var}\,u_t)\,C'")
    yield Prose(f"The model follows exactly, from {', '.join(f'${step}$' for step in results)}.")
