"""A drawing as a few shapes, written as SVG or as TikZ. Lengths are in points, and y runs down."""

import cmath
import math
from collections.abc import Callable, Sequence
from html import escape
from typing import Literal, NamedTuple, TypeAlias

# Within the margins of A4 and of letter paper.
WIDTH = 480
INK, RULE, WHITE = "#222222", "#B4B8BE", "#FFFFFF"

# The corners of each marker lie on circles of these radii in turn: count, radii, first corner.
_POLYGONS = {
    "square": (4, [math.sqrt(2)], 0.5),
    "diamond": (4, [1.3], 0),
    "triangle-up": (3, [1.25], 0),
    "x": (12, [0.55, 1.25, 1.25], 0),
    "star": (10, [1.4, 0.6], 0),
}


class Paint(NamedTuple):
    stroke: str = ""
    fill: str = ""
    width: float = 0.5


class Path(NamedTuple):
    """Straight lines through points x + iy. It is closed if it is filled."""

    points: Sequence[complex]
    paint: Paint


class Circle(NamedTuple):
    centre: complex
    radius: float
    paint: Paint


class Label(NamedTuple):
    """Plain text, which may be a user's, with its baseline through `at`."""

    at: complex
    text: str
    anchor: Literal["start", "middle", "end"] = "middle"
    size: float = 9
    room: float | None = None
    """The width to shrink it to, if it is wider."""


Shape: TypeAlias = Path | Circle | Label


class Drawing(NamedTuple):
    file_name: str
    description: str
    """The alternative text. Our own words, never a user's."""
    height: float
    shapes: Sequence[Shape]


def marker(at: complex, name: str, radius: float, paint: Paint) -> Shape:
    """A marker by Plotly's name for it, in the shape that the app gives it."""
    if name == "circle":
        return Circle(at, radius, paint)
    count, radii, first = _POLYGONS[name]
    corners = (
        cmath.rect(radii[k % len(radii)], math.tau * (k + first) / count) for k in range(count)
    )
    return Path([at - 1j * radius * corner for corner in corners], paint)


def _with_background(drawing: Drawing) -> list[Shape]:
    corners = [0, WIDTH, WIDTH + 1j * drawing.height, 1j * drawing.height]
    return [Path(corners, Paint(fill=WHITE)), *drawing.shapes]


def _pair(point: complex) -> str:
    return f"{point.real:.2f},{point.imag:.2f}"


def as_svg(drawing: Drawing) -> str:
    size = f'width="{WIDTH}pt" height="{drawing.height:g}pt"'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} role="img" '
            f'viewBox="0 0 {WIDTH} {drawing.height:g}" font-family="Helvetica, Arial, sans-serif">',
            f"<title>{escape(drawing.description)}</title>",
            *map(_svg_shape, _with_background(drawing)),
            "</svg>\n",
        ]
    )


def _svg_shape(shape: Shape) -> str:
    if isinstance(shape, Label):
        at, text, anchor, size, room = shape
        if room:
            # SVG cannot measure text. These widths, in ems, are on the high side.
            ems = sum(
                0.6 if c.isascii() and not c.isupper() and c not in "mw@%" else 1 for c in text
            )
            size = min(size, room / ems)
        return (
            f'<text x="{at.real:.2f}" y="{at.imag:.2f}" font-size="{size:.2f}" '
            f'text-anchor="{anchor}" fill="{INK}">{escape(text)}</text>'
        )
    stroke, fill, width = shape.paint
    paint = f'stroke="{stroke or "none"}" fill="{fill or "none"}" stroke-width="{width:g}"'
    if isinstance(shape, Circle):
        at = shape.centre
        return f'<circle cx="{at.real:.2f}" cy="{at.imag:.2f}" r="{shape.radius:.2f}" {paint}/>'
    tag = "polygon" if fill else "polyline"
    return f'<{tag} points="{" ".join(map(_pair, shape.points))}" {paint}/>'


def as_tikz(drawing: Drawing, as_latex: Callable[[str], str]) -> str:
    """A picture that needs only the tikz package. `as_latex` escapes its text."""
    shapes = _with_background(drawing)
    colours = {INK, *(c for x in shapes if not isinstance(x, Label) for c in x.paint[:2] if c)}
    return "\n".join(
        [
            r"\begin{tikzpicture}[x=1pt, y=-1pt, inner sep=0pt, font=\sffamily]",
            *(rf"\definecolor{{{c[1:]}}}{{HTML}}{{{c[1:]}}}" for c in sorted(colours)),
            *(_tikz_shape(shape, as_latex) for shape in shapes),
            r"\end{tikzpicture}",
        ]
    )


def _tikz_shape(shape: Shape, as_latex: Callable[[str], str]) -> str:
    if isinstance(shape, Label):
        at, text, anchor, size, room = shape
        side = {"start": "base west", "middle": "base", "end": "base east"}[anchor]
        text = rf"\fontsize{{{size:g}}}{{{size:g}}}\selectfont {as_latex(text)}"
        if room:
            most = f"{room:.0f}pt"
            text = rf"\resizebox{{\ifdim\width>{most} {most}\else\width\fi}}{{!}}{{{text}}}"
        return rf"\node[anchor={side}, text={INK[1:]}] at ({_pair(at)}) {{{text}}};"
    stroke, fill, width = shape.paint
    paint = f"draw={stroke[1:] or 'none'}, fill={fill[1:] or 'none'}, line width={width:g}pt"
    if isinstance(shape, Circle):
        return rf"\path[{paint}] ({_pair(shape.centre)}) circle[radius={shape.radius:.2f}pt];"
    points = " -- ".join(f"({_pair(point)})" for point in shape.points)
    return rf"\path[{paint}] {points}{' -- cycle' * bool(fill)};"
