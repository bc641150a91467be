"""The VARMA class, and what follows from its Σ alone."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Any, NoReturn

import numpy as np

from varlib.algebra import (
    ZERO_TOLERANCE,
    Array,
    PickledExactly,
    as_floats,
    ldl,
    map_entries,
    round_to_rational,
    to_sympy,
)
from varlib.display import Displayed, Line
from varlib.errors import LimitError, VarlibError
from varlib.model.coefficients import Coefficients
from varlib.model.entries import has_irrationals, read_coefficients
from varlib.model.equations import model_lines, model_title
from varlib.model.names import default_names, read_names
from varlib.model.sigma import (
    check_sigma,
    is_clearly_definite,
    is_singular,
    rounding_tolerance,
    symmetrise,
)
from varlib.typesetting import Typesetter


class VARMA(Displayed, PickledExactly):
    """A vector autoregressive moving-average model, VARMA(p, q), for m series.

        x_t = δ + Φ_1 x_{t−1} + … + Φ_p x_{t−p} + ε_t + Θ_1 ε_{t−1} + … + Θ_q ε_{t−q},   Var ε_t = Σ

    Leave out `ma` for a VAR(p). The model need not be stationary or invertible.

    An entry is an int, a float, a Fraction, a SymPy number or text such as "1/3" or "sqrt(2)/2". It
    keeps its exact value, and a float means its shortest decimal, so 0.1 is 1/10. A single entry
    stands for a 1×1 matrix. Models are immutable, and are equal if their entries and names are.
    A notebook shows a model as its equation, typeset.

    Parameters
    ----------
    ar : sequence of m×m matrices, or array (p, m, m), optional
        The autoregressive coefficients Φ_1, …, Φ_p, as in statsmodels' `coefs`.
    ma : sequence of m×m matrices, or array (q, m, m), optional
        The moving-average coefficients Θ_1, …, Θ_q.
    sigma : m×m matrix, optional
        Σ, the covariance matrix of the shocks; by default I. It must be symmetric and positive
        semidefinite: exactly, or for floats to within rounding.
    intercept : sequence of m entries, optional
        δ, by default 0. It is not the mean, which is Φ(1)⁻¹δ.
    names : sequence of m str, optional
        The names of the series; by default x1, x2, …

    Attributes
    ----------
    m, p, q : int
        The number of series, and the autoregressive and moving-average orders.
    ar, ma, sigma, intercept : ndarray
        Read-only float arrays of shapes (p, m, m), (q, m, m), (m, m) and (m,).
    names : tuple of str
        The names of the series.

    Raises
    ------
    VarlibError
        If `ar`, `ma`, `sigma` and `intercept` are all left out, their sizes differ, an entry is not
        a finite real number, Σ is not a covariance matrix, or the names are not m distinct ones.

    See Also
    --------
    Family : A model with unknown parameters.
    read_model : Read a model from equations or a program's output.

    Examples
    --------
    >>> import varlib
    >>> model = varlib.VARMA(ar=[[[1, -0.6], ["1/2", -0.7]]], names=["gdp", "rate"])
    >>> model.m, model.p, model.q
    (2, 1, 0)
    >>> model.ar.tolist()
    [[[1.0, -0.6], [0.5, -0.7]]]

    For one series, give one number for each lag. This is an ARMA(2, 1):

    >>> varlib.VARMA(ar=[0.5, 0.3], ma=[0.4], sigma=2)
    ARMA(2, 1) of x1
    x_t = 0.5 x_{t-1} + 0.3 x_{t-2} + ε_t + 0.4 ε_{t-1}
    Σ = 2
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
        """The autoregressive coefficients Φ_1, …, Φ_p, as a read-only float array (p, m, m)."""
        return self.floats.ar

    @property
    def ma(self) -> Array:
        """The moving-average coefficients Θ_1, …, Θ_q, as a read-only float array (q, m, m)."""
        return self.floats.ma

    @property
    def sigma(self) -> Array:
        """The shocks' covariance matrix Σ, as a read-only float array (m, m)."""
        return self.floats.sigma

    @property
    def intercept(self) -> Array:
        """The intercept δ, as a read-only float array (m,)."""
        return self.floats.intercept

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the series: x1, x2, … unless others were given."""
        return self._names or default_names(self.m)

    @cached_property
    def rationals(self) -> Coefficients:
        """The entries as flint rationals: exact, except that irrational ones are rounded."""
        return self._convert_entries(round_to_rational)

    @cached_property
    def expressions(self) -> Coefficients:
        """The entries as SymPy numbers, all exact."""
        return self._convert_entries(to_sympy)

    @cached_property
    def is_rational(self) -> bool:
        """False if an entry such as sqrt(2) has to be rounded."""
        return not any(map(has_irrationals, self.given))

    @property
    def zero_tolerance(self) -> Any:
        """The size up to which a value computed from `rationals` counts as zero."""
        return 0 if self.is_rational else ZERO_TOLERANCE

    @property
    def has_ma_part(self) -> bool:
        """Whether some entry of Θ is not zero, even one too small for a float."""
        return bool((self.given.ma != 0).any())

    @cached_property
    def are_correlated(self) -> Array:
        """For each pair of shocks, whether their entry of Σ is not zero."""
        return _make_read_only(abs(self.rationals.sigma) > self.zero_tolerance)

    @cached_property
    def has_singular_sigma(self) -> bool:
        """Whether Σ is singular: exactly, or to within rounding if it was given in floats."""
        return is_singular(self.given.sigma, self.sigma)

    @cached_property
    def has_collinear_shocks(self) -> bool:
        """Whether the shocks with a variance above 0 are too nearly collinear for floats."""
        present = np.flatnonzero(self.given.sigma.diagonal() != 0)
        return not is_clearly_definite(self.sigma[np.ix_(present, present)])

    def _convert_entries(self, convert: Callable[[Any], Any]) -> Coefficients:
        return Coefficients(*(_make_read_only(map_entries(convert, part)) for part in self.given))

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

    def _lines(self, writer: Typesetter) -> Iterator[Line]:
        yield model_title(self.given, self.names)
        yield from model_lines(self.given, writer)


def _rebuild(parts: tuple[Array, ...], names: tuple[str, ...] | None) -> VARMA:
    """Users' saved pickles may call this function, so its name and place must stay."""
    return VARMA(*parts, names=names)


def _make_read_only(array: Array) -> Array:
    array.setflags(write=False)
    return array


def _to_floats(part: Array, name: str) -> Array:
    floats = as_floats(map_entries(round_to_rational, part)) if part.dtype == object else part
    if not np.isfinite(floats).all():
        raise LimitError(
            f"An entry of {name} is past the largest float, about 1e308. Rescale the series."
        )
    return _make_read_only(floats)


def require_definite_sigma(model: VARMA) -> None:
    """Raise VarlibError if Σ is singular."""
    if model.has_singular_sigma and model.m == 1:
        raise VarlibError("σ² is 0, so the series has no density. Make σ² positive.")
    if model.has_singular_sigma:
        raise VarlibError(
            "Σ is singular: some combination of the shocks is always zero, so Σ⁻¹ does not "
            "exist and the series have no joint density. Make Σ positive definite."
        )


def ldl_of_sigma(model: VARMA, order: Iterable[int] | None = None) -> tuple[Array, Array]:
    """The factorisation Σ = L diag(d) L' in rationals, so that ε = Lu with uncorrelated u.

    Returns L, which is unit lower triangular in this order of the series, and d = Var u. If the
    earlier shocks determine shock j, then d_j and column j of L are zero.
    """
    sigma = model.rationals.sigma
    tolerance = rounding_tolerance(model.given.sigma) * model.m if model.has_singular_sigma else 0
    return ldl(sigma, order or range(model.m), list(sigma.diagonal() * tolerance))
