"""The worked solution as files, made from the same blocks as the pages."""

import io
import zipfile
from collections.abc import Iterator

from varapp.state import History, results
from varapp.typesetting import Block, Heading, Matrices, Prose, latex_document, markdown_document
from varapp.working import (
    alone,
    causality,
    cointegration,
    factors,
    forecasts,
    mean,
    no_autocovariances,
    responses,
    roots,
    weights,
)
from varapp.working import model as model_working
from varlib import VARMA, VarlibError
from varlib.algebra import tidy_thread

_LAGS = 3
# With more series, the tables of pairs and the ARMA of each would fill pages.
_MOST_SERIES = 4


@tidy_thread()
def archive(model: VARMA, history: History | None = None) -> bytes:
    blocks, packed = list(solution(model, history)), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as files:
        files.writestr("handout.tex", latex_document(blocks))
        files.writestr("handout.md", markdown_document(blocks))
    return packed.getvalue()


def solution(model: VARMA, history: History | None = None) -> Iterator[Block]:
    yield Heading("The model")
    yield from model_working.summary(model)
    if not model_working.fits_on_a_line(model.expressions):
        yield from model_working.matrices(model.expressions)
    try:
        yield from _results(model)
        # Sentences give the series as symbols, which are safe in LaTeX too.
        yield from _dynamics(VARMA(*model.given), history)
    except VarlibError:
        yield Prose("The rest is past a limit of the app; the pages say which.")


def _results(model: VARMA) -> Iterator[Block]:
    for part in (roots.AR, roots.MA) if model.q else (roots.AR,):
        yield Heading(part.heading)
        yield from factors.polynomial_matrix(model, part, "shortest")
        yield from factors.determinant(model, part, "shortest", in_full=True)
        yield from factors.factor_table(model, part, "shortest", is_numbered=False)
        yield from roots.verdict(part, model)
    yield from factors.cancellation(model)
    yield Heading("The mean")
    yield from mean.derivation(model)
    yield Heading("The causal moving-average form")
    yield from weights.derivation(model, _LAGS)
    yield Heading("Autocovariances")
    if not results.stationarity(model).value.is_stationary:
        yield from no_autocovariances.reason(model)
        return
    exact = results.exact_gamma(model, _LAGS)
    gamma = results.reference(model, _LAGS) if exact is None else exact
    yield Prose(
        r"Here $\Gamma(h) = \operatorname{Cov}(x_t, x_{t-h})$, and $\Gamma(-h) = \Gamma(h)'$."
    )
    yield Matrices({rf"\Gamma({h})": matrix for h, matrix in enumerate(gamma)}, digits=6)


def _dynamics(model: VARMA, history: History | None) -> Iterator[Block]:
    series = tuple(range(model.m))
    if results.cointegration(model, None).value.unit_roots:
        yield Heading("Cointegration")
        yield from cointegration.verdict(model)
        yield from cointegration.orders(model)
        yield from cointegration.error_correction(model)
        yield from cointegration.long_run(model)
    if history and (len(history) >= model.p or results.stationarity(model).value.is_stationary):
        yield Heading("Forecasts")
        yield from forecasts.outlook(model)
        yield from forecasts.last_values(model, history)
        cautions = results.forecast(model, history, forecasts.STEPS).cautions
        yield from (Prose(_plain(str(caution))) for caution in cautions)
        yield from forecasts.derivation(model, history)
    if model.m == 1:
        return
    yield Heading("Orthogonal responses")
    yield from responses.derivation(model, "orthogonal", series)
    yield Heading("The variance decomposition")
    yield from responses.shares(model, series)
    if model.m > _MOST_SERIES:
        return
    yield Heading("Who helps to forecast whom")
    if results.invertibility(model).value.is_invertible:
        yield from causality.derivation(model)
        yield from causality.granger(model, series)
    else:
        yield Prose("The model is not invertible, so its weights do not decide Granger causality.")
    yield from causality.instantaneous(model, series)
    yield Heading("Each series alone")
    yield from alone.table(model, series)
    for i in series:
        yield from alone.derivation(model, i)


def _plain(message: str) -> str:
    return message.replace("Σ", r"$\Sigma$")
