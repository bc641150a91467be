"""`autocovariance_formula` and its result."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice

import numpy as np
import sympy

from varlib import limits
from varlib.algebra import Array, PickledExactly, Polynomial, map_entries, solve, to_sympy
from varlib.covariance.exact import is_exact_quick
from varlib.covariance.formula.exact import exact_mean, require_stationary_somewhere, solve_exactly
from varlib.covariance.formula.rounded import solve_in_balls
from varlib.covariance.formula.terms import Solution, Term, last_lag_needed
from varlib.covariance.formula.writing import FormulaWriter
from varlib.display import Displayed, Formula, Line, listed
from varlib.equality import ComparedByValue
from varlib.errors import LimitError
from varlib.letters import Family
from varlib.model import VARMA, ModelLike, as_model
from varlib.roots import require_stationary, stationarity
from varlib.typesetting import Typesetter

# Without letters, exact algebra gives way to balls after about this many seconds.
_SECONDS = 0.8
_MAX_SERIES_SHOWN, _MAX_VALUES_SHOWN, _MAX_NODES_SHOWN = 3, 4, 2000


@dataclass(frozen=True, eq=False, repr=False)
class AutocovarianceFormula(Displayed, ComparedByValue, PickledExactly):
    """The result of `autocovariance_formula`.

    Attributes
    ----------
    gamma : sympy.Matrix
        Γ(h), m×m, in the symbol `varlib.h` and any letters.
    first_lag : int
        The least lag from which `gamma` holds.
    is_exact : bool
        False if `gamma` has rounded numbers in it.
    first_values : list of sympy.Matrix
        Γ(0), Γ(1), and any later lags before `first_lag`.
    mean : sympy.Matrix
        The mean, m×1.
    """

    names: tuple[str, ...]
    letters: tuple[sympy.Symbol, ...]
    means: Array
    terms: list[Term]
    """Those of every root, slowest first, even if the root cancels."""
    first_lag: int
    values: Array
    """Γ(0), Γ(1), … Without letters they go one lag past those that fix the constants."""
    determinant: Polynomial
    lost_digits: int
    """How many digits of the terms' numbers cancel, at worst."""
    meetings: tuple[sympy.Expr, ...]
    """Where one of these polynomials in the letters is 0, two roots meet and the formula fails."""
    zero_eigenvalues: tuple[sympy.Expr, ...]
    """The same, for an eigenvalue that becomes 0."""

    _not_pickled = ("_entries",)

    @property
    def gamma(self) -> sympy.Matrix:
        """Γ(h) for h ≥ `first_lag`, as a new matrix in `varlib.h`."""
        return sympy.Matrix(len(self.names), len(self.names), self._entries)

    @cached_property
    def _entries(self) -> list[sympy.Expr]:
        parts = [term.entries().ravel() for term in self.terms if not term.is_zero]
        return [sympy.Add(*(part[k] for part in parts)) for k in range(len(self.names) ** 2)]

    @property
    def is_exact(self) -> bool:
        """False if `gamma` has rounded numbers in it."""
        return not any(t.eigenvalue.base.is_Float and not t.is_zero for t in self.terms)

    @property
    def first_values(self) -> list[sympy.Matrix]:
        """Γ(0), Γ(1), and any later lags before `first_lag`."""
        return [sympy.Matrix(value.tolist()) for value in self.values[: max(self.first_lag, 2)]]

    @property
    def mean(self) -> sympy.Matrix:
        """The mean Φ(1)⁻¹δ, as a column."""
        return sympy.Matrix(self.means.tolist())

    def writer(self, typesetter: Typesetter, taken: tuple[sympy.Symbol, ...] = ()) -> FormulaWriter:
        return FormulaWriter(typesetter, self.terms, self.lost_digits, (*self.letters, *taken))

    def _lines(self, writer: Typesetter) -> Iterator[Line]:
        pen, m = self.writer(writer), len(self.names)
        yield f"Autocovariances of {listed(self.names)}, from lag {self.first_lag} on"
        present = [term for term in self.terms if not term.is_zero]
        constants = (x for term in present for x in term.constants.flat)
        nodes = chain.from_iterable(map(sympy.preorder_traversal, constants))
        if m > _MAX_SERIES_SHOWN or len(list(islice(nodes, _MAX_NODES_SHOWN))) == _MAX_NODES_SHOWN:
            yield "The formula is in .gamma"
            return
        pen = pen.suited_to([(term, term.constants) for term in present])
        roots, writer = dict.fromkeys(term.eigenvalue for term in present), pen.writer
        # Names come first, so that no entry is shown without them when the lines are cut short.
        for equation in pen.definitions(roots):
            yield Formula(equation, "With ")
        for i, j in np.ndindex(m, m):
            total = pen.total((t, t.constants[i, j]) for t in self.terms if t.constants[i, j] != 0)
            yield Formula(writer.equation(f"{_entry_name(i, j, m)}({pen.lag})", total))
        for polynomial in (*self.meetings, *self.zero_eigenvalues):
            why = "two roots meet" if polynomial in self.meetings else "an eigenvalue is 0"
            yield Formula(writer.equation(pen.value(polynomial), "0"), "Not where ", f", as {why}")
        for lag, value in enumerate(self.values[: min(self.first_lag, _MAX_VALUES_SHOWN)]):
            text = pen.value(value.item() if m == 1 else value)
            yield Formula(writer.equation(rf"\{'g' if m == 1 else 'G'}amma({lag})", text))


def _entry_name(i: int, j: int, m: int) -> str:
    return r"\gamma" if m == 1 else rf"\Gamma_{{{i + 1}{j + 1}}}"


def autocovariance_formula(model_or_family: ModelLike | Family) -> AutocovarianceFormula:
    """The autocovariances Γ(h) = Cov(x_t, x_{t−h}) as a formula in the lag h.

        Γ(h) = Σ_λ (C_0 + C_1 h + … + C_{k−1} h^(k−1)) λ^h,     h ≥ first_lag

    The sum is over the reciprocals λ of the roots of det Φ(z), and k is a root's multiplicity. A
    complex pair is in real form, r^h (A cos ωh + B sin ωh). A root that cancels has no term. The
    first lags are exceptions if q ≥ p or an eigenvalue is zero, and Γ(−h) = Γ(h)'.

    The terms of a factor of degree 1 or 2 are exact. Others are in floats, whose digits are all
    correct. There are 17 or more: enough that at every lag an entry's error is under 1e-12 of its
    largest value, even where close roots have large constants that cancel. Irrational or very long
    entries can put every term in floats; the error is then on the scale of correlations.

    With letters the formula stays in letters, and holds where the model is stationary. It fails at
    values where two roots meet, or where an eigenvalue that it divides by is zero; pass
    `family.at(...)` for those. A quadratic's square root may be imaginary, and a longer factor
    with letters in it gives a `sympy.RootSum`.

    Parameters
    ----------
    model_or_family : VARMA, fit or Family
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.

    Returns
    -------
    AutocovarianceFormula
        With `.gamma`, a SymPy matrix in `varlib.h`; `.first_lag`, from which it holds; `.is_exact`;
        `.first_values`, which are Γ(0), Γ(1) and any others before `first_lag`; and `.mean`.

    Raises
    ------
    NotStationaryError
        If a root of det Φ(z) is on or inside the unit circle, or plainly is for all the letters'
        values.
    LimitError
        If m·p is above 24 or m·q above 120, or the algebra in letters is past its limit, which is
        about a second's work.

    See Also
    --------
    autocovariance, exact_autocovariance

    Examples
    --------
    >>> import varlib
    >>> varlib.autocovariance_formula(varlib.VARMA(ar=[0.3, 0.4]))
    Autocovariances of x1, from lag 0 on
    γ(h) = 1000/819 · 0.8^h + 100/273 · (-0.5)^h

    An ARMA(1, 1) follows its root only from lag 1:

    >>> formula = varlib.autocovariance_formula(varlib.VARMA(ar=[0.5], ma=[1], sigma=3))
    >>> formula.first_lag, formula.gamma[0, 0].subs(varlib.h, 2), formula.first_values[0]
    (1, 9/2, Matrix([[12]]))

    In letters:

    >>> varlib.autocovariance_formula(varlib.Family(ar=["phi"], sigma="sigma^2")).gamma
    Matrix([[phi**h*sigma**2/(1 - phi**2)]])
    """
    if isinstance(model_or_family, Family):
        family = model_or_family
        return _in_letters(family) if family.parameters else autocovariance_formula(family.at())
    model = as_model(model_or_family)
    limits.check_formula_size(model.m, model.p, model.q)
    require_stationary(model)
    return AutocovarianceFormula(model.names, (), _mean(model), *_solve(model))


def _in_letters(family: Family) -> AutocovarianceFormula:
    model = family.expressions
    limits.check_formula_size(model.m, model.p, model.q)
    require_stationary_somewhere(family)
    if any(entry.free_symbols for part in model[:3] for entry in part.flat):
        solution = solve_exactly(model, limits.MAX_FORMULA_SECONDS)
    else:
        solution = _solve(VARMA(*model[:3]))
    return AutocovarianceFormula(family.names, family.parameters, exact_mean(model), *solution)


def _solve(model: VARMA) -> Solution:
    analysis = stationarity.result(model).value
    is_short = all(factor.degree <= 2 for factor in analysis.factors)
    # Beside a long factor, exact work is worth only a little time: most terms get rounded.
    lags, seconds = last_lag_needed(model.m, model.p, model.q), _SECONDS if is_short else 0.03
    is_quick = is_exact_quick(model, lags, seconds) if model.is_rational else is_short
    if is_quick and not analysis.is_rounded:
        with suppress(LimitError):
            return solve_exactly(model.expressions, _SECONDS)
    return solve_in_balls(model)


def _mean(model: VARMA) -> Array:
    with suppress(LimitError):
        return exact_mean(model.expressions)
    mean = solve(model.rationals.phi.sum(axis=0), model.rationals.intercept)
    return map_entries(lambda value: sympy.Float(to_sympy(value), 17), mean)
