"""The mean, and where it comes from."""

from collections.abc import Iterator

from varapp.jobs.decorator import job
from varapp.ui.typesetting.blocks import Block, Formula, Matrices, Prose
from varapp.ui.typesetting.numbers import Typesetter
from varlib import VARMA
from varlib.dynamics import exact_mean, phi_at_one
from varlib.roots import is_stationary


@job()
def statement(model: VARMA) -> Iterator[Block]:
    if not is_stationary(model):
        yield Prose(
            "**No mean to return to.** The model is not stationary, so nothing pulls a path back "
            "to a fixed level."
        )
        return
    writer = Typesetter()
    row = r",\allowbreak\; ".join(map(writer.number, exact_mean(model)))
    mu = writer.equation(r"\mu = \Phi(1)^{-1}\delta", row if model.m == 1 else f"({row})'")
    yield Prose(f"**The mean** is ${mu}$.")


@job()
def derivation(model: VARMA) -> Iterator[Block]:
    yield Prose(
        r"If the mean $\mu$ is the same at all times, taking expectations of the model gives"
    )
    yield Formula(
        r"\mu = \delta + \sum_k \Phi_k\,\mu \iff {\Phi(1)\,\mu = \delta},"
        r"\qquad\allowbreak {\Phi(1) = I - \sum_k \Phi_k}"
    )
    matrix = phi_at_one(model)
    yield Matrices({r"\Phi(1)": matrix, r"\delta": model.rationals.intercept})
    if is_stationary(model):
        yield Prose(r"$\Phi(1)$ is invertible, because $z = 1$ is not a root. So")
        yield Matrices({r"\mu = \Phi(1)^{-1}\delta": exact_mean(model)}, digits=6)
    else:
        yield Prose(
            "The model is not stationary, so there is no such mean. Where the equation has a "
            "solution, it is only a point that paths wander or flee from."
        )
