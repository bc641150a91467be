"""The spectral density, with the user's numbers."""

from collections.abc import Iterator

from varapp.ui.typesetting.blocks import Block, Formula, Heading, Matrices, Prose, by_lag
from varlib.methods import SpectralWorking
from varlib.model import Coefficients


def steps(model: Coefficients, working: SpectralWorking) -> Iterator[Block]:
    yield Heading("1. The spectral density")
    yield Prose(
        r"The density $f(\omega)$ shows how the variance is shared among cycles of frequency "
        r"$\omega$. It is the generating function on the unit circle, at $z = e^{-i\omega}$, "
        r"where $*$ means the conjugate transpose:"
    )
    yield Formula(
        r"f(\omega) = \frac{1}{2\pi}\, \Psi(z)\, \Sigma\, \Psi(z)^{*},"
        r"\qquad\allowbreak {\Psi(z) = \Phi(z)^{-1}\Theta(z)}"
    )
    yield Prose(r"At $\omega = 0$, $z = 1$ and everything is real:")
    sums = {r"\Phi(1)": model.phi.sum(axis=0), r"\Theta(1)": model.theta.sum(axis=0)}
    yield Matrices({**sums, "f(0)": working.density[0].real})
    yield Heading("2. The inverse Fourier transform")
    yield Formula(r"\Gamma(h) = \int_{-\pi}^{\pi} f(\omega)\, e^{i\omega h}\, d\omega")
    n = working.size
    yield Prose(f"On a grid of **{n:,} points** the integral becomes a sum:")
    yield Formula(
        rf"S(h) = \frac{{2\pi}}{{{n}}} \sum_{{k=0}}^{{{n - 1}}}"
        rf" f\!\left(\frac{{2\pi k}}{{{n}}}\right)"
        rf" e^{{2\pi i k h/{n}}} = \Gamma(h) + \Gamma(h+{n}) + \Gamma(h-{n}) + \cdots"
    )
    yield Prose("The extra terms are called aliasing. A finer grid pushes them out to later lags.")
    yield Heading("Result")
    yield by_lag("S(#)", working.gamma)
