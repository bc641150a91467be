"""Pickling flint's numbers and SymPy's expressions so that they load unchanged.

By default flint's balls cannot be pickled, and SymPy simplifies each expression again as it is
loaded, which can take as long as computing it did.
"""

import io
import pickle
from typing import Any, ClassVar

import sympy
from flint import acb, arb, fmpq, fmpz

_COMPOUND = (sympy.Add, sympy.Mul, sympy.Pow, sympy.Function, sympy.Rel)


class PickledExactly:
    """Base of a class that holds balls or expressions, so that plain `pickle` and `copy` work.

    `copyreg` could do the same, but would change pickling for the caller's whole process.
    """

    _not_pickled: ClassVar[tuple[str, ...]] = ()
    """Cached properties to leave out. The copy computes them again."""

    def __getstate__(self) -> bytes:
        # Another thread may fill a cached property meanwhile, so loop over a copy.
        state = {name: x for name, x in vars(self).copy().items() if name not in self._not_pickled}
        stream = io.BytesIO()
        _ExactPickler(stream, protocol=5).dump(state)
        return stream.getvalue()

    def __setstate__(self, state: bytes | dict[str, Any]) -> None:
        # A dict is pickle's default state, which users' saved files may hold.
        vars(self).update(pickle.loads(state) if isinstance(state, bytes) else state)


class _ExactPickler(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        return reduce_for_pickle(value)


def reduce_for_pickle(value: Any) -> Any:
    """How to rebuild a flint number or a SymPy expression, for a Pickler's `reducer_override`."""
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
