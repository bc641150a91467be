"""Checking a user's own autocovariances and mean."""

from collections.abc import Mapping
from functools import cache

import numpy as np

from varlib.algebra import Array, as_floats
from varlib.covariance import autocovariance, blind_solution, to_correlation
from varlib.dynamics import exact_mean, mean
from varlib.formats import read_vector
from varlib.grammar import in_company, read_real
from varlib.model import VARMA, place_name
from varlib.practice.marking import Mark, Marking, Slips, explained, grade, typed_square
from varlib.practice.mistakes import with_slips
from varlib.roots import is_clearly_stationary


def check_autocovariances(model: VARMA, answers: Mapping[int, str], lead: bool = False) -> Marking:
    """Mark text for Γ(h) by lag. With `lead`, Γ(h) means Cov(x_t, x_{t+h})."""
    typed = {lag: typed_square(text, f"Γ({lag})", model.m) for lag, text in answers.items()}
    last = max(map(abs, typed))
    truth = autocovariance(model, last)

    @cache
    def solved(slips: Slips) -> Array | None:
        return _gamma_with(with_slips(model, slips), last) if slips else truth

    def marks(slips: Slips) -> list[Mark]:
        gamma = solved(slips - {"convention", "correlation", "sigma"})
        gamma = with_slips(model, slips).sigma[None] if "sigma" in slips else gamma
        if gamma is None:
            return []
        gamma = to_correlation(gamma) if "correlation" in slips else gamma
        scale = np.sqrt(np.abs(gamma[0].diagonal()))
        found = []
        for lag, cells in typed.items():
            is_flipped = (lag < 0) ^ lead ^ ("convention" in slips)
            matrix = gamma[abs(lag)].T if is_flipped else gamma[abs(lag)]
            for (i, j), value in np.ndenumerate(matrix):
                graded = grade(cells[i][j], value, scale=scale[i] * scale[j])
                found.append(Mark(place_name(f"Γ({lag})", i, j), cells[i][j], value, graded))
        return found

    slips = ["convention", "transposed", "ar_sign", "ma_sign", "correlation", "identity"]
    slips += ["sigma"] * (last == 0)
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

    def marks(slips: Slips) -> list[Mark]:
        slipped = with_slips(model, slips)
        try:
            mu = as_floats(exact_mean(slipped)) if slips else truth
        except np.linalg.LinAlgError:
            return []
        mu = model.intercept if "intercept" in slips else mu
        return [
            Mark(place_name("μ", i), entry, mu[i], grade(entry, mu[i], mu))
            for i, entry in enumerate(typed)
        ]

    return explained(marks, ["transposed", "ar_sign", "intercept"])
