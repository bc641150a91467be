"""How equations with same-period terms, or scaled shocks, became the model."""

from collections.abc import Iterator

import numpy as np

from varapp.ui.typesetting.blocks import Block, Formula, Matrices, Prose, by_lag
from varapp.ui.typesetting.model import lagged_symbols
from varlib.formats import Structure

_DIGITS = 6


def working(form: Structure) -> Iterator[Block]:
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
