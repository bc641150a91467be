"""Mark a student's autocovariances and mean."""

from collections.abc import Mapping
from functools import cache

import numpy as np

from varlib.algebra import Array, as_floats
from varlib.covariance import autocovariance, to_correlation, unchecked_yule_walker
from varlib.dynamics import exact_mean, mean
from varlib.formats import read_vector
from varlib.grammar import infer_precision, parse_real
from varlib.model import VARMA, entry_name
from varlib.practice.marking import Mark, Marking, Mistakes, grade, mark_and_diagnose, parse_square
from varlib.practice.mistakes import apply_mistakes
from varlib.roots import is_clearly_stationary


def check_autocovariances(model: VARMA, answers: Mapping[int, str], lead: bool = False) -> Marking:
    """Mark Γ(h), given as {h: text}. With `lead`, Γ(h) means Cov(x_t, x_{t+h})."""
    typed = {lag: parse_square(text, f"Γ({lag})", model.m) for lag, text in answers.items()}
    last = max(map(abs, typed))
    truth = autocovariance(model, last)

    @cache
    def solve(mistakes: Mistakes) -> Array | None:
        return _formal_autocovariance(apply_mistakes(model, mistakes), last) if mistakes else truth

    def marks(mistakes: Mistakes) -> list[Mark]:
        gamma = solve(mistakes - {"convention", "correlation", "sigma"})
        gamma = apply_mistakes(model, mistakes).sigma[None] if "sigma" in mistakes else gamma
        if gamma is None:
            return []
        gamma = to_correlation(gamma) if "correlation" in mistakes else gamma
        scale = np.sqrt(np.abs(gamma[0].diagonal()))
        found = []
        for lag, cells in typed.items():
            is_flipped = (lag < 0) ^ lead ^ ("convention" in mistakes)
            matrix = gamma[abs(lag)].T if is_flipped else gamma[abs(lag)]
            for (i, j), value in np.ndenumerate(matrix):
                graded = grade(cells[i][j], value, scale=scale[i] * scale[j])
                found.append(Mark(entry_name(f"Γ({lag})", i, j), cells[i][j], value, graded))
        return found

    mistakes = ["convention", "transposed", "ar_sign", "ma_sign", "correlation", "identity"]
    mistakes += ["sigma"] * (last == 0)
    return mark_and_diagnose(
        marks, [mistake for mistake in mistakes if model.q or mistake != "ma_sign"]
    )


def _formal_autocovariance(model: VARMA, lags: int) -> Array | None:
    """Solve the equations for Γ as a student would, even if the model is not stationary."""
    if is_clearly_stationary(model.floats):
        return autocovariance(model, lags)
    blind = unchecked_yule_walker(model, lags)
    return None if blind is None else as_floats(blind)


def check_mean(model: VARMA, text: str) -> Marking:
    """Mark the mean vector μ = Φ(1)⁻¹δ."""
    cells = read_vector(text, "μ", model.m)
    typed = infer_precision([parse_real(cell, entry_name("μ", i)) for i, cell in enumerate(cells)])
    truth = mean(model)

    def marks(mistakes: Mistakes) -> list[Mark]:
        mistaken = apply_mistakes(model, mistakes)
        try:
            mu = as_floats(exact_mean(mistaken)) if mistakes else truth
        except np.linalg.LinAlgError:
            return []
        mu = model.intercept if "intercept" in mistakes else mu
        return [
            Mark(entry_name("μ", i), entry, mu[i], grade(entry, mu[i], mu))
            for i, entry in enumerate(typed)
        ]

    return mark_and_diagnose(marks, ["transposed", "ar_sign", "intercept"])
