"""Checking a user's own autocovariances, mean and roots."""

import math
from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np
from scipy.optimize import linear_sum_assignment

from varlib.algebra import Array, as_floats
from varlib.covariance import autocovariance, blind_solution, to_correlation
from varlib.dynamics import exact_mean, mean
from varlib.formats import read_roots, read_vector
from varlib.grammar import Typed, in_company, read_real
from varlib.model import VARMA, place_name
from varlib.practice.marking import Mark, Marking, explained, is_match
from varlib.practice.slips import with_slips
from varlib.practice.tables import typed_square
from varlib.roots import invertibility, is_clearly_stationary, stationarity


def check_autocovariances(model: VARMA, answers: Mapping[int, str], lead: bool = False) -> Marking:
    """Mark text for Γ(h) by lag. With `lead`, Γ(h) means Cov(x_t, x_{t+h})."""
    typed = {
        lag: typed_square(text, f"Γ({lag})", model.m, rounds_to_units=True)
        for lag, text in answers.items()
    }
    last = max(map(abs, typed))
    truth = autocovariance(model, last)

    @cache
    def solved(slips: frozenset[str]) -> Array | None:
        return _gamma_with(with_slips(model, slips), last) if slips else truth

    def marks(slips: frozenset[str]) -> list[Mark]:
        gamma = solved(slips - {"convention", "correlation"})
        if gamma is None:
            return []
        gamma = to_correlation(gamma) if "correlation" in slips else gamma
        scale = np.sqrt(np.abs(gamma[0].diagonal()))
        found = []
        for lag, cells in typed.items():
            is_flipped = (lag < 0) ^ lead ^ ("convention" in slips)
            matrix = gamma[abs(lag)].T if is_flipped else gamma[abs(lag)]
            for (i, j), value in np.ndenumerate(matrix):
                is_right = cells[i][j].matches(value, scale[i] * scale[j])
                found.append(Mark(place_name(f"Γ({lag})", i, j), cells[i][j].text, value, is_right))
        return found

    slips = ["convention", "transposed", "ar_sign", "ma_sign", "correlation", "identity"]
    return explained(marks, [slip for slip in slips if model.q or slip != "ma_sign"])


def _gamma_with(model: VARMA, lags: int) -> Array | None:
    """What a solver would return for the slipped model, stationary or not."""
    if is_clearly_stationary(model.floats):
        return autocovariance(model, lags)
    blind = blind_solution(model, lags)
    return None if blind is None else as_floats(blind)


def check_mean(model: VARMA, text: str) -> Marking:
    """Mark text for the mean vector."""
    cells = read_vector(text, "μ", model.m)
    typed = in_company([read_real(cell, place_name("μ", i)) for i, cell in enumerate(cells)])
    truth = mean(model)

    def marks(slips: frozenset[str]) -> list[Mark]:
        slipped = with_slips(model, slips)
        try:
            mu = as_floats(exact_mean(slipped)) if slips else truth
        except np.linalg.LinAlgError:
            return []
        mu = model.intercept if "intercept" in slips else mu
        return [
            Mark(place_name("μ", i), entry.text, mu[i], is_match(entry, mu[i], mu))
            for i, entry in enumerate(typed)
        ]

    return explained(marks, ["transposed", "ar_sign", "intercept"])


def check_roots(model: VARMA, text: str, of_ma: bool = False) -> Marking:
    """Mark the roots of det Φ(z) or of det Θ(z), in any order. A repeated root may come once."""
    found = [
        _check_roots(model, typed, of_ma) for typed in read_roots(text, "MA" if of_ma else "AR")
    ]
    # Text with two readings, such as 1,25, gets the benefit of the doubt.
    return max(found, key=lambda marking: (marking.is_right, bool(marking.explanations)))


def _check_roots(model: VARMA, typed: list[Typed], of_ma: bool) -> Marking:
    def marks(slips: frozenset[str]) -> list[Mark]:
        is_ma = of_ma != ("other_part" in slips)
        analyse = invertibility.result if is_ma else stationarity.result
        roots = analyse(with_slips(model, slips)).value.roots
        values = [root.eigenvalue if "eigenvalues" in slips else root.value for root in roots]
        values = [abs(value) for value in values] if "moduli" in slips else values
        counts = [root.multiplicity for root in roots]
        # Eigenvalues of zero have no root, and may be listed or not.
        zeros = model.m * (model.q if is_ma else model.p) - sum(counts)
        spare = [v for v, count in zip(values, counts, strict=True) for _ in range(count - 1)]
        return _paired(typed, values, spare + [0 if "eigenvalues" in slips else math.inf] * zeros)

    slips = ["eigenvalues", "ma_sign" if of_ma else "ar_sign", "moduli"]
    if model.p if of_ma else model.q:
        slips.append("other_part")
    marking = explained(marks, slips)
    given = tuple(mark for mark in marking.marks if mark.typed)
    missing = tuple(m.truth for m in marking.marks if not m.typed and m.truth is not None)
    return Marking(given, marking.explanations, missing)


def _paired(typed: list[Typed], needed: Sequence[complex], spare: Sequence[complex]) -> list[Mark]:
    """Pair typed roots with true ones: as many right as possible, then the nearest."""
    values = [*needed, *spare]
    sizes = [size for size in map(abs, needed) if size < math.inf] or [1.0]
    extremes = min(sizes), max(sizes)

    def is_right(entry: Typed, truth: complex) -> bool:
        return is_match(entry, truth, extremes)

    def cost(entry: Typed, k: int) -> float:
        distance = abs(entry.value - values[k])
        nearness = distance / (1 + distance) if math.isfinite(distance) else 1
        return 1e6 * (not is_right(entry, values[k])) + 1e3 * (k >= len(needed)) + nearness

    costs = np.array([[cost(entry, k) for k in range(len(values))] for entry in typed])
    partner = dict(zip(*linear_sum_assignment(costs), strict=True))
    marks = []
    for i, entry in enumerate(typed):
        truth = values[partner[i]] if i in partner else None
        is_paired = truth is not None and is_right(entry, truth)
        truth = None if truth == math.inf else truth
        marks.append(Mark(f"Root {i + 1}", entry.text, truth, is_paired))
    left_out = [value for k, value in enumerate(needed) if k not in partner.values()]
    return marks + [Mark("", "", value, False) for value in left_out]
