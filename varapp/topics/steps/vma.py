"""The moving-average sum, with the user's numbers."""

from collections.abc import Iterator

from varapp.topics.responses.ma_form import psi_steps
from varapp.ui.typesetting.blocks import Block, Formula, Heading, Prose, by_lag
from varapp.ui.typesetting.equations import Term, filled_in
from varlib.methods import VmaWorking
from varlib.model import Coefficients


def steps(model: Coefficients, working: VmaWorking) -> Iterator[Block]:
    yield Heading("1. The weights")
    yield Prose(r"Write $x_t$ as a sum of past shocks with weights $\Psi_s$. $\Psi_0 = I$, and")
    yield from psi_steps(model.ar, model.ma, working.psi[:3])
    yield Heading("2. The sum")
    yield Prose("Shocks at different times are uncorrelated, so only matching terms survive:")
    yield Formula(r"\Gamma(h) = \sum_{j=0}^{\infty} \Psi_{j+h} \Sigma\, \Psi_j'")
    yield Prose(f"Cut off after **{working.size:,} terms**, the sum $S(h)$ at lag 0 is")
    terms: list[Term] = [
        {rf"\Psi_{{{j}}}": psi, r"\Sigma": model.sigma, rf"\Psi_{{{j}}}'": psi.T}
        for j, psi in enumerate(working.psi[: working.size])
    ]
    yield from filled_in("S(0)", terms, working.gamma[0])
    yield Prose(
        r"Order: the lecture notes define $\Gamma(h)$ as $\operatorname{Cov}(x_t, x_{t+h})$, the "
        "transpose of ours.",
        "aside",
    )
    yield Heading("Result")
    yield by_lag("S(#)", working.gamma)
