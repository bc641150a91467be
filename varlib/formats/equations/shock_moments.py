"""Collect the shocks' means and covariance matrix from the statements beside the equations."""

import re
from itertools import product

import numpy as np
import sympy

from varlib.algebra import Array
from varlib.errors import ParseError, excerpt
from varlib.formats.equations.evaluation import Evaluator
from varlib.formats.equations.linear_forms import (
    CONSTANT,
    ONE,
    ZERO,
    FormMatrix,
    has_lags,
    symbols_in,
)
from varlib.formats.equations.series_and_shocks import System
from varlib.formats.equations.statement_kinds import ShockSpec
from varlib.formats.equations.symbol_table import SymbolTable
from varlib.grammar import apply_function, canonical_name

_PUNCTUATION = {"(", ")", ",", ";", "'", "&", "\n"}


def shocks_named(spec: ShockSpec, symbol_table: SymbolTable) -> list[tuple[str, int]]:
    """The (symbol, lag) pairs that a specification is about. A square counts twice."""
    found: list[tuple[str, int]] = []
    subject = re.sub(r"\^\{?(?:T|\\top|\\prime)\}?", "'", spec.subject)
    tokens = [token for token in symbol_table.all_tokens(subject) if token.text not in _PUNCTUATION]
    is_product = spec.kind == "product"
    if is_product and len(tokens) == 3 and [token.text for token in tokens[1:]] == ["^", "2"]:
        tokens = [tokens[0]] * 2
    for token in tokens:
        if token.dated:
            found.append((symbol_table.key(token.dated), token.dated.lag))
        elif token.kind == "name":
            found.append((canonical_name(token.text), 0))
        elif not (is_product and token.text == "*"):
            raise ParseError(f"{excerpt(spec.subject)} should name shocks, as e_t does.")
    if not found:
        raise ParseError("No shock is named here. Write it as in Var(e_t) = 4.")
    return found


class ShockMoments:
    """Shocks have mean 0 and variance 1, and are uncorrelated, unless the text says otherwise."""

    def __init__(self, system: System, evaluator: Evaluator) -> None:
        self._system, self._evaluator = system, evaluator
        self._positions = {shock: k for k, shock in enumerate(system.shocks)}
        self._given: dict[tuple[int, int], sympy.Expr] = {}
        self._correlations: dict[tuple[int, int], sympy.Expr] = {}
        self.means = [ZERO] * len(system.shocks)
        self.notes: list[str] = []

    def add_spec(self, spec: ShockSpec) -> None:
        named = shocks_named(spec, self._evaluator.symbol_table)
        groups = [
            list(map(self._index, self._evaluator.broadcaster.components(key))) for key, _ in named
        ]
        if spec.kind == "shock":
            return
        kind, value = spec.kind, self._as_numbers(self._evaluator.evaluate(spec.value))
        indices = [k for group in groups for k in group]
        if kind == "mean" or (kind == "product" and len(groups) == 1):
            if value.size not in (1, len(indices)):
                raise ParseError(f"The mean should have {len(indices)} entries.")
            for k, mean in zip(indices, np.resize(value, len(indices)), strict=True):
                self.means[k] = mean
        elif kind in ("var", "sd") or (kind == "cov" and len(groups) == 1):
            self._set_covariance(
                indices, indices, self._variance_from_sd(value) if kind == "sd" else value
            )
        elif len(groups) != 2:
            raise ParseError(
                "A covariance or a correlation needs exactly two shocks, as in Cov(u, v) = 1."
            )
        elif named[0][1] != named[1][1]:
            if value.any():
                raise ParseError(
                    "Shocks at different times must be uncorrelated. Use MA terms for serial "
                    "correlation."
                )
        elif kind == "corr" and value.size == len(indices) - 1 == 1 and groups[0] != groups[1]:
            self._correlations[min(indices), max(indices)] = value.item()
        elif kind == "corr" or (kind == "product" and any(self.means)):
            raise ParseError("Give this as a variance or a covariance.")
        else:
            self._set_covariance(groups[0], groups[1], value)

    def add_definition(self, key: str) -> None:
        """Use a definition that no equation needed, such as Σ = …, σ² = … or σ_u = …."""
        indices, label = list(range(len(self._positions))), key[1:].lstrip("_")
        targets = [
            k for shock, k in self._positions.items() if label in (shock, shock[1:].lstrip("_"))
        ]
        targets = (
            indices
            if not label or canonical_name(label) in self._evaluator.broadcaster.vectors
            else targets
        )
        targets = targets or [
            k for shock, k in self._positions.items() if shock == canonical_name(label)
        ]
        value = self._as_numbers(self._evaluator.evaluate_definition(key))
        is_variance = key[0] in "ΣΩ" or (key == "σ2" and len(indices) == 1)
        if is_variance or (re.fullmatch(r"[σSVQ](?:_\D+)?|cov", key) and value.size > 1):
            self._set_covariance(targets or indices, targets or indices, value)
        elif key[0] == "σ" and targets:
            self._set_covariance(targets, targets, self._variance_from_sd(value))
        elif re.fullmatch(r"σ[1-9]{2}", key) and int(max(label)) <= len(indices):
            self._set_covariance([int(label[0]) - 1], [int(label[1]) - 1], value)
        elif key[-1] == "0" and key[:-1] in self._system.series:
            self.notes.append(
                f"The starting value {key} is not part of the model, and is left out."
            )
        else:
            raise ParseError(f"{excerpt(key)} is given a value, but no equation uses it.")

    def variance(self) -> Array:
        """The shocks' covariance matrix, with any correlations converted to covariances."""
        size, multiply = range(len(self._positions)), self._evaluator.arithmetic.multiply
        self._evaluator.arithmetic.count_work(len(size) ** 2)
        for (i, j), correlation in self._correlations.items():
            scale = apply_function(
                "sqrt", multiply(self._given.get((i, i), ONE), self._given.get((j, j), ONE))
            )
            self._set_covariance([i], [j], np.array([[multiply(correlation, scale)]]))
        rows = [[self._given.get((i, j), ONE if i == j else ZERO) for j in size] for i in size]
        lag_shifts = [self._system.lag_shifts.get(shock, 0) for shock in self._positions]
        if any(
            value != 0 and lag_shifts[i] != lag_shifts[j] for (i, j), value in self._given.items()
        ):
            raise ParseError(
                "Correlated shocks first act in different periods. Give them all the time index t."
            )
        return np.array(rows, dtype=object)

    def _index(self, key: str) -> int:
        if key not in self._positions:
            role = "a series" if key in self._system.series else "in no equation"
            raise ParseError(f"{excerpt(key)} is {role}. Only a shock's variance can be given.")
        return self._positions[key]

    def _as_numbers(self, value: FormMatrix) -> Array:
        if symbols_in(value) or has_lags(value):
            raise ParseError("A mean or a variance must be a number, with no series in it.")
        return np.array([[form.get(CONSTANT, ZERO) for form in row] for row in value], dtype=object)

    def _variance_from_sd(self, value: Array) -> Array:
        if value.size > 1 or value.item().is_negative:
            raise ParseError("A standard deviation must be one number, and cannot be negative.")
        return np.array([[self._evaluator.arithmetic.multiply(value.item(), value.item())]])

    def _set_covariance(self, rows: list[int], columns: list[int], value: Array) -> None:
        self._evaluator.arithmetic.count_work(len(rows) * len(columns))
        if value.size == 1 and rows == columns:
            pairs = {(k, k): value.item() for k in rows}
        elif value.shape == (len(rows), len(columns)):
            places = product(enumerate(rows), enumerate(columns))
            pairs = {(i, j): value[a, b] for (a, i), (b, j) in places}
        else:
            raise ParseError(
                "This matrix is {}×{}, but the shocks need {}×{}.".format(
                    *value.shape, len(rows), len(columns)
                )
            )
        mirrored = {(j, i): entry for (i, j), entry in pairs.items()}
        for place, entry in (mirrored | pairs).items():
            if self._given.setdefault(place, entry) != entry:
                raise ParseError("This gives a variance or a covariance a second, different value.")
