"""Read Σ from a printout: a matrix, a triangle, a Cholesky factor, or one series' variance."""

import numpy as np

from varlib.errors import ParseError, VarlibError
from varlib.formats.draft import Cells
from varlib.formats.printouts.program import Tags
from varlib.formats.printouts.terms import Term
from varlib.formats.symmetry import symmetrise_rounded
from varlib.grammar import cell_text, parse_cell
from varlib.model import VARMA


def read_sigma(
    terms: dict[Term, str], metadata: Tags, m: int, is_diagonal: bool
) -> tuple[Cells | None, tuple[str, ...]]:
    """Σ, or None if the output has no usable one; and any notes."""
    if m == 1 and not _of_kind(terms, "sigma"):
        kind, text = (
            ("sigma", metadata["variance"])
            if "variance" in metadata
            else ("sd", metadata.get("sd"))
        )
        terms = ({Term(kind): text.replace(",", ".")} if text else {}) | terms
    notes: tuple[str, ...] = ()
    if given := _of_kind(terms, "sigma"):
        grid = _full_matrix(given, m, is_diagonal)
    elif given := _of_kind(terms, "cholesky") or _of_kind(terms, "sd"):
        factor = np.tril([list(map(parse_cell, row)) for row in _full_matrix(given, m, False)])
        grid = [list(map(cell_text, row)) for row in factor @ factor.T]
    elif given := _of_kind(terms, "untitled"):
        grid = _full_matrix(given, m, False)
        if m > 1 and all(parse_cell(grid[i][i]) == 1 for i in range(m)):
            return None, ("The matrix of correlations is not Σ, and is left out.",)
        notes = ("The matrix that has no title is taken as Σ.",)
    else:
        return None, ()
    sigma, symmetry_notes = symmetrise_rounded(grid)
    values = np.array([list(map(parse_cell, row)) for row in sigma])
    for i, j in np.argwhere(values != values.T):
        raise ParseError(
            f"The matrix that should be Σ is not symmetric: it has {sigma[i][j]} and "
            f"{sigma[j][i]}. Paste it as it was printed, or leave it out."
        )
    try:
        VARMA(sigma=values)
    except VarlibError:
        return None, ("As it is printed, Σ is not positive semidefinite: it needs more digits.",)
    return sigma, notes + symmetry_notes


def _of_kind(terms: dict[Term, str], kind: str) -> dict[tuple[int, int], str]:
    return {(term.row, term.column): text for term, text in terms.items() if term.kind == kind}


def _full_matrix(given: dict[tuple[int, int], str], m: int, is_diagonal: bool) -> list[list[str]]:
    def entry(i: int, j: int) -> str:
        text = given.get((i, j), given.get((j, i), "0" if is_diagonal and i != j else None))
        if text is None:
            raise ParseError(
                f"Σ has no entry in row {i + 1}, column {j + 1}. Paste all of it, or none."
            )
        return text

    return [[entry(i, j) for j in range(m)] for i in range(m)]
