"""Forecasts and their mean squared errors, worked out step by step, and their limits."""

from collections.abc import Iterator

import numpy as np

from varapp.jobs.cost import cost_by_history
from varapp.jobs.decorator import job
from varapp.session.last_values import History, LastValues
from varapp.session.origins import FromFit
from varapp.topics.autocovariances.jobs import exact_gamma, reference_gamma
from varapp.topics.cointegration.jobs import cointegration
from varapp.topics.forecasts.jobs import forecast
from varapp.topics.responses.jobs import psi_weights
from varapp.topics.stationarity.jobs import stationarity
from varapp.ui.typesetting.blocks import Block, Heading, Matrices, Prose, Table
from varapp.ui.typesetting.equations import Term, substituted
from varapp.ui.typesetting.notation import in_model_notation
from varapp.ui.typesetting.phrases import pluralise, series_list, series_name
from varlib import VARMA
from varlib.algebra import Array, as_floats
from varlib.dynamics import Forecast, exact_forecast, exact_mean
from varlib.model import psi_series
from varlib.typesetting import Typesetter

STEPS = 3
# Past these, the fractions are too long to read and slow to find.
_EXACT_STATE, _EXACT_PERIODS = 6, 12


@job
@in_model_notation
def long_horizon_summary(model: VARMA) -> Iterator[Block]:
    found = cointegration(model, None).value
    if found.case == "stationary":
        yield Prose(
            r"**The last values fade.** The forecasts tend to the mean $\mu$, and their mean "
            r"squared error to $\Gamma(0)$: far ahead, the past is no help."
        )
        return
    rates: dict[str, list[int]] = {}
    for i, (order, root) in enumerate(zip(found.orders, found.other_roots, strict=True)):
        if root:
            rate = "geometrically" if root.position == "inside" else "with the seasonal root"
        else:
            rate = r"like $\sqrt{h}$" if order == 1 else rf"like $h^{{{2 * order - 1}/2}}$"
        rates.setdefault(rate if root or order else "", []).append(i)
    bounded = rates.pop("", [])
    if not rates:
        yield Prose(
            "**The model is not stationary,** but no shock sets off the root that makes it so. The "
            "bands level off, though the last values may never fade."
        )
        return
    whose = {
        rate: "" if len(some) == model.m else f" for {series_list(model, some)}"
        for rate, some in rates.items()
    }
    how = ", and ".join(rate + who for rate, who in whose.items())
    yield Prose(
        f"**The bands widen for ever,** {how}. "
        "The model is not stationary, so they have no limit."
        + (f" They level off only for {series_list(model, bounded)}." if bounded else "")
    )


@job(cost=cost_by_history, is_private=True)
@in_model_notation
def derivation(model: VARMA, history: History) -> Iterator[Block]:
    values = np.array(history, dtype=object)
    is_short = model.m * max(model.p, model.q + 1) <= _EXACT_STATE and len(values) <= _EXACT_PERIODS
    is_plain = not model.has_ma_part and len(values) >= model.p
    if is_exact := model.is_rational and (is_short or is_plain):
        found = exact_forecast(model, values, STEPS)
    else:
        found, values = forecast(model, history, STEPS).value, as_floats(values)
    yield Heading("The forecasts, step by step")
    yield from _recursion(model, values, found)
    yield Heading("Their mean squared errors")
    psi = psi_series(model.rationals, STEPS) if is_exact else psi_weights(model, STEPS).value
    yield from _mse_steps(model, psi, found)
    if stationarity(model).value.is_stationary:
        exact = exact_gamma(model, 0)
        gamma = reference_gamma(model, 0) if exact is None else exact
        yield Prose("As $h$ grows, the forecast and its mean squared error tend to")
        yield Matrices({r"\mu": exact_mean(model), r"\Gamma(0)": gamma[0]})


def _recursion(model: VARMA, values: Array, found: Forecast) -> Iterator[Block]:
    numbers, n = model.floats if values.dtype == float else model.rationals, len(values)
    yield Prose(
        "Run the model on from the last period, $T$. Shocks to come have mean zero, and each value "
        "to come is replaced by its forecast."
    )
    yield from _unobserved_terms(model, n, found)
    path = np.vstack([values, found.mean])
    reach = max(model.q * model.has_ma_part, model.p - n)
    for h in range(1, STEPS + 1):
        terms: list[Term] = [{r"\delta": numbers.intercept}] if any(numbers.intercept) else []
        rest = found.mean[h - 1] - numbers.intercept
        for k, phi in enumerate(numbers.ar[: n + h - 1], 1):
            if any(phi.flat):
                terms.append({rf"\Phi_{{{k}}}": phi, _value(h - k): path[n - 1 + h - k]})
                rest = rest - phi @ path[n - 1 + h - k]
        terms += [{f"w_{{{h}}}": rest}] if h <= reach else []
        yield from substituted(_value(h), terms, found.mean[h - 1])


def _unobserved_terms(model: VARMA, n: int, found: Forecast) -> Iterator[Block]:
    carried = (
        r"$w_h = \sum_{j \ge h} \Theta_j\hat\varepsilon_{T+h-j}$, where a hat marks an estimate"
    )
    if found.shocks is not None:
        yield Prose(
            f"Past shocks add {carried}. The model is not stationary, so **the shocks up to period "
            f"{model.p} of the {n} given are taken as zero**, and the model gives each later one."
        )
        last = found.shocks[::-1][: min(model.q, 3)]
        if len(last):
            yield Matrices({rf"\hat\varepsilon_{{T{-k or ''}}}": e for k, e in enumerate(last)})
    elif found.excess is not None:
        what = f"Past shocks were not seen. They add {carried}."
        if n < model.p:
            what = "$w_h$ stands for the terms that were not seen, from before the first value."
        yield Prose(
            f"{what} The model is stationary, so $w_h$ is their exact conditional mean given the "
            f"{pluralise(n, 'period')} of last values, by the Kalman filter."
        )


def _value(step: int) -> str:
    return rf"\hat x_{{T+{step}}}" if step > 0 else f"x_{{T{step or ''}}}"


def _mse_steps(model: VARMA, psi: Array, found: Forecast) -> Iterator[Block]:
    sigma = model.sigma if psi.dtype == float else model.rationals.sigma
    yield Prose(
        r"The error after $h$ steps is $\sum_{s<h} \Psi_s\varepsilon_{T+h-s}$, where $\Psi_s$ are "
        r"the responses to a unit shock and $\Psi_0 = I$. So each step adds one term to its "
        r"variance."
    )
    known = (psi @ sigma @ psi.transpose(0, 2, 1)).cumsum(axis=0)
    name = r"\mathrm{MSE}(%d)" if found.excess is None else r"V(%d)"
    yield Matrices({name % 1 + r" = \Sigma": sigma})
    for s in range(1, STEPS):
        added: Term = {rf"\Psi_{{{s}}}": psi[s], r"\Sigma": sigma, rf"\Psi_{{{s}}}'": psi[s].T}
        yield from substituted(name % (s + 1), [{name % s: known[s - 1]}, added], known[s])
    if found.excess is not None:
        yield Prose(
            "$V(h)$ is the error's variance if the past shocks and values are all known. The last "
            "values leave some doubt about them, which adds the variance $D(h)$:"
        )
        for h in range(1, STEPS + 1):
            terms = [{f"V({h})": known[h - 1]}, {f"D({h})": found.excess[h - 1]}]
            yield from substituted(rf"\mathrm{{MSE}}({h})", terms, found.mse[h - 1])


def last_values_table(model: VARMA, history: History) -> Iterator[Block]:
    """The last values that the recursion uses, for the handout."""
    used = history if model.has_ma_part else history[max(len(history) - max(model.p, 1), 0) :]
    writer = Typesetter(digits=6)
    rows = [
        [f"${_value(k + 1 - len(used))}$", *(f"${writer.number(x)}$" for x in row)]
        for k, row in enumerate(used)
    ]
    yield Table(["Last values", *(series_name(model, i) for i in range(model.m))], rows)


def last_values_note(last: LastValues, fit: FromFit | None) -> Prose:
    private = " They stay out of links." * bool(fit and not fit.is_reproducible)
    words = {
        "typed": "These were typed in, or given in the link.",
        "typed privately": "These were typed in. As they may hold data, they stay out of links.",
        "simulated": "These are simulated, and are not data.",
        "exercise": "These are the exercise's own.",
        "data": f"These come from the data: they end the sample that was fitted.{private}",
        "missing data": "These are simulated. The data's own were not in the link: upload the "
        "data again.",
    }
    return Prose(words[last.source], "caution" if last.source == "missing data" else "aside")
