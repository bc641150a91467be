"""Responses to shocks, variance shares, simulated paths and their sample autocorrelations."""

from collections.abc import Callable
from functools import partial

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import varlib
from varapp.jobs.decorator import job
from varapp.session import limits
from varapp.session.state import Current
from varapp.topics.autocovariances.figures import sample_correlations
from varapp.topics.autocovariances.jobs import reference_gamma
from varapp.topics.responses import derivation, ghost_view
from varapp.topics.responses.figures import order_title, response_grid, share_divisions, share_grid
from varapp.topics.responses.jobs import (
    impulse_responses,
    path_alongside,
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
from varapp.topics.stationarity.jobs import stationarity, without_common_factor
from varapp.topics.stationarity.verdict_view import show_verdict
from varapp.ui import display, pin, settings, shared_settings, tables
from varapp.ui.figures.description import Figure
from varapp.ui.figures.style import drawable
from varapp.ui.figures.time_series import phase_plot, stacked_time_plots, time_plot
from varapp.ui.typesetting.blocks import Heading, Prose
from varlib import VARMA, VarlibError
from varlib.algebra import Array
from varlib.covariance import errors_by_lag, to_correlation
from varlib.dynamics import first_overflow, sample_autocorrelation
from varlib.typesetting import approximately

SAMPLE_LAGS = 12
_STARTS = {True: "in the stationary distribution.", False: "from zero."}
SUMS = {"each": "Each period", "cumulative": "Cumulative"}


def show(current: Current) -> None:
    note = st.container()
    controls, picture = display.toolbar_and_picture()
    with controls:
        view = settings.switch("show", "Show", {name: title for name, (title, _) in VIEWS.items()})
    with note:
        model = smaller_model(current.model, keeps_trend=view in ("path", "sample"))
    display.echo_model(current.model)
    with picture if view == "path" else st.container():
        display.show(mean_statement(current.model))
    display.on_demand("The working for the mean", lambda: mean_derivation(current.model))
    explanation = st.container()
    with picture:
        VIEWS[view][1](model, controls, explanation)


def _chosen_series(model: VARMA, controls: DeltaGenerator) -> list[int]:
    with controls:
        return shared_settings.series(model.names)


def _simulate_path(
    model: VARMA, controls: DeltaGenerator
) -> tuple[Array, Callable[[VARMA], Array]]:
    """The model's path, and a function that gives another model's with the same shocks."""
    with controls:
        n, seed = shared_settings.length_and_seed()
    path = display.warn_of_overflow(simulate_path(model, n, seed), "path is")
    return path, lambda other: path_alongside(other, model, n, seed)


def _same_shocks(model: VARMA, pinned: VARMA) -> str:
    if np.array_equal(model.sigma, pinned.sigma):
        return "The pinned model gets the same shocks."
    spread = "variance" if model.m == 1 else "Σ"
    return f"The pinned model gets the same random draws, scaled to its own {spread}."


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

    def ghost(pinned: VARMA) -> tuple[Figure, str]:
        pinned = without_common_factor(pinned)
        if kind == "long_run" and not stationarity(pinned).value.is_stationary:
            raise VarlibError("It is not stationary, so it has no long-run shocks.")
        psi, cautions = impulse_responses(pinned, lags, kind, order, is_cumulative)
        said = [] if is_single else ["The pinned model is drawn in the chosen order."]
        said += [f"For the pinned model: {caution}" for caution in cautions[:1]]
        return response_grid({"": psi}, model.names, series), " ".join(said)

    whose = "the series to a" if model.m == 1 else "each series to each"
    ghost_view.show(figure, f"The response of {whose} shock", model, ghost)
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

    def ghost(pinned: VARMA) -> tuple[Figure, str]:
        shares = {k: variance_decomposition(pinned, steps, x).value for k, x in orders.items()}
        remark = "The pale lines show where the pinned model's bars would be divided."
        if model.m == 1:
            remark = "With one series, the one shock has all of the variance in both models."
        return share_divisions(share_grid(shares, model.names, series)), remark

    description = "Each shock's share of each series' forecast error variance, by step"
    ghost_view.show(figure, description, model, ghost)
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
        if model.m > 1:
            display.on_demand("The Cholesky factor and the responses R behind them", work)


def _show_path(model: VARMA, controls: DeltaGenerator, explanation: DeltaGenerator) -> None:
    analysis = stationarity(model).value
    (path, path_of), series = _simulate_path(model, controls), _chosen_series(model, controls)
    levels = job(varlib.mean)(model) if analysis.is_stationary else None
    timeline, plane = st.columns([1.7, 1]) if len(series) > 1 else (st.container(), None)

    def ghost(pinned: VARMA) -> tuple[Figure, str]:
        remark = _same_shocks(model, pinned)
        if (is_stationary := stationarity(pinned).value.is_stationary) != analysis.is_stationary:
            remark += " It starts " + _STARTS[is_stationary]
        means = job(varlib.mean)(pinned) if is_stationary else None
        if means is not None and (levels is None or not np.array_equal(means, levels)):
            remark += " A pale level line marks its mean."
        else:
            means = None
        return stacked_time_plots(path_of(pinned), model.names, series, means), remark

    with timeline:
        plot = stacked_time_plots if pin.is_comparable(model) else time_plot
        ghost_view.show(
            plot(path, model.names, series, levels=levels), "A simulated path", model, ghost
        )
    if plane is not None:
        with plane:
            figure = phase_plot(path, model.names, *series[:2])
            display.figure(figure, "Phase plot: the path of one series against another")
    caption = f"The path starts {_STARTS[analysis.is_stationary]}"
    if analysis.is_stationary:
        caption += " A thin line marks the mean." if model.m == 1 else " Thin lines mark the means."
    if plane is not None:
        caption += " The phase plot draws one series against another."
    st.caption(caption)


def _show_sample(model: VARMA, controls: DeltaGenerator, explanation: DeltaGenerator) -> None:
    analysis = stationarity(model).value
    path, path_of = _simulate_path(model, controls)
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
    series = _chosen_series(model, controls)

    def ghost(pinned: VARMA) -> tuple[Figure, str]:
        other = path_of(pinned)
        if len(other := other[: first_overflow(drawable(other))]) < 2:
            raise VarlibError("Its path overflows at once.")
        true, said = None, "Its hollow markers are the sample's. It has no true autocorrelations."
        if stationarity(pinned).value.is_stationary:
            true = to_correlation(reference_gamma(pinned, SAMPLE_LAGS))
            said = "Its hollow markers are the sample's, and its pale line is the theory."
        found = sample_autocorrelation(other, SAMPLE_LAGS)
        drawn = sample_correlations(found, true, model.names, series)
        return drawn, f"{_same_shocks(model, pinned)} {said}"

    figure = sample_correlations(sample, theory, model.names, series)
    description = "Sample autocorrelations over the theoretical ones, by lag"
    ghost_view.show(figure, description, model, ghost)


VIEWS = {
    "responses": ("Responses to a shock", _show_responses),
    "variance": ("Variance shares", _show_decomposition),
    "path": ("Mean and path", _show_path),
    "sample": ("Sample autocorrelations", _show_sample),
}
