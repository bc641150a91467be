"""Exact and interval arithmetic for matrices and polynomials. Nothing here knows about models.

Numbers come in four kinds: floats, flint's exact rationals, SymPy expressions, and flint's
*balls*. A ball is an interval, held as a midpoint and a radius, that is sure to contain the true
value. A result is *certified* if balls prove it.
"""

from varlib.algebra.balls import (
    ROUNDING_DIGITS,
    accurate_ball,
    are_accurate,
    ball_inverse,
    ball_matrix,
    ball_solve,
    ball_std_devs,
    matrix_product,
    midpoint,
    midpoint_floats,
    round_to_radius,
    round_to_rational,
    to_ball,
)
from varlib.algebra.blocks import (
    blocks_at_lags,
    companion_matrix,
    extend_banded,
    join_blocks,
    lower_toeplitz,
    symmetric_toeplitz,
    toeplitz,
    upper_toeplitz,
    with_negative_lags,
)
from varlib.algebra.determinant import chop_coefficients, common_multiplicity, solve_by_adjugate
from varlib.algebra.elimination import (
    ZERO_TOLERANCE,
    find_pivots,
    ldl,
    matrix_rank,
    orthogonal_complement,
    row_space,
    simplify_entries,
    solve_symbolically,
)
from varlib.algebra.factorisation import Polynomial, as_expression, factor_determinant
from varlib.algebra.field import Field, at_a_point
from varlib.algebra.floats import (
    diagonal_view,
    is_positive_definite,
    lyapunov_by_doubling,
    lyapunov_first_block,
    repeated_squares,
)
from varlib.algebra.matrix_polynomials import (
    expand_entries,
    left_quotient,
    left_series,
    right_quotient,
    without_trailing_zeros,
)
from varlib.algebra.pickling import PickledExactly, reduce_for_pickle
from varlib.algebra.rationals import (
    Array,
    as_floats,
    from_flint,
    height_bits,
    map_entries,
    rational,
    semidefinite_rank,
    solve,
    to_decimal,
    to_flint,
    to_float,
    to_sympy,
)
from varlib.algebra.root_isolation import Position, RootDisc, isolate_roots
from varlib.algebra.spectral_factorisation import spectral_factor
from varlib.algebra.symbolic import Ring, h, leading_minors, symbolic_limit_error, z
from varlib.algebra.working_precision import (
    bits_for,
    flint_cleanup,
    precision,
    with_enough_precision,
)

__all__ = [
    "ROUNDING_DIGITS", "ZERO_TOLERANCE", "Array", "Field", "PickledExactly", "Polynomial",
    "Position", "Ring", "RootDisc", "accurate_ball", "are_accurate", "as_expression", "as_floats",
    "at_a_point", "ball_inverse", "ball_matrix", "ball_solve", "ball_std_devs", "bits_for",
    "blocks_at_lags", "chop_coefficients", "common_multiplicity", "companion_matrix",
    "diagonal_view", "expand_entries", "extend_banded", "factor_determinant", "find_pivots",
    "flint_cleanup", "from_flint", "h", "height_bits", "is_positive_definite", "isolate_roots",
    "join_blocks", "ldl", "leading_minors", "left_quotient", "left_series", "lower_toeplitz",
    "lyapunov_by_doubling", "lyapunov_first_block", "map_entries", "matrix_product", "matrix_rank",
    "midpoint", "midpoint_floats", "orthogonal_complement", "precision", "rational",
    "reduce_for_pickle", "repeated_squares", "right_quotient", "round_to_radius",
    "round_to_rational", "row_space", "semidefinite_rank", "simplify_entries", "solve",
    "solve_by_adjugate", "solve_symbolically", "spectral_factor", "symbolic_limit_error",
    "symmetric_toeplitz", "to_ball", "to_decimal", "to_flint", "to_float", "to_sympy", "toeplitz",
    "upper_toeplitz", "with_enough_precision", "with_negative_lags", "without_trailing_zeros", "z",
]  # fmt: skip
