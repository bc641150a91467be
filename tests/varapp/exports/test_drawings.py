"""The handout's drawings, read from their files against their own axes."""

import cmath
import io
import re
import shutil
import subprocess
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from tests.models import HIDDEN_IDENTITY, LECTURE, random_model
from varapp.exports import handout
from varapp.session import result_options
from varapp.session.last_values import LastValues
from varapp.ui.figures.style import series_style
from varlib import VARMA

SIDES = {"#0F6FB0": "outside", "#E69F00": "on", "#C24A00": "inside"}


def files(model, **settings):
    options = result_options.Options.of(settings, model.m)
    packed = handout.as_zip(handout.Request(model, options, LastValues("0 " * model.m, "typed")))
    with zipfile.ZipFile(io.BytesIO(packed)) as found:
        return {name: found.read(name).decode() for name in found.namelist()}


def elements(svg, *tags):
    return [x for x in ElementTree.fromstring(svg) if x.tag.partition("}")[2] in tags]


def words(svg):
    return [x.text for x in elements(svg, "text")]


def points(element):
    if "cx" in element.attrib:
        return [complex(float(element.get("cx")), float(element.get("cy")))]
    return [complex(*map(float, pair.split(","))) for pair in element.get("points").split()]


def plane(svg):
    """The centre, and the radii of the rim, of the linear part and of the bold circle."""
    rim, linear, unit = elements(svg, "circle")[:3]
    return points(rim)[0], *(float(x.get("r")) for x in (rim, linear, unit))


def roots(svg):
    """Each marker's side, and its place in units of the bold circle, with i upwards."""
    centre, rim, _, unit = plane(svg)
    markers = [x for x in elements(svg, "circle", "polygon") if x.get("fill") in SIDES]
    found = [(SIDES[x.get("fill")], np.mean(points(x)) - centre) for x in markers]
    return [(side, at.conjugate() / unit) for side, at in found if abs(at) < rim + 1]


def stems(svg):
    """Each panel's correlations, by lag, measured from its lines at 1 and 0."""
    lines, panels = elements(svg, "polyline"), []
    for k, line in enumerate(lines):
        start, end = points(line)
        if line.get("stroke-width") == "0.7" and start.imag == end.imag:
            panels.append([])
            zero, one = start.imag, points(lines[k - 1])[0].imag
        elif line.get("stroke") in {series_style(i).colour for i in range(6)}:
            panels[-1].append((end.imag - zero) / (one - zero))
    return panels


@pytest.mark.parametrize(
    ("model", "names"),
    [
        (LECTURE, ["stationarity", "autocorrelations"]),
        (VARMA([0.5], [2]), ["stationarity", "invertibility", "autocorrelations"]),
        (VARMA([1]), ["stationarity"]),
    ],
)
def test_the_zip_has_the_drawings_that_apply_in_both_forms(model, names):
    found = files(model)
    linked = re.findall(r"!\[[^]]{20,}\]\((.+?)\)", found.pop("handout.md"))
    assert found.pop("handout.tex").count(r"\begin{tikzpicture}") == len(names)
    assert linked == list(found) == [f"{name}.svg" for name in names]


@pytest.mark.parametrize(
    ("ar", "expected"),
    [
        (LECTURE.ar, [("outside", 1.25), ("outside", -2)]),
        ([1, -0.5], [("outside", 1 + 1j), ("outside", 1 - 1j)]),
        ([3, -2], [("inside", 0.5), ("on", 1)]),
        (["1-1e-30"], [("outside", 1)]),
        (["-1-1e-30"], [("inside", -1)]),
        (["1e100"], [("inside", 0)]),
        ([], []),
    ],
)
def test_a_root_is_drawn_where_it_is_with_the_marker_of_its_side(ar, expected):
    svg = files(VARMA(ar, sigma=np.eye(2) if len(np.shape(ar)) == 3 else 1))["stationarity.svg"]
    assert roots(svg) == [(side, pytest.approx(z, abs=1e-3)) for side, z in expected]
    assert ("There are none." in words(svg)) == (not expected)


def test_the_axes_are_labelled_where_the_values_are():
    svg = files(LECTURE)["stationarity.svg"]
    centre, _, linear, unit = plane(svg)
    at = {x.text: complex(float(x.get("x")), float(x.get("y"))) for x in elements(svg, "text")}
    assert (at["−2"] - centre).real / unit == pytest.approx(-2)
    assert (centre - at["2i"]).imag / unit == pytest.approx(2, abs=0.1)
    assert f"Grey ring: {linear / unit:g} to ∞, compressed" in at


@pytest.mark.parametrize(
    ("model", "direction", "value"),
    [
        (VARMA([0.1]), 1, "10"),
        (VARMA(["-1e-100"]), -1, "−1e100"),
        (VARMA([0, "-1e-100"]), -1j, "−1e50i"),
        # 1 − 1e100·z − 1e-230·z² has a root near −1e330, which no float holds.
        (VARMA([[["1e100", "1e-100*1e-30"], ["1e-100", 0]]]), -1, "too large to write"),
    ],
)
def test_a_far_root_is_in_the_ring_in_its_own_direction(model, direction, value):
    svg = files(model)["stationarity.svg"]
    (_, rim, linear, unit), (side, at) = plane(svg), roots(svg)[-1]
    assert side == "outside"
    assert linear + 5 < abs(at) * unit < rim + 0.01
    assert at / abs(at) == pytest.approx(direction)
    assert any(text.endswith(f": {value}") for text in words(svg))


def test_roots_that_share_a_place_all_show():
    model = VARMA([[["1-1e-30", 0, 0], [0, 1, 0], [0, 0, "1+1e-30"]]])
    svg = files(model)["stationarity.svg"]
    for text in ("z₁, z₂, z₃", "z₁: 1, just inside", "z₂: 1", "z₃: 1, just outside"):
        assert text in words(svg)
    square, diamond, disc = [
        x for x in elements(svg, "circle", "polygon") if x.get("fill") in SIDES
    ][:3]
    assert (
        np.ptp(np.real(points(square)))
        > np.ptp(np.real(points(diamond)))
        > 2 * float(disc.get("r"))
    )


def test_multiplicities_and_the_ma_part():
    found = files(VARMA([1, -0.25], [2]))
    ar, ma = found["stationarity.svg"], found["invertibility.svg"]
    assert {"z₁ ×2", "z₁ ×2: 2", "2 outside the unit circle"} <= set(words(ar))
    assert roots(ma) == [("inside", pytest.approx(-0.5))]
    assert "×" not in ma
    assert "![Roots of θ(z): 0 outside the unit circle; 0 on" in found["handout.md"]


def test_a_root_is_said_to_be_on_the_circle_only_if_that_is_proved():
    assert "1 on the unit circle" in words(files(VARMA([1]))["stationarity.svg"])
    unproved = words(files(HIDDEN_IDENTITY)["stationarity.svg"])
    assert "1 on the unit circle, as far as can be told" in unproved


@pytest.mark.slow
def test_120_roots():
    drawn = roots(files(VARMA([*np.zeros((59, 2, 2)), np.diag([1, 0.001])]))["stationarity.svg"])
    assert len(drawn) == 120
    for side, size in (("on", 1), ("outside", 1000 ** (1 / 60))):
        for z in (cmath.rect(size, k * cmath.tau / 60) for k in range(60)):
            assert (side, pytest.approx(z, abs=1e-3)) in drawn


@pytest.mark.parametrize(("convention", "sign", "panel"), [("lag", "−", 2), ("lead", "+", 1)])
def test_the_autocorrelations_follow_the_lag_convention(convention, sign, panel):
    # b(t) = a(t−1) + noise, where a is white: b correlates with the last period's a, by 1/√2.
    model = VARMA([[[0, 0], [1, 0]]], names=["a", "b"])
    svg = files(model, convention=convention)["autocorrelations.svg"]
    expected = np.zeros((4, 13))
    expected[[0, 3], 0], expected[panel, 1] = 1, 0.5**0.5
    assert np.array(stems(svg)) == pytest.approx(expected, abs=1e-3)
    titles = [text for text in words(svg) if "(t" in text]
    assert titles[2:6] == ["a(t)", f"with b(t{sign}h)", "b(t)", f"with a(t{sign}h)"]


def test_a_seasonal_lag_is_in_sight():
    (drawn,) = stems(files(VARMA([*[0] * 11, -0.5]))["autocorrelations.svg"])
    assert drawn == pytest.approx([1, *[0] * 11, -0.5, *[0] * 11, 0.25], abs=1e-3)


def test_ten_series_are_each_drawn_with_itself_in_its_own_colour():
    phis = np.arange(-4, 6) / 10
    svg = files(VARMA([np.diag(phis)]))["autocorrelations.svg"]
    assert np.array(stems(svg)) == pytest.approx(phis[:, None] ** np.arange(13), abs=1e-3)
    legend = elements(svg, "circle", "polygon")[-10:]
    assert [x.get("fill") for x in legend] == [series_style(i).colour for i in range(10)]
    assert [len(points(x)) for x in legend[:6]] == [1, 4, 4, 3, 12, 10]


@pytest.mark.parametrize(("weight", "drawn"), [(0, 4), ("3e-62", 4), ("3e-10", 9)])
def test_a_variance_that_is_zero_or_nearly_underflows_has_no_points(weight, drawn):
    model = VARMA([[[0.5, 0, 0], ["1e-100", 0.5, 0], [0, weight, 0.5]]], sigma=np.diag([1, 0, 0]))
    svg = files(model)["autocorrelations.svg"]
    assert sum(map(bool, stems(svg))) == drawn
    assert words(svg).count("None: a variance is") == 9 - drawn


def test_names_stay_text():
    names = ["</text><script>&", r"};\input{x}%"]
    found = files(VARMA(sigma=np.eye(2), names=names))
    assert words(found["autocorrelations.svg"])[-2:] == [f"x1 is {names[0]}", f"x2 is {names[1]}"]
    assert r"x2 is \};\textbackslash{}input\{x\}\%" in found["handout.tex"]


def test_tikz_has_the_points_of_the_svg_the_same_way_up():
    found = files(VARMA([1, -0.5]))
    pictures = re.findall(
        r"(?s)\\begin\{tikzpicture\}\[x=1pt, y=-1pt.*?\\end", found["handout.tex"]
    )
    for picture, name in zip(pictures, ("stationarity", "autocorrelations"), strict=True):
        paths = re.findall(r"\\path\[.*fill=(\w+).*?\] (.*)", picture)
        drawn = [
            (fill, [complex(*map(float, x)) for x in re.findall(r"\((\S+),(\S+)\)", path)])
            for fill, path in paths
        ]
        shapes = elements(found[f"{name}.svg"], "circle", "polygon", "polyline")
        assert drawn == [(x.get("fill").lstrip("#"), points(x)) for x in shapes]


@pytest.mark.parametrize("model", [LECTURE, random_model(0, 4, 1, 1)], ids=["lecture", "four"])
def test_the_svg_opens_on_a_light_background_with_its_markers(model, require):
    program = require(shutil.which("rsvg-convert"), "rsvg-convert")
    drawings = [svg for name, svg in files(model).items() if name.endswith(".svg")]
    assert len(drawings) == 2 + model.q
    for svg in drawings:
        run = subprocess.run([program, "-w", "1920"], input=svg.encode(), capture_output=True)
        assert (run.returncode, run.stderr) == (0, b"")
        image = Image.open(io.BytesIO(run.stdout)).convert("RGBA")
        assert image.getpixel((2, 2)) == (255, 255, 255, 255)
        last = elements(svg, "circle", "polygon")[-1]
        at = 4 * np.mean(points(last))
        colour = bytes(image.getpixel((int(at.real), int(at.imag)))[:3])
        assert f"#{colour.hex().upper()}" == last.get("fill")
