"""Parse a text into equations, definitions and specifications of the shocks."""

import re

from varlib import limits
from varlib.errors import ParseError, excerpt
from varlib.formats.equations.shock_moments import shocks_named
from varlib.formats.equations.statement_kinds import Equality, ShockSpec, classify
from varlib.formats.equations.statements import distribute_time_index, split_statements
from varlib.formats.equations.symbol_table import SymbolTable, is_shock_name
from varlib.grammar import TimeNotation, canonical_name

_NAME = r"\\?(?:var)?(?=[^\W\d])([\w\\{}]{1,40}?)"
_DEFINED = re.compile(rf"{_NAME}(?:(?P<square>\^\{{?2\}}?|²)|\((?P<argument>[LBz])\))?")


class ParsedText:
    """The statements of a text, sorted by kind. Their syntax is checked; nothing is evaluated."""

    def __init__(self, text: str, notation: TimeNotation) -> None:
        found, skipped = split_statements(distribute_time_index(text, notation))
        classified: list[Equality | ShockSpec] = []
        for statement in found:
            with statement.named_in_errors():
                classified += classify(statement)
            limits.check_count(len(classified), limits.MAX_STATEMENTS, "statements")
        equalities = [item for item in classified if isinstance(item, Equality)]
        self.shock_specs = [item for item in classified if isinstance(item, ShockSpec)]
        self.symbol_table = SymbolTable(notation, ((item.left, item.right) for item in equalities))
        self.declared_shocks: set[str] = set()
        for spec in self.shock_specs:
            with spec.source.named_in_errors():
                self.declared_shocks |= {key for key, _ in shocks_named(spec, self.symbol_table)}
        self.names: set[str] = set()
        """Every name that has no time index."""
        self.undated = self._undated_series(equalities)
        self.equations: list[Equality] = []
        self.definitions: dict[str, Equality] = {}
        self.polynomial_variable = ""
        """The L, B or z in which polynomials such as Φ(L) are defined."""
        for equality in equalities:
            with equality.source.named_in_errors():
                self._add_equality(equality)
        self.notes = (
            [f"Ignored as labels or comments: {excerpt(', '.join(skipped), 120)}."]
            if skipped
            else []
        )

    def _undated_series(self, equalities: list[Equality]) -> set[str]:
        """The series written with no index at time t, as x is where its lag is x(-1)."""
        uses = []
        for equality in equalities:
            tokens = self.symbol_table.all_tokens(equality.left) + self.symbol_table.all_tokens(
                equality.right
            )
            names = {token.text for token in tokens if token.kind == "name"}
            self.names |= names
            uses.append((names, any(token.dated for token in tokens)))
        if not self.symbol_table.has_undated_series:
            return set()
        lefts = [_defined_key(equality.left) for equality in equalities]
        shocks = set(filter(is_shock_name, map(canonical_name, self.names))) - set(lefts)
        series = {*self.symbol_table.display_names, *self.declared_shocks, *shocks}
        pairs = zip(lefts, uses, strict=True)
        return series | {
            key
            for key, (used, dated) in pairs
            if key and (dated or series & set(map(canonical_name, used)))
        }

    def _add_equality(self, equality: Equality) -> None:
        left, right, source = equality
        key = _defined_key(left)
        is_dated = any(token.dated for token in self.symbol_table.all_tokens(left))
        if key is None or is_dated or key in self.undated:
            if self.equations and self.equations[-1].source is source:
                raise ParseError("This has two = signs. Put each equation on a line of its own.")
            self.symbol_table.check_unbracketed_lags(left, right)
            self.symbol_table.parse_tree(left)
            self.equations.append(equality)
        else:
            if key in self.definitions:
                raise ParseError(f"{excerpt(left)} is defined twice.")
            match = _DEFINED.fullmatch(left)
            assert match is not None
            self.polynomial_variable = match["argument"] or self.polynomial_variable
            right = f"sqrt({right})" if match["square"] else right
            self.definitions[key] = Equality(left, right, source)
        self.symbol_table.parse_tree(right)


def _defined_key(left: str) -> str | None:
    """The name that a left side defines, if it is like a, σ² or Φ(L); otherwise None."""
    if match := _DEFINED.fullmatch(left):
        name = re.sub(r"\\(?:var)?|[{}]", "", match[1])
        return canonical_name("pi" if name == "π" else name) + ("(L)" if match["argument"] else "")
    return None
