"""Responses to shocks, variance shares, simulated paths and their sample autocorrelations."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import varlib
from varapp.jobs.decorator import job
from varapp.session import limits
from varapp.session.state import Current
from varapp.topics.autocovariances.figures import sample_correlations
from varapp.topics.autocovariances.jobs import reference_gamma
from varapp.topics.responses import derivation
from varapp.topics.responses.figures import order_title, response_grid, share_grid
from varapp.topics.responses.jobs import (
    impulse_responses,
    simulate_path,
    total_responses,
    variance_decomposition,
)
from varapp.topics.responses.ma_form import mean_derivation, mean_statement, psi_derivation
from varapp.topics.responses.tables import (
    response_name,
    response_table,
    responses_csv,
    share_table,
    shares_csv,
)
from varapp.topics.stationarity.cancel_view import smaller_model
from varapp.topics.stationarity.jobs import stationarity
from varapp.topics.stationarity.verdict_view import show_verdict
from varapp.ui import display, settings, shared_settings, tables
from varapp.ui.figures.style import drawable
from varapp.ui.figures.time_series import phase_plot, time_plot
from varapp.ui.typesetting.blocks import Heading, Prose
from varlib import VARMA
from varlib.algebra import Array
from varlib.covariance import errors_by_lag, to_correlation
from varlib.dynamics import first_overflow, sample_autocorrelation
from varlib.typesetting import approximately

SAMPLE_LAGS = 12
SUMS = {"each": "Each period", "cumulative": "Cumulative"}


def show(current: Current) -> None:
    note = st.container()
    controls, picture = display.toolbar_and_picture()
    with controls:
        view = settings.switch("show", "Show", {name: title for name, (title, _) in VIEWS.items()})
    with note:
        model = smaller_model(current.model, keeps_trend=view in ("path", "sample"))
    display.echo_model(current.model)
    display.show(mean_statement(current.model))
    display.on_demand("The working for the mean", lambda: mean_derivation(current.model))
    explanation = st.container()
    with picture:
        VIEWS[view][1](model, controls, explanation)


def _chosen_series(model: VARMA, controls: DeltaGenerator) -> list[int]:
    with controls:
        return shared_settings.series(model.names)


def _simulate_path(model: VARMA, controls: DeltaGenerator) -> Array:
    with controls:
        n, seed = shared_settings.length_and_seed()
    return display.warn_of_overflow(simulate_path(model, n, seed), "path is")


def _periods(controls: DeltaGenerator) -> int:
    with controls:
        return settings.integer("horizon", "Periods", 1, limits.MAX_LAGS, 20, width=130)


def _both_orders(model: VARMA, order: tuple[int, ...]) -> dict[str, tuple[int, ...]]:
    """The Cholesky orders to draw, by label: the chosen one, and the model's own to compare."""
    own = tuple(range(model.m))
    if order == own:
        return {"": own}
    return {order_title(model.names, each): each for each in (order, own)}


def _show_responses(model: VARMA, controls: DeltaGenerator, explanation: DeltaGenerator) -> None:
    analysis = stationarity(model).value
    lags, order = _periods(controls), tuple(range(model.m))
    with controls:
        kind = shared_settings.kind_of_shock()
        is_cumulative = settings.switch("sum", "Responses", SUMS) == "cumulative"
        if has_order := kind in ("orthogonal", "long_run"):
            order = shared_settings.cholesky_order(model.names)
    if kind == "long_run" and not analysis.is_stationary:
        show_verdict(model)
        st.info(
            "Long-run shocks are told apart by their total effects, and those exist only for a "
            "stationary model. Use orthogonal shocks, or a model of the differences."
        )
        return
    series, orders = _chosen_series(model, controls), _both_orders(model, order)
    found = {
        name: impulse_responses(model, lags, kind, each, is_cumulative)
        for name, each in orders.items()
    }
    display.warn_of_overflow(next(iter(found.values())), "responses are")
    is_single = len(orders) == 1
    figure = response_grid(
        {name: result.value for name, result in found.items()},
        model.names,
        series,
        rate=analysis.decay_rate if is_single and not is_cumulative else 0,
        total=total_responses(model, kind, order) if is_cumulative else None,
        y_title="Cumulative response" if is_cumulative else "Response",
    )
    display.figure(figure, "The response of each series to each shock")
    display.show([derivation.shock_definition(model, kind, order)])
    by_order = {orders[label] if has_order else (): x.value for label, x in found.items()}
    measure = response_name(kind, is_cumulative)
    with explanation:
        table = response_table(model, by_order, series, measure)
        display.show([Heading(f"{table.title}, lag by lag")])
        make_file = partial(responses_csv, model.names, by_order, measure)
        tables.show(table, f"{measure.replace(' ', '-')}s.csv", make_file)
        if kind != "unit" or is_cumulative:
            work = partial(derivation.derivation, model, kind, order, is_cumulative)
            display.show([Heading("From the shocks to the responses")])
            display.show_or_fold(model, "The working for these responses", work)
        if not is_single:
            work = partial(derivation.derivation, model, kind, tuple(range(model.m)), is_cumulative)
            display.on_demand("The same in the model's own order", work)
        _explain_weights(model)


def _explain_weights(model: VARMA) -> None:
    working = partial(psi_derivation, model, 3)
    if model.m <= 2:
        display.show([Heading("The causal moving-average form"), *working()])
    else:
        display.on_demand("The causal moving-average form, with Ψ₁ to Ψ₃ worked out", working)


def _show_decomposition(
    model: VARMA, controls: DeltaGenerator, explanation: DeltaGenerator
) -> None:
    steps = _periods(controls)
    with controls:
        order = shared_settings.cholesky_order(model.names)
    series, orders = _chosen_series(model, controls), _both_orders(model, order)
    found = {name: variance_decomposition(model, steps, each) for name, each in orders.items()}
    if cautions := next(iter(found.values())).cautions:
        display.show_escaped(st.warning, " ".join(map(str, cautions[:3])))
    figure = share_grid({name: x.value for name, x in found.items()}, model.names, series)
    display.figure(figure, "Each shock's share of each series' forecast error variance, by step")
    display.show([derivation.shock_definition(model, "orthogonal", order)])
    by_order = {orders[label]: x.value for label, x in found.items()}
    with explanation:
        display.show([Heading("The variance decomposition")])
        make_file = partial(shares_csv, model.names, by_order)
        tables.show(share_table(model, by_order, series), "variance-shares.csv", make_file)
        display.show_or_fold(
            model,
            "The working for these shares",
            partial(derivation.decomposition_steps, model, order),
        )
        work = partial(derivation.derivation, model, "orthogonal", order)
        display.on_demand("The Cholesky factor and the responses R behind them", work)


def _show_path(model: VARMA, controls: DeltaGenerator, explanation: DeltaGenerator) -> None:
    analysis = stationarity(model).value
    path, series = _simulate_path(model, controls), _chosen_series(model, controls)
    levels = job(varlib.mean)(model) if analysis.is_stationary else None
    timeline, plane = st.columns([1.7, 1]) if len(series) > 1 else (st.container(), None)
    with timeline:
        display.figure(time_plot(path, model.names, series, levels=levels), "A simulated path")
    if plane is not None:
        with plane:
            figure = phase_plot(path, model.names, *series[:2])
            display.figure(figure, "Phase plot: the path of one series against another")
    start = "in the stationary distribution. Thin lines mark the means"
    caption = f"The path starts {start if analysis.is_stationary else 'from zero'}."
    if plane is not None:
        caption += " The phase plot draws one series against another."
    st.caption(caption)


def _show_sample(model: VARMA, controls: DeltaGenerator, explanation: DeltaGenerator) -> None:
    analysis = stationarity(model).value
    path = _simulate_path(model, controls)
    path = path[: first_overflow(drawable(path))]
    if len(path) < 2:
        return
    sample, theory = sample_autocorrelation(path, SAMPLE_LAGS), None
    remark = "The model is not stationary, so it has no true autocorrelations to compare with."
    if analysis.is_stationary:
        theory = to_correlation(reference_gamma(model, SAMPLE_LAGS))
        remark = "A series whose variance is zero, or rounds to it, has no correlations to show."
        if first_overflow(theory) is None:
            gap = approximately(errors_by_lag(sample, theory).max(), 2)
            remark = rf"The largest gap is ${gap}$. It shrinks like $1/\sqrt{{n}}$: raise $n$."
    display.show([Prose(remark)])
    figure = sample_correlations(sample, theory, model.names, _chosen_series(model, controls))
    display.figure(figure, "Sample autocorrelations over the theoretical ones, by lag")


VIEWS = {
    "responses": ("Responses to a shock", _show_responses),
    "variance": ("Variance shares", _show_decomposition),
    "path": ("Simulated path", _show_path),
    "sample": ("Sample autocorrelations", _show_sample),
}
