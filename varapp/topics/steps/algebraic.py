"""The steps of the four methods that solve linear equations for Γ, with the user's numbers."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from varapp.topics.responses.ma_form import psi_steps
from varapp.ui.typesetting.blocks import (
    LARGEST_TYPESET,
    Block,
    Formula,
    Heading,
    Matrices,
    Prose,
    by_lag,
)
from varapp.ui.typesetting.equations import Term, lagged_terms, linear_system, substituted
from varlib.algebra import Array
from varlib.methods import (
    CompanionWorking,
    GeneratingFunctionWorking,
    McElroyWorking,
    YuleWalkerWorking,
)
from varlib.model import Coefficients, psi_series
from varlib.typesetting import Typesetter

_SIGN_NOTE = Prose(
    r"Some authors, such as Wilson (2017), set $\Phi_0 = I$ and reverse the sign of each other "
    r"$\Phi_k$, so that every term has a plus. The results are the same.",
    "aside",
)
_GAMMA = r"\Gamma(#)"


def yule_walker_steps(model: Coefficients, working: YuleWalkerWorking) -> Iterator[Block]:
    block = "block " * (model.m > 1)
    yield Heading(f"1. The {block}equations")
    if model.q:
        yield Prose(
            r"Let $\Theta_0 = I$, and write $x_t = \sum_s \Psi_s \varepsilon_{t-s}$. These weights "
            r"start from $\Psi_0 = I$, and are needed up to lag $q$:"
        )
        yield from psi_steps(model.ar, model.ma, psi_series(model, min(model.q, 3)))
    yield Prose(
        r"Multiply the model by $x_{t-h}'$ and take expectations. Call what the shocks contribute "
        r"$R_h$. For $h \ge 0$,"
    )
    forcing = r"\sum_{j \ge h} \Theta_j \Sigma \Psi_{j-h}'"
    forcing = forcing if model.q else r"\Sigma \text{ at } h = 0 \text{, and } 0 \text{ after}"
    yield Formula(
        rf"\Gamma(h) - \sum_k \Phi_k \Gamma(h-k) = R_h,\qquad\allowbreak {{R_h = {forcing}}}"
    )
    yield Prose(r"With your numbers, and $\Gamma(-h) = \Gamma(h)'$:")
    yield from _block_equations(model, working.forcing)
    if model.m == 1:
        yield Heading("2. One linear system")
        yield Prose(f"Take the equations for lags 0 to $p$ together. {_size_note(working)}")
    else:
        yield Heading("2. One equation for each element")
        yield Prose(
            "The transposes keep this from being solved block by block, so write out every element "
            r"$\gamma_{ij}(h)$. As $\Gamma(0)$ is symmetric, each unknown below its diagonal is "
            "merged with its mirror image, and the matching equation is dropped. "
            + _size_note(working)
        )
    yield _SIGN_NOTE
    labels = _unknown_labels(r"\gamma", working.unknowns)
    yield from linear_system(
        r"\text{System}", working.system, labels, working.right, working.solution
    )
    yield Heading("3. Later lags by recursion")
    yield Prose(f"Past lag $p$, each {block}equation has only one unknown left.")
    yield from _next_lag(model, working.gamma, working.forcing, "R_{#}")
    yield from _result(working.gamma)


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


def generating_function_steps(
    model: Coefficients, working: GeneratingFunctionWorking
) -> Iterator[Block]:
    degree = len(working.a) - 1
    yield Heading("1. Split the generating function")
    v = r"\Sigma"
    if model.q:
        v = r"\Theta(z) \Sigma\, \Theta(1/z)'$, with $\Theta(z) = I + \sum_k \Theta_k z^k"
    yield Prose(
        r"The generating function $\sum_h \Gamma(h) z^h$ packs every lag into one expression. Let "
        rf"$\Phi(z) = I - \sum_k \Phi_k z^k$ and $V(z) = {v}$. The generating function is then the "
        f"left side below. Look for a {'matrix ' * (model.m > 1)}polynomial "
        r"$A(z) = \sum_k A_k z^k$ that splits it "
        "into a half with powers of $z$ and a half with powers of $1/z$:"
    )
    yield Formula(
        r"\Phi(z)^{-1} V(z)\, \Phi(1/z)'^{-1} = \Phi(z)^{-1} A(z) + A(1/z)'\, \Phi(1/z)'^{-1}"
    )
    yield Prose(r"The coefficients of $z^0, z^1, \ldots$ in $V(z)$ are")
    yield by_lag("V_{#}", working.forcing[: model.q + 1])
    yield Heading("2. Solve for A(z)")
    yield Prose("Multiply out, and match the powers of $z$:")
    yield Formula(r"V(z) = A(z)\,\Phi(1/z)' + \Phi(z)\,A(1/z)'")
    unknowns = (
        "$a(k)$ is $A_k$."
        if model.m == 1
        else "$A_0$ is taken upper triangular to make it unique. "
        "$a_{ij}(k)$ is an element of $A_k$."
    )
    yield Prose(f"$A(z)$ has degree {degree}, and {unknowns} {_size_note(working)}")
    yield _SIGN_NOTE
    labels, solution = _unknown_labels("a", working.unknowns), working.a[tuple(working.unknowns.T)]
    yield from linear_system(r"\text{System}", working.system, labels, working.right, solution)
    yield by_lag("A_{#}", working.a)
    yield Heading("3. Expand")
    yield Prose(r"The coefficients $H_k$ of $\Phi(z)^{-1}A(z)$ start from $H_0 = A_0$:")
    yield Formula(r"H_k = A_k + \sum_i \Phi_i H_{k-i}")
    for k in (1, 2):
        own: list[Term] = [{f"A_{k}": working.a[k]}] if k <= degree else []
        terms = own + lagged_terms(model.ar, "H_{#}", working.h, k)
        yield from substituted(f"H_{k}", terms, working.h[k])
    yield Heading("4. Read off the autocovariances")
    yield Prose(r"$\Gamma(k) = H_k$ for $k \ge 1$. Lag 0 gets a share from both halves:")
    halves: list[Term] = [{"A_0": working.a[0]}, {"A_0'": working.a[0].T}]
    yield from substituted(r"\Gamma(0)", halves, working.gamma[0])
    yield from _result(working.gamma)


def mcelroy_steps(model: Coefficients, working: McElroyWorking) -> Iterator[Block]:
    m, p, q = model.m, model.p, model.q
    vec = r"\operatorname{vec}" * (m > 1)
    ahead, behind = (r"(\Phi_j \otimes I)", r"(I \otimes \Phi_j)") if m > 1 else (r"\Phi_j",) * 2
    yield Heading("1. Autocovariances of the MA part")
    yield Prose(
        r"Let $\Theta_0 = I$, and call the moving-average side of the model "
        r"$W_t = \sum_j \Theta_j \varepsilon_{t-j}$. Its autocovariances are"
    )
    yield Formula(r"\Gamma_{WW}(h) = \sum_j \Theta_{j+h} \Sigma\, \Theta_j'")
    theta = model.theta
    products: list[Term] = [
        {rf"\Theta_{{{j}}}": t, r"\Sigma": model.sigma, rf"\Theta_{{{j}}}'": t.T}
        for j, t in enumerate(theta[1:], 1)
    ]
    yield from substituted(
        r"\Gamma_{WW}(0)", [{r"\Sigma": model.sigma}, *products], working.gamma_ww[0]
    )
    if q:
        yield by_lag(r"\Gamma_{WW}(#)", working.gamma_ww[1:], first=1)
    yield Heading("2. Cross-covariances")
    stacking = (
        rf"Stack each matrix column by column, written ${vec}$, and let $\otimes$ be the Kronecker "
        "product. "
    )
    yield Prose(
        r"$\Gamma_{WX}(h) = \operatorname{Cov}(W_t, x_{t-h})$ is zero past lag $q$. "
        rf"{stacking * (m > 1)}For $h = 0, \ldots, q$,"
    )
    yield Formula(
        rf"{vec}\Gamma_{{WX}}(h) - \sum_j {ahead} {vec}\Gamma_{{WX}}(h+j) = {vec}\Gamma_{{WW}}(h)"
    )
    yield Prose(
        r"One under another, these make a triangular system. Its matrix $B$ has $I$ on the "
        f"diagonal, and $-{ahead.strip('()')}$ at $j$ {'blocks' if m > 1 else 'places'} to the "
        "right. Here is $B$, and the solution:"
    )
    yield Matrices({"B": working.b})
    yield by_lag(r"\Gamma_{WX}(#)", working.gamma_wx)
    yield Heading("3. Cut or pad to lag p")
    action = "pad it with zeros" if p > q else "cut it short" if p < q else "keep it as it is"
    yield Prose(
        rf"The next system needs ${vec}\Gamma_{{WX}}(h)$ for lags 0 to $p = {p}$, "
        f"stacked in one column $r$. As $q = {q}$, {action}:"
    )
    yield Matrices(
        {"r'": working.right[None, :]} if working.size <= LARGEST_TYPESET else {"r": working.right}
    )
    yield Heading("4. Fold and solve")
    yield Prose(r"Multiply the model by $x_{t-h}'$ and take expectations, for $h = 0, \ldots, p$:")
    yield Formula(rf"{vec}\Gamma(h) - \sum_j {behind} {vec}\Gamma(h-j) = {vec}\Gamma_{{WX}}(h)")
    mirror = rf"The commutation matrix $K$ turns ${vec}\Gamma(h)$ into ${vec}\Gamma(-h)$"
    mirror = mirror if m > 1 else r"$\Gamma(-h) = \Gamma(h)$"
    yield Prose(
        f"{mirror}, so each negative lag's {'block ' * (m > 1)}column folds onto the positive "
        f"one's. {_size_note(working)}"
    )
    if m > 1:
        yield Matrices({"K": working.commutation.astype(object if m <= 3 else float)})
    labels = _unknown_labels(r"\gamma", np.argwhere(np.ones((p + 1, m, m)))[:, [0, 2, 1]])
    folded = r"\text{Folded matrix}"
    yield from linear_system(folded, working.folded, labels, working.right, working.solution)
    yield Prose(
        "This matrix is invertible for most explosive models too, "
        "so solving it does not show that a model is stationary.",
        "aside",
    )
    yield Heading("5. Later lags by recursion")
    yield from _next_lag(model, working.gamma, working.gamma_wx, r"\Gamma_{WX}(#)")
    yield from _result(working.gamma)


def companion_steps(model: Coefficients, working: CompanionWorking) -> Iterator[Block]:
    def stacked(symbol: str, count: int) -> list[str]:
        terms = [f"{symbol}_{{t{f'-{k}' if k else ''}}}" for k in range(count)]
        return terms if count <= 3 else [terms[0], r"\ldots", terms[-1]]

    state = ", ".join(stacked("x", max(model.p, 1)) + stacked(r"\varepsilon", model.q))
    yield Heading("1. Embed in a VAR(1)")
    yield Prose(
        f"Stack what the model remembers into one state $s_t = ({state})$, of length "
        f"{working.size}. It follows a VAR(1) with a matrix $F$, whose top holds the model; "
        r"any other rows move each lag down. Its shock $u_t$ has $\varepsilon_t$ wherever the "
        r"state has $x_t$ or $\varepsilon_t$, and zeros elsewhere."
    )
    yield Formula(r"s_t = F s_{t-1} + u_t, \qquad\allowbreak {Q = \operatorname{Var} u_t}")
    yield Matrices({"F": working.transition, "Q": working.noise})
    yield Heading("2. The Lyapunov equation")
    yield Prose(r"Stationarity gives $s_t$ and $s_{t-1}$ the same variance $P$, so")
    yield Formula("P = F P F' + Q")
    yield Prose("This is linear in the elements of $P$. Its solution, put back in as a check:")
    f, variance = working.transition, working.state_variance
    terms: list[Term] = [{"F": f, "P": variance, "F'": f.T}, {"Q": working.noise}]
    yield from substituted("P", terms, variance)
    yield Heading("3. Read off the autocovariances")
    corner, s = ("entry", "") if model.m == 1 else (rf"${model.m} \times {model.m}$ block", "s")
    yield Prose(
        rf"$\operatorname{{Cov}}(s_t, s_{{t-h}}) = F^h P$, and $\Gamma(h)$ is its top left "
        f"{corner}. That takes the top row{s} of $F^h$ and the left column{s} of $P$."
    )
    rows = {r"F_{\text{top}}": f[: model.m], r"P_{\text{left}}": variance[:, : model.m]}
    if working.size <= 6:
        yield from substituted(r"\Gamma(1)", [rows], working.gamma[1])
    yield from _result(working.gamma)


def _unknown_labels(letter: str, unknowns: Array) -> list[str]:
    def label(k: int, i: int, j: int) -> str:
        return rf"{letter}_{{{i + 1}{j + 1}}}({k})" if unknowns[:, 1:].any() else f"{letter}({k})"

    return [label(*unknown) for unknown in unknowns[:LARGEST_TYPESET]]


def _size_note(working: Any) -> str:
    drawn = (
        " The heat map shows its coefficients; blank means zero."
        if working.size > LARGEST_TYPESET
        else ""
    )
    return f"Here that makes **{working.size:,} unknown{'s' * (working.size != 1)}**.{drawn}"


def _next_lag(model: Coefficients, gamma: Array, forcing: Array, name: str) -> Iterator[Block]:
    h = model.p + 1
    extra: list[Term] = [{name.replace("#", str(h)): forcing[h]}] if h <= model.q else []
    yield from substituted(
        rf"\Gamma({h})", lagged_terms(model.ar, _GAMMA, gamma, h) + extra, gamma[h]
    )


def _result(gamma: Array) -> Iterator[Block]:
    yield Heading("Result")
    yield by_lag(_GAMMA, gamma)
