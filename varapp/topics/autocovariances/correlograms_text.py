"""What a model's correlograms show, their definitions, and their values as a table and a file."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from varapp.session.result_options import GammaView
from varapp.topics.autocovariances.correlograms import Correlogram
from varapp.topics.stationarity.jobs import invertibility, stationarity, without_common_factor
from varapp.ui.typesetting.blocks import Block, Formula, NumberTable, Prose
from varapp.ui.typesetting.notation import Notation
from varapp.ui.typesetting.spreadsheet import csv_file, number_cell, safe_labels
from varlib import VARMA
from varlib.algebra import Array
from varlib.formatting import format_number

# Autocorrelations are accurate to this.
_NOISE = 1e-12


def _orders(model: VARMA) -> tuple[int, int, bool]:
    """The last AR and MA lags that are not zero, and whether a factor was cancelled to get them."""

    def last_lags(each: VARMA) -> list[int]:
        used = (np.flatnonzero((part != 0).any(axis=(1, 2))) for part in each.expressions[:2])
        return [int(lags[-1]) + 1 if len(lags) else 0 for lags in used]

    p, q = last_lags(model)
    if p and q:
        fewer = last_lags(without_common_factor(model))
        return fewer[0], fewer[1], fewer != [p, q]
    return p, q, False


def headline(model: VARMA, kind: Correlogram, found: Array, lags: int) -> Prose:
    """Whether the values cut off, where the orders alone decide that."""
    if kind.is_partial and len(found) <= lags:
        return _not_unique(model, len(found))
    if not model.expressions.sigma.any():
        return Prose("**There are no shocks,** so nothing varies and no correlation is defined.")
    p, q, has_cancelled = _orders(model)
    start = "Once the common factor is cancelled, this" if has_cancelled else "This"
    vector, name = "V" * (model.m > 1), kind.name
    if not p and not q:
        return Prose(f"{start} is white noise: **its {name} are zero from lag 1 on.**")
    if not (q if kind.is_partial else p):
        family = f"{'a ' if vector else 'an '}{vector}{f'AR({p})' if p else f'MA({q})'}"
        last = rf" The one at lag {p} is ${Notation(model.m).symbol('Phi')}_{{{p}}}$."
        last *= bool(p) and not has_cancelled
        if kind.is_partial and model.has_singular_sigma:
            return Prose(f"{start} is {family} with a singular $\\Sigma$.")
        return Prose(f"{start} is {family}: **its {name} are zero after lag {p or q}.**{last}")
    cause = "an MA" if kind.is_partial else "an AR"
    if model.m == 1 and not _may_be_all_pass(model, p, q):
        return Prose(f"{start} model has {cause} part, so **its {name} die away, but never stop.**")
    return Prose(f"With {cause} part, the {name} die away, but **need not stop at any lag.**")


def _may_be_all_pass(model: VARMA, p: int, q: int) -> bool:
    """Whether an MA root inside the circle may mirror an AR root, and so cancel it in γ(h)."""
    if not (p and q):
        return False
    ar, ma = stationarity(model).value, invertibility(model).value
    return any(abs(x.value * y.value - 1) < 1e-9 for x in ar.roots for y in ma.roots)


def _not_unique(model: VARMA, first: int) -> Prose:
    if model.m == 1:
        return Prose("**There are no shocks,** so there is nothing to predict.")
    return Prose(
        f"**From lag {first} on there is no unique answer.** $\\Sigma$ is singular, and some "
        "combination of the lagged values has zero variance, so many predictors are equally good."
    )


def caption(model: VARMA, kind: Correlogram, found: Array) -> str:
    if kind.is_partial and model.m > 1:
        return (
            "For several series these are regression coefficients, not correlations: they depend "
            "on the units, and can pass 1. Each panel has its own scale."
        )
    if kind.is_partial:
        return "Each stem is the correlation of $x_t$ with $x_{t-h}$, given the values between."
    said = "Each stem is the correlation of values $h$ periods apart."
    if model.m > 1:
        said += " For negative lags, see the panel across the diagonal."
    is_empty = np.isnan(found).any()
    return said + " A series whose variance is zero, or rounds to it, has none." * bool(is_empty)


def definition(model: VARMA, kind: Correlogram, view: GammaView) -> Iterator[Block]:
    gamma, is_scalar = Notation(model.m).symbol("Gamma"), model.m == 1
    if not kind.is_partial:
        yield Formula(
            r"\rho(h) = \frac{\gamma(h)}{\gamma(0)}"
            if is_scalar
            else rf"\rho_{{ij}}(h) = \operatorname{{Corr}}(x_{{i,t}},\, x_{{j,t{view.sign}h}}) = "
            r"\frac{\Gamma_{ij}(h)}{\sqrt{\Gamma_{ii}(0)\,\Gamma_{jj}(0)}}"
        )
        return
    a = r"\phi" if is_scalar else "P"
    yield Prose(
        f"The value at lag $h$ is the last coefficient, ${a}_{{hh}}$, of the best linear predictor "
        "from $h$ lags:"
    )
    yield Formula(rf"\hat x_t = c + {a}_{{h1}}\, x_{{t-1}} + \dots + {a}_{{hh}}\, x_{{t-h}}")
    convention = "" if is_scalar else r", with $\Gamma(k) = \operatorname{Cov}(x_t, x_{t-k})$"
    yield Prose(f"The coefficients solve the Yule-Walker equations of order $h${convention}:")
    yield Formula(
        rf"{gamma}(k) = {a}_{{h1}}\,{gamma}(k-1) + \dots + {a}_{{hh}}\,{gamma}(k-h),"
        r"\qquad\allowbreak k = 1, \dots, h"
    )


def table(
    names: Sequence[str], kind: Correlogram, found: Array, series: Sequence[int], view: GammaView
) -> NumberTable:
    values = found[:, series][:, :, series].reshape(len(found), -1)
    is_noise = (values != 0) & (np.abs(values) < _NOISE) & (not kind.is_partial)
    note = f"Rounded.{' Each ≈ 0 is under 10⁻¹².' * bool(is_noise.any())} The file has "

    def cells(lag: int) -> Iterator[str]:
        for value, is_tiny in zip(values[lag], is_noise[lag], strict=True):
            yield "≈ 0" if is_tiny else format_number(value, notation="unicode")

    title, lags = kind.name.capitalize(), range(kind.is_partial, len(found))
    if len(names) == 1:
        return NumberTable(title, ["Lag", title[:-1]], lags, cells, f"{note}full precision.")
    others = [_lagged(names[j], kind, view) for j in series] * len(series)
    note += "every series at full precision."
    return NumberTable(
        title, ["Lag h", *others], lags, cells, note, [f"{names[i]}(t)" for i in series]
    )


def _lagged(name: str, kind: Correlogram, view: GammaView) -> str:
    return f"{'on' if kind.is_partial else 'with'} {name}(t{'+' if view.is_lead else '−'}h)"


def file(names: Sequence[str], kind: Correlogram, found: Array, view: GammaView) -> bytes:
    labels, m = safe_labels(names), len(names)
    rows = (
        [h, labels[i], labels[j], number_cell(found[h, i, j])]
        for h, i, j in product(range(kind.is_partial, len(found)), range(m), range(m))
    )
    measure = "coefficient" if kind.is_partial and m > 1 else kind.name[:-1]
    return csv_file(["lag h", "series at t", f"series at t{view.sign}h", measure], rows)
