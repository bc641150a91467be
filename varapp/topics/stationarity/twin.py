"""The invertible twin of one series' model, in words."""

from collections.abc import Iterator

from varapp.jobs.decorator import job
from varapp.topics.stationarity.jobs import (
    cancellation,
    invertibility,
    invertible_twin,
    stationarity,
    without_common_factor,
)
from varapp.ui.typesetting.blocks import Block, Formula, Prose
from varlib import VARMA
from varlib.typesetting import Typesetter


@job
def twin_offer(model: VARMA) -> Iterator[Block]:
    """Nothing, unless an MA root that does not cancel is inside the unit circle."""
    smaller = without_common_factor(model)
    if (twin := invertible_twin(smaller)) is None:
        return
    is_stationary = stationarity(smaller).value.is_stationary
    whose = "the series" if is_stationary else "the MA side"
    first = "With the common factor cancelled, move" if cancellation(model) else "Move"
    has_root_on = any(root.position == "on" for root in invertibility(smaller).value.roots)
    yield Prose(
        rf"**The invertible twin.** {first} each root of $\theta(z)$ that is inside the circle to "
        rf"its reciprocal, and rescale $\sigma^2$: {whose} keeps the same autocovariances."
        + " A root on the circle stays there, so the twin is not strictly invertible." * has_root_on
        + " Its entries are rounded to 20 digits." * (not twin.is_exact)
    )
    exact, writer = twin.model.expressions, Typesetter(digits=6)

    def equation(left: str, right: str) -> str:
        writer.has_rounded |= not twin.is_exact
        return writer.equation(left, right)

    theta = equation(r"\theta(z)", writer.polynomial(exact.theta.flat))
    variance = equation(r"\sigma^2", writer.number(exact.sigma.item()))
    yield Formula(rf"{theta},\quad\allowbreak {{{variance}}}")
