"""Impulse responses and the variance decomposition, worked out from the Cholesky factor on."""

from collections.abc import Iterator

import numpy as np
import sympy

from varapp.jobs.decorator import job
from varapp.topics.stationarity.jobs import stationarity
from varapp.ui.typesetting.blocks import Block, Formula, Matrices, Prose, by_lag
from varapp.ui.typesetting.equations import substituted
from varapp.ui.typesetting.notation import in_model_notation
from varapp.ui.typesetting.phrases import series_name, series_sequence
from varlib import VARMA
from varlib.algebra import Array, as_floats, map_entries, to_sympy
from varlib.dynamics import ImpactMatrix, identify_shocks, total_response
from varlib.model import psi_series
from varlib.typesetting import Typesetter

Order = tuple[int, ...]

_LAGS, _MAX_WORKED = 3, 4
# Exact square roots are tried up to the first size, and shown if no part exceeds the second.
_LARGEST_SQUARE, _SHORT_RADICAL = 10**10, 40


def shock_definition(model: VARMA, kind: str, order: Order) -> Prose:
    if model.m == 1:
        size = "size 1" if kind == "unit" else "one standard deviation"
        sign = ", with the sign that makes its total effect positive" * (kind == "long_run")
        return Prose(f"The shock is of {size}{sign}.", "aside")
    first = series_name(model, order[0])
    return Prose(
        {
            "unit": "Each shock is of size 1 in its own equation, with the others held at zero.",
            "orthogonal": "The shocks are uncorrelated, each of one standard deviation. "
            f"As {first} is first in the order, no other shock moves it on impact.",
            "generalised": "Each shock is one standard deviation in its own equation, and the "
            "other shocks take their expected values given it. The order does not matter.",
            "long_run": "The shocks are uncorrelated, each of one standard deviation. "
            f"As {first} is first in the order, no other shock moves its cumulative response "
            "in the long run.",
        }[kind],
        "aside",
    )


@job
@in_model_notation
def derivation(
    model: VARMA, kind: str, order: Order, is_cumulative: bool = False
) -> Iterator[Block]:
    impact, symbol = (
        identify_shocks(model, kind, list(order)),
        {"orthogonal": "P", "unit": "I"}.get(kind, "B"),
    )
    effect = f", and ${symbol}$ for these shocks' effects on impact" * (kind != "unit")
    if is_scalar := model.m == 1 and kind != "unit":
        symbol = "b" if kind == "long_run" else r"\sigma"
        effect = f", and ${symbol}$ for this shock"
    yield Prose(rf"Write $\Psi_s$ for the responses to a unit shock after $s$ periods{effect}.")
    if is_scalar:
        sign = r"\operatorname{sign}\Psi(1) \cdot" * (kind == "long_run")
        yield Matrices({rf"{symbol} = {sign}\sqrt{{\Sigma}}": _times_impact(impact)})
    elif kind == "orthogonal":
        yield Prose(
            rf"The Cholesky factor $P$ has $PP' = \Sigma$, and is lower triangular in the order "
            f"{series_sequence(model, order)}. Its rows and columns are shown in the model's own "
            f"order."
        )
        yield from _cholesky(model, impact, order)
    elif kind == "generalised":
        yield Prose(
            r"Column $j$ of $B$ is column $j$ of $\Sigma$, divided by $\sqrt{\Sigma_{jj}}$:"
        )
        yield Matrices({"B": _times_impact(impact)})
    elif kind == "long_run":
        yield from _long_run(model, impact, order)
    psi = psi_series(model.rationals, _LAGS)
    if kind != "unit":
        yield Prose(
            rf"The responses after $s$ periods are $R_s = \Psi_s {symbol}$, so $R_0 = {symbol}$ and"
        )
        for s in range(1, _LAGS + 1):
            term = {rf"\Psi_{{{s}}}": psi[s], symbol: _times_impact(impact)}
            yield from substituted(f"R_{{{s}}}", [term], _times_impact(impact, psi[s]))
    if is_cumulative:
        each_one = r"\Psi" if kind == "unit" else "R"
        yield Prose(rf"The cumulative responses are $S_s = {each_one}_0 + \cdots + {each_one}_s$:")
        sums = np.array(
            [_times_impact(impact, total) for total in psi.cumsum(axis=0)[1:]], dtype=object
        )
        yield by_lag("S_{#}", sums, 1, 2 if model.m > _MAX_WORKED else _LAGS)
        if stationarity(model).value.is_stationary:
            name = rf"S_\infty = \Phi(1)^{{-1}}\Theta(1)\,{symbol}".removesuffix(r"\,I")
            yield Matrices({name: _times_impact(impact, total_response(model))})
        else:
            yield Prose("The model is not stationary, so there is no formula for their total.")


def _times_impact(impact: ImpactMatrix, left: Array | None = None) -> Array:
    """The impact matrix B, or left·B, with its square roots written out if they are short."""
    part = impact if left is None else impact._replace(directions=left @ impact.directions)
    variances = map_entries(to_sympy, part.variances)
    if all(max(x.p, x.q) < _LARGEST_SQUARE for x in variances):
        exact = map_entries(to_sympy, part.directions) * map_entries(sympy.sqrt, variances)
        radicals = [x for x in exact.flat if not x.is_Rational]
        parts = (n for x in radicals for n in x.atoms(sympy.Rational))
        if all(max(abs(n.p), n.q) < _SHORT_RADICAL for n in parts):
            return exact
    return map_entries(float, as_floats(part.rationals()))


def _cholesky(model: VARMA, impact: ImpactMatrix, order: Order) -> Iterator[Block]:
    cholesky, sigma = _times_impact(impact), model.expressions.sigma
    for k, j in enumerate(order if model.m <= _MAX_WORKED else order[:1]):
        if not impact.variances[j]:
            yield Prose(
                f"Shock {j + 1} has no variance of its own left, so column {j + 1} is zero."
            )
            continue
        lines = [
            _cholesky_entry(sigma, cholesky, i, j, order[:k]) for i in order[k : k + _MAX_WORKED]
        ]
        yield Formula(r",\qquad\allowbreak ".join(lines))
    if model.m > _MAX_WORKED:
        yield Prose("The rest follows column by column, after taking off what is explained so far.")
    yield Matrices({"P": cholesky})


def _cholesky_entry(sigma: Array, cholesky: Array, i: int, j: int, before: Order) -> str:
    """One entry of P in symbols, in numbers, and worked out."""
    writer = Typesetter()

    def formula(top: str, write: dict[tuple[int, int], str], between: str) -> str:
        for k in before:
            top += f" - {write[i, k]}^2" if i == j else f" - {write[i, k]}{between}{write[j, k]}"
        return rf"\sqrt{{{top}}}" if i == j else rf"\frac{{{top}}}{{{write[j, j]}}}"

    used = [(row, k) for row in (i, j) for k in before] + [(j, j)] * (i != j)
    symbols = {(row, k): f"p_{{{row + 1}{k + 1}}}" for row, k in used}
    numbers = {place: writer.number(cholesky[place]) for place in used}
    numbers = {
        place: text
        if place == (j, j) or text.replace(".", "").isdigit()
        else rf"\left({text}\right)"
        for place, text in numbers.items()
    }
    in_symbols = formula(rf"\Sigma_{{{i + 1}{j + 1}}}", symbols, "")
    in_numbers = formula(writer.number(sigma[i, j]), numbers, r" \cdot ")
    line = writer.equation(f"p_{{{i + 1}{j + 1}}} = {in_symbols}", in_numbers)
    result = writer.number(cholesky[i, j])
    return f"{{{line if result == in_numbers else writer.equation(line, result)}}}"


def _long_run(model: VARMA, impact: ImpactMatrix, order: Order) -> Iterator[Block]:
    total = total_response(model)
    yield Prose(
        r"The responses to a shock add up to $\Psi(1)B$, where $\Psi(1) = \sum_s \Psi_s$. That is "
        rf"to be lower triangular in the order {series_sequence(model, order)}, with $BB' = "
        rf"\Sigma$. So it is the Cholesky "
        r"factor $L$ of $\Psi(1)\Sigma\Psi(1)'$."
    )
    yield Matrices({r"\Psi(1) = \Phi(1)^{-1}\Theta(1)": total})
    yield Matrices({r"\Psi(1)\Sigma\Psi(1)'": total @ model.rationals.sigma @ total.T})
    yield Matrices({"L": _times_impact(impact, total), r"B = \Psi(1)^{-1}L": _times_impact(impact)})


@job
def decomposition_steps(model: VARMA, order: Order) -> Iterator[Block]:
    if model.m == 1:
        yield Prose("With one series, its own shocks account for all of its forecast error.")
        return
    impact = identify_shocks(model, "orthogonal", list(order))
    yield Prose(
        r"The $h$-step error of series $i$ is a sum of uncorrelated shocks, weighted by row $i$ of "
        r"the orthogonal responses $R_0, \ldots, R_{h-1}$. Let $W(h)$ add up their squares, entry "
        r"by entry. Row $i$ of it sums to that error's variance, and dividing by the sum gives the "
        r"shares $\omega(h)$."
    )
    squares = (psi_series(model.rationals, _LAGS - 1) @ impact.directions) ** 2 * impact.variances
    for h, parts in enumerate(squares.cumsum(axis=0), 1):
        totals = parts.sum(axis=1, keepdims=True)
        divided = {rf"\omega({h})": parts / totals} if all(totals.flat) else {}
        yield Matrices({f"W({h})": parts} | divided)
