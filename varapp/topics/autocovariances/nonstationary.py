"""Why a model that is not stationary has no autocovariances."""

from collections.abc import Iterator

from varapp.jobs.decorator import job
from varapp.topics.stationarity.jobs import stationarity, without_common_factor
from varapp.ui.typesetting.blocks import Block, Formula, Prose, by_lag
from varapp.ui.typesetting.notation import in_model_notation
from varlib import VARMA
from varlib.covariance import (
    unchecked_yule_walker,
)


@in_model_notation
def why_none_exist(model: VARMA) -> Iterator[Block]:
    is_explosive = stationarity(without_common_factor(model)).value.roots[0].position == "inside"
    how = "grow geometrically" if is_explosive else "do not fade"
    yield Prose(
        r"**$\Gamma(h)$ does not exist for this model.** Autocovariances describe a series whose "
        rf"variance is the same at all times. With such a root, the responses $\Psi_s$ to a shock "
        rf"{how}, so each period adds to the variance. From a zero start,"
    )
    term = r"\Sigma\,\Psi_s^2" if model.m == 1 else r"\Psi_s \Sigma \Psi_s'"
    yield Formula(rf"\operatorname{{Var}} x_t = \sum_{{s=0}}^{{t-1}} {term}")
    unless = r", unless $\Sigma$ gives no variance to the shocks that reach that root"
    yield Prose(f"which has no limit{unless * model.has_singular_sigma}.")


@job
@in_model_notation
def formal_solution(model: VARMA) -> Iterator[Block]:
    """What the Yule-Walker equations give for a model that is not stationary."""
    gamma = unchecked_yule_walker(without_common_factor(model), 1)
    if gamma is None:
        yield Prose(
            "The Yule-Walker equations are singular here: they have no solution, or infinitely "
            "many. A solver in floating point may miss that and return huge numbers, which are "
            "**meaningless**.",
            "caution",
        )
        return
    is_negative = (gamma[0].diagonal() < 0).any()
    yield Prose(
        "**These numbers are meaningless.** The Yule-Walker equations can still be solved, and "
        "software that skips the check on the roots returns this without a word."
        + f" Notice the negative variance{' on the diagonal' * (model.m > 1)}."
        * bool(is_negative),
        "caution",
    )
    yield by_lag(r"\text{not }\Gamma(#)", gamma)
