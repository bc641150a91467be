"""Mark a student's error-correction form: Π = αβ', its factors, and the short-run Γ₁.

β is identified only up to the space that its columns span, so it is marked against that space.
"""

import re
from dataclasses import replace

import numpy as np

from varlib.algebra import (
    Array,
    as_floats,
    find_pivots,
    map_entries,
    orthogonal_complement,
    round_to_rational,
)
from varlib.errors import ParseError, VarlibError
from varlib.formats import read_columns
from varlib.grammar import RoundedReal, TypedNumber
from varlib.model import VARMA, entry_name
from varlib.practice.marking import (
    Grade,
    Mark,
    Marking,
    Mistakes,
    TypedMatrix,
    grade_precision,
    mark_and_diagnose,
    mark_matrix,
    parse_grid,
    parse_square,
)
from varlib.roots import Cointegration, cointegration

_PRIMED_NAME = re.compile(r"\A\s*(?:β|\\?beta)['′’] ?[=≈]")
_MIN_RELATIVE_TOLERANCE = 1e-10
# Relative to a column's largest entry. With more, (0.1, −0.2) would pass for (0.15, −0.15).
_MAX_RELATIVE_TOLERANCE = 0.05
_WHY_NO_FACTORS = {
    True: "Π has full rank, so z = 1 is not a root.",
    False: "Π is zero, so the model has no error-correction term.",
}


def check_pi(model: VARMA, text: str) -> Marking:
    """Mark Π = −Φ(1)."""
    typed, pi = parse_square(text, "Π", model.m), _floats(cointegration.result(model).value.pi)

    def marks(mistakes: Mistakes) -> list[Mark]:
        matrix = pi + np.eye(model.m) if "no_identity" in mistakes else pi
        matrix = matrix.T if "transposed" in mistakes else matrix
        return mark_matrix(typed, -matrix if "pi_sign" in mistakes else matrix, "Π")

    return mark_and_diagnose(marks, ["pi_sign", "no_identity", "transposed"])


def check_short_run(model: VARMA, text: str) -> Marking:
    """Mark the short-run matrix Γ₁. The model must have at least two lags."""
    typed = parse_square(text, "Γ₁", model.m)
    first = _floats(cointegration.result(model).value.short_run[0])

    def marks(mistakes: Mistakes) -> list[Mark]:
        return mark_matrix(typed, -first if mistakes else first, "Γ₁")

    return mark_and_diagnose(marks, ["short_run_sign"])


def check_beta(model: VARMA, text: str) -> Marking:
    """Mark the cointegrating vectors. Any multiple of β is right, or any basis of its columns.

    Θ or a singular Σ can make more combinations stationary than Π alone does. A basis of all of
    those is right too.
    """
    found = cointegration.result(model).value
    typed = _parse_beta(text, model.m)
    markings = [_mark_beta(found, typed, relations) for relations in _cointegrating_spaces(found)]
    return max(markings, key=lambda x: (x.is_right, all(mark.is_right for mark in x.marks)))


def _mark_beta(found: Cointegration, typed: TypedMatrix, relations: Array) -> Marking:
    beta = np.array(found.beta).reshape(len(typed), -1)
    spaces = {
        frozenset(): relations,
        frozenset(["alpha"]): _floats(found.alpha),
        frozenset(["attractor"]): _floats(orthogonal_complement(beta, found.pivot_series)),
    }
    if relations.shape[1] == 1:
        signs = np.where(np.arange(len(typed)) == np.flatnonzero(relations)[0], 1, -1)
        spaces[frozenset(["equation_sign"])] = relations * signs[:, None]

    def marks(mistakes: Mistakes) -> list[Mark]:
        space = spaces.get(mistakes)
        if space is None or not space.size:
            return []
        return [
            mark
            for j, column in enumerate(zip(*typed, strict=True))
            for mark in _mark_column(column, space, j)
        ]

    marking = mark_and_diagnose(marks, ["alpha", "equation_sign", "attractor"])
    return (
        replace(marking, relations_missing=max(relations.shape[1] - _typed_rank(typed), 0))
        if marking.is_right
        else marking
    )


def check_alpha(model: VARMA, text: str, beta_text: str = "") -> Marking:
    """Mark α in Π = αβ', for the student's β if that is right, and otherwise for β = (1, …)'."""
    found = cointegration.result(model).value
    if found.rank in (0, model.m):
        raise VarlibError(f"There is no α to find: {_WHY_NO_FACTORS[bool(found.rank)]}")
    typed, alpha, beta = (
        parse_grid(read_columns(text, "α", model.m), "α"),
        _floats(found.alpha),
        _floats(found.beta),
    )
    if len(typed[0]) != found.rank:
        raise ParseError(
            "α needs one column for each cointegrating relation, as many as the rank of Π."
        )
    if beta_text.strip():
        own = _parse_beta(beta_text, model.m)
        marking = _mark_beta(found, own, beta)
        is_sound = not marking.relations_missing and all(x.grade != "wrong" for x in marking.marks)
        if len(own[0]) == found.rank and is_sound:
            weights = np.array(
                [_normalising_weights(column, beta) for column in zip(*own, strict=True)]
            )
            alpha = np.linalg.lstsq(weights.T, alpha.T)[0].T

    def marks(mistakes: Mistakes) -> list[Mark]:
        return mark_matrix(typed, -alpha if mistakes else alpha, "α")

    return mark_and_diagnose(marks, ["pi_sign"])


def _cointegrating_spaces(found: Cointegration) -> list[Array]:
    """A basis of each space that is accepted as β."""
    spaces = [np.array(found.beta)] if 0 < found.rank < len(found.orders) else []
    if (
        found.long_run
        and found.long_run.trends
        and found.long_run.stationary_combinations.shape[1] > found.rank
    ):
        spaces.append(found.long_run.stationary_combinations)
    if not spaces:
        raise VarlibError(f"There is no β to find: {_WHY_NO_FACTORS[bool(found.rank)]}")
    return list(map(_floats, spaces))


def _floats(matrix: Array) -> Array:
    return as_floats(map_entries(round_to_rational, np.array(matrix).reshape(matrix.shape)))


def _parse_beta(text: str, m: int) -> TypedMatrix:
    """Parse β, and decide which of its entries are exact.

    A column's first nonzero integer is its normalisation, so it is exact. If β has no decimals, all
    integers are exact: (1, 0) must not pass as a rounding of (1, −1/3).
    """
    # Its vectors are read as rows or as columns, whichever fits.
    typed = parse_grid(read_columns(_PRIMED_NAME.sub("", text), "β", m), "β")
    has_decimals = any(x.real.tolerance and not x.real.is_whole for row in typed for x in row)
    for j, column in enumerate(zip(*typed, strict=True)):
        most = _MAX_RELATIVE_TOLERANCE * max(abs(x.value) for x in column)
        for i, x in enumerate(column):
            typed[i][j] = x._replace(real=x.real._replace(tolerance=min(x.real.tolerance, most)))
        whole = [i for i, x in enumerate(column) if x.real.value % 1 == 0]
        for i in [i for i in whole if column[i].real.value][:1] if has_decimals else whole:
            typed[i][j] = column[i]._replace(real=RoundedReal(column[i].real.value))
    return typed


def _mark_column(column: tuple[TypedNumber, ...], space: Array, j: int) -> list[Mark]:
    values = np.array([entry.real.value for entry in column])
    truth = space @ _normalising_weights(column, space)
    if not truth.any():
        truth = space[:, 0]
    is_in_span = values.any() and _is_in_span(values, _tolerances(column), space)

    def grade_entry(entry: TypedNumber, value: float) -> Grade:
        is_match = is_in_span or (values.any() and entry.matches(value))
        return grade_precision(entry, value, np.abs(values).max()) if is_match else "wrong"

    return [
        Mark(entry_name("β", i, j), entry, value, grade_entry(entry, value))
        for i, (entry, value) in enumerate(zip(column, truth, strict=True))
    ]


def _tolerances(column: tuple[TypedNumber, ...]) -> Array:
    largest = max(abs(entry.real.value) for entry in column) or 1
    return np.array(
        [
            entry.real.tolerance + _MIN_RELATIVE_TOLERANCE * (abs(entry.real.value) or largest)
            for entry in column
        ]
    )


def _normalising_weights(column: tuple[TypedNumber, ...], space: Array) -> Array:
    """Weights w such that `space @ w` equals the column at the entries that look normalised."""
    values = np.array([entry.real.value for entry in column])
    order = sorted(
        range(len(column)), key=lambda i: (abs(values[i]) != 1, not values[i], values[i] % 1 != 0)
    )
    rows = find_pivots(
        space.T, order, round_to_rational(_MIN_RELATIVE_TOLERANCE * np.abs(space).max(axis=0).min())
    )[1]
    return np.linalg.lstsq(space[rows], values[rows])[0]


def _is_in_span(values: Array, tolerance: Array, space: Array) -> bool:
    """Whether some vector in the span of `space` is within the tolerance of every value."""
    from scipy.optimize import linprog  # Slow to import, and seldom needed.

    basis = np.linalg.qr(space / tolerance[:, None])[0]
    residual = values / tolerance - basis @ (basis.T @ (values / tolerance))
    if np.abs(residual).max() <= 1 or residual @ residual > len(residual):
        return bool(np.abs(residual).max() <= 1)
    limits = {
        "A_ub": np.vstack([basis, -basis]),
        "b_ub": np.concatenate([1 + residual, 1 - residual]),
    }
    return bool(linprog(np.zeros(basis.shape[1]), bounds=(None, None), **limits).success)


def _typed_rank(typed: TypedMatrix) -> int:
    """The rank of the typed columns. Those that are dependent up to rounding count as dependent."""
    kept: list[Array] = []
    for column in zip(*typed, strict=True):
        values = np.array([entry.real.value for entry in column])
        if not (kept and _is_in_span(values, 2 * _tolerances(column), np.array(kept).T)):
            kept.append(values)
    return len(kept)
