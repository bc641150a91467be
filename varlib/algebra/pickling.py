"""How exact numbers, balls and expressions are pickled, so that they arrive as they were."""

from typing import Any

import sympy
from flint import acb, arb, fmpq, fmpz

_COMPOUND = (sympy.Add, sympy.Mul, sympy.Pow, sympy.Function, sympy.Rel)


def reduced_for_pickle(value: Any) -> Any:
    """For a Pickler's `reducer_override`.

    Left alone, balls cannot be pickled, and SymPy simplifies each expression again on arrival,
    which can take as long as making it did.
    """
    if isinstance(value, fmpz):
        return fmpz, (int(value),)
    if isinstance(value, fmpq):
        return fmpq, (value.p, value.q)
    if isinstance(value, arb):
        if not value.is_finite():
            return arb, ("nan",)
        return arb, (value.mid().man_exp(), value.rad().man_exp())
    if isinstance(value, acb):
        return acb, (value.real, value.imag)
    if type(value) is sympy.Rational:
        return sympy.Rational.from_coprime_ints, (value.p, value.q)
    if isinstance(value, _COMPOUND):
        return _build_unevaluated, (type(value), value.args)
    return NotImplemented


def _build_unevaluated(kind: type, arguments: tuple[sympy.Basic, ...]) -> sympy.Basic:
    return kind(*arguments, evaluate=False)
