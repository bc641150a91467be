"""The mean, the Ψ weights, and why a model that is not stationary has no Γ."""

from collections.abc import Iterator

from varapp.state import results
from varapp.typesetting import Block, Formula, Matrices, Prose, Typesetter, by_lag
from varapp.working.filled import Term, filled_in, lagged_terms
from varlib import VARMA, stationarity
from varlib.algebra import Array
from varlib.covariance import blind_solution
from varlib.dynamics import exact_mean, phi_at_one
from varlib.model import psi_series
from varlib.roots import is_stationary


def mean_result(model: VARMA) -> Iterator[Block]:
    if not is_stationary(model):
        yield Prose(
            "**No mean to return to.** The model is not stationary, so nothing pulls a path back "
            "to a fixed level. The paths below start from zero."
        )
        return
    writer = Typesetter()
    row = r",\allowbreak\; ".join(map(writer.number, exact_mean(model)))
    mu = writer.equation(r"\mu = \Phi(1)^{-1}\delta", row if model.m == 1 else f"({row})'")
    yield Prose(f"**The mean** is ${mu}$.")


def mean_working(model: VARMA) -> Iterator[Block]:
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


def psi_working(model: VARMA, lags: int) -> Iterator[Block]:
    yield Prose(
        r"Substituting the model into itself writes $x_t$ in terms of present and past shocks. "
        r"Entry $(i, j)$ of $\Psi_s$ is the response of series $i$, $s$ periods on, to a unit "
        r"shock in equation $j$."
    )
    if is_stationary(model):
        yield Formula(r"x_t = \mu + \sum_{s=0}^{\infty} \Psi_s\,\varepsilon_{t-s}")
    else:
        yield Prose("Here the responses do not fade, so the infinite sum does not converge.")
    yield Prose(r"Matching powers of $z$ in $\Phi(z)\Psi(z) = \Theta(z)$ gives $\Psi_0 = I$ and")
    yield Formula(r"\Psi_s = " + r"\Theta_s + " * bool(model.q) + r"\sum_k \Phi_k \Psi_{s-k}")
    is_exact = model.is_rational and model.m <= 4
    numbers = model.rationals if is_exact else model.floats
    psi = psi_series(numbers, lags) if is_exact else results.psi(model, lags).value
    yield from psi_steps(numbers.ar, numbers.ma, psi)


def psi_steps(ar: Array, ma: Array, psi: Array) -> Iterator[Block]:
    if psi.shape[1] > 4:
        yield by_lag(r"\Psi_{#}", psi[1:], first=1)
        return
    for s in range(1, len(psi)):
        own: list[Term] = [{rf"\Theta_{{{s}}}": ma[s - 1]}] if s <= len(ma) else []
        yield from filled_in(rf"\Psi_{{{s}}}", own + lagged_terms(ar, r"\Psi_{#}", psi, s), psi[s])


def why_no_autocovariances(model: VARMA) -> Iterator[Block]:
    is_explosive = stationarity.result(model).value.roots[0].position == "inside"
    how = "grow geometrically" if is_explosive else "do not fade"
    yield Prose(
        r"**$\Gamma(h)$ does not exist for this model.** Autocovariances describe a series whose "
        rf"variance is the same at all times. Here the responses $\Psi_s$ to a shock {how}, so "
        "each period adds to the variance. From a zero start,"
    )
    yield Formula(r"\operatorname{Var} x_t = \sum_{s=0}^{t-1} \Psi_s \Sigma \Psi_s'")
    yield Prose(
        "which has no limit, unless the shocks happen to miss that root or an MA factor cancels it."
    )


def blind(model: VARMA) -> Iterator[Block]:
    gamma = blind_solution(model, 1)
    if gamma is None:
        yield Prose(
            "The Yule-Walker equations are singular here: they have no solution, or infinitely "
            "many. A solver in floating point may miss that and return huge numbers, which are "
            "**meaningless**.",
            "caution",
        )
        return
    is_negative = (gamma[0].diagonal() < 0).any()
    yield Prose(
        "**These numbers are meaningless.** The Yule-Walker equations can still be solved, and "
        "software that skips the check on the roots returns this without a word."
        + (" Notice the negative variance on the diagonal." if is_negative else ""),
        "caution",
    )
    yield by_lag(r"\text{not }\Gamma(#)", gamma)
