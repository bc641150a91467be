"""The slowest inputs that we know of within the app's limits, each with the page that it slows."""

import random
from collections.abc import Callable
from typing import NamedTuple

from varlib.formats import Draft
from varlib.model import default_names

Cell = Callable[[int, int, int], object]


class Visit(NamedTuple):
    page: str
    draft: Draft
    settings: str = ""


def _draft(m: int, p: int, q: int, cell: Cell) -> Draft:
    ar, ma = (
        tuple(
            tuple(tuple(str(cell(k, i, j)) for j in range(m)) for i in range(m)) for k in range(n)
        )
        for n in (p, q)
    )
    sigma = tuple(tuple(str(int(i == j)) for j in range(m)) for i in range(m))
    return Draft(ar, ma, sigma, ("1",) * m, default_names(m))


def worst_visits(seed: int) -> dict[str, Visit]:
    """Each seed gives other numbers, so that no cache helps."""
    draw = random.Random(seed).randint

    def fraction(digits: int) -> Cell:
        return lambda *_: (
            f"{draw(-(10**digits), 10**digits) // 99}/{draw(10**digits // 2, 10**digits)}"
        )

    def short(*_: int) -> str:
        return f"{draw(-9, 9)}e-3"

    def quartic(_: int, i: int, j: int) -> str:
        return f"{draw(1, 9)}/10*a^4 + {draw(1, 9)}/10*a" if i == j else f"{draw(-9, 9)}/100"

    def nearly_seasonal(k: int, i: int, j: int) -> str:
        return f"1-{draw(1, 9)}e-99" if (k, i) == (11, j) else str(draw(1, 9) if j > i else 0)

    def radical(*_: int) -> str:
        return f"{draw(10**37, 10**38)}^(1/3)/1e15"

    def cosine(*_: int) -> str:
        return f"cos({draw(1, 10**6)})/200"

    return {
        "fractions, inverse": Visit("inverse", _draft(10, 12, 0, fraction(12)), "n=30"),
        "fractions, roots": Visit("", _draft(10, 12, 12, fraction(17)), "numbers=fractions"),
        "fractions, mean": Visit("paths", _draft(10, 12, 0, fraction(38))),
        "quartics": Visit("explore", _draft(8, 1, 0, quartic)),
        "cube roots": Visit("", _draft(10, 12, 0, radical)),
        "cosines": Visit("autocovariances", _draft(10, 12, 12, cosine)),
        "near the circle": Visit("autocovariances", _draft(10, 12, 0, nearly_seasonal), "lags=500"),
        "every method": Visit("autocovariances", _draft(10, 12, 12, short), "lags=500"),
        "largest system": Visit("steps", _draft(10, 12, 12, short), "method=mcelroy"),
        "longest likelihood": Visit("inverse", _draft(10, 12, 12, short), "length=100000"),
        "longest path": Visit("paths", _draft(10, 12, 12, short), "show=path&length=100000"),
        "longest sample": Visit("paths", _draft(10, 12, 0, short), "show=sample&length=100000"),
    }
