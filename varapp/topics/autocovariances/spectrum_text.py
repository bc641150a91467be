"""What a model's spectrum, coherence and phase show, and their definitions."""

import math
from collections.abc import Iterator, Sequence
from typing import SupportsFloat

import numpy as np

from varapp.topics.autocovariances.spectrum import Curves, Peak, lead
from varapp.topics.autocovariances.spectrum_figures import Scale
from varapp.topics.stationarity.verdict import modulus
from varapp.ui.figures.style import LARGEST_DRAWN
from varapp.ui.typesetting.blocks import Block, Formula, Prose, Table
from varapp.ui.typesetting.notation import Notation
from varapp.ui.typesetting.phrases import join_with_and, pluralise, series_list, series_name
from varlib import VARMA
from varlib.formatting import format_number

MAX_PAIRS_LISTED = 8


def _about(value: SupportsFloat, digits: int = 3) -> str:
    return format_number(value, digits, notation="latex")


def _frequency(cycles: float, scale: Scale) -> str:
    """In the chosen unit, to follow "at"."""
    is_end = cycles in (0, 0.5)
    if scale.unit == "period":
        length = "2" if is_end else f"about ${_about(1 / (cycles or 1))}$"
        return f"a period of {length}" if cycles else "the longest periods"
    if scale.unit == "cycles":
        return rf"$\nu = {cycles:g}$" if is_end else rf"$\nu \approx {_about(cycles)}$"
    if is_end:
        return r"$\omega = \pi$" if cycles else r"$\omega = 0$"
    return rf"$\omega \approx {_about(math.tau * cycles)}$"


def _shape(peak: Peak, scale: Scale, is_zero: bool) -> str:
    if is_zero:
        return "is zero"
    if peak.ties == 1:
        return f"is highest at {_frequency(peak.cycles, scale)}"
    return f"has {peak.ties} peaks of about the same height" if peak.ties else "is flat"


def density_headline(model: VARMA, found: Curves, series: Sequence[int], scale: Scale) -> Prose:
    alike: dict[str, list[int]] = {}
    peaks = found.peaks
    for i in series:
        alike.setdefault(_shape(peaks[i], scale, not found.density[:, i].any()), []).append(i)
    if found.cautions:
        return Prose("**Some of the spectrum is too small for a float.** Rescale the series.")
    if model.m == 1:
        (shape,) = alike
        return Prose(f"**The spectrum {shape}**{_meaning(peaks[0], scale) * (shape != 'is zero')}.")
    parts = [f"**{shape}** for {series_list(model, some)}" for shape, some in alike.items()]
    return Prose(f"The spectrum {'; it '.join(parts)}.")


def _meaning(peak: Peak, scale: Scale) -> str:
    if peak.ties != 1:
        return "" if peak.ties else ", to six digits or more, as for white noise"
    if not peak.cycles:
        return ": no cycle is stronger than the slowest movements"
    if peak.cycles == 0.5:
        return ": the strongest cycle is an alternation from one period to the next"
    return f", a cycle of about ${_about(1 / peak.cycles)}$ periods" * (scale.unit != "period")


def density_caption(model: VARMA, found: Curves, series: Sequence[int], scale: Scale) -> str:
    variance = "the variance" if model.m == 1 else "that series' variance"
    said = [
        "The heights are per cycle, as with Cycles, so here the area is not the variance. "
        "Frequency 0 has no period, and is in the table."
        if scale.unit == "period"
        else f"On a linear scale, the area under a curve is half of {variance}."
    ]
    values = scale.factor * found.density[:, series]
    if scale.is_log and (values == 0).any():
        said.append("A log scale cannot show where the spectrum is zero.")
    elif scale.is_log and found.has_ma_unit_root:
        said.append("At an MA root on the circle, a curve can fall below the plot.")
    if (values >= LARGEST_DRAWN).any():
        said.append("Values above 10¹⁵⁰ are too large to draw.")
    return " ".join(said)


def coherence_headline(model: VARMA, found: Curves, pair: tuple[int, int]) -> Prose:
    squared, both = found.coherence(*pair), series_list(model, pair)
    if np.isnan(squared).all():
        constant = [i for i in pair if np.isnan(found.coherence(i, i)).all()]
        return Prose(
            f"**There is no coherence,** as no shock moves {series_list(model, constant)}."
        )
    if not np.nanmax(squared):
        return Prose(f"**The coherence of {both} is zero,** to 20 places, so there is no phase.")
    low, high = (format_number(f(squared), places=2) for f in (np.nanmin, np.nanmax))
    size = f"is about {low} throughout" if low == high else f"runs from about {low} to {high}"
    return Prose(f"{_who_leads(model, found, pair)} The squared coherence {size}.")


def _who_leads(model: VARMA, found: Curves, pair: tuple[int, int]) -> str:
    if (ahead := lead(found, *pair)) is None:
        return "**Neither series leads:** each cycle is in step, or exactly opposite."
    first, second = (series_name(model, i) for i in ahead[:2])
    claim = f"**{first} leads {second}**{', with the sign reversed,' * ahead.is_reversed}"
    if ahead.periods:
        return f"{claim} by {pluralise(ahead.periods, 'period')} at every frequency."
    if ahead.until is None:
        return f"{claim} in cycles of every length."
    return f"{claim} in cycles longer than about ${_about(1 / ahead.until, 2)}$ periods."


def coherence_caption(found: Curves, pair: tuple[int, int]) -> str:
    said = (
        "Squared coherence is an R² for each frequency. A phase of ±π is half a cycle, so a lead "
        "of more than that shows as a lag."
    )
    has_gaps = np.isnan(found.phase(*pair)).any()
    return said + " With no coherence there is no phase." * bool(has_gaps)


def definition(model: VARMA) -> Iterator[Block]:
    notation = Notation(model.m)
    total = (
        rf"f(\omega) = \frac{{1}}{{2\pi}} \sum_h {notation.symbol('Gamma')}(h)\, e^{{-i\omega h}}"
    )
    if notation.is_scalar:
        yield Formula(
            rf"{total} = \frac{{\sigma^2}}{{2\pi}}\,"
            r"\frac{|\theta(e^{-i\omega})|^2}{|\phi(e^{-i\omega})|^2}"
        )
    else:
        yield Formula(
            rf"{total} = \frac{{H \Sigma H^*}}{{2\pi}},\qquad\allowbreak "
            r"{H = \Phi(e^{-i\omega})^{-1}\, \Theta(e^{-i\omega})}"
        )
    own = r"The diagonal holds each series' own spectrum. " * (model.m > 1)
    yield Prose(
        rf"{own}This is the density per radian. Books that count $\nu = \omega / 2\pi$ cycles per "
        rf"period use the density per cycle, $2\pi f$.",
        "aside",
    )


def coherence_definition(model: VARMA, pair: tuple[int, int]) -> Iterator[Block]:
    i, j = (k + 1 for k in pair)
    cross = rf"f_{{{i},{j}}}(\omega)"
    yield Formula(
        rf"\text{{coherence}}^2 = \frac{{|{cross}|^2}}{{f_{{{i},{i}}}(\omega)\, "
        rf"f_{{{j},{j}}}(\omega)}},\qquad\allowbreak {{\text{{phase}} = \arg {cross}}}"
    )
    first, second = (series_name(model, k) for k in pair)
    yield Prose(
        rf"The phase over $\omega$ is the time by which {first} peaks before {second}. Here "
        r"$\Gamma(h) = \operatorname{Cov}(x_t, x_{t-h})$; with the other convention, the phase "
        "changes sign.",
        "aside",
    )


def pair_table(found: Curves) -> Iterator[Block]:
    """The marked frequencies."""
    listed = sorted(found.pairs, key=lambda pair: abs(pair.root.gap))[:MAX_PAIRS_LISTED]
    effects = {"AR": "an AR pair raises a peak", "MA": "an MA pair makes a trough"}
    kinds = join_with_and(text for x, text in effects.items() if x in {p.part for p in found.pairs})
    rest = len(found.pairs) - len(listed)
    yield Prose(
        f"Each complex pair of roots is marked at its angle. Close to the circle, {kinds} near "
        "that frequency, unless another root offsets it or it does not reach that series."
        + f" These are the {len(listed)} closest, of {len(found.pairs)}."
        * bool(rest)
    )
    yield Table(
        ["Pair", r"Modulus $\lvert z\rvert$", r"Angle $\omega$", r"Cycles $\nu$", "Period"],
        [
            [part, f"${modulus(root)}$"]
            + [rf"$\approx {_about(x, 4)}$" for x in (math.tau * cycles, cycles, 1 / cycles)]
            for part, cycles, root in listed
        ],
    )
