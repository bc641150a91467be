"""The model: x_t = δ + Σ Φ_k x_{t-k} + ε_t + Σ Θ_k ε_{t-k}, with Var ε_t = Σ."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, NoReturn

import numpy as np

from varlib.algebra import (
    ROUNDING_NOISE,
    Array,
    PickledExactly,
    as_floats,
    each,
    rounded,
    to_sympy,
    triangular,
)
from varlib.errors import LimitError, VarlibError
from varlib.model.coefficients import Coefficients
from varlib.model.entries import has_irrationals, read_coefficients
from varlib.model.names import default_names, read_names
from varlib.model.sigma import (
    check_sigma,
    is_clearly_definite,
    is_singular,
    rounding_tolerance,
    symmetrise,
)


class VARMA(PickledExactly):
    """An immutable VARMA(p, q) model for m series.

    `ar` and `ma` are sequences of m×m matrices, or (p, m, m) arrays. `sigma` defaults to I and
    `intercept` to 0. An entry is an int, a float, a Fraction, a SymPy number or text like "1/3",
    and keeps its exact value; a float means its shortest decimal. The attributes of the same
    names are read-only float arrays.
    """

    floats: Coefficients
    given: Coefficients
    """The entries as they were read: floats where floats were given, and otherwise exact."""
    _names: tuple[str, ...] | None
    _not_pickled = ("rationals", "expressions", "are_correlated", "_key")

    def __init__(
        self,
        ar: Any = (),
        ma: Any = (),
        sigma: Any = None,
        intercept: Any = None,
        *,
        names: Iterable[str] | None = None,
    ) -> None:
        given = read_coefficients(ar, ma, sigma, intercept, letters=False)
        if not given.sigma.dtype.hasobject and given.sigma.tobytes() != given.sigma.T.tobytes():
            given = given._replace(sigma=symmetrise(given.sigma))
        is_exact = False
        for part in given:
            part.setflags(write=False)
            is_exact |= part.dtype.hasobject
        floats = Coefficients(*map(_to_floats, given, given._fields)) if is_exact else given
        names = None if names is None else read_names(names, given.m)
        self.__dict__.update(given=given, floats=floats, _names=names)
        if sigma is not None:
            check_sigma(given.sigma, floats.sigma)

    @property
    def m(self) -> int:
        """The number of series."""
        return len(self.floats.sigma)

    @property
    def p(self) -> int:
        """The autoregressive order."""
        return self.floats.p

    @property
    def q(self) -> int:
        """The moving-average order."""
        return self.floats.q

    @property
    def ar(self) -> Array:
        return self.floats.ar

    @property
    def ma(self) -> Array:
        return self.floats.ma

    @property
    def sigma(self) -> Array:
        return self.floats.sigma

    @property
    def intercept(self) -> Array:
        return self.floats.intercept

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the series: x1, x2, … unless others were given."""
        return self._names or default_names(self.m)

    @cached_property
    def rationals(self) -> Coefficients:
        """The entries as flint rationals: exact, except that irrational ones are rounded."""
        return self._convert_entries(rounded)

    @cached_property
    def expressions(self) -> Coefficients:
        """The entries as SymPy numbers, all exact."""
        return self._convert_entries(to_sympy)

    @cached_property
    def is_rational(self) -> bool:
        """False if an entry such as sqrt(2) has to be rounded."""
        return not any(map(has_irrationals, self.given))

    @property
    def noise(self) -> Any:
        """The size up to which what is worked out from `rationals` counts as zero."""
        return 0 if self.is_rational else ROUNDING_NOISE

    @property
    def has_ma_part(self) -> bool:
        """Whether some entry of Θ is not zero, even one too small for a float."""
        return bool((self.given.ma != 0).any())

    @cached_property
    def are_correlated(self) -> Array:
        """For each pair of shocks, whether their entry of Σ is not zero."""
        return _make_read_only(abs(self.rationals.sigma) > self.noise)

    @cached_property
    def has_singular_sigma(self) -> bool:
        return is_singular(self.given.sigma, self.sigma)

    @cached_property
    def has_collinear_shocks(self) -> bool:
        """Whether the shocks that there are come too near to dependence for floats to tell."""
        present = np.flatnonzero(self.given.sigma.diagonal() != 0)
        return not is_clearly_definite(self.sigma[np.ix_(present, present)])

    def _convert_entries(self, convert: Callable[[Any], Any]) -> Coefficients:
        return Coefficients(*(_make_read_only(each(convert, part)) for part in self.given))

    @cached_property
    def _key(self) -> tuple[Any, ...]:
        return (self.names, *(tuple(part.flat) for part in self.expressions))

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if isinstance(other, VARMA) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"A VARMA is immutable, so {name} cannot be set. Build a new model.")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"A VARMA is immutable, so {name} cannot be deleted.")

    def __setstate__(self, state: bytes | dict[str, Any]) -> None:
        super().__setstate__(state)
        for part in (*self.given, *self.floats):
            _make_read_only(part)

    def __repr__(self) -> str:
        return f"<VARMA m={self.m} p={self.p} q={self.q}>"


def _rebuild(parts: tuple[Array, ...], names: tuple[str, ...] | None) -> VARMA:
    """Users' saved pickles may call this function, so its name and place must stay."""
    return VARMA(*parts, names=names)


def _make_read_only(array: Array) -> Array:
    array.setflags(write=False)
    return array


def _to_floats(part: Array, name: str) -> Array:
    floats = as_floats(each(rounded, part)) if part.dtype == object else part
    if not np.isfinite(floats).all():
        raise LimitError(
            f"An entry of {name} is past the largest float, about 1e308. Rescale the series."
        )
    return _make_read_only(floats)


def require_definite_sigma(model: VARMA) -> None:
    if model.has_singular_sigma:
        raise VarlibError(
            "Σ is singular: some combination of the shocks is always zero, so Σ⁻¹ does not "
            "exist and the series have no joint density. Make Σ positive definite."
        )


def uncorrelated_shocks(model: VARMA, order: Iterable[int] | None = None) -> tuple[Array, Array]:
    """L and d in rationals, with L unit lower triangular in this order.

    Where the shocks before it determine a shock, its variance d and its column of L are zero.
    """
    sigma = model.rationals.sigma
    tolerance = rounding_tolerance(model.given.sigma) * model.m if model.has_singular_sigma else 0
    return triangular(sigma, order or range(model.m), list(sigma.diagonal() * tolerance))
