"""Exact and certified arithmetic, with no notion of a model.

Rationals, balls and their working precision, block matrices, determinants and certified roots.
"""

from varlib.algebra.balls import (
    ROUNDING_DIGITS,
    ball_floats,
    ball_matrix,
    enclose,
    midpoint,
    rounded,
    tight_ball,
)
from varlib.algebra.blocks import block_toeplitz, companion_matrix, two_sided
from varlib.algebra.determinant import Polynomial, as_expression, factorise
from varlib.algebra.discs import Disc, Position, locate
from varlib.algebra.rationals import (
    Array,
    as_floats,
    each,
    from_flint,
    height,
    rational,
    semidefinite_rank,
    solve,
    to_flint,
    to_float,
    to_sympy,
)
from varlib.algebra.symbolic import Ring, leading_minors, too_much_algebra, z
from varlib.algebra.working_precision import precision, tidy_thread

__all__ = [
    "ROUNDING_DIGITS", "Array", "Disc", "Polynomial", "Position", "Ring", "as_expression",
    "as_floats", "ball_floats", "ball_matrix", "block_toeplitz", "companion_matrix", "each",
    "enclose", "factorise", "from_flint", "height", "leading_minors", "locate", "midpoint",
    "precision", "rational", "rounded", "semidefinite_rank", "solve", "tidy_thread", "tight_ball",
    "to_flint", "to_float", "to_sympy", "too_much_algebra", "two_sided", "z",
]  # fmt: skip
