"""Wilson's inverse-covariance formula with the user's numbers, and its use in the likelihood."""

import math
from collections.abc import Iterator

import numpy as np

from varapp.jobs.cost import cost_of_dense_covariance
from varapp.jobs.decorator import job
from varapp.topics.inverse.jobs import Inversion, Timed, invert_covariance
from varapp.ui.typesetting.blocks import Block, Formula, Matrices, Prose, Table
from varapp.ui.typesetting.model import equation, fits_on_a_line
from varapp.ui.typesetting.notation import in_model_notation
from varlib import VARMA
from varlib.algebra import Array
from varlib.covariance import HALF_THE_DIGITS
from varlib.formatting import format_number
from varlib.likelihood import WilsonFormula, backward_model
from varlib.limits import MAX_DIRECT_INVERSE
from varlib.typesetting import approximately


def headline(model: VARMA, n: int, inversion: Inversion) -> Prose:
    if model.has_ma_part:
        return Prose(
            "**With an MA part the band is lost.** No finite number of past values sums up the "
            "past, so the inverse fades away from the diagonal without becoming zero. Wilson's "
            "formula does not apply, and the matrix is inverted directly.",
            "caution",
        )
    if not inversion.is_by_formula:
        return Prose(
            rf"**Wilson's formula needs $n \ge p$.** With $n = {n}$ and $p = {model.p}$ it would "
            "be wrong, so the matrix is inverted directly.",
            "caution",
        )
    return Prose(
        f"**The inverse is banded.** Values more than $p = {model.p}$ apart in time are "
        f"uncorrelated once the rest are known, so those {_cells(model)} of the inverse are "
        "exactly zero.",
        "good",
    )


@in_model_notation
def formula(model: VARMA, inversion: Inversion) -> Iterator[Block]:
    yield Prose(
        r"Remove the mean, and stack $x_1, \ldots, x_n$. $M$ turns the stacked values into shocks, "
        r"and $W$ repeats $\Sigma^{-1}$ down the diagonal, so $M'WM$ would be the inverse if the "
        r"series began from zero. The same series run backwards has coefficients $\tilde\Phi_k$ "
        r"and shock variance $\tilde\Sigma$. The matrix $N$ holds those coefficients, and "
        r"$\tilde W$ repeats $\tilde\Sigma^{-1}$. They correct the first $p$ periods:"
    )
    yield Formula(r"G_n^{-1} = M'\,W M - N'\,\tilde W N")
    if inversion.in_floats is None:
        yield Prose("Direct inversion in floating point fails on this model; the formula does not.")
    else:
        residual = approximately(_relative_difference(inversion.inverse, inversion.in_floats), 2)
        yield Prose(
            f"The **residual** against direct inversion in floating point is ${residual}$, "
            "relative to the diagonal."
        )


@job(cost=cost_of_dense_covariance)
@in_model_notation
def wilson_matrices(model: VARMA, n: int) -> Iterator[Block]:
    wilson, row = WilsonFormula(model, n), "row" if model.m == 1 else "block row"
    yield Prose(
        rf"Each {row} of $M$ holds $-\Phi_p, \ldots, -\Phi_1, I$. $N$ has only $p$ {row}s, "
        r"holding the backward coefficients $-\tilde\Phi_k$."
    )
    yield Prose(
        r"Some authors, Wilson among them, write the model as $x_t + \Phi_1 x_{t-1} + \cdots = "
        r"e_t$, which reverses the sign of each $\Phi_k$ and $\tilde\Phi_k$. $M$ and $N$ are the "
        r"same either way.",
        "aside",
    )
    yield Matrices({"M": wilson.m_matrix()})
    if model.p:
        yield Matrices({"N": wilson.n_matrix()})


@job
@in_model_notation
def backward(model: VARMA) -> Iterator[Block]:
    how = (
        r"As $\gamma(-h) = \gamma(h)$, that model has the same coefficients."
        if model.m == 1
        else r"Whittle's recursion finds that model from $\Gamma(0), \ldots, \Gamma(p)$. Its "
        "autocovariances are the forward ones transposed."
    )
    yield Prose(f"The same series can be predicted from its future. {how}")
    forward, reverse = model, backward_model(model)
    if fits_on_a_line(forward.expressions):
        yield Formula(r"\text{Forward: }" + equation(forward.expressions))
        yield Formula(r"\text{Backward: }" + equation(reverse.expressions, is_backward=True))
        return
    for k, (ahead, behind) in enumerate(zip(forward.ar[:3], reverse.ar, strict=False), 1):
        yield Matrices({rf"\Phi_{{{k}}}": ahead, rf"\tilde\Phi_{{{k}}}": behind})
    yield Matrices({r"\Sigma": forward.sigma, r"\tilde\Sigma": reverse.sigma})


@job(cost=cost_of_dense_covariance)
@in_model_notation
def corner(model: VARMA, n: int) -> Iterator[Block]:
    wilson, size = WilsonFormula(model, n), model.m * model.p
    block = "block " * (model.m > 1)
    yield Prose(rf"$N$ changes only the top left ${size} \times {size}$ corner. There:")
    yield Matrices(
        {
            "M'WM": wilson.forward_corner(),
            r"N'\tilde WN": wilson.correction(),
            r"\text{difference}": invert_covariance(model, n).inverse[:size, :size],
        }
    )
    yield Prose(
        "With $n = p$ the corner is the whole inverse, and it has two forms. $D$ and "
        rf"$\tilde D$ are the top left $p \times p$ {_cells(model)} of $M$ and $N$. "
        r"$C$ and $\tilde C$ are "
        f"{block}upper triangular, and each {block}row is the one above moved to the right. Their "
        r"first rows are $-\Phi_p, \ldots, -\Phi_1$ and $I, -\tilde\Phi_1, \ldots$"
    )
    yield Formula(
        r"G_p^{-1} = \underbrace{D'WD - \tilde D'\tilde W\tilde D}_{\text{first form}}"
        r" = \underbrace{\tilde C'\tilde W\tilde C - C'WC}_{\text{second form}}"
    )
    yield Matrices(
        {
            r"\text{First form}": wilson.p_block_from_d(),
            r"\text{Second form}": wilson.p_block_from_c(),
        }
    )


def likelihood(model: VARMA, banded: Timed, dense: Timed | None) -> Iterator[Block]:
    value = banded.value
    how = "Banded, after filtering out the AR part" if model.has_ma_part else "By the formula"
    rows = [
        [
            how,
            f"${approximately(value, 12)}$",
            f"{format_number(banded.seconds * 1000, places=1)} ms",
        ]
    ]
    if dense is None:
        limit = f"past its limit of {MAX_DIRECT_INVERSE:,} rows"
        rows.append(["By brute force", limit, ""])
    else:
        shown = (
            "fails in floats" if math.isnan(dense.value) else f"${approximately(dense.value, 12)}$"
        )
        rows.append(
            ["By brute force", shown, f"{format_number(dense.seconds * 1000, places=1)} ms"]
        )
    yield Table(["Route", "Log-likelihood", "Time"], rows)
    if dense and abs(dense.value - value) > HALF_THE_DIGITS * (1 + abs(value)):
        yield Prose("They differ because brute force loses digits on this model.", "caution")
    yield Prose(
        "Double the length, and brute force does eight times the work; the other route, twice.",
        "aside",
    )


def likelihood_intro(model: VARMA) -> Iterator[Block]:
    yield Prose(
        r"Stack the data in $x$, and their mean in $\mu$. Fitting a model means evaluating this "
        r"hundreds of times:"
    )
    yield Formula(
        rf"\log L = -\tfrac12\left(n{'m' * (model.m > 1)} \log 2\pi + \log\det G_n + "
        r"(x-\mu)'\,G_n^{-1}(x-\mu)\right)"
    )


def _cells(model: VARMA) -> str:
    return "entries" if model.m == 1 else "blocks"


def _relative_difference(inverse: Array, other: Array) -> float:
    """The largest difference between two inverses, each entry scaled by its row and column."""
    scale = np.sqrt(inverse.diagonal())
    return float((np.abs(inverse - other) / scale / scale[:, None]).max())
