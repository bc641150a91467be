"""The shocks' means and covariance matrix, from what is said beside the equations."""

import re
from itertools import product

import numpy as np
import sympy

from varlib.algebra import Array
from varlib.errors import ParseError, excerpt
from varlib.formats.equations.evaluation import Meaning
from varlib.formats.equations.linear_forms import CONSTANT, ONE, ZERO, Matrix, has_lags, symbols_in
from varlib.formats.equations.series_and_shocks import System
from varlib.formats.equations.statement_kinds import Remark
from varlib.formats.equations.symbol_table import Vocabulary
from varlib.grammar import call, one_spelling

_PUNCTUATION = {"(", ")", ",", ";", "'", "&", "\n"}


def subjects(remark: Remark, words: Vocabulary) -> list[tuple[str, int]]:
    """The symbols that a remark is about, with their lags. A square counts twice."""
    found: list[tuple[str, int]] = []
    subject = re.sub(r"\^\{?(?:T|\\top|\\prime)\}?", "'", remark.subject)
    tokens = [token for token in words.flat_tokens(subject) if token.text not in _PUNCTUATION]
    is_product = remark.kind == "product"
    if is_product and len(tokens) == 3 and [token.text for token in tokens[1:]] == ["^", "2"]:
        tokens = [tokens[0]] * 2
    for token in tokens:
        if token.dated:
            found.append((words.key(token.dated), token.dated.lag))
        elif token.kind == "name":
            found.append((one_spelling(token.text), 0))
        elif not (is_product and token.text == "*"):
            raise ParseError(f"{excerpt(remark.subject)} should name shocks, as e_t does.")
    if not found:
        raise ParseError("This names no shock.")
    return found


class Moments:
    """Shocks have mean 0 and variance 1, and are uncorrelated, unless the text says otherwise."""

    def __init__(self, system: System, meaning: Meaning) -> None:
        self._system, self._meaning = system, meaning
        self._at = {shock: k for k, shock in enumerate(system.shocks)}
        self._given: dict[tuple[int, int], sympy.Expr] = {}
        self._correlations: dict[tuple[int, int], sympy.Expr] = {}
        self.means = [ZERO] * len(system.shocks)
        self.notes: list[str] = []

    def take(self, remark: Remark) -> None:
        named = subjects(remark, self._meaning.words)
        groups = [list(map(self._index, self._meaning.shapes.components(key))) for key, _ in named]
        if remark.kind == "shock":
            return
        kind, value = remark.kind, self._numbers(self._meaning.of(remark.value))
        everyone = [k for group in groups for k in group]
        if kind == "mean" or (kind == "product" and len(groups) == 1):
            if value.size not in (1, len(everyone)):
                raise ParseError(f"The mean should have {len(everyone)} entries.")
            for k, mean in zip(everyone, np.resize(value, len(everyone)), strict=True):
                self.means[k] = mean
        elif kind in ("var", "sd") or (kind == "cov" and len(groups) == 1):
            self._set(everyone, everyone, self._squared(value) if kind == "sd" else value)
        elif len(groups) != 2:
            raise ParseError("A covariance or a correlation is of two shocks.")
        elif named[0][1] != named[1][1]:
            if value.any():
                raise ParseError("Shocks at different times are uncorrelated. Use MA terms.")
        elif kind == "corr" and value.size == len(everyone) - 1 == 1 and groups[0] != groups[1]:
            self._correlations[min(everyone), max(everyone)] = value.item()
        elif kind == "corr" or (kind == "product" and any(self.means)):
            raise ParseError("Give this as a variance or a covariance.")
        else:
            self._set(groups[0], groups[1], value)

    def take_definition(self, key: str) -> None:
        """A definition that no equation used: Σ = …, σ² = …, or the like for one shock."""
        everyone, label = list(range(len(self._at))), key[1:].lstrip("_")
        ends = [k for shock, k in self._at.items() if label in (shock, shock[1:].lstrip("_"))]
        ends = (
            everyone if not label or one_spelling(label) in self._meaning.shapes.vectors else ends
        )
        ends = ends or [k for shock, k in self._at.items() if shock == one_spelling(label)]
        value = self._numbers(self._meaning.defined(key))
        is_variance = key[0] in "ΣΩ" or (key == "σ2" and len(everyone) == 1)
        if is_variance or (re.fullmatch(r"[σSVQ](?:_\D+)?|cov", key) and value.size > 1):
            self._set(ends or everyone, ends or everyone, value)
        elif key[0] == "σ" and ends:
            self._set(ends, ends, self._squared(value))
        elif re.fullmatch(r"σ[1-9]{2}", key) and int(max(label)) <= len(everyone):
            self._set([int(label[0]) - 1], [int(label[1]) - 1], value)
        elif key[-1] == "0" and key[:-1] in self._system.series:
            self.notes.append(f"The starting value {key} is no part of the model, and is left out.")
        else:
            raise ParseError(f"{excerpt(key)} is given a value, but no equation uses it.")

    def variance(self) -> Array:
        size, times = range(len(self._at)), self._meaning.arithmetic.times
        self._meaning.arithmetic.spend(len(size) ** 2)
        for (i, j), correlation in self._correlations.items():
            scale = call("sqrt", times(self._given.get((i, i), ONE), self._given.get((j, j), ONE)))
            self._set([i], [j], np.array([[times(correlation, scale)]]))
        rows = [[self._given.get((i, j), ONE if i == j else ZERO) for j in size] for i in size]
        moved = [self._system.moved.get(shock, 0) for shock in self._at]
        if any(value != 0 and moved[i] != moved[j] for (i, j), value in self._given.items()):
            raise ParseError("Correlated shocks first act in different periods. Date them all t.")
        return np.array(rows, dtype=object)

    def _index(self, key: str) -> int:
        if key not in self._at:
            role = "a series" if key in self._system.series else "in no equation"
            raise ParseError(f"{excerpt(key)} is {role}. Only a shock's variance can be given.")
        return self._at[key]

    def _numbers(self, value: Matrix) -> Array:
        if symbols_in(value) or has_lags(value):
            raise ParseError("A mean or a variance must be a number, with no series in it.")
        return np.array([[form.get(CONSTANT, ZERO) for form in row] for row in value], dtype=object)

    def _squared(self, value: Array) -> Array:
        if value.size > 1 or value.item().is_negative:
            raise ParseError("A standard deviation is one number, and is not negative.")
        return np.array([[self._meaning.arithmetic.times(value.item(), value.item())]])

    def _set(self, rows: list[int], columns: list[int], value: Array) -> None:
        self._meaning.arithmetic.spend(len(rows) * len(columns))
        if value.size == 1 and rows == columns:
            pairs = {(k, k): value.item() for k in rows}
        elif value.shape == (len(rows), len(columns)):
            places = product(enumerate(rows), enumerate(columns))
            pairs = {(i, j): value[a, b] for (a, i), (b, j) in places}
        else:
            raise ParseError(
                "This matrix is {}×{}, and the shocks need {}×{}.".format(
                    *value.shape, len(rows), len(columns)
                )
            )
        mirrored = {(j, i): entry for (i, j), entry in pairs.items()}
        for place, entry in (mirrored | pairs).items():
            if self._given.setdefault(place, entry) != entry:
                raise ParseError("This gives a variance or a covariance a second, different value.")
