"""The VAR(1) embedding, with the user's numbers."""

from collections.abc import Iterator

from varapp.topics.steps.shared import result
from varapp.ui.typesetting.blocks import Block, Formula, Heading, Matrices, Prose
from varapp.ui.typesetting.equations import Term, filled_in
from varlib.methods import CompanionWorking
from varlib.model import Coefficients


def steps(model: Coefficients, working: CompanionWorking) -> Iterator[Block]:
    def stacked(symbol: str, count: int) -> list[str]:
        terms = [f"{symbol}_{{t{f'-{k}' if k else ''}}}" for k in range(count)]
        return terms if count <= 3 else [terms[0], r"\ldots", terms[-1]]

    state = ", ".join(stacked("x", max(model.p, 1)) + stacked(r"\varepsilon", model.q))
    yield Heading("1. Embed in a VAR(1)")
    yield Prose(
        f"Stack what the model remembers into one state $s_t = ({state})$, of length "
        f"{working.size}. The top rows of $F$ are the model; any others move each block down."
    )
    yield Formula(r"s_t = F s_{t-1} + u_t, \qquad\allowbreak {Q = \operatorname{Var} u_t}")
    yield Matrices({"F": working.transition, "Q": working.noise})
    yield Heading("2. The Lyapunov equation")
    yield Prose(r"Stationarity gives $s_t$ and $s_{t-1}$ the same variance $P$, so")
    yield Formula("P = F P F' + Q")
    yield Prose("This is linear in the elements of $P$. Its solution, put back in as a check:")
    f, variance = working.transition, working.state_variance
    terms: list[Term] = [{"F": f, "P": variance, "F'": f.T}, {"Q": working.noise}]
    yield from filled_in("P", terms, variance)
    yield Heading("3. Read off the autocovariances")
    yield Prose(
        rf"$\operatorname{{Cov}}(s_t, s_{{t-h}}) = F^h P$, and $\Gamma(h)$ is its top left "
        rf"${model.m} \times {model.m}$ block."
    )
    rows = {r"F_{\text{top}}": f[: model.m], r"P_{\text{left}}": variance[:, : model.m]}
    if working.size <= 6:
        yield from filled_in(r"\Gamma(1)", [rows], working.gamma[1])
    yield from result(working.gamma)
