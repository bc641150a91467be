"""The generating function, with the user's numbers."""

from collections.abc import Iterator

from varapp.topics.steps.shared import result, size_note, unknown_labels
from varapp.ui.typesetting.blocks import Block, Formula, Heading, Prose, by_lag
from varapp.ui.typesetting.equations import Term, filled_in, lagged_terms, linear_system
from varlib.methods import GeneratingFunctionWorking
from varlib.model import Coefficients


def steps(model: Coefficients, working: GeneratingFunctionWorking) -> Iterator[Block]:
    degree = len(working.a) - 1
    yield Heading("1. Split the generating function")
    yield Prose(
        r"The generating function $\sum_h \Gamma(h) z^h$ packs every lag into one expression. "
        "Split it into a half with powers of $z$ and a half with powers of $1/z$:"
    )
    yield Formula(
        r"\Phi(z)^{-1} V(z)\, \Phi(1/z)'^{-1} = \Phi(z)^{-1} A(z) + A(1/z)'\, \Phi(1/z)'^{-1}"
    )
    v = r"\Theta(z) \Sigma\, \Theta(1/z)'" if model.q else r"\Sigma"
    yield Prose(rf"Here $V(z) = {v}$, with these coefficients of $z^0, z^1, \ldots$:")
    yield by_lag("V_{#}", working.forcing[: model.q + 1])
    yield Heading("2. Solve for A(z)")
    yield Prose("Multiply out, and match the powers of $z$:")
    yield Formula(r"V(z) = A(z)\,\Phi(1/z)' + \Phi(z)\,A(1/z)'")
    yield Prose(
        f"$A(z)$ has degree {degree}, and $A_0$ is taken upper triangular to make it unique. "
        f"$a_{{ij}}(k)$ is an element of $A_k$. {size_note(working)}"
    )
    yield Prose(
        r"Sign: Wilson's equation (8) writes $\Phi_0 = I$ and calls our $-\Phi_k$ his $\Phi_k$. "
        "His (9), in the next step, returns to the usual sign.",
        "aside",
    )
    labels, solution = unknown_labels("a", working.unknowns), working.a[tuple(working.unknowns.T)]
    yield from linear_system(r"\text{System}", working.system, labels, working.right, solution)
    yield by_lag("A_{#}", working.a)
    yield Heading("3. Expand")
    yield Prose(r"The coefficients $H_k$ of $\Phi(z)^{-1}A(z)$ start from $H_0 = A_0$:")
    yield Formula(r"H_k = A_k + \sum_i \Phi_i H_{k-i}")
    for k in (1, 2):
        own: list[Term] = [{f"A_{k}": working.a[k]}] if k <= degree else []
        terms = own + lagged_terms(model.ar, "H_{#}", working.h, k)
        yield from filled_in(f"H_{k}", terms, working.h[k])
    yield Heading("4. Read off the autocovariances")
    yield Prose(r"$\Gamma(k) = H_k$ for $k \ge 1$. Lag 0 gets a share from both halves:")
    halves: list[Term] = [{"A_0": working.a[0]}, {"A_0'": working.a[0].T}]
    yield from filled_in(r"\Gamma(0)", halves, working.gamma[0])
    yield from result(working.gamma)
