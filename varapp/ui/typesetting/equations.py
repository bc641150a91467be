"""An equation as on the board: in symbols, with the numbers put in, and the result."""

from collections.abc import Iterator, Sequence

import numpy as np

from varapp.ui.typesetting.blocks import LARGEST_TYPESET, Block, Formula, Matrices
from varlib.algebra import Array
from varlib.typesetting import Typesetter

Term = dict[str, Array]
"""The matrices of one product, by name."""

_MAX_COLUMNS = 18
_MAX_ROWS = 4


def substituted(name: str, terms: Sequence[Term], result: Array) -> Iterator[Block]:
    """An equation: name = a sum of products = the same in numbers, if that fits = the result."""
    products = [list(term.items()) for term in terms]
    symbols = [" ".join(symbol for symbol, _ in product) for product in products]
    symbols = symbols if len(symbols) <= 5 else [*symbols[:2], r"\cdots", symbols[-1]]
    line = f"{name} = {' + '.join(symbols) or '0'}"
    arrays = [array for product in products for _, array in product]
    if len(result) > _MAX_ROWS:
        yield Formula(line)
        yield Matrices({name: result})
        return
    writer = Typesetter()
    if 1 < len(arrays) <= _MAX_COLUMNS // len(result):
        between = r" \cdot " if result.size == 1 else r"\allowbreak"
        sums = (between.join(writer.matrix(array) for _, array in product) for product in products)
        line = writer.equation(line, " + ".join(sums))
    answer = writer.number(result.item()) if result.size == 1 else writer.matrix(result)
    yield Formula(writer.equation(line, answer))


def lagged_terms(ar: Array, pattern: str, series: Array, k: int) -> list[Term]:
    """Φ_1 H_{k−1}, Φ_2 H_{k−2}, …, as far as both go; # in `pattern` is H's lag."""
    return [
        {rf"\Phi_{{{i}}}": phi, pattern.replace("#", str(k - i)): series[k - i]}
        for i, phi in enumerate(ar[:k], 1)
    ]


def linear_system(
    name: str, system: Array, unknowns: Sequence[str], right: Array, solution: Array
) -> Iterator[Block]:
    """A system with its unknowns labelled, and its solution; a heat map if it is large."""
    if len(system) > LARGEST_TYPESET:
        yield Matrices({name: system})
        return
    writer = Typesetter()
    labels = r"\begin{pmatrix} " + r" \\ ".join(unknowns) + r" \end{pmatrix}"
    left = f"{writer.matrix(system)}{labels}"
    yield Formula(writer.equation(left, writer.matrix(right)))
    yield Matrices({label: np.array([x]) for label, x in zip(unknowns, solution, strict=True)})
