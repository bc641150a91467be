"""A text sorted into equations, definitions and remarks, with all of its syntax checked."""

import re

from varlib import limits
from varlib.errors import ParseError, excerpt
from varlib.formats.equations.shock_moments import subjects
from varlib.formats.equations.statement_kinds import Equality, Remark, classified
from varlib.formats.equations.statements import statements, with_dated_entries
from varlib.formats.equations.symbol_table import Vocabulary, is_shock_name
from varlib.grammar import Clock, one_spelling

_NAME = r"\\?(?:var)?(?=[^\W\d])([\w\\{}]{1,40}?)"
_DEFINED = re.compile(rf"{_NAME}(?:(?P<square>\^\{{?2\}}?|²)|\((?P<argument>[LBz])\))?")


class Script:
    def __init__(self, text: str, clock: Clock) -> None:
        found, skipped = statements(with_dated_entries(text, clock))
        said: list[Equality | Remark] = []
        for statement in found:
            with statement.blamed():
                said += classified(statement)
            limits.check_count(len(said), limits.MAX_STATEMENTS, "statements")
        equalities = [item for item in said if isinstance(item, Equality)]
        self.remarks = [item for item in said if isinstance(item, Remark)]
        self.words = Vocabulary(clock, ((item.left, item.right) for item in equalities))
        self.declared: set[str] = set()
        for remark in self.remarks:
            with remark.source.blamed():
                self.declared |= {key for key, _ in subjects(remark, self.words)}
        self.names: set[str] = set()
        """Every name that has no date."""
        self.undated = self._undated_series(equalities)
        self.equations: list[Equality] = []
        self.definitions: dict[str, Equality] = {}
        self.variable = ""
        """The L, B or z in which polynomials such as Φ(L) are defined."""
        for equality in equalities:
            with equality.source.blamed():
                self._sort(equality)
        self.notes = (
            [f"Passed over as labels or comments: {excerpt(', '.join(skipped), 120)}."]
            if skipped
            else []
        )

    def _undated_series(self, equalities: list[Equality]) -> set[str]:
        """Where a lag is written x(-1), the present is plain x."""
        uses = []
        for equality in equalities:
            tokens = self.words.flat_tokens(equality.left) + self.words.flat_tokens(equality.right)
            names = {token.text for token in tokens if token.kind == "name"}
            self.names |= names
            uses.append((names, any(token.dated for token in tokens)))
        if not self.words.has_undated_series:
            return set()
        lefts = [_defined_key(equality.left) for equality in equalities]
        shocks = set(filter(is_shock_name, map(one_spelling, self.names))) - set(lefts)
        series = {*self.words.spellings, *self.declared, *shocks}
        pairs = zip(lefts, uses, strict=True)
        return series | {
            key
            for key, (used, dated) in pairs
            if key and (dated or series & set(map(one_spelling, used)))
        }

    def _sort(self, equality: Equality) -> None:
        left, right, source = equality
        key = _defined_key(left)
        is_dated = any(token.dated for token in self.words.flat_tokens(left))
        if key is None or is_dated or key in self.undated:
            if self.equations and self.equations[-1].source is source:
                raise ParseError("This has two = signs. Put each equation on a line of its own.")
            self.words.check_loose_lags(left, right)
            self.words.tree(left)
            self.equations.append(equality)
        else:
            if key in self.definitions:
                raise ParseError(f"{excerpt(left)} is defined twice.")
            match = _DEFINED.fullmatch(left)
            assert match is not None
            self.variable = match["argument"] or self.variable
            right = f"sqrt({right})" if match["square"] else right
            self.definitions[key] = Equality(left, right, source)
        self.words.tree(right)


def _defined_key(left: str) -> str | None:
    """The name that this left side defines, if it is a name, its square, or a name like Φ(L)."""
    if match := _DEFINED.fullmatch(left):
        name = re.sub(r"\\(?:var)?|[{}]", "", match[1])
        return one_spelling("pi" if name == "π" else name) + ("(L)" if match["argument"] else "")
    return None
