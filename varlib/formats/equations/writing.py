"""Write a model as editable equations that read back as the same model."""

import re
from collections.abc import Iterator

from varlib.formats.draft import Cells, Draft, identity
from varlib.grammar import SIGNED_NUMBER, canonical_name, split_letter

_PLAIN_NAME = re.compile(r"[A-Za-z]+[0-9]*(?:_[A-Za-z]{2,}[0-9]*)*")
_RESERVED_WORD = re.compile(
    r"(?i)(?:sqrt|sin|cos|tan|exp|log|ln|abs|eye|diag|identity|where|with|and|for|is|are|all|t|n"
    r"|var|cov|corr?|sd)"
)


def write_equations(draft: Draft) -> str:
    names = _quote_names(draft.names)
    keys = set(map(canonical_name, draft.names))
    numbers = [str(i + 1) for i in range(draft.m)] if draft.m > 1 else [""]
    stems = ("e", "u", "v", *(f"shock_{letter}" for letter in "abcdefghijklmnopqrs"))
    stem = next((s for s in stems if keys.isdisjoint(s + number for number in numbers)), "ε")
    shocks = [stem + number for number in numbers]
    lines = []
    for i, name in enumerate(names):
        terms = [
            *([_term(draft.intercept[i], "", False)] if not _is_zero(draft.intercept[i]) else []),
            *_lag_terms(draft.ar, i, names, "ar" in draft.negated),
            f"+ {shocks[i]}(t)",
            *_lag_terms(draft.ma, i, shocks, "ma" in draft.negated),
        ]
        lines.append(
            f"{name}(t) = {re.sub(r'^(?:[+] |(-) )', lambda s: s[1] or '', ' '.join(terms))}"
        )
    if draft.m == 1:
        lines.append(f"Var({shocks[0]}) = {_factor(draft.sigma[0][0])}")
    elif draft.sigma != identity(draft.m):
        lines.append(f"Sigma = [{'; '.join(', '.join(map(_factor, r)) for r in draft.sigma)}]")
    # Long equations wrap, so a blank line shows where each begins.
    return "\n\n".join(lines)


def _quote_names(names: tuple[str, ...]) -> list[str]:
    """Quote any name that would be misread, or confused with another, as x1 is with x_1."""
    keys = list(map(canonical_name, names))
    return [
        name
        if _PLAIN_NAME.fullmatch(name)
        and not _RESERVED_WORD.fullmatch(name)
        and keys.count(key) == 1
        else '"{}"'.format(name.replace('"', '""'))
        for name, key in zip(names, keys, strict=True)
    ]


def _lag_terms(
    stack: tuple[Cells, ...], i: int, names: list[str], is_negated: bool
) -> Iterator[str]:
    for lag, matrix in enumerate(stack, 1):
        # One zero term keeps the order, where the whole last matrix is zero.
        is_kept = lag == len(stack) and all(_is_zero(cell) for row in matrix for cell in row)
        for j, (cell, name) in enumerate(zip(matrix[i], names, strict=True)):
            if not _is_zero(cell) or (is_kept and i == j == 0):
                yield _term(cell, f"{name}(t-{lag})", is_negated)


def _is_zero(cell: str) -> bool:
    return bool(re.fullmatch(r"\s*-?0(?:\.0*)?\s*", cell))


def _factor(cell: str) -> str:
    # 0,5 and R's 2L are valid in a cell, but mean something else inside an equation.
    cell = re.sub(r"^([-+]?\d+)L$", r"\1", cell.strip())
    cell = cell.replace(",", ".") if re.fullmatch(r"[-+]?\d*,\d+", cell) else cell
    is_atom = SIGNED_NUMBER.fullmatch(cell) or re.fullmatch(r"-?\d+/\d+", cell)
    return cell if is_atom or split_letter(cell.removeprefix("-")) else f"({cell})"


def _term(cell: str, symbol: str, is_negated: bool) -> str:
    factor = _factor(cell).removeprefix("+")
    sign = "-" if factor.startswith("-") != is_negated else "+"
    factor = factor.removeprefix("-")
    if not symbol or factor == "1":
        return f"{sign} {symbol or factor}"
    return f"{sign} {factor}{' ' if SIGNED_NUMBER.fullmatch(factor) else '*'}{symbol}"
