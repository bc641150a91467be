"""The worked solution as files, made from the same blocks as the pages."""

import io
import zipfile
from collections.abc import Iterator

from varapp.state import results
from varapp.typesetting import Block, Heading, Matrices, Prose, latex_document, markdown_document
from varapp.working import factors, mean, no_autocovariances, roots, weights
from varapp.working import model as model_working
from varlib import VARMA, VarlibError
from varlib.algebra import tidy_thread

_LAGS = 3


@tidy_thread()
def archive(model: VARMA) -> bytes:
    blocks, packed = list(solution(model)), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as files:
        files.writestr("handout.tex", latex_document(blocks))
        files.writestr("handout.md", markdown_document(blocks))
    return packed.getvalue()


def solution(model: VARMA) -> Iterator[Block]:
    yield Heading("The model")
    yield from model_working.summary(model)
    if not model_working.fits_on_a_line(model.expressions):
        yield from model_working.matrices(model.expressions)
    try:
        yield from _results(model)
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
