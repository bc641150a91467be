"""The mean and the Ψ weights of the moving-average form, worked out."""

from collections.abc import Iterator

from varapp.jobs.decorator import job
from varapp.topics.responses.jobs import psi_weights
from varapp.topics.stationarity.jobs import cancellation, with_same_paths, without_common_factor
from varapp.ui.typesetting.blocks import Block, Formula, Matrices, Prose, by_lag
from varapp.ui.typesetting.equations import Term, lagged_terms, substituted
from varapp.ui.typesetting.notation import in_model_notation
from varlib import VARMA
from varlib.algebra import Array
from varlib.dynamics import exact_mean, phi_at_one
from varlib.model import psi_series
from varlib.roots import is_stationary
from varlib.typesetting import Typesetter

_THETA = r"I + \sum_k \Theta_k z^k"


@job
@in_model_notation
def psi_derivation(model: VARMA, lags: int) -> Iterator[Block]:
    meaning = (
        r"$\Psi_s$ is the response to a unit shock, $s$ periods on."
        if model.m == 1
        else r"Entry $(i, j)$ of $\Psi_s$ is the response of series $i$, $s$ periods on, to a unit "
        "shock in equation $j$."
    )
    yield Prose(
        "Substituting the model into itself writes $x_t$ in terms of present and past shocks. "
        + meaning
    )
    if is_stationary(without_common_factor(model)):
        level = r"\mu" if is_stationary(with_same_paths(model)) else r"\text{trend}"
        yield Formula(rf"x_t = {level} + \sum_{{s=0}}^{{\infty}} \Psi_s\,\varepsilon_{{t-s}}")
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
@in_model_notation
def mean_statement(model: VARMA) -> Iterator[Block]:
    smaller, model = without_common_factor(model), with_same_paths(model)
    if not is_stationary(model):
        why = (
            "The intercept gives a trend"
            if is_stationary(smaller)
            else "The model is not stationary"
        )
        whole = ", so the system as a whole has none, though some of its series may"
        yield Prose(f"**No mean to return to.** {why}{whole * (model.m > 1)}.")
        return
    writer = Typesetter()
    row = r",\allowbreak\; ".join(map(writer.number, exact_mean(model)))
    mu = writer.equation(_mean_formula(model), row if model.m == 1 else f"({row})'")
    yield Prose(f"**The mean** is ${mu}$.")


@job
@in_model_notation
def mean_derivation(model: VARMA) -> Iterator[Block]:
    if (found := cancellation(model)) and found.level == "trend":
        yield Prose("This is for the model as typed, as the smaller one omits its trend.")
    model = with_same_paths(model)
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
        quality = "not zero" if model.m == 1 else "invertible"
        yield Prose(rf"$\Phi(1)$ is {quality}, because $z = 1$ is not a root. So")
        yield Matrices({_mean_formula(model): exact_mean(model)}, digits=6)
    else:
        yield Prose(
            "The model is not stationary, so there is no such mean. Where the equation has a "
            "solution, it is only a point that paths wander or flee from."
        )


def _mean_formula(model: VARMA) -> str:
    return r"\mu = \delta/\Phi(1)" if model.m == 1 else r"\mu = \Phi(1)^{-1}\delta"
