"""What many refits show: those of the bootstrap, and those of a known model."""

from collections.abc import Iterator, Mapping

import numpy as np

from varapp.state import Scatter
from varapp.typesetting import Block, Prose, Table, approximately
from varapp.working.roots import modulus
from varlib import VARMA
from varlib.estimation import ESTIMATORS
from varlib.roots import RootAnalysis


def of_cloud(draws: Scatter) -> Prose:
    share = (draws.radii < 1).mean()
    return Prose(
        f"{_share(share)} of the refits are stationary. **The cloud is no test:** it is drawn from "
        "the fit, not from a unit root, and it is unreliable near the circle, where each refit "
        "adds the estimator's bias again.",
        "aside",
    )


def _share(share: float) -> str:
    return f"{share:.0%}" if share in (0, 1) or 0.01 <= share <= 0.99 else f"{share:.1%}"


def lesson(truth: RootAnalysis, found: Mapping[str, Scatter], n: int, whose: str) -> Prose:
    radii = found["least_squares"].radii
    start = f"**{len(radii):,} samples of {n:,} periods** from {whose}."
    stationary = (radii < 1).mean()
    if truth.all_outside:
        moduli = [1 / np.maximum(each.radii, 1e-99) for each in found.values()]
        low, high = (approximately(x) for x in np.quantile(moduli[0], [0.025, 0.975]))
        first, second = (approximately(np.median(each)) for each in moduli)
        nearest = f"has modulus ${modulus(truth.roots[0])}$" if truth.roots else "is at infinity"
        return Prose(
            f"{start} The true nearest root {nearest}. The median fit has ${first}$ by least "
            f"squares (95% are from ${low}$ to ${high}$), and ${second}$ by Yule-Walker.",
            "note",
        )
    return Prose(
        f"{start} It is not stationary, yet {_share(stationary)} of the least-squares fits are, "
        f"and {_share((found['yule_walker'].radii < 1).mean())} of the Yule-Walker fits.",
        "caution",
    )


def bias(model: VARMA, truth: RootAnalysis, found: Mapping[str, Scatter]) -> Iterator[Block]:
    rate = truth.decay_rate if truth.roots else 0
    rows = [["The truth", f"${rate:.4f}$", "", "", "yes" if truth.all_outside else "no"]]
    for method, (_, radii) in found.items():
        error = radii.std() / np.sqrt(len(radii))
        rows.append(
            [
                ESTIMATORS[method],
                f"${radii.mean():.4f}$",
                f"${radii.mean() - rate:+.4f} \\pm {error:.4f}$",
                f"${radii.std():.4f}$",
                _share((radii < 1).mean()),
            ]
        )
    header = ["", r"Mean of the largest $\lvert 1/z\rvert$", "Bias", "Spread", "Stationary"]
    yield Table(header, rows)
    yield Prose(
        "Near the circle both estimators push the root outwards, so that a process looks more "
        "stationary than it is, and Yule-Walker does so more. For an AR(1), $\\varphi$ comes out "
        "short by about $(1 + 3\\varphi)/n$ and $(1 + 4\\varphi)/n$. Move the root towards the "
        "circle, or shorten the length, and watch the bias grow."
    )
    ma = " The model has an MA part and the fits do not, so they aim at other roots."
    yield Prose(
        f"The truth is the model below, not your data. Each sample gets a VAR({max(model.p, 1)}) "
        "with a constant. The ± is the standard error that comes of the number of samples."
        + ma
        * model.has_ma_part,
        "caution" if model.has_ma_part else "aside",
    )
