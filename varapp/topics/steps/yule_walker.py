"""The Yule-Walker equations, with the user's numbers."""

from collections.abc import Iterator

from varapp.topics.steps.shared import next_lag, result, size_note, unknown_labels
from varapp.ui.typesetting.blocks import Block, Formula, Heading, Prose, by_lag
from varapp.ui.typesetting.equations import linear_system
from varapp.ui.typesetting.numbers import Typesetter
from varlib.algebra import Array
from varlib.methods import YuleWalkerWorking
from varlib.model import Coefficients


def steps(model: Coefficients, working: YuleWalkerWorking) -> Iterator[Block]:
    yield Heading("1. The block equations")
    yield Prose(r"Multiply the model by $x_{t-h}'$ and take expectations. For $h \ge 0$,")
    forcing = r"\sum_{j \ge h} \Theta_j \Sigma \Psi_{j-h}'"
    forcing = forcing if model.q else r"\Sigma \text{ at } h = 0 \text{, and } 0 \text{ after}"
    yield Formula(
        rf"\Gamma(h) - \sum_k \Phi_k \Gamma(h-k) = R_h,\qquad\allowbreak {{R_h = {forcing}}}"
    )
    yield Prose(r"With your numbers, and $\Gamma(-h) = \Gamma(h)'$:")
    yield from _block_equations(model, working.forcing)
    yield Heading("2. One equation for each element")
    yield Prose(
        r"The transposes keep this from being solved block by block, so write out every element "
        r"$\gamma_{ij}(h)$. As $\Gamma(0)$ is symmetric, each unknown below its diagonal is merged "
        f"with its twin, and the matching equation is dropped. {size_note(working)}"
    )
    yield Prose(
        r"Sign: Wilson's equation (3) writes $\Phi_0 = I$ and calls our $-\Phi_k$ his $\Phi_k$, so "
        "that every term has a plus. The numbers are the same.",
        "aside",
    )
    labels = unknown_labels(r"\gamma", working.unknowns)
    yield from linear_system(
        r"\text{System}", working.system, labels, working.right, working.solution
    )
    yield Heading("3. Later lags by recursion")
    yield Prose("Past lag $p$, each block equation has only one unknown left.")
    yield from next_lag(model, working.gamma, working.forcing, "R_{#}")
    yield from result(working.gamma)


def _block_equations(model: Coefficients, forcing: Array) -> Iterator[Block]:
    if model.m > 4 or model.m * model.p > 8:
        yield by_lag("R_{#}", forcing)
        return
    for h in range(model.p + 1):
        writer = Typesetter()
        lags = [rf"\Gamma({abs(h - k)})" + ("'" if h < k else "") for k in range(1, model.p + 1)]
        terms = [
            rf" - {writer.matrix(phi)}\,{lag}" for phi, lag in zip(model.ar, lags, strict=True)
        ]
        yield Formula(writer.equation(rf"\Gamma({h}){''.join(terms)}", writer.matrix(forcing[h])))
