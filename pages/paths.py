"""The mean, the responses to a shock, simulated paths and their sample autocorrelations."""

from functools import partial

import streamlit as st

from varapp import figures, shell
from varapp.components import choices, display, settings, statement
from varapp.state import limits, results
from varapp.typesetting import Heading, Prose, approximately
from varapp.working import mean as mean_working
from varapp.working import weights
from varlib.algebra import Array
from varlib.covariance import errors_by_lag, to_correlation
from varlib.dynamics import first_overflow, sample_autocorrelation
from varlib.errors import Result

SAMPLE_LAGS = 12

model = shell.current().model
analysis = results.stationarity(model).value


def with_warnings(result: Result[Array], what: str) -> Array:
    said = [str(caution) for caution in result.cautions]
    if (stop := first_overflow(figures.drawable(result.value))) is not None:
        too_large = f"The {what} too large to draw after {stop:,} periods, on the way to overflow."
        said.insert(0, too_large)
    if said:
        st.warning(" ".join(said))
    return result.value


def chosen_series() -> list[int]:
    with controls:
        return choices.series(model.names)


def simulated() -> Array:
    with controls:
        n = settings.integer("length", "Length", 2, limits.MAX_LENGTH, 200, step=100)
        seed = settings.integer(
            "seed", "Seed", 0, 10**9, 1, help="The same seed gives the same shocks."
        )
    return with_warnings(results.path(model, n, seed), "path is")


def show_responses() -> None:
    with controls:
        lags = settings.integer("horizon", "Periods", 1, limits.MAX_LAGS, 20)
    psi = with_warnings(results.psi(model, lags), "responses are")
    figure = figures.responses(psi, analysis.decay_rate, model.names, chosen_series())
    display.panels(figure, "The response of each series to each shock, and the rate of decay")


def explain_responses() -> None:
    working = partial(weights.derivation, model, 3)
    if model.m <= 2:
        display.show([Heading("The causal moving-average form"), *working()])
    else:
        display.on_demand("The causal moving-average form, with Ψ₁ to Ψ₃ worked out", working)


def show_path() -> None:
    path, series = simulated(), chosen_series()
    levels = results.mean(model) if analysis.is_stationary else None
    timeline, plane = st.columns([1.7, 1]) if len(series) > 1 else (st.container(), None)
    with timeline:
        display.chart(
            figures.over_time(path, model.names, series, levels=levels), "A simulated path"
        )
    if plane is not None:
        with plane:
            figure = figures.phase(path, model.names, *series[:2])
            display.chart(figure, "Phase plot: the path of one series against another")
    start = "in the stationary distribution. Thin lines mark the means"
    caption = f"The path starts {start if analysis.is_stationary else 'from zero'}."
    if plane is not None:
        caption += " The phase plot draws one series against another."
    st.caption(caption)


def show_sample() -> None:
    path = simulated()
    path = path[: first_overflow(figures.drawable(path))]
    if len(path) < 2:
        return
    sample, theory = sample_autocorrelation(path, SAMPLE_LAGS), None
    remark = "There is no theory to close in on: the sample values describe only this one path."
    if analysis.is_stationary:
        theory = to_correlation(results.reference(model, SAMPLE_LAGS))
        remark = "A series whose variance is zero, or rounds to it, has no correlations to show."
        if first_overflow(theory) is None:
            gap = approximately(errors_by_lag(sample, theory).max(), 2)
            remark = rf"The largest gap is ${gap}$. It shrinks like $1/\sqrt{{n}}$: raise $n$."
    display.show([Prose(remark)])
    figure = figures.sample_correlations(sample, theory, model.names, chosen_series())
    display.panels(figure, "Sample autocorrelations over the theoretical ones, by lag")


VIEWS = {
    "responses": ("Responses to a shock", show_responses),
    "path": ("Simulated path", show_path),
    "sample": ("Sample autocorrelations", show_sample),
}

controls, picture = display.stage()
with controls:
    view = settings.switch("show", "Show", {name: title for name, (title, _) in VIEWS.items()})
statement.echo(model)
with picture:
    VIEWS[view][1]()
display.show(mean_working.statement(model))
display.on_demand("The working for the mean", lambda: mean_working.derivation(model))
if view == "responses":
    explain_responses()
