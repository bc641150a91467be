"""What has to be said about a program for the one table reader to read its output.

A number in a printout stands under a title, in a row and in a column. Each of the three labels
may give some *facets* of it, and together they must give them all:

    kind       ar, ma, sar, sma (seasonal); intercept, mean, drift; sigma, cholesky, sd; or skip
    lag        in periods, or else `cycles`, in seasons
    equation   the series on the left, by name, or else `row`, by number
    series     the lagged series, by name, or else `column`, by number

Facts about the whole fit are found anywhere in the text: `name`, the orders `p`, `d`, `q`,
`seasonal_d` and `period`, and a lone series' `variance` or `sd`.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

Tags: TypeAlias = dict[str, str]

LAG = r"(?P<lag>[1-9][0-9]{0,3})"
# For patterns over the whole text: what starts a row, and what leads from its label to a number.
ROW = r'^[ \t"|,;]{0,200}+'
THEN_NUMBER = r'[ \t"|,;]{1,200}+[-+]?[.,]?[0-9]'
VALUE = r"[-+]?[.,]?[0-9][0-9.]*(?:,[0-9]+)?(?:[eE][-+]?[0-9]+)?(?=[,:]?(?:\s|$))"


class Rule:
    """A pattern, whose named groups and fixed values are the facets that it gives."""

    def __init__(self, pattern: str, **fixed: str) -> None:
        self._source, self._fixed = pattern, fixed

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return re.compile(self._source, re.MULTILINE)

    def tags(self, match: re.Match[str]) -> Tags:
        return self._fixed | {name: text for name, text in match.groupdict().items() if text}


def first_match(rules: Iterable[Rule], label: str) -> Tags | None:
    for rule in rules:
        if match := rule.pattern.fullmatch(label):
            return rule.tags(match)
    return None


@dataclass(frozen=True)
class Program:
    name: str
    signature: str
    """A pattern that is found in this program's output, and in that of none listed after it."""
    labels: tuple[Rule, ...] = ()
    """For rows and columns."""
    titles: tuple[Rule, ...] = ()
    """For whole lines. What one gives holds until the next."""
    metadata: tuple[Rule, ...] = ()
    unsupported: tuple[Rule, ...] = ()
    """Output that looks like a VAR and is not. Each has a `reason`."""
    statistics: str = ""
    """The labels of rows that are no part of the model."""
    is_scalar: bool = False
    may_skip_lags: bool = False
    negates_ma: bool = False
    capitalises: bool = False
    """Whether it prints every name in capitals, however it was typed."""
    has_ruling_bars: bool = False
    """Whether its bars are ruling, so that only spaces separate cells."""
    sigma_hint: str = "Enter the residual covariance."
    """How to get Σ where the output lacks it."""
    join_labels: Callable[[str], str] | None = None
    """Brings labels that are spread over several lines onto one. Lines keep their numbers."""


CONSTANT = Rule(r"(?i)const|constant|intercept|\(intercept\)", kind="intercept")
ERROR_CORRECTION = (
    "This is an error-correction fit, whose lags are of differences. Paste its VAR in levels, "
    "such as R's vec2var or statsmodels' var_rep, or type its equations with Δ."
)
