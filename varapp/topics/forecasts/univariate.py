"""The univariate ARMA that each series follows, and how much worse it forecasts."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from varapp.jobs.decorator import job
from varapp.topics.forecasts.jobs import univariate_form
from varapp.topics.stationarity.jobs import invertibility, stationarity, without_common_factor
from varapp.ui.typesetting.blocks import Block, Formula, Matrices, Prose, Table
from varapp.ui.typesetting.notation import in_model_notation
from varapp.ui.typesetting.phrases import series_name
from varlib import VARMA
from varlib.algebra import to_float
from varlib.typesetting import Typesetter, approximately, inline, power

_MAX_TERMS = 7


def is_comparable(model: VARMA) -> bool:
    """Whether Σ is the one-step error variance. With an MA root inside the circle it is less."""
    roots = invertibility(without_common_factor(model)).value.roots
    return all(root.position != "inside" for root in roots)


@in_model_notation
def table(model: VARMA, series: Sequence[int]) -> Iterator[Block]:
    header, rows = ["Series", "Alone it is", "One-step error variance"], []
    compares = model.m > 1 and is_comparable(model)
    for i in series:
        alone = univariate_form(model, i).model
        own, best = alone.rationals.sigma.item(), model.rationals.sigma[i, i]
        rows.append([series_name(model, i), f"ARMA({alone.p}, {alone.q})", inline(own)])
        if compares:
            rows[-1] += [inline(model.expressions.sigma[i, i]), _loss(own, best)]
    yield Table(header + ["With every series", "Worse by"] * compares, rows)
    if not is_comparable(model):
        whose = " from every series, and is nothing to compare with" * (model.m > 1)
        yield Prose(
            r"The model is not invertible, so $\Sigma$ is not the error variance of the "
            f"forecast{whose}.",
            "aside",
        )


def _loss(own: Any, best: Any) -> str:
    # A rounded variance has 20 digits.
    if abs(own - best) * 10**18 <= best:
        return "nothing"
    return (
        rf"${approximately(to_float(100 * (own / best - 1)), 3)}\%$"
        if best
        else "infinitely: with every series it is exact"
    )


@job
def equation(model: VARMA, series: int) -> Iterator[Block]:
    exact, writer = univariate_form(model, series).model.expressions, Typesetter()
    own = f"x_{{{_number(model, series)}t%s}}"
    terms = [(exact.intercept.item(), "")]
    terms += _shortened([(phi.item(), own % f"-{k}") for k, phi in enumerate(exact.ar, 1)])
    terms += [
        (1, "u_t"),
        *_shortened([(c.item(), f"u_{{t-{k}}}") for k, c in enumerate(exact.ma, 1)]),
    ]
    line = writer.equation(own % "", writer.uniform_terms(terms))
    variance = writer.equation(r"\operatorname{Var} u_t", writer.number(exact.sigma.item()))
    yield Formula(rf"{line},\quad\allowbreak {{{variance}}}")


def _number(model: VARMA, series: int) -> str:
    """The start of a subscript, which one series does without."""
    return f"{series + 1}," * (model.m > 1)


def _shortened(terms: list[tuple[Any, str]]) -> list[tuple[Any, str]]:
    terms = [term for term in terms if term[0] != 0]
    return terms if len(terms) <= _MAX_TERMS else [*terms[:4], (1, r"\cdots"), terms[-1]]


@job
@in_model_notation
def derivation(model: VARMA, series: int) -> Iterator[Block]:
    found, writer = univariate_form(model, series), Typesetter()

    def in_lags(coefficients: Sequence[Any]) -> str:
        return writer.uniform_terms(
            _shortened([(c, power("B", k)) for k, c in enumerate(coefficients)])
        )

    own = f"x_{{{_number(model, series)}t}}"
    rest = (
        r"Multiply it by the adjugate of $\Phi(B)$. That leaves $\det\Phi(B)$ on the left, and "
        f"row {series + 1} reads"
    )
    yield Prose(
        r"With the lag operator $Bx_t = x_{t-1}$, the model is "
        r"$\Phi(B)x_t = \delta + \Theta(B)\varepsilon_t$. " + (rest if model.m > 1 else "Here")
    )
    right = [writer.number(found.constant)] if found.constant else []
    right += [
        rf"({in_lags(weights)})\,\varepsilon_{{{_number(model, j)}t}}"
        for j, weights in enumerate(found.row)
        if weights
    ]
    left = rf"({in_lags(stationarity(model).value.coefficients)})\,{own}"
    yield Formula(writer.equation(left, " + ".join(right)))
    if found.cancelled:
        shared = "".join(
            power(f"({in_lags(f.coefficients)})", f.multiplicity) for f in found.cancelled
        )
        yield Prose(
            f"Both sides have the factor {'about ' * writer.has_rounded}${shared}$, which cancels."
        )
    if len(found.autocovariances) > 1:
        q = len(found.autocovariances) - 1
        yield Prose(f"The right side then has autocovariances that stop at lag {q}:")
        yield Matrices(
            {f"c_{{{h}}}": np.array([c]) for h, c in enumerate(found.autocovariances[:5])}
        )
        yield Prose(
            rf"Just one MA({q}) has them and has no root inside the unit circle. With $u_t$ for "
            rf"its shocks and $\theta$ for its MA part, it solves "
            + (
                r"$\theta/(1 + \theta^2) = c_1/c_0$ and $\operatorname{Var} u_t = c_1/\theta$:"
                if q == 1
                else r"$\operatorname{Var} u_t\,\theta(z)\,\theta(1/z) = \sum_h c_{|h|} z^h$:"
            )
        )
    else:
        yield Prose("The right side is then white noise about its mean, so")
    yield from equation(model, series)
