"""Read a whole model from matrices alone: one, several by name, or all the lags in one block."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from varlib import limits
from varlib.errors import ParseError, VarlibError
from varlib.formats.draft import Draft, ModelReading, as_cells, identity, negated
from varlib.formats.matrices.named import (
    NO_SIGMA,
    find_headings,
    matrix_kind,
    read_matrix_list,
    read_named,
)
from varlib.formats.matrices.single import (
    choose_square,
    has_regressor_labels,
    is_square,
    matrix_readings,
    series_names,
    valid_readings,
)
from varlib.formats.symmetry import symmetrise_rounded
from varlib.formats.tables import OPENERS, Grid, Reading, transpose
from varlib.grammar import SIGNED_NUMBER, Digits, parse_cell
from varlib.model import VARMA, default_names


def read_matrices(text: str) -> list[ModelReading]:
    """Each reading of text that holds only numbers and the names of matrices."""
    limits.check_count(sum(map(text.count, OPENERS)), limits.MAX_TOKENS // 2, "brackets")
    headings = list(find_headings(text))
    limits.check_count(len(headings), limits.MAX_STATEMENTS, "matrices")
    kind, lag = matrix_kind(headings[0]) if headings else (None, None)
    if len(headings) > 1 or kind not in (None, "ar") or lag not in (None, 1):
        return [read_named(text, headings)]
    if stack := read_matrix_list(text[headings[0].end() :] if headings else text):
        return [_ar_reading(stack, "one matrix for each lag")]
    return _table_readings(text)


def as_lags_of_one_series(grid: Grid) -> ModelReading | None:
    """Read two rows as R prints a univariate AR fit: the lags 1, 2, … above the coefficients."""
    if len(grid) != 2 or grid[0] != [str(lag + 1) for lag in range(len(grid[0]))]:
        return None
    digits = {Digits.of(cell).places if SIGNED_NUMBER.fullmatch(cell) else 0 for cell in grid[1]}
    if len(digits) > 1 or min(digits) < 3:
        return None
    return _ar_reading([[[cell]] for cell in grid[1]], "the coefficients of one series, by lag")


def _table_readings(text: str) -> list[ModelReading]:
    found = matrix_readings(text, "")
    try:
        return _square_readings(choose_square(found, text), text)
    except ParseError:
        squares = [r for r in found if is_square(r.grid)]
        bare = [r for r in squares if not (r.rows or r.columns)]
        valid = [] if any(map(has_regressor_labels, squares)) else valid_readings(bare, "")[0]
        if len(valid) > 1:
            options = (_ar_reading([reading.grid], f"Φ₁, with {reading.how}") for reading in valid)
            return [replace(option, is_default=False) for option in options]
        blocks = [r for r in found if len(set(map(len, r.grid))) == 1 and _is_block_matrix(r)]
        if len(valid := valid_readings(blocks, "")[0]) == 1:
            return list(_block_readings(valid[0].grid))
        raise


def _is_block_matrix(reading: Reading) -> bool:
    """Whether it divides into square blocks. With labels other than indices, do not guess."""
    short, long = sorted((len(reading.grid), len(reading.grid[0])))
    is_bare = all(label[0] == "[" or label.isdigit() for label in (*reading.rows, *reading.columns))
    is_counted = as_lags_of_one_series(reading.grid) is not None
    return is_bare and 0 < short < long and (long % short == 0 or is_counted)


def _square_readings(reading: Reading, text: str) -> list[ModelReading]:
    names = series_names(reading)
    first = _ar_reading([reading.grid], "Φ₁, with a row for each equation", names)
    if by_lag := as_lags_of_one_series(reading.grid):
        return [by_lag, first]
    sigma, symmetry_notes = symmetrise_rounded(reading.grid)
    is_marked = bool(symmetry_notes) or text.lstrip().startswith("symmetric")
    if len(sigma) > 1 and (names or is_marked):
        with suppress(VarlibError):
            VARMA(sigma=sigma)
            draft = replace(first.draft, ar=(), sigma=sigma)
            other = ModelReading(
                draft, "Σ, the covariance of the shocks", symmetry_notes, is_sigma_only=True
            )
            return [other, first] if is_marked and (names or not symmetry_notes) else [first, other]
    return [first]


def _block_readings(grid: Grid) -> Iterator[ModelReading]:
    """The readings of an m by mp matrix or its transpose, the commonest first."""
    if by_lag := as_lags_of_one_series(grid):
        yield by_lag
    is_tall = len(grid) > len(grid[0])
    wide = transpose(grid) if is_tall else grid
    m, p = len(wide), len(wide[0]) // len(wide)
    if len(wide[0]) % m:
        return

    def stack(columns: Callable[[int], slice]) -> list[Grid]:
        return [[row[columns(k)] for row in wide] for k in range(p)]

    blocks = stack(lambda k: slice(k * m, (k + 1) * m))
    if m == 1:
        is_monic = parse_cell(wide[0][0]) == 1
        yield replace(_ar_reading(blocks, "φ₁, φ₂, … of one series"), is_default=not is_monic)
        if is_monic:
            tail = [[[negated(cell)]] for cell in wide[0][1:]]
            yield _ar_reading(tail, "the coefficients of Φ(L), from its leading 1")
    elif is_tall:
        description = "a row for each regressor and a column for each equation"
        yield replace(_ar_reading(blocks, description), is_default=False)
        yield _ar_reading(list(map(transpose, blocks)), "Φ₁ above Φ₂, each with equations as rows")
    else:
        yield _ar_reading(blocks, "Φ₁, Φ₂, … side by side")
        yield _ar_reading(stack(lambda k: slice(k, None, p)), "each series' lags side by side")


def _ar_reading(stack: list[Grid], description: str, names: tuple[str, ...] = ()) -> ModelReading:
    m = len(stack[0])
    ar = tuple(map(as_cells, stack))
    draft = Draft(ar, (), identity(m), ("0",) * m, names or default_names(m))
    return ModelReading(
        draft,
        description,
        (f"The numbers are taken as {description}. {NO_SIGMA}",),
        is_matrices_only=True,
        is_unnamed=True,
    )
