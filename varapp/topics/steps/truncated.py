"""The steps of the two methods that cut off an infinite sum, with the user's numbers."""

from collections.abc import Iterator

from varapp.topics.responses.ma_form import psi_steps
from varapp.ui.typesetting.blocks import Block, Formula, Heading, Matrices, Prose, by_lag
from varapp.ui.typesetting.equations import Term, substituted
from varlib.methods import SpectralWorking, VmaWorking
from varlib.model import Coefficients


def vma_steps(model: Coefficients, working: VmaWorking) -> Iterator[Block]:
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
    yield from substituted("S(0)", terms, working.gamma[0])
    if model.m > 1:
        yield Prose(
            r"Some books define $\Gamma(h)$ as $\operatorname{Cov}(x_t, x_{t+h})$, which is the "
            "transpose of this one.",
            "aside",
        )
    yield Heading("Result")
    yield by_lag("S(#)", working.gamma)


def spectral_steps(model: Coefficients, working: SpectralWorking) -> Iterator[Block]:
    star = ", and let $*$ mean the conjugate transpose" * (model.m > 1)
    square = r"\Sigma\, |\Psi(z)|^2" if model.m == 1 else r"\Psi(z)\, \Sigma\, \Psi(z)^{*}"
    yield Heading("1. The spectral density")
    yield Prose(
        r"The density $f(\omega)$ shows how the variance is shared among cycles of frequency "
        r"$\omega$. Let $\Phi(z) = I - \sum_k \Phi_k z^k$ and $\Theta(z) = I + \sum_k \Theta_k "
        rf"z^k${star}. At $z = e^{{-i\omega}}$, on the unit circle,"
    )
    yield Formula(
        rf"f(\omega) = \frac{{1}}{{2\pi}}\, {square},"
        r"\qquad\allowbreak {\Psi(z) = \Phi(z)^{-1}\Theta(z)}"
    )
    yield Prose(r"At $\omega = 0$, $z = 1$ and everything is real:")
    sums = {r"\Phi(1)": model.phi.sum(axis=0), r"\Theta(1)": model.theta.sum(axis=0)}
    yield Matrices({**sums, "f(0)": working.density[0].real})
    yield Heading("2. The inverse Fourier transform")
    yield Formula(r"\Gamma(h) = \int_{-\pi}^{\pi} f(\omega)\, e^{i\omega h}\, d\omega")
    n = working.size
    yield Prose(f"On a grid of **{n:,} points** the integral becomes a sum, $S(h)$:")
    yield Formula(
        rf"S(h) = \frac{{2\pi}}{{{n}}} \sum_{{k=0}}^{{{n - 1}}}"
        rf" f\!\left(\frac{{2\pi k}}{{{n}}}\right)"
        rf" e^{{2\pi i k h/{n}}} = \Gamma(h) + \Gamma(h+{n}) + \Gamma(h-{n}) + \cdots"
    )
    yield Prose("The extra terms are called aliasing. A finer grid pushes them out to later lags.")
    yield Heading("Result")
    yield by_lag("S(#)", working.gamma)
