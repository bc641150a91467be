"""The mean and the Ψ weights of the moving-average form, worked out."""

from collections.abc import Iterator

from varapp.jobs.decorator import job
from varapp.topics.responses.jobs import psi_weights
from varapp.ui.typesetting.blocks import Block, Formula, Matrices, Prose, by_lag
from varapp.ui.typesetting.equations import Term, lagged_terms, substituted
from varlib import VARMA
from varlib.algebra import Array
from varlib.dynamics import exact_mean, phi_at_one
from varlib.model import psi_series
from varlib.roots import is_stationary
from varlib.typesetting import Typesetter

_THETA = r"I + \sum_k \Theta_k z^k"


@job
def psi_derivation(model: VARMA, lags: int) -> Iterator[Block]:
    yield Prose(
        r"Substituting the model into itself writes $x_t$ in terms of present and past shocks. "
        r"Entry $(i, j)$ of $\Psi_s$ is the response of series $i$, $s$ periods on, to a unit "
        r"shock in equation $j$."
    )
    if is_stationary(model):
        yield Formula(r"x_t = \mu + \sum_{s=0}^{\infty} \Psi_s\,\varepsilon_{t-s}")
    else:
        yield Prose("The model is not stationary, so the infinite sum need not converge.")
    yield Prose(
        r"Let $\Psi(z) = \sum_s \Psi_s z^s$ and $\Phi(z) = I - \sum_k \Phi_k z^k$. Matching powers "
        rf"of $z$ in $\Phi(z)\Psi(z) = {_THETA if model.q else 'I'}$ gives $\Psi_0 = I$ and, with "
        r"$\Psi_s = 0$ for $s < 0$,"
    )
    is_exact = model.is_rational and model.m <= 4
    numbers = model.rationals if is_exact else model.floats
    psi = psi_series(numbers, lags) if is_exact else psi_weights(model, lags).value
    yield from psi_steps(numbers.ar, numbers.ma, psi)


def psi_steps(ar: Array, ma: Array, psi: Array) -> Iterator[Block]:
    """The recursion, and then each weight with the numbers put in."""
    yield Formula(r"\Psi_s = " + (r"\Theta_s + " if len(ma) else "") + r"\sum_k \Phi_k \Psi_{s-k}")
    if psi.shape[1] > 4:
        yield by_lag(r"\Psi_{#}", psi[1:], first=1)
        return
    for s in range(1, len(psi)):
        own: list[Term] = [{rf"\Theta_{{{s}}}": ma[s - 1]}] if s <= len(ma) else []
        yield from substituted(
            rf"\Psi_{{{s}}}", own + lagged_terms(ar, r"\Psi_{#}", psi, s), psi[s]
        )


@job
def mean_statement(model: VARMA) -> Iterator[Block]:
    if not is_stationary(model):
        yield Prose(
            "**No mean to return to.** The model is not stationary, so the system as a whole has "
            "none, though some of its series may."
        )
        return
    writer = Typesetter()
    row = r",\allowbreak\; ".join(map(writer.number, exact_mean(model)))
    mu = writer.equation(r"\mu = \Phi(1)^{-1}\delta", row if model.m == 1 else f"({row})'")
    yield Prose(f"**The mean** is ${mu}$.")


@job
def mean_derivation(model: VARMA) -> Iterator[Block]:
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
