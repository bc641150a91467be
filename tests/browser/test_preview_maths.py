"""The browser's numbers against varlib's, with the modules loaded on their own."""

import numpy as np
import pytest
import sympy

import varlib
from tests.models import HARD, LECTURE, cointegrated, named, random_model, rescaled
from varapp.topics.stationarity.figures import expression_trees
from varlib import VARMA, Family
from varlib.dynamics import path_from_zero, standard_normals

SHAPES = [(1, 1, 0), (1, 8, 2), (2, 1, 0), (2, 2, 1), (2, 4, 0), (3, 2, 0), (4, 2, 2), (10, 1, 0)]
MODELS = {f"{shape}": random_model(3, *shape) for shape in SHAPES} | {
    "pure MA": named("pure VMA(1)"),
    "singular Σ": named("singular sigma"),
    "nilpotent": named("nilpotent"),
    "unlike units": rescaled(LECTURE, [9, -3]),
    "monthly": VARMA([0.5, *[0] * 22, 0.2], [-0.4]),
}


def preview(call, model, **values):
    addresses = {sympy.Symbol(letter): letter for letter in values}
    followed = {k: expression_trees(x, addresses) for k, x in model.expressions._asdict().items()}
    followed["values"] = {letter: {"number": str(value)} for letter, value in values.items()}
    followed |= {"draws": standard_normals(80, model.m, 1), "lags": 12, "hasSpectrum": True}
    return call("maths/frames", "resultsOf", followed)


def assert_agrees(found, model):
    centres = np.array([complex(*disc["centre"]) for disc in found["discs"]])
    radii = np.array([disc["radius"] for disc in found["discs"]])
    for root in varlib.stationarity(model).roots:
        assert (abs(centres - root.eigenvalue) <= np.minimum(radii + 1e-15, 1e-7)).any()
    path = path_from_zero(model, 80, 1)
    np.testing.assert_allclose(found["path"] / abs(path).max(0), path / abs(path).max(0), atol=1e-9)
    assert found["verdict"] == "stationary"
    own = varlib.autocorrelation(model, 12).diagonal(0, 1, 2)
    np.testing.assert_allclose(found["correlations"], own, atol=1e-9)
    assert_has_spectrum(found, model, 1e-9)
    if not model.has_singular_sigma:
        own = varlib.partial_autocorrelation(model, 12).diagonal(0, 1, 2)
        np.testing.assert_allclose(found["partials"], own, atol=1e-9)


def assert_has_spectrum(found, model, tolerance):
    rows = np.array(found["spectrum"])
    own = varlib.spectral_density(model, rows[:, 0]).diagonal(0, 1, 2).real
    np.testing.assert_allclose(rows[:, 1:], own, tolerance, 1e-19 * own.max(0).min())


@pytest.mark.parametrize("name", MODELS)
def test_roots_path_and_correlations(call, name):
    assert_agrees(preview(call, MODELS[name]), MODELS[name])


def test_letters_anywhere_in_the_model(call):
    family = Family(
        [[["a*b", "(1-a)^3"], ["sqrt(2)/5 - b", "a/2"]]],
        [[["b", 0], [1, "-a"]]],
        [[2, "a"], ["a", "1+b^2"]],
        ["3*b", 1],
    )
    assert_agrees(preview(call, family, a=0.3, b=0.55), family.at(a="0.3", b="0.55"))
    assert preview(call, family, a=1.9, b=0)["path"] is None


def test_no_verdict_is_wrong_and_clear_ones_are_given(call):
    triangle, claims = Family(["a", "b"]), 0
    for a, b in np.ndindex(21, 7):
        a, b = round(a / 5 - 2, 1), [-1.2, -1, -0.6, 0, 0.2, 0.6, 1][b]
        said = preview(call, triangle, a=a, b=b)["verdict"]
        nearest = varlib.stationarity(triangle.at(a=str(a), b=str(b))).roots[:1]
        side = nearest[0].position if nearest else "outside"
        assert said == {"outside": "stationary", "on": "undecided", "inside": "explosive"}[side]
        claims += side == "on"
    assert claims > 20


@pytest.mark.parametrize(
    "model",
    [
        VARMA(["1-1e-30"]),
        VARMA(["1+1e-12"]),
        named("double unit root"),
        VARMA(cointegrated(1, 3, 1, 2)),
        VARMA([[["1e9+0.5", "-1e9"], ["1e9", "-1e9+0.5"]]]),
    ],
)
def test_what_rounding_could_change_is_left_undecided(call, model):
    found = preview(call, model)
    assert (found["verdict"], found["correlations"]) == ("undecided", None)


def test_cancellation_inside_an_entry_counts_as_rounding(call):
    family = Family(["1e17*a^2 - 2e16*a + 1e15 + 0.5"])
    assert preview(call, family, a=0.1)["verdict"] == "undecided"


@pytest.mark.parametrize("name", ["(1 - 0.99z)^6", "(1 - 0.9z)^8"])
def test_an_ill_conditioned_model_gets_no_wrong_picture(call, name):
    found = preview(call, HARD[name])
    assert found["verdict"] != "explosive"
    if found["correlations"]:
        own = varlib.autocorrelation(HARD[name], 12)[:, 0]
        np.testing.assert_allclose(found["correlations"], own, atol=0.01)
    assert not call("pictures/root_marks", "marksOf", found["discs"])["isComplete"]


@pytest.mark.parametrize("name", HARD)
def test_a_path_is_right_or_withheld(call, name):
    if (found := preview(call, HARD[name])["path"]) is not None:
        path = path_from_zero(HARD[name], 80, 1)
        np.testing.assert_allclose(found, path, atol=2e-3 * abs(path).max())
    assert found is not None or "transformed" in name or "^" in name


@pytest.mark.parametrize("name", HARD)
def test_a_spectrum_and_a_pacf_are_right_or_withheld(call, name):
    found, model = preview(call, HARD[name]), HARD[name]
    if found["spectrum"]:
        assert_has_spectrum(found, model, 5e-3)
    if found["partials"]:
        own = varlib.partial_autocorrelation(model, 12).diagonal(0, 1, 2)
        np.testing.assert_allclose(found["partials"], own, atol=5e-3)
    is_extreme = "past floats" in name or model.has_singular_sigma
    assert found["spectrum"] or is_extreme or not found["correlations"]


def test_a_narrow_peak_is_not_missed(call):
    r, angle = 0.9999, 1.2345
    rows = np.array(preview(call, VARMA([2 * r * np.cos(angle), -r * r]))["spectrum"])
    peak = 1 / (2 * np.pi * ((1 - r * r) * np.sin(angle)) ** 2)
    assert rows[rows[:, 1].argmax()] == pytest.approx([angle, peak], rel=1e-6)


@pytest.mark.parametrize(
    ("model", "verdict", "invertibility"),
    [
        (VARMA([3.5, -1.5], [-3]), "stationary", None),
        (VARMA([1.5, -0.5], [-1]), "stationary", None),
        (VARMA([3.5, -1.5], [-2.999]), "explosive", "explosive"),
        (VARMA([5, -6], [-3]), "explosive", None),
        (VARMA([0.5], [0.4]), "stationary", "stationary"),
        # Floats cannot tell whether a root that the determinants share cancels. These differ.
        (VARMA([[[2, 0], [0, 0.5]]], [[[0, 0], [0, -2]]]), "shared root", "shared root"),
        (VARMA([[[2, 0], [0, 0.5]]], [[[-2, 0], [0, 0]]]), "shared root", "shared root"),
    ],
)
def test_a_preview_never_says_that_a_cancelled_root_makes_shocks_grow(
    call, model, verdict, invertibility
):
    found = preview(call, model)
    assert (found["verdict"], found["invertibility"]) == (verdict, invertibility)
    if verdict == "stationary":
        assert_has_spectrum(found, varlib.cancel(model), 1e-9)
        np.testing.assert_allclose(found["path"], path_from_zero(varlib.cancel(model), 80, 1))


def test_an_axis_has_enough_ticks_to_read_its_scale(call):
    assert call("numbers", "ticks", 0.6, 9.8, 4) == [2, 4, 6, 8]
    assert call("numbers", "ticks", 0.5, 1.5, 1) == [1]
    rng = np.random.default_rng(0)
    for low, high in np.sort(rng.normal(size=(100, 2))) * 10.0 ** rng.integers(-9, 9, (100, 1)):
        ticks = call("numbers", "ticks", low, high, 3)
        assert 2 <= len(ticks) <= 5
        assert low <= ticks[0] < ticks[-1] <= high


@pytest.mark.parametrize(
    ("eigenvalue", "side", "ending"),
    [
        (0.8, "outside", "outside. Factor: 1 − 0.8z"),
        (1, "on", "on the circle. Factor: 1 − z"),
        (0.5 + 0.5j, "outside", "outside. Factor: 1 − z + 0.5z²"),
        (2 / 3, "outside", "outside. Factor ≈ 1 − 0.6667z"),
        (0.99999, "outside", "z ≈ 1, outside."),
        (1, "outside", "z ≈ 1, outside."),
    ],
)
def test_a_roots_factor_is_exact_or_marked_and_never_a_false_unit_root(
    call, eigenvalue, side, ending
):
    mark = {"eigenvalue": complex(eigenvalue), "side": side, "multiplicity": 1}
    assert call("pictures/root_marks", "describeRoot", mark, 1, False).endswith(ending)
