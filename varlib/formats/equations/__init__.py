"""Models written as equations or lag polynomials, in plain text, Unicode or LaTeX.

`parsing` runs the first three stages, and `building` the rest:

    statements          split the text into statements
    statement_kinds     tell equalities from statements about the shocks
    symbol_table        collect the symbols, and parse each expression into a syntax tree
    evaluation          evaluate the trees as matrices of linear forms
    series_and_shocks   decide which symbols are series and which are shocks
    shock_moments       collect the shocks' means and covariances
    reduction           solve for the reduced form
"""

from varlib.formats.equations.reading import read_equations, read_polynomial
from varlib.formats.equations.writing import write_equations

__all__ = ["read_equations", "read_polynomial", "write_equations"]
