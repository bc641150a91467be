"""Mark a student's forecasts, mean squared errors, Ψ weights and impulse responses."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

import numpy as np

from varlib import limits
from varlib.algebra import Array, as_floats
from varlib.dynamics import (
    forecast,
    forecast_from_zero_shocks,
    identify_shocks,
    impulse_responses,
    mse_given_past_shocks,
)
from varlib.errors import LimitError, ParseError, VarlibError
from varlib.formats import read_periods, read_vector
from varlib.model import VARMA, series_order, subscript
from varlib.practice.marking import (
    Mark,
    Marking,
    Mistakes,
    TypedMatrix,
    mark_and_diagnose,
    mark_matrix,
    parse_grid,
    parse_square,
)
from varlib.practice.mistakes import apply_mistakes

_FORECASTS, _MAX_VECTORS = "The forecasts", 100
_FORECAST_NAME = re.compile(
    r"(?:(?:\\hat ?)?\{?[A-Za-z](?:\u0302|_?hat)?\}? ?_?)?[{(]? ?[Ttn] ?\+ ?(\d{1,3})"
    r" ?(?:\| ?[Ttn] ?)?[})]?\s{0,9}[=≈:]"
)
_BETWEEN_VECTORS = re.compile(r"(?<=\)['′’])\s*(?:[,;\n]|and)\s*(?=\()")


def check_forecasts(
    model: VARMA, history: Array, text: str, step: int = 1, is_last: bool = False
) -> Marking:
    """Mark forecasts typed with one row per horizon.

    The first row is for horizon `step`, or with `is_last`, the last row is. Labels in the text,
    such as x_{T+2} = …, override that.
    """
    grid, named_step = _read_forecasts(text, model.names)
    typed, start = parse_grid(grid, _FORECASTS), max(step + 1 - len(grid), 1) if is_last else step
    if is_last and not 0 <= step - (named_step or start) < len(grid):
        raise ParseError(
            f"This box is for T + {step}, but there is no forecast for T + {step} in it. Add it."
        )
    step = named_step or start

    def solve(mistakes: Mistakes) -> Array:
        mistaken, first = apply_mistakes(model, mistakes), step + _horizon_shift(mistakes)
        values = history[::-1] if "newest_first" in mistakes else history
        if "zero_shocks" in mistakes:
            means = forecast_from_zero_shocks(mistaken, values, first + len(typed))
        else:
            means = forecast.result(mistaken, values, first + len(typed)).value.mean
        rows = np.vstack([as_floats(values[-1:]), means])[first : first + len(typed)]
        return rows.T if "by_column" in mistakes else rows

    mistakes = ["early", "late", "no_intercept", "transposed", "ar_sign"]
    mistakes += ["newest_first"] * (len(history) > 1) + ["by_column"] * (len(typed) == model.m > 1)
    mistakes += ["zero_shocks", "no_ma", "ma_sign"] * model.has_ma_part
    return _mark_against(typed, "Forecast", solve, mistakes)


def _read_forecasts(text: str, names: Sequence[str]) -> tuple[list[list[str]], int | None]:
    """The rows, and the first horizon if they are labelled, as in x_{T+2} = (0.7, 1.6)'."""
    limits.check_text_size(text)
    before, *rest = _FORECAST_NAME.split(text)
    steps = list(map(int, rest[::2]))
    vectors = rest[1::2] or _BETWEEN_VECTORS.split(text)
    if not steps and len(vectors) == 1:
        return read_periods(text, _FORECASTS, names), None
    limits.check_count(len(vectors), _MAX_VECTORS, "forecasts that are written one by one")
    if steps and (before.strip() or not steps[0] or (np.diff(steps) != 1).any()):
        raise ParseError(
            "Label every forecast or none. Labels must be consecutive, as in T + 1, T + 2, and "
            "start at T + 1 or later."
        )
    bare = (x.strip().removesuffix("and").strip(" ,;\n") for x in vectors)
    return [read_vector(x, _FORECASTS, len(names)) for x in bare], steps[0] if steps else None


def check_mse(model: VARMA, text: str, step: int, history: Array | None = None) -> Marking:
    """Mark the forecast MSE at horizon h = `step`: the sum of Ψ_s Σ Ψ_s' over s < h.

    With an MA part, a finite `history` gives a larger MSE than that. It is accepted too.
    """
    name = f"MSE({step})"
    typed = parse_square(text, name, model.m)

    def solve(mistakes: Mistakes) -> Array:
        mistaken = apply_mistakes(
            model, mistakes | {"identity"} if "no_middle" in mistakes else mistakes
        )
        errors = mse_given_past_shocks(mistaken, step + 1)
        total = np.concatenate([np.zeros((1, model.m, model.m)), errors])[
            step + _horizon_shift(mistakes)
        ]
        first = 0 if "no_first_term" in mistakes else apply_mistakes(model, mistakes).sigma
        return total + (first - mistaken.sigma)

    own_mistakes = ["late", "early", "identity"] + ["no_first_term", "no_middle"] * (step > 1)
    marking = _mark_against(typed, name, solve, [*own_mistakes, *_model_mistakes(model)])
    if history is not None and not marking.is_right:
        with suppress(VarlibError):
            exact = mark_matrix(typed, forecast.result(model, history, step).value.mse[-1], name)
            if exact and all(mark.is_right for mark in exact):
                return Marking(tuple(exact))
    return marking


def check_responses(
    model: VARMA, text: str, lag: int, kind: str = "unit", first: Sequence[int] = ()
) -> Marking:
    """Mark the impulse responses at one lag. The series in `first` lead the Cholesky order."""
    name = f"Ψ{subscript(lag)}" if kind == "unit" else f"Responses at lag {lag}"
    typed, order = (
        parse_square(text, name, model.m),
        series_order(model.names, first or None, "order"),
    )

    def solve(mistakes: Mistakes) -> Array:
        if "by_shock" in mistakes:
            return solve(mistakes - {"by_shock"}).T
        mistaken, at = apply_mistakes(model, mistakes), lag + _horizon_shift(mistakes)
        chosen = order[::-1] if "other_order" in mistakes else order
        if at < 0:
            raise VarlibError("There is no such lag.")
        if not mistakes & {"upper", "unit_diagonal", "not_orthogonal"}:
            return impulse_responses.result(mistaken, at, kind, chosen).value[-1]
        own = identify_shocks(mistaken, "unit" if "not_orthogonal" in mistakes else kind, chosen)
        start = as_floats(own.directions if "unit_diagonal" in mistakes else own.rationals())
        psi = impulse_responses.result(mistaken, at, "unit").value[-1]
        return psi @ (start.T if "upper" in mistakes else start)

    own_mistakes = {
        "orthogonal": ["upper", "other_order", "unit_diagonal", "not_orthogonal"],
        "generalised": ["unit_diagonal", "not_orthogonal"],
        "long_run": ["other_order", "not_orthogonal"],
    }
    mistakes = [*own_mistakes.get(kind, ()), "early", "late", *_model_mistakes(model)]
    # For the Ψ weights of a VAR(1), this is the same as transposing Φ.
    mistakes += ["by_shock"] * (kind != "unit" or model.p > 1 or model.has_ma_part)
    return _mark_against(typed, name, solve, mistakes)


def _model_mistakes(model: VARMA) -> Iterator[str]:
    yield from ("transposed", "ar_sign")
    yield from ("no_ma", "ma_sign") if model.has_ma_part else ()


def _horizon_shift(mistakes: Mistakes) -> int:
    return ("late" in mistakes) - ("early" in mistakes)


def _mark_against(
    typed: TypedMatrix, name: str, solve: Callable[[Mistakes], Array], mistakes: list[str]
) -> Marking:
    """Mark a matrix against `solve`, which gives the answer under any set of mistakes."""
    size = 0.0
    if not all(entry.value for row in typed for entry in row):
        with suppress(VarlibError), np.errstate(all="ignore"):
            size = float(np.abs(solve(frozenset(["early"]))).max())

    def marks(made: Mistakes) -> list[Mark]:
        try:
            with np.errstate(all="ignore"):
                return mark_matrix(typed, solve(made), name, size)
        except VarlibError:
            if made:
                return []
            raise

    marking = mark_and_diagnose(marks, mistakes)
    if not marking.marks:
        raise LimitError(
            "The true values are too large to compute: they are past the largest float. Choose a "
            "shorter horizon."
        )
    return marking
