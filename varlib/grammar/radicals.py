"""How long a number SymPy would put under a root sign, found without letting it try.

It gathers the primes under one sign, so (12·n³)^(99/100) becomes a hundredth root of about n⁹⁷,
and then it spends seconds testing that for primality.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations

import sympy

Radical = tuple[int, sympy.Rational]

# As far as SymPy itself looks for factors.
_LARGEST_TRIAL = 2**15


def radicals_in(product: sympy.Expr, exponent: sympy.Rational = sympy.S.One) -> list[Radical]:
    """The whole numbers that are under a root sign in a power of this product."""
    powers = (factor.as_base_exp() for factor in sympy.Mul.make_args(product))
    return [
        (number, sign * inner * exponent)
        for base, inner in powers
        if base.is_Rational and not (inner * exponent).is_Integer
        for number, sign in ((abs(base.p), 1), (base.q, -1))
        if number > 1
    ]


def longest_radicand(radicals: list[Radical]) -> float:
    """In digits, when these are multiplied together."""
    return max((_digits(*radical) for radical in _regrouped(radicals)), default=0)


def _regrouped(radicals: list[Radical]) -> Iterator[Radical]:
    yield from radicals
    for (a, e), (b, f) in combinations(radicals, 2):
        if e == f:
            yield a * b, e
        elif (common := math.gcd(a, b)) > 1:
            yield from ((common, e + f), (a // common, e), (b // common, f))


@lru_cache(maxsize=1024)
def _digits(number: int, exponent: sympy.Rational) -> float:
    if exponent.q <= 2:
        return 0
    p, q = int(exponent.p), int(exponent.q)
    counts = sympy.Integer(number).factors(limit=_LARGEST_TRIAL)
    left = {int(prime): int(count) * p % q for prime, count in counts.items()}
    left = {prime: count for prime, count in left.items() if math.gcd(count, q) == 1}
    common = math.gcd(*left.values())
    return sum(count // common * math.log10(prime) for prime, count in left.items())
