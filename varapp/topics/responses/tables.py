"""Impulse responses and variance shares at every lag, as tables and as CSV files."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product

import numpy as np

from varapp.session.result_options import SHOCKS
from varapp.ui.typesetting.blocks import NumberTable
from varapp.ui.typesetting.phrases import series_sequence
from varapp.ui.typesetting.spreadsheet import csv_file, number_cell, safe_labels
from varlib import VARMA
from varlib.algebra import Array
from varlib.formatting import format_number

ByOrder = Mapping[tuple[int, ...], Array]
"""Results by Cholesky order, the chosen one first. The order is () where it does not matter."""

# A response is accurate only to this share of the largest that it reaches up to two lags later.
_NOISE = 1e-12


def response_name(kind: str, is_cumulative: bool) -> str:
    return f"{'cumulative ' * is_cumulative}{SHOCKS[kind].lower()} response"


def response_table(model: VARMA, found: ByOrder, series: Sequence[int], name: str) -> NumberTable:
    values = _responses_with_overflow(next(iter(found.values())))
    values = values[:, series][:, :, series].transpose(0, 2, 1).reshape(len(values), -1)
    sizes = np.nan_to_num(np.abs(values), posinf=0)
    soon = np.minimum(np.arange(len(sizes)) + 2, len(sizes) - 1)
    is_noise = (sizes > 0) & (sizes < _NOISE * np.maximum.accumulate(sizes)[soon])
    noise = " Each ≈ 0 is under 10⁻¹² of its column's largest value." if is_noise.any() else ""
    return NumberTable(
        f"{name.capitalize()}s",
        ["Lag", *[model.names[i] for i in series] * len(series)],
        range(len(values)),
        lambda lag: map(_response, values[lag], is_noise[lag]),
        f"Rounded.{noise} {_contents(model, found)}",
        [f"Responses to the {model.names[j]} shock" for j in series],
    )


def _response(value: float, is_noise: bool) -> str:
    return "≈ 0" if is_noise else format_number(value, notation="unicode")


def share_table(model: VARMA, found: ByOrder, series: Sequence[int]) -> NumberTable:
    """As in the plot, shocks to series that are not shown are added together."""
    shares = _shares_with_overflow(next(iter(found.values())))
    shocks = {f"{model.names[j]} shock": [j] for j in series}
    if rest := [j for j in range(model.m) if j not in series]:
        shocks["Other shocks"] = rest
    columns = [shares[:, i, some].sum(axis=1) for i, some in product(series, shocks.values())]
    return NumberTable(
        "Variance shares",
        ["Step", *list(shocks) * len(series)],
        range(1, len(shares) + 1),
        lambda step: (_percentage(column[step - 1]) for column in columns),
        f"In percent, rounded. {_contents(model, found)}",
        [f"Error in {model.names[i]}" for i in series],
    )


def _percentage(share: float) -> str:
    return "under 0.01" if 0 < share < 5e-5 else format_number(100 * share, places=2)


def _contents(model: VARMA, found: ByOrder) -> str:
    order, *others = found
    chosen = f"The table is for the order {series_sequence(model, order)}. " * (len(order) > 1)
    both = ", in this order and in the model's own" * bool(others)
    return f"{chosen}The file has every value at full precision{both}."


def responses_csv(names: Sequence[str], found: ByOrder, name: str) -> bytes:
    return _csv(names, found, ["lag", "response of", "to shock"], 0, name, _responses_with_overflow)


def shares_csv(names: Sequence[str], found: ByOrder) -> bytes:
    header = ["step", "error in", "due to shock"]
    return _csv(names, found, header, 1, "share of variance", _shares_with_overflow)


def _csv(
    names: Sequence[str],
    found: ByOrder,
    header: list[str],
    first: int,
    measure: str,
    marked: Callable[[Array], Array],
) -> bytes:
    """One row for each lag, series and shock, and a column of values for each order."""
    labels, values = safe_labels(names), np.stack(list(map(marked, found.values())), axis=-1)
    orders = [f" (order: {', '.join(names[i] for i in x)})" * (len(x) > 1) for x in found]
    rows = (
        [first + h, labels[i], labels[j], *map(number_cell, values[h, i, j])]
        for h, i, j in np.ndindex(values.shape[:3])
    )
    return csv_file([*header, *(measure + order for order in orders)], rows)


def _responses_with_overflow(responses: Array) -> Array:
    """The library's NaN after an overflow as infinity, which is written "overflow"."""
    return np.where(np.isnan(responses), np.inf, responses)


def _shares_with_overflow(shares: Array) -> Array:
    """The same for shares, which stay NaN, or "undefined", until some shock moves the series."""
    is_known = ~np.isnan(shares)
    was_known = np.logical_or.accumulate(is_known)
    all_lost = was_known.any((1, 2), keepdims=True) & ~is_known.any((1, 2), keepdims=True)
    return np.where((was_known & ~is_known) | all_lost, np.inf, shares)
