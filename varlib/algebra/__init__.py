"""Exact and interval arithmetic for matrices and polynomials. Nothing here knows about models.

Numbers come in four kinds: floats, flint's exact rationals, SymPy expressions, and flint's
*balls*. A ball is an interval, held as a midpoint and a radius, that is sure to contain the true
value. A result is *certified* if balls prove it.
"""

from varlib.algebra.balls import (
    ROUNDING_DIGITS,
    are_sharp,
    ball_floats,
    ball_matrix,
    ball_scale,
    ball_solve,
    decimal_in,
    enclose,
    inverse,
    midpoint,
    product,
    rounded,
    tight_ball,
)
from varlib.algebra.blocks import (
    at_lags,
    companion_matrix,
    joined,
    lengthened,
    lower_toeplitz,
    symmetric_toeplitz,
    toeplitz,
    two_sided,
    upper_toeplitz,
)
from varlib.algebra.determinant import over_determinant, times_dividing, without_noise
from varlib.algebra.elimination import (
    ROUNDING_NOISE,
    complement,
    pivots,
    rank_of,
    row_space,
    simplified,
    solve_symbolically,
    triangular,
)
from varlib.algebra.factorisation import Polynomial, as_expression, factorise
from varlib.algebra.floats import (
    diagonal_of,
    is_definite,
    squared_powers,
    sum_by_doubling,
    sum_from_first_block,
)
from varlib.algebra.pickling import PickledExactly, reduced_for_pickle
from varlib.algebra.rationals import (
    Array,
    as_floats,
    each,
    from_flint,
    height,
    rational,
    semidefinite_rank,
    solve,
    to_decimal,
    to_flint,
    to_float,
    to_sympy,
)
from varlib.algebra.root_isolation import Disc, Position, locate
from varlib.algebra.spectral_factorisation import spectral_factor
from varlib.algebra.symbolic import Ring, leading_minors, too_much_algebra, z
from varlib.algebra.working_precision import bits_for, precision, tidy_thread, with_enough_precision

__all__ = [
    "ROUNDING_DIGITS", "ROUNDING_NOISE", "Array", "Disc", "PickledExactly", "Polynomial",
    "Position", "Ring", "are_sharp", "as_expression", "as_floats", "at_lags", "ball_floats",
    "ball_matrix", "ball_scale", "ball_solve", "bits_for", "companion_matrix", "complement",
    "decimal_in", "diagonal_of", "each", "enclose", "factorise", "from_flint", "height", "inverse",
    "is_definite", "joined", "leading_minors", "lengthened", "locate", "lower_toeplitz", "midpoint",
    "over_determinant", "pivots", "precision", "product", "rank_of", "rational",
    "reduced_for_pickle", "rounded", "row_space", "semidefinite_rank", "simplified", "solve",
    "solve_symbolically", "spectral_factor", "squared_powers", "sum_by_doubling",
    "sum_from_first_block", "symmetric_toeplitz", "tidy_thread", "tight_ball", "times_dividing",
    "to_decimal", "to_flint", "to_float", "to_sympy", "toeplitz", "too_much_algebra", "triangular",
    "two_sided", "upper_toeplitz", "with_enough_precision", "without_noise", "z",
]  # fmt: skip
