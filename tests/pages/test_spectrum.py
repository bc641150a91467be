import io

import numpy as np
import pandas as pd
import pytest

from tests.models import DENSE, HARD, LECTURE, random_model
from tests.pages.driver import figures, open_app, put, table, text
from varapp.topics.autocovariances import spectrum, spectrum_tables, spectrum_text
from varapp.topics.autocovariances.spectrum_figures import (
    UNITS,
    Scale,
    coherence_figure,
    density_figure,
)
from varlib import VARMA
from varlib.formats import Draft, write_link

CYCLE = VARMA([1, -0.8])


def traces(app):
    return {trace.name: trace for trace in figures(app)[0].data}


def delayed(lag, weight=1):
    """b is `weight` times a at this lag, plus noise."""
    ar = np.zeros((lag, 2, 2))
    ar[-1, 1, 0] = weight
    return VARMA(ar, names=["a", "b"])


def test_the_area_is_half_the_variance_in_radians_and_cycles_and_periods_keep_the_heights():
    app, variance = open_app("autocovariances", CYCLE, show="spectrum"), 1.8 / (0.2 * 2.24)
    angle = np.arccos(0.5 / np.sqrt(0.8))
    assert figures(app)[0].layout.yaxis.type == "log"
    for unit, mark in (("radians", angle), ("cycles", angle / (2 * np.pi))):
        found = traces(put(app, "segmented_control", "Frequency", unit))
        curve = found["This model"]
        assert 2 * np.trapezoid(curve.y, curve.x) == pytest.approx(variance, rel=1e-3)
        assert found["Angle of an AR pair"].x == pytest.approx([mark])
    by_period = traces(put(app, "segmented_control", "Frequency", "period"))["This model"]
    heights = np.interp(1 / np.array(by_period.x), curve.x, curve.y)
    np.testing.assert_allclose(by_period.y, heights)
    assert "the area is not the variance" in text(app)
    assert "Phi" not in text(app)


@pytest.mark.parametrize(
    "model, said",
    [
        (VARMA([0.5]), r"highest at $\omega = 0$"),
        (VARMA([1e-5]), r"highest at $\omega = 0$"),
        (VARMA(["-1+1e-30"]), r"highest at $\omega = \pi$"),
        (VARMA(ma=[-1]), r"highest at $\omega = \pi$"),
        # An AR(2) peaks where cos ω = −φ₁(1 − φ₂)/4φ₂, which is not the roots' angle.
        (CYCLE, rf"highest at $\omega \approx {np.arccos(1.8 / 3.2):.3f}$"),
        (VARMA([1, "-1+1e-40"]), r"$\omega \approx 1.05$**, a cycle of about $6$ periods"),
        (VARMA([1.3, -0.45]), r"highest at $\omega = 0$"),
        (VARMA([0, 0, 0, 0.8]), "has 3 peaks of about the same height"),
        (VARMA(sigma=3), "is flat"),
        (VARMA([0.5], [-2]), "is flat"),
        (VARMA([0.5], sigma=0), "is zero"),
        (
            VARMA([np.diag([0.5, -0.5, 0.9])], names=["a", "b", "c"]),
            r"$\omega = 0$** for a and c; it **is highest at $\omega = \pi$** for b.",
        ),
    ],
)
def test_the_headline_finds_the_peak(model, said):
    found, series = spectrum.of_model(model), range(model.m)
    assert said in spectrum_text.density_headline(model, found, series, Scale("radians")).text


@pytest.mark.parametrize(
    "model, said",
    [
        (delayed(1), "**a leads b** by one period at every frequency. The squared coherence is"),
        (delayed(5), "**a leads b** by 5 periods"),
        (delayed(2, -1), "**a leads b**, with the sign reversed, by 2 periods"),
        (VARMA([[[0, 1], [0, 0]]], names=["a", "b"]), "**b leads a** by one period"),
        (VARMA([[[0, 0], [1, 0.5]]], names=["a", "b"]), "**a leads b** in cycles of every length"),
        # The phase reaches π where sin 2ω + sin(3ω)/2 = 0, so that cos ω = (√2 − 1)/2.
        (
            VARMA(ma=[np.zeros((2, 2)), [[0, 0], [1, 0]], [[0, 0], [0.5, 0]]], names=["a", "b"]),
            "**a leads b** in cycles longer than about $4.6$ periods",
        ),
        (VARMA([np.eye(2) / 2], sigma=[[1, -0.5], [-0.5, 1]]), "Neither series leads"),
        (VARMA([np.diag([0.5, 0.2])]), "so there is no phase"),
        (VARMA([np.eye(2) / 2], sigma=np.diag([1, 0])), "no shock moves $x_{2}$"),
    ],
)
def test_the_headline_says_which_series_leads(model, said):
    assert said in spectrum_text.coherence_headline(model, spectrum.of_model(model), (0, 1)).text


def test_the_phase_is_above_zero_where_the_first_series_peaks_first():
    app = open_app("autocovariances", delayed(3), show="spectrum", plot="coherence")
    (figure,) = figures(app)
    squared, phase = figure.data
    np.testing.assert_allclose(squared.y, 0.5)
    x, y = np.array([phase.x, phase.y], float)
    np.testing.assert_allclose(y[x < 1], 3 * x[x < 1], atol=1e-12)
    assert np.nanmax(abs(np.diff(y))) < 0.1
    assert "Above 0, a peaks first" in figure.layout.annotations[1].text
    assert table(app)[2] == ["π/12", "1/24", "24", "0.5", "0.7854", "3"]


def test_the_table_has_exact_frequencies_and_the_file_names_its_scale():
    found, scale = spectrum.of_model(VARMA(ma=[0, 0, -1])), Scale("cycles")
    shown = spectrum_tables.density_table(found, ["x"], [0], scale)
    assert [shown.label(k) for k in (0, 1, 8, 12)] == ["0", "π/12", "2π/3", "π"]
    assert (shown.cells(8), shown.cells(12)) == (["1/3", "3", "0"], ["1/2", "2", "4"])
    frame = pd.read_csv(io.BytesIO(spectrum_tables.density_file(found, ["x"], scale)))
    expected = 2 - 2 * np.cos(3 * frame["radians"])
    np.testing.assert_allclose(frame["density per cycle of x"], expected, atol=1e-12)


@pytest.mark.parametrize("name", [*HARD, "seasonal, 1e-99 from the circle", "MA (1 - 0.9z)^8"])
def test_the_axes_hold_the_curves_of_hard_models(name):
    model = (HARD | DENSE)[name]
    found, series = spectrum.of_model(model), range(min(model.m, 3))
    for scale in (Scale(unit, is_log) for unit in UNITS for is_log in (True, False)):
        figure = density_figure(found, {}, model.names, series, scale)
        (low, high), caption = (
            figure.y.range,
            spectrum_text.density_caption(model, found, series, scale),
        )
        for curve in figure.panels[0].curves[: len(series)]:
            assert low <= curve.y.min() and (curve.y.max() < high or "too large" in caption)
        assert not scale.is_log or 2 <= len(figure.y.ticks) <= 8
        assert model.m == 1 or coherence_figure(found, {}, model.names, (0, 1), scale).panels


def test_the_pin_is_drawn_first_and_in_the_same_unit():
    link = {"pin": write_link(Draft.of(VARMA(sigma=3))), "pin_label": "noise"}
    found = traces(open_app("autocovariances", CYCLE, show="spectrum", frequency="cycles", **link))
    assert list(found)[:2] == ["Pinned: noise", "This model"]
    np.testing.assert_allclose(found["Pinned: noise"].y, 3)
    link["pin"] = write_link(Draft.of(VARMA([np.eye(2)])))
    app = open_app("autocovariances", LECTURE, show="spectrum", plot="coherence", **link)
    assert "so it has no spectrum to draw" in text(app)


def test_a_large_model_gets_a_selector():
    model = random_model(0, 6, 1, 0)
    app = open_app("autocovariances", model, show="spectrum", series="2,6")
    assert [name for name in traces(app) if name in model.names] == ["x2", "x6"]
    put(put(app, "segmented_control", "Plot", "coherence"), "selectbox", "Series", "3-5")
    assert figures(app)[0].layout.annotations[0].text == "x3 with x5"


def test_an_ar2s_peak_is_where_the_closed_form_puts_it():
    drawn = np.random.default_rng(0).uniform([0.8, 0.1], [0.999, 3], (25, 2))
    pairs = [(round(2 * r * np.cos(w), 4), round(-r * r, 4)) for r, w in drawn.tolist()]
    for a, b in [(1.83, -0.88), (1.25, -0.47), (1.61, -0.7), (1.75, -0.81), *pairs]:
        angle = np.arccos(np.clip(a * (b - 1) / (4 * b), -1, 1))
        (peak,) = spectrum.of_model(VARMA([a, b])).peaks
        assert 2 * np.pi * peak.cycles == pytest.approx(angle, abs=3e-5), (a, b)
