"""Which kind of system a model is, and its error-correction form worked out."""

from collections.abc import Iterator

import numpy as np
import sympy

from varapp.jobs.decorator import job
from varapp.topics.cointegration.jobs import cointegration
from varapp.topics.stationarity.jobs import stationarity
from varapp.topics.stationarity.verdict import modulus
from varapp.ui.typesetting.blocks import (
    Block,
    Formula,
    Heading,
    Matrices,
    Prose,
    Table,
    Tone,
    by_lag,
)
from varapp.ui.typesetting.equations import Term, substituted
from varapp.ui.typesetting.model import fits_on_a_line, lagged_symbols
from varapp.ui.typesetting.notation import in_model_notation
from varapp.ui.typesetting.phrases import pluralise, series_list, series_name
from varlib import VARMA
from varlib.algebra import Array, to_float
from varlib.formatting import format_number
from varlib.roots import Cointegration, LongRun
from varlib.typesetting import Typesetter, approximately, inline

_MAX_RELATIONS = 3
_TONES: dict[str, Tone] = {"stationary": "good", "cointegrated": "note", "explosive": "bad"}
_CANCELLED_ROOT = r"The MA part cancels it, or $\Sigma$ gives it no variance."
_FEWER_TRENDS = (
    r"$\Pi = -\Phi(1)$ has rank %d, but a singular $\Theta(1)$ or $\Sigma$ makes more "
    "combinations stationary."
)


@job
@in_model_notation
def verdict(model: VARMA, normalise_on: int | None = None) -> Iterator[Block]:
    found, cautions = cointegration(model, normalise_on)
    yield Prose(_sentence(model, found), _TONES.get(found.case, "caution"))
    yield from (Prose(str(caution), "aside") for caution in cautions[:2])


def _sentence(model: VARMA, found: Cointegration) -> str:
    if found.case == "stationary" and model.m == 1:
        return (
            "**Stationary.** There is no unit root, so the series is I(0), and stays put by "
            "itself. Cointegration does not arise."
        )
    if found.case == "stationary":
        return (
            r"**Stationary.** $\Pi = -\Phi(1)$ has full rank and there is no unit root, so every "
            "series stays put by itself. Cointegration does not arise."
        )
    if found.long_run:
        return _describe_i1(model, found, found.long_run)
    if found.case == "I(2)":
        most = max(found.orders)
        who = "the series" if model.m == 1 else "every series"
        outcome = f"It takes {most} differences to make {who} stationary."
        if most < 2:
            outcome = r"But $\Theta$ or $\Sigma$ is such that the extra root reaches no series."
        too_many = (
            rf", but $m - \operatorname{{rank}}\Phi(1)$ is only {model.m - found.rank}, so this is "
            "no I(1) system"
        )
        return (
            f"**I({max(most, 2)}){'' if most > 1 else ' in its AR part'}.** The root $z = 1$ "
            f"occurs {found.unit_roots} times{too_many * (model.m > 1)}. {outcome}"
        )
    roots = stationarity(model).value.roots
    root = next(root for root in roots if root.position == "inside" or root.value != 1)
    writer = Typesetter()
    value = writer.equation("z", writer.complex(root.value, both_signs=True))
    unfelt = "" if any(found.other_roots) else f" But no shock sets it off. {_CANCELLED_ROOT}"
    if found.case == "explosive":
        return (
            f"**Explosive.** A root, of modulus ${modulus(root)}$, is inside the unit circle. No "
            f"differencing removes it, so cointegration does not apply.{unfelt}"
        )
    return (
        f"**A seasonal root.** The root ${value}$ is on the unit circle but is not 1: a cycle of "
        f"{format_number(root.cycle_length or 0)} periods that never fades. First differences "
        f"leave it there, so this is no I(1) system.{unfelt}"
    )


def _describe_i1(model: VARMA, found: Cointegration, long_run: LongRun) -> str:
    if found.case == "cancelled":
        return (
            f"**A unit root that no shock sets off.** {_CANCELLED_ROOT} No series wanders, though "
            "the start and any drift stay for ever."
        )
    wandering = [i for i, order in enumerate(found.orders) if order]
    trend = " around a trend" * any(long_run.slopes)
    if found.case == "cointegrated":
        who = series_list(model, wandering) if len(wandering) <= 4 else f"{len(wandering)} series"
        is_all_pi = long_run.trends == model.m - found.rank
        return (
            f"**Cointegrated:** {who} wander, but they share "
            f"{pluralise(long_run.trends, 'random walk')}, so "
            f"{_stationary_combination(model, long_run.stationary_combinations)}{trend}. "
            + (
                rf"$\Pi = -\Phi(1)$ has rank {found.rank}."
                if is_all_pi
                else _FEWER_TRENDS % found.rank
            )
        )
    is_plain = not (
        model.has_ma_part or any(map(any, found.short_run)) or any(found.pi[wandering, :])
    )
    part = "" if is_plain else " plus a stationary part"
    if model.m == 1:
        return (
            f"**A random walk{part}, I(1).** Its difference is stationary. With one series there "
            "is nothing to be cointegrated with."
        )
    aside = part and f" Here an I(1) series may be a random walk{part}."
    if len(wandering) == model.m:
        return (
            r"**Unrelated random walks.** $\Pi = -\Phi(1) = 0$: every series is I(1), and no "
            "combination of them stays put. Their changes may be related, but their levels are not "
            "cointegrated." + aside
        )
    others = [i for i in range(model.m) if i not in wandering]
    return (
        f"**{'Unrelated random walks' if wandering[1:] else 'A random walk'} beside stationary "
        rf"series.** $\Pi = -\Phi(1)$ has rank {found.rank}, but all that stays put is "
        f"{series_list(model, others)}, stationary{trend or ' already'}. Nothing holds "
        f"{series_list(model, wandering)} in place, so the system is cointegrated only in a "
        f"trivial sense.{aside}"
    )


def _stationary_combination(model: VARMA, steady: Array) -> str:
    count, weights = steady.shape[1], steady[:, 0]
    if count > 1 or np.count_nonzero(weights) > 4:
        return f"{pluralise(count, 'combination')} of the series stay{'s' * (count == 1)} put"
    writer = Typesetter()
    words: list[str] = []
    for i in _in_order(weights):
        term = writer.terms([(weights[i], "#")]).removesuffix("#").removesuffix(r"\,")
        sign, size = ("-", term[1:]) if term[:1] == "-" else ("+", term)
        words += [f"${{}}{sign}{size or '{}'}$"] if words else []
        words.append(series_name(model, i))
    return f"{'about ' * writer.has_rounded}{' '.join(words)} stays put"


def _in_order(weights: Array) -> list[int]:
    """The series that have a weight, with the one that is normalised first."""
    return sorted(np.flatnonzero(weights != 0).tolist(), key=lambda i: weights[i] != 1)


@job
@in_model_notation
def nearby_unit_roots(model: VARMA, other: VARMA) -> Iterator[Block]:
    """Describe `other`, a model within the rounding of Φ that has more unit roots."""
    found = cointegration(other, None).value
    change = approximately(to_float(abs(other.rationals.ar - model.rationals.ar).max()), 2)
    kind = {"unrelated": "I(1) with no cointegration", "cancelled": "free of random walks"}.get(
        found.case, found.case
    )
    rank = rf", and its $\Pi$ has rank {found.rank}" * (model.m > 1)
    kind = "I(1)" if model.m == 1 and found.case == "unrelated" else kind
    yield Prose(
        rf"Within the rounding of $\Phi$, moving entries by up to about ${change}$ gives "
        f"**{pluralise(found.unit_roots, 'exact unit root')}**. That model is {kind}{rank}."
    )


@job
def integration_summary(model: VARMA) -> Iterator[Block]:
    """The orders of integration in one line, with the series that share one together."""
    found = cointegration(model, None).value
    groups: dict[str, list[int]] = {}
    for i in range(model.m):
        groups.setdefault(_order(found, i), []).append(i)
    said = [f"{series_list(model, series)}: {order}." for order, series in groups.items()]
    yield Prose(f"**Order of integration.** {' '.join(said).replace(': None: ', ': none, as ')}")


@job
def integration_orders(model: VARMA) -> Iterator[Block]:
    found = cointegration(model, None).value
    header, drift = ["Series", "Order of integration"], found.drift
    rows = [[series_name(model, i), _order(found, i)] for i in range(model.m)]
    if drift is not None:
        header.append("Drift, each period")
        for row, value in zip(rows, drift, strict=True):
            row.append(inline(value))
    yield Table(header, rows)


def _order(found: Cointegration, i: int) -> str:
    order, root = found.orders[i], found.other_roots[i]
    if root is None and not order and found.long_run and found.long_run.drift[i]:
        return "I(0) around a trend"
    if root is None:
        return f"I({order})" + (", stationary" if found.case == "stationary" else "")
    if root.position == "inside":
        return "None: it is explosive"
    return (
        f"I({order}) at $z = 1$, with a seasonal root too"
        if order
        else "None: it has a seasonal root"
    )


@job
@in_model_notation
def error_correction(model: VARMA, normalise_on: int | None = None) -> Iterator[Block]:
    found = cointegration(model, normalise_on).value
    pi, lagged = _array(found.pi), lagged_symbols(r"\Gamma", r"\Delta x", len(found.short_run))
    shocks = [r"\varepsilon_t", *lagged_symbols(r"\Theta", r"\varepsilon", model.q)]
    weights = "coefficients" if model.m == 1 else "matrices"
    yield Heading("The error-correction form")
    yield Prose(
        r"Let $\Delta x_t = x_t - x_{t-1}$. Take $x_{t-1}$ from both sides, and write the other "
        rf"lags as differences. Their {weights} $\Gamma_k$ are not autocovariances."
    )
    yield Formula(r"\Delta x_t = " + " + ".join([r"\delta", r"\Pi\,x_{t-1}", *lagged, *shocks]))
    lags = [symbol.split()[0] for symbol in lagged_symbols(r"\Phi", "x", model.p)]
    yield Matrices({rf"\Pi = -\Phi(1) = {' + '.join(lags)} - I": pi})
    if found.short_run:
        yield Prose(rf"The short-run {weights} are $\Gamma_k = -(\Phi_{{k+1}} + \cdots + \Phi_p)$:")
        most = 2 if model.m > 4 else 4
        yield by_lag(r"\Gamma_{#}", np.array(list(map(_array, found.short_run))), 1, most)
        if len(found.short_run) > most:
            yield Prose(
                f"The others, up to lag {len(found.short_run)}, follow in the same way.", "aside"
            )
    yield from _alpha_and_beta(model, found, normalise_on)


def _alpha_and_beta(
    model: VARMA, found: Cointegration, normalise_on: int | None
) -> Iterator[Block]:
    rank, alpha, beta = found.rank, _array(found.alpha), _array(found.beta)
    if model.m == 1:
        yield Prose(
            r"$\Pi$ is not zero, so $z = 1$ is not a root."
            if rank
            else r"$\Pi = 0$, so $z = 1$ is a root, and the level does not enter."
        )
        return
    if rank in (0, model.m):
        yield Prose(
            rf"$\Pi$ has full rank, {rank}: $z = 1$ is not a root, and there is nothing to factor."
            if rank
            else r"$\Pi = 0$ has rank 0: no level enters, and there is no $\alpha$ or $\beta$."
        )
        return
    leading = "a 1 for" if rank == 1 else "the rows of $I$ for"
    yield Prose(
        rf"Elimination in exact arithmetic leaves {pluralise(rank, 'independent row')} in $\Pi$, "
        rf"so its **rank is {rank}**, and $\Pi = \alpha\beta'$. Giving $\beta$ {leading} "
        rf"{series_list(model, found.pivot_series)} makes $\alpha$ the matching part of $\Pi$:"
    )
    yield Matrices({r"\alpha": alpha, r"\beta": beta})
    if normalise_on is not None and normalise_on not in found.pivot_series:
        yield Prose(
            rf"$\beta$ cannot be normalised on {series_name(model, normalise_on)}, whose weight in "
            rf"it is zero.",
            "caution",
        )
    if fits_on_a_line(model.expressions):
        yield Formula(_in_numbers(model, found))
    if not found.long_run:
        yield Prose(r"As the system is not I(1), $\beta'x_t$ need not be stationary.")
        return
    for j in range(min(rank, _MAX_RELATIONS)):
        writer = Typesetter()
        terms = [(beta[i, j], f"x_{{{i + 1},t}}") for i in _in_order(beta[:, j])]
        mean = rf"\operatorname{{E}}\,({writer.uniform_terms(terms)})"
        yield Formula(writer.equation(mean, writer.number(found.long_run.levels[j])))
    passive = [i for i in range(model.m) if not any(alpha[i])]
    yield Prose(
        r"$\beta'x_t$ less its mean is the gap from equilibrium, and $\alpha$ says how each "
        "series moves in answer to it."
        + (
            rf" $\alpha$ is zero for {series_list(model, passive)}, so the other series close the "
            rf"gap."
            if passive
            else ""
        )
    )


def _in_numbers(model: VARMA, found: Cointegration) -> str:
    exact, writer = model.expressions, Typesetter()
    terms = [writer.matrix(exact.intercept)] if any(exact.intercept) else []
    terms.append(
        writer.matrix(_array(found.alpha)) + writer.matrix(_array(found.beta).T) + "x_{t-1}"
    )
    for k, gamma in enumerate(found.short_run, 1):
        terms.append(rf"{writer.matrix(_array(gamma))}\Delta x_{{t-{k}}}")
    terms.append(r"\varepsilon_t")
    terms += [rf"{writer.matrix(c)}\varepsilon_{{t-{k}}}" for k, c in enumerate(exact.ma, 1)]
    return writer.equation(r"\Delta x_t", " + ".join(terms))


@job
@in_model_notation
def long_run(model: VARMA, normalise_on: int | None = None) -> Iterator[Block]:
    found = cointegration(model, normalise_on).value
    yield Heading("The long run")
    if not (parts := found.long_run):
        reason = {
            "stationary": r"The response to every shock tends to 0, and no series drifts.",
            "I(2)": "That needs the root $z = 1$ to occur just once."
            if model.m == 1
            else r"$\alpha_\perp'\Gamma\beta_\perp$ is singular, so its formula breaks down.",
            "seasonal": "That needs every root on the circle to be 1.",
            "explosive": "That needs no root to be inside the circle.",
        }[found.case]
        what = (
            "series has a long-run impact"
            if model.m == 1
            else "system has a long-run impact matrix"
        )
        yield Prose(f"Only an I(1) {what} and a drift. {reason}")
        return
    name = r"C = 1/(1 - \sum_k \Gamma_k)"
    if model.m > 1:
        name = r"C = \beta_\perp(\alpha_\perp'\Gamma\beta_\perp)^{-1}\alpha_\perp'"
        yield Prose(
            r"Let $\alpha_\perp$ and $\beta_\perp$ span all that is orthogonal to $\alpha$ and "
            r"$\beta$, and let $\Gamma = I - \sum_k \Gamma_k$."
        )
        yield Matrices({r"\alpha_\perp": parts.alpha_perp, r"\beta_\perp": parts.beta_perp})
        yield Matrices({r"\Gamma": parts.gamma})
    yield Prose(
        r"Granger's representation gives a shock's **long-run impact**, the limit of the responses "
        r"$\Psi_h$:"
    )
    yield Matrices({name: parts.residue})
    if model.q:
        yield Matrices({r"\Psi_\infty = C\,\Theta(1)": parts.impact})
    if parts.trends < model.m - found.rank and parts.trends:
        yield Prose(
            f"The shocks drive only {pluralise(parts.trends, 'random walk')}, so $b'x_t$ has no "
            "random walk in it for every column $b$ of"
        )
        yield Matrices({"b": parts.stationary_combinations})
    yield Prose(r"The intercept passes through $C$ as well, and gives the **drift**:")
    product: Term = {"C": parts.residue, r"\delta": model.expressions.intercept}
    yield from substituted(r"\operatorname{E}\Delta x_t", [product], parts.drift)


def _array(matrix: sympy.Matrix) -> Array:
    return np.array(matrix).reshape(matrix.shape)
