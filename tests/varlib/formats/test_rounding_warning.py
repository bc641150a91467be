import pytest

from tests.models import cointegrated, printed
from tests.varlib.formats.reading import read
from varapp.session import examples
from varlib.formats import rounding_warning_text
from varlib.roots import verdict_name


@pytest.mark.slow
@pytest.mark.parametrize(("m", "rank", "p"), [(2, 1, 1), (3, 1, 2), (3, 2, 2), (4, 1, 1)])
@pytest.mark.parametrize("style", ["{:.7f}", "{:.4f}", "{:.6g}", "{:.8e}", "{}"])
def test_every_rounded_cointegrated_fit_gets_the_warning(m, rank, p, style):
    verdicts = set()
    for seed in range(25):
        model, notes = read(printed(cointegrated(seed, m, rank, p), style.format))
        verdicts.add(verdict_name(model))
        assert "The rounding decides" in notes or verdict_name(model) == "a unit root", seed
    assert "explosive" in verdicts


@pytest.mark.parametrize("scale", [0.999, 1.001])
def test_a_fit_that_is_clear_of_the_circle_is_not(scale):
    for seed in range(20):
        assert (
            "rounding" not in read(printed(scale * cointegrated(seed, 3, 1, 1), "{:.7f}".format))[1]
        )


def test_an_explosive_root_settles_the_verdict_whatever_the_other_does():
    assert "rounding" not in read("[1.0000001 0.2345678; 0.0000000 1.5432109]")[1]


@pytest.mark.parametrize(
    "text",
    ["0.9", "1", "1.0", "0.9999", "0.7 0.3", "0.5 0.49", "0.699 0.3", "1.98 -0.9801",
     "[0.9 0.1; 0.1 0.9]", "[0.5 0.5; 0.25 0.74]", "1.2345 -0.2345", "0.999999999999999999",
     "(1 - 0.9L)^8", "(1 - 0.99L)^3", "(1 - B)(1 - 0.5120B)", "1/3 2/3"],
)  # fmt: skip
def test_hand_typed_values_raise_no_alarm(text):
    assert "rounding" not in read(text)[1]


def test_only_the_example_about_rounding_raises_an_alarm():
    warned = [
        e.name for e in examples.built_in() if rounding_warning_text(e.draft, e.draft.model())
    ]
    assert warned == ["rounded-away"]


@pytest.mark.parametrize(
    "text",
    ["1.0000", "x_t = 1.0000x_{t-1} + e_t", "  y\nL1.y 1.4321\nL2.y -0.4321",
     "[-0.8437334 0.0800324; 0.0870757 -0.9554039]", "[0.6000 -0.8001; 0.7999 0.6001]",
     "0.333333 0.333333 0.333333"],
)  # fmt: skip
def test_roots_near_any_point_of_the_circle(text):
    assert "The rounding decides" in read(text)[1]
