"""The handout's drawing of the roots against the unit circle.

As in the app, the scale is linear out to the modulus `reach`. Beyond that is a ring, linear in 1/r,
whose rim is infinity.
"""

import cmath
import math
from collections.abc import Iterator, Sequence

import numpy as np

from varapp.exports.drawings import (
    INK,
    RULE,
    WHITE,
    Circle,
    Drawing,
    Label,
    Paint,
    Path,
    Shape,
    marker,
)
from varapp.topics.stationarity.verdict import LagPolynomial
from varapp.ui.figures.style import ORANGE
from varapp.ui.typesetting.notation import Notation
from varlib.algebra import precision
from varlib.formatting import format_number
from varlib.roots import Root

_CENTRE, _RIM, _LINEAR, _LEGEND = 135 + 130j, 122, 100, 285
_LEAST_REACH, _MOST_REACH = 2, 4.5
_MAX_NAMED = 10
_MARKERS = {
    "inside": ("square", "#C24A00"),
    "on": ("diamond", ORANGE),
    "outside": ("circle", "#0F6FB0"),
}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def unit_circle(roots: Sequence[Root], part: LagPolynomial, m: int) -> Drawing:
    sizes = [size for root in roots if (size := 1.05 * root.modulus) <= _MOST_REACH]
    reach = math.ceil(2 * max([_LEAST_REACH, *sizes])) / 2
    title = f"Roots of {Notation(m).plain_determinant(part.letter)}"
    counts = {
        side: f"{sum(x.multiplicity for x in roots if x.position == side)} {side} the unit circle"
        for side in reversed(_MARKERS)
    }
    if not all(root.is_proved for root in roots):
        counts["on"] += ", as far as can be told"
    axes, places = list(_axes(reach)), [_place(root, reach) for root in roots]
    taken = [_CENTRE + cmath.rect(_radius(1, reach), math.tau * k / 48) for k in range(48)]
    # The middle of each label on the axes.
    taken += [x.at - 3j - 5 * (x.anchor == "end") for x in axes if isinstance(x, Label)]
    labels, legend = _labels(roots, places, taken + places), _legend(roots, title, counts, reach)
    shapes = [*axes, *_markers(roots, places), *labels, *legend]
    description = f"{title}: {'; '.join(counts.values()) if roots else 'there are none'}."
    return Drawing(f"{part.heading.lower()}.svg", description, 2 * _CENTRE.imag, shapes)


def _radius(modulus: float, reach: float) -> float:
    if modulus <= reach:
        return _LINEAR * modulus / reach
    return _RIM - (_RIM - _LINEAR) * reach / modulus


def _axes(reach: float) -> Iterator[Shape]:
    unit, rule = _radius(1, reach), Paint(RULE)
    yield Circle(_CENTRE, _RIM, Paint(fill="#EEEFF1"))
    yield Circle(_CENTRE, _LINEAR, Paint(RULE, WHITE))
    yield Circle(_CENTRE, unit, Paint(fill="#EAF6FC"))
    for along, suffix in ((1, ""), (-1j, "i")):
        yield Path([_CENTRE - along * _LINEAR, _CENTRE + along * _LINEAR], rule)
        for k in (sign * size for size in range(1, math.ceil(reach)) for sign in (1, -1)):
            at, text = _CENTRE + along * k * unit, format_number(k, notation="unicode") + suffix
            yield Path([at - 3j * along, at + 3j * along], rule)
            # The labels at ±1 stand clear of the circle.
            at += along * 6 * k * (abs(k) == 1)
            if suffix:
                yield Label(at - 6 + 3j, text.replace("1i", "i"), "end", 8)
            else:
                yield Label(at + 14j, text, size=8)
    yield Circle(_CENTRE, unit, Paint(INK, width=1.2))
    yield Label(_CENTRE + cmath.rect(_LINEAR - 8, 0.8) + 3j, format_number(reach), size=8)
    yield Label(_CENTRE + cmath.rect(_RIM + 8, 0.8) + 3j, "∞")


def _place(root: Root, reach: float) -> complex:
    # The root's own float may have overflowed or underflowed, and lost its direction.
    with precision(64):
        angle = float(root.centre.mid().arg())
    return _CENTRE + cmath.rect(_radius(root.modulus, reach), -angle)


def _marker(at: complex, side: str, radius: float) -> Shape:
    name, colour = _MARKERS[side]
    return marker(at, name, radius, Paint(WHITE, colour))


def _markers(roots: Sequence[Root], places: Sequence[complex]) -> Iterator[Shape]:
    radius = 4.5 if len(roots) <= _MAX_NAMED else 2.2
    for k, (root, at) in enumerate(zip(roots, places, strict=True)):
        # A marker that would hide one of another kind is drawn smaller, inside it.
        under = {roots[j].position for j in range(k) if abs(places[j] - at) < radius / 2}
        yield _marker(at, root.position, radius * 0.6 ** len(under - {root.position}))


def _labels(
    roots: Sequence[Root], places: Sequence[complex], taken: list[complex]
) -> Iterator[Shape]:
    """Names and multiplicities, each on the side of its marker that is clearest of `taken`."""
    groups: dict[complex, list[str]] = {}
    for number, (root, at) in enumerate(zip(roots, places, strict=True), 1):
        if text := f"{_name(number) * (len(roots) <= _MAX_NAMED)}{_repeats(root)}".strip():
            # Roots that are too close to label apart share a label.
            near = next((other for other in groups if abs(other - at) < 8), at)
            groups.setdefault(near, []).append(text)
    for at, texts in groups.items():
        text = ", ".join(texts)
        half = min(3 * len(text), 35)
        spots = [at + x * (half + 3) + y * 11j for x in (0, 1, -1) for y in (-1, 1)]
        spots = [x for x in spots if abs((x - _CENTRE).real) + half < 135 and 5 < x.imag < 255]
        gaps = (np.subtract(taken, spot) for spot in spots)
        clear = [np.maximum(abs(x.real) - half, abs(x.imag) - 4).min().clip(max=6) for x in gaps]
        best = spots[np.argmax(clear)]
        taken += [best - half, best, best + half]
        yield Label(best + 3j, text, room=70)


def _name(number: int) -> str:
    return f"z{number}".translate(_SUBSCRIPTS)


def _repeats(root: Root) -> str:
    return f" ×{root.multiplicity}" if root.multiplicity > 1 else ""


def _value(root: Root) -> str:
    if not 1e-300 < root.modulus < 1e300:
        return f"too {'large' if root.modulus > 1 else 'small'} to write"
    x, y = root.value.real, root.value.imag
    real, imaginary = (format_number(part, notation="unicode") for part in (x, abs(y)))
    text = f"{real} {'+' if y > 0 else '−'} {imaginary}i".replace(" 1i", " i") if y else real
    text = text if x else text.removeprefix("0 ").removeprefix("+").replace(" ", "")
    return text + f", just {root.position}" * (root.position != "on" and abs(root.gap) < 0.01)


def _legend(
    roots: Sequence[Root], title: str, counts: dict[str, str], reach: float
) -> Iterator[Shape]:
    rows = list(counts.items()) if roots else [("", "There are none.")]
    if 0 < len(roots) <= _MAX_NAMED:
        rows += [("", ""), ("", "Their values, rounded:")]
        rows += [
            (root.position, f"{_name(number)}{_repeats(root)}: {_value(root)}")
            for number, root in enumerate(roots, 1)
        ]
    rows += [("", ""), ("", "Bold circle: modulus 1")]
    rows += [("", f"Grey ring: {format_number(reach)} to ∞, compressed")]
    if any(root.multiplicity > 1 for root in roots):
        rows += [("", "×k: a root of multiplicity k")]
    yield Label(_LEGEND + 16j, title, "start", 12)
    at = _LEGEND + 34j
    for side, text in rows:
        if side:
            yield _marker(at + 5 - 3j, side, 3.8)
        if text:
            yield Label(at + 15 * bool(side), text, "start", room=178)
        at += 12.5j if text else 5j
