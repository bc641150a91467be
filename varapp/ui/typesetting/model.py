"""The model itself, typeset."""

from collections.abc import Iterator, Sequence

import numpy as np

from varapp.ui.typesetting.blocks import Block, Formula, Matrices, Names, Prose, by_lag
from varapp.ui.typesetting.notation import Notation
from varlib import VARMA
from varlib.formats import StructuralForm
from varlib.model import ENTRY_DIGITS, Coefficients, default_names, in_symbols
from varlib.model import equation as equation
from varlib.model import fits_on_a_line as fits_on_a_line
from varlib.model import lagged_symbols as lagged_symbols
from varlib.model import recursion as recursion

_LAGS_PREVIEWED = 3


def preview(model: Coefficients, names: Sequence[str] = ()) -> Iterator[Block]:
    """A model that is not loaded yet, and may have letters."""
    if model.m == 1 or fits_on_a_line(model):
        yield Formula(equation(model))
    else:
        yield Formula(in_symbols(model))
        yield from matrices(model, _LAGS_PREVIEWED)
        if max(model.p, model.q) > _LAGS_PREVIEWED:
            yield Prose(f"Lags after the first {_LAGS_PREVIEWED} are not shown here.", "aside")
    if _are_own(names):
        yield Names(names)


def summary(model: VARMA) -> Iterator[Block]:
    exact = model.expressions
    yield Formula(equation(exact) if fits_on_a_line(exact) else _in_symbols(exact))
    if _are_own(model.names):
        yield Names(model.names)
    if not model.is_rational:
        yield Prose(
            "Entries such as $\\sqrt{2}$ are rounded for the numerical results. "
            "The rounding never decides the verdict.",
            "aside",
        )


def _are_own(names: Sequence[str]) -> bool:
    """Whether they say more than the equation's symbols do."""
    return tuple(names) not in (default_names(len(names)), ("x",))


def _in_symbols(model: Coefficients) -> str:
    return Notation(model.m).latex(in_symbols(model))


def matrices(exact: Coefficients, most: int | None = None) -> Iterator[Block]:
    named = {rf"\Phi_{{{k}}}": phi for k, phi in enumerate(exact.ar[:most], 1)}
    named |= {rf"\Theta_{{{k}}}": theta for k, theta in enumerate(exact.ma[:most], 1)}
    named |= {r"\Sigma": exact.sigma, r"\delta": exact.intercept}
    if exact.m == 1:
        yield from Notation(1).blocks([Matrices(named, digits=ENTRY_DIGITS)])
    else:
        yield from (Matrices({name: array}, digits=ENTRY_DIGITS) for name, array in named.items())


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
    yield Matrices(given | {r"\mathrm{Var}\,u_t": form.variance}, digits=ENTRY_DIGITS)
    solve = "Multiply through by $A_0^{-1}$, and call" if is_structural else "Call"
    yield Prose(rf"{solve} all that is new at time $t$ the shock, $\varepsilon_t = C u_t$:")
    steps = {solved: form.inverse} if is_structural else {}
    yield Matrices(steps | {f"C = {solved} B_0": form.impact}, digits=ENTRY_DIGITS)
    results = [rf"\delta = {solved} c"] if has_constant else []
    if p:
        results.append(rf"\Phi_k = {solved} A_k")
    if q:
        results.append(rf"\Theta_k C = {solved} B_k")
    variance = (
        r"C^2\,\mathrm{Var}\,u_t" if len(form.inverse) == 1 else r"C\,(\mathrm{Var}\,u_t)\,C'"
    )
    results.append(rf"\Sigma = {variance}")
    steps_in_words = ", ".join(f"${Notation(len(form.inverse)).latex(step)}$" for step in results)
    yield Prose(f"The model follows exactly, from {steps_in_words}.")
