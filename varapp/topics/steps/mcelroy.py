"""McElroy's five steps, with the user's numbers."""

from collections.abc import Iterator

import numpy as np

from varapp.topics.steps.shared import next_lag, result, size_note, unknown_labels
from varapp.ui.typesetting.blocks import (
    LARGEST_TYPESET,
    Block,
    Formula,
    Heading,
    Matrices,
    Prose,
    by_lag,
)
from varapp.ui.typesetting.equations import Term, filled_in, linear_system
from varlib.methods import McElroyWorking
from varlib.model import Coefficients


def steps(model: Coefficients, working: McElroyWorking) -> Iterator[Block]:
    m, p, q = model.m, model.p, model.q
    yield Heading("1. Autocovariances of the MA part")
    yield Prose(r"Call the moving-average side of the model $W_t$. With $\Theta_0 = I$,")
    yield Formula(r"\Gamma_{WW}(h) = \sum_j \Theta_{j+h} \Sigma\, \Theta_j'")
    theta = model.theta
    products: list[Term] = [
        {rf"\Theta_{{{j}}}": t, r"\Sigma": model.sigma, rf"\Theta_{{{j}}}'": t.T}
        for j, t in enumerate(theta[1:], 1)
    ]
    yield from filled_in(
        r"\Gamma_{WW}(0)", [{r"\Sigma": model.sigma}, *products], working.gamma_ww[0]
    )
    if q:
        yield by_lag(r"\Gamma_{WW}(#)", working.gamma_ww[1:], first=1)
    yield Heading("2. Cross-covariances, by matrix B")
    yield Prose(
        r"$\Gamma_{WX}(h) = \operatorname{Cov}(W_t, x_{t-h})$ is zero past lag $q$. Stack each "
        r"matrix column by column, written $\operatorname{vec}$, and these equations become one "
        r"triangular system. $\otimes$ is the Kronecker product."
    )
    yield Formula(
        r"\operatorname{vec}\Gamma_{WX}(h) - \sum_j (\Phi_j \otimes I) "
        r"\operatorname{vec}\Gamma_{WX}(h+j) = \operatorname{vec}\Gamma_{WW}(h)"
    )
    yield Matrices({"B": working.b})
    yield by_lag(r"\Gamma_{WX}(#)", working.gamma_wx)
    yield Heading("3. Cut or pad to lag p")
    action = "pad it with zeros" if p > q else "cut it short" if p < q else "keep it as it is"
    yield Prose(f"The next system needs lags 0 to $p = {p}$, and $q = {q}$, so {action}:")
    yield Matrices(
        {"r'": working.right[None, :]} if working.size <= LARGEST_TYPESET else {"r": working.right}
    )
    yield Heading("4. Fold and solve")
    yield Formula(
        r"\operatorname{vec}\Gamma(h) - \sum_j (I \otimes \Phi_j) \operatorname{vec}\Gamma(h-j) "
        r"= \operatorname{vec}\Gamma_{WX}(h)"
    )
    yield Prose(
        r"The commutation matrix $K$ turns $\operatorname{vec}\Gamma(h)$ into "
        r"$\operatorname{vec}\Gamma(-h)$, so each negative lag's block column folds onto the "
        f"positive one's. {size_note(working)}"
    )
    yield Matrices({"K": working.commutation.astype(object if m <= 3 else float)})
    labels = unknown_labels(r"\gamma", np.argwhere(np.ones((p + 1, m, m)))[:, [0, 2, 1]])
    folded = r"\text{Folded matrix}"
    yield from linear_system(folded, working.folded, labels, working.right, working.solution)
    yield Prose(
        "The signs are McElroy's own. But this matrix is invertible for most explosive models "
        "too, so solving it does not show that a model is stationary.",
        "aside",
    )
    yield Heading("5. Later lags by recursion")
    yield from next_lag(model, working.gamma, working.gamma_wx, r"\Gamma_{WX}(#)")
    yield from result(working.gamma)
