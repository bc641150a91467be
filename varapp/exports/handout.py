"""The handout: a worked solution in LaTeX and Markdown, made of the same blocks as the pages."""

import io
import math
import zipfile
from collections.abc import Iterator
from typing import NamedTuple

from varapp.exports.correlogram import correlogram
from varapp.exports.documents import Part, latex_document, markdown_document
from varapp.exports.drawings import Drawing, as_svg
from varapp.exports.unit_circle import unit_circle
from varapp.session import last_values, result_options
from varapp.session.last_values import LastValues
from varapp.session.origins import FromFit
from varapp.topics.autocovariances import derivation as autocovariances
from varapp.topics.autocovariances import formula, formula_working
from varapp.topics.autocovariances.formula_parts import Choice
from varapp.topics.autocovariances.jobs import exact_gamma, family_for, reference_gamma
from varapp.topics.autocovariances.nonstationary import why_none_exist
from varapp.topics.cointegration import derivation as error_correction
from varapp.topics.cointegration.jobs import cointegration
from varapp.topics.fit import provenance
from varapp.topics.forecasts import causality, univariate
from varapp.topics.forecasts import derivation as forecasts
from varapp.topics.forecasts import tables as forecast_tables
from varapp.topics.forecasts.jobs import forecast
from varapp.topics.responses import derivation as responses
from varapp.topics.responses.ma_form import mean_derivation, psi_derivation
from varapp.topics.stationarity import cancel, factors
from varapp.topics.stationarity.jobs import (
    cancellation,
    invertibility,
    stationarity,
    stationary_model,
    with_same_paths,
    without_common_factor,
)
from varapp.topics.stationarity.verdict import AR, MA, verdict_blocks
from varapp.ui.typesetting import model as model_latex
from varapp.ui.typesetting.blocks import Block, Heading, Matrices, Prose, Text
from varapp.ui.typesetting.notation import Notation
from varlib import VARMA, Family, LimitError, VarlibError
from varlib.algebra import flint_cleanup

_LAGS = 3
# With more series, the tables of pairs and the ARMA of each would fill pages.
_MAX_SERIES = 4


class Request(NamedTuple):
    """The model, and what its user has given and chosen on the pages."""

    model: VARMA
    options: result_options.Options
    last: LastValues
    fit: FromFit | None = None
    is_edited: bool = False
    family: Family | None = None
    """The model with its letters, if it has any."""


@flint_cleanup()
def as_zip(request: Request) -> bytes:
    blocks, packed = list(solution(request)), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as files:
        files.writestr("handout.tex", latex_document(blocks))
        files.writestr("handout.md", markdown_document(blocks))
        for block in blocks:
            if isinstance(block, Drawing):
                files.writestr(block.file_name, as_svg(block))
    return packed.getvalue()


def solution(request: Request) -> Iterator[Part]:
    named, options = request.model, request.options
    yield Heading("The model")
    yield from model_latex.summary(named)
    if not model_latex.fits_on_a_line(named.expressions):
        yield from model_latex.matrices(named.expressions)
    if request.fit:
        yield Prose(provenance.describe_fit(request.fit, request.is_edited))
    # Sentences give the series as symbols, which are safe in LaTeX too.
    typed = VARMA(*named.given)
    model, with_trend = without_common_factor(typed), with_same_paths(typed)
    for section in (
        _roots_and_mean(named),
        _autocovariances(request),
        _formula(request),
        _cointegration(with_trend, options.normalise),
        _forecasts(with_trend, request),
        _responses(model, options),
        _causality(model),
    ):
        try:
            yield from section
        except VarlibError as error:
            yield Text(f"The rest of this section is left out. {error}")


def _roots_and_mean(model: VARMA) -> Iterator[Part]:
    for part in (AR, MA) if model.q else (AR,):
        yield Heading(part.heading)
        yield from factors.polynomial_matrix(model, part, "shortest")
        yield from factors.determinant(model, part, "shortest", in_full=True)
        yield from factors.factor_table(model, part, "shortest", is_numbered=False)
        yield from verdict_blocks(part, model)
        yield unit_circle(part.analyse(model).value.roots, part, model.m)
    yield from factors.common_factor_note(model)
    if found := cancellation(model):
        yield Heading("Cancelling the common factor")
        yield from cancel.working(VARMA(*model.given))
        has_trend = " The mean, cointegration and forecasts keep the trend." * (
            found.level == "trend"
        )
        yield Prose(f"The results below are for that model.{has_trend}")
    yield Heading("The mean")
    yield from mean_derivation(model)
    yield Heading("The causal moving-average form")
    yield from psi_derivation(without_common_factor(model), _LAGS)


def _autocovariances(request: Request) -> Iterator[Part]:
    view, model = request.options.view, stationary_model(request.model)
    yield Heading("Autocovariances")
    if model is None:
        yield from why_none_exist(request.model)
        return
    exact = exact_gamma(model, _LAGS)
    gamma = reference_gamma(model, _LAGS) if exact is None else exact
    letter, transposed = Notation(model.m).symbol("Gamma"), "'" * (model.m > 1)
    yield Prose(
        rf"Here ${letter}(h) = \operatorname{{Cov}}(x_t, x_{{t{view.sign}h}})$, and "
        f"${letter}(-h) = {letter}(h){transposed}$."
    )
    shown = view._replace(is_correlation=False).apply(gamma)
    yield Matrices({f"{letter}({h})": matrix for h, matrix in enumerate(shown)}, digits=6)
    if view.is_correlation:
        divisor = "by the variance" if model.m == 1 else "each entry by its two standard deviations"
        yield Prose(f"Dividing {divisor} gives the correlations:")
        reference = reference_gamma(model, _LAGS)
        yield from autocovariances.matrices(model, reference, view, range(_LAGS + 1), False)
    # Twice the model's order, rounded up to a multiple of 12, and at most 60.
    lags = 12 * min(math.ceil(max(model.p, model.q, 1) / 6), 5)
    yield correlogram(reference_gamma(model, lags), model.names, view.is_lead)


def _formula(request: Request) -> Iterator[Block]:
    choice = Choice(request.options.view, request.options.entry)
    if request.family and request.family.parameters:
        choice = choice._replace(letters=request.family.parameters)
        family = family_for(request.family, request.model)
        if blocks := formula.in_letters(family, choice):
            yield from (Heading("Autocovariances in the letters"), *blocks)
    if (model := stationary_model(request.model)) is None:
        return
    yield Heading("The autocovariances as a formula")
    try:
        yield from formula.statement(model, choice)
    except LimitError:
        yield Prose("This model is past the limit for a formula.")
        return
    for table in formula_working.term_table(model, choice):
        yield from (Prose("Each term comes from a root."), table)
        yield from formula_working.constants(model, choice)


def _cointegration(model: VARMA, normalise: int | None) -> Iterator[Block]:
    found = cointegration(model, None).value
    if found.unit_roots:
        lead = normalise if 0 < found.rank < model.m else None
        yield Heading("Cointegration")
        yield from error_correction.verdict(model, lead)
        yield from error_correction.integration_orders(model)
        yield from error_correction.error_correction(model, lead)
        yield from error_correction.long_run(model, lead)


def _forecasts(model: VARMA, request: Request) -> Iterator[Block]:
    yield Heading("Forecasts")
    yield from forecasts.long_horizon_summary(model)
    history = last_values.parse_history(request.last.text, request.model.names)
    found, cautions = forecast(model, history, request.options.steps)
    yield from forecasts.last_values_table(model, history)
    yield forecasts.last_values_note(request.last, request.fit)
    yield from (Text(str(caution)) for caution in cautions)
    yield from forecast_tables.typeset(model, found, request.options.level)
    yield from forecasts.derivation(model, history)


def _responses(model: VARMA, options: result_options.Options) -> Iterator[Block]:
    """The chosen kind of responses, and the orthogonal ones behind the decomposition."""
    kind, order, is_cumulative = options.kind, options.order, options.is_cumulative
    # Unit responses are the Ψ weights, which are given above.
    if kind != "unit" or is_cumulative:
        yield Heading(f"{result_options.SHOCKS[kind]} responses")
        if kind == "long_run" and not stationarity(model).value.is_stationary:
            yield Prose("These exist only for a stationary model.")
        else:
            yield from responses.derivation(model, kind, order, is_cumulative)
    if model.m > 1:
        if kind != "orthogonal":
            yield Heading("Orthogonal responses")
            yield from responses.derivation(model, "orthogonal", order)
        yield Heading("The variance decomposition")
        yield from responses.decomposition_steps(model, order)


def _causality(model: VARMA) -> Iterator[Block]:
    series = tuple(range(model.m))
    if model.m == 1:
        return
    yield Heading("Who helps to forecast whom")
    if model.m > _MAX_SERIES:
        yield Prose(f"With more than {_MAX_SERIES} series this would fill pages. It is in the app.")
        return
    if invertibility(model).value.is_invertible:
        yield from causality.derivation(model)
        yield from causality.granger(model, series)
    else:
        yield Prose("The model is not invertible, so its weights do not decide Granger causality.")
    yield from causality.instantaneous(model, series)
    yield Heading("Each series alone")
    yield from univariate.table(model, series)
    for i in series:
        yield from univariate.derivation(model, i)
