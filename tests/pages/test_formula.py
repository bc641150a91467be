"""The formula for Γ(h) on Autocovariances, and its working."""

import re
from dataclasses import replace

import numpy as np
import pytest
import sympy

import varlib
from tests.models import LECTURE, random_model, repeated_root
from tests.pages.driver import curves, figures, linked, open_app, put, text
from varapp.session.result_options import GammaView
from varapp.topics.autocovariances import formula, formula_working
from varapp.topics.autocovariances.formula_parts import Choice
from varapp.ui import display
from varapp.ui.typesetting.blocks import Formula
from varlib import VARMA, Family
from varlib.formats import Draft, Slider, write_link

h = sympy.Symbol("h")


def page(model, **settings):
    return open_app("autocovariances", model, **{"view": "panels", **settings})


def at_values(family, **values):
    sliders = tuple(Slider(name, str(x), "-5", "5") for name, x in values.items())
    return replace(Draft.of(family), sliders=sliders)


@pytest.fixture
def unfolded(monkeypatch):
    monkeypatch.setattr(display, "on_demand", lambda _, blocks: display.show(blocks()))


def read(latex):
    """A scalar formula as a student would key it in. Only the app's own output comes here."""
    plain = re.sub(r"\\left|\\right|\\Big|\\allowbreak|\\qquad|\\,", " ", latex)
    plain = re.sub(r"\\(?:gamma|rho|Gamma_\{\d+\}|R_\{\d+\})\(", " G(", plain)
    plain = re.sub(r"\\?([a-z]+)_\{(\d+)\}", r" \1\2 ", plain).replace("lambda", "eig")
    plain = re.sub(r"\\cdot|\{\\times\}", "*", plain).replace("arccos", "acos")
    while "{" in plain:
        fractions = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", plain)
        plain = re.sub(r"(?<!\\frac)(?<!\})\{([^{}]*)\}", r"(\1)", fractions)
    names = {name: sympy.Symbol(name) for name in re.findall(r"(?:c|eig|omega)\d+", plain)}
    parser = sympy.parsing.sympy_parser
    steps = (*parser.standard_transformations, parser.rationalize, parser.convert_xor)
    plain = re.sub(r"(?<=\d)(?=[A-Za-z(\\])", " ", plain).replace("\\", " ")
    return parser.parse_expr(
        plain, {"G": sympy.Function("G"), **names}, (*steps, parser.implicit_multiplication)
    )


def equations(blocks):
    """The sides of each equation, and the lag from which it is said to hold."""
    for block in filter(lambda block: isinstance(block, Formula), blocks):
        latex, _, lags = block.latex.partition(r"{\text{for }")
        for each in latex.split(r",\qquad"):
            each = re.sub(r"^\{(.*)\}$", r"\1", each.removeprefix(r"\allowbreak").strip())
            sides = re.split(r" = |\\approx", each.replace(r"\qquad \approx", r"\gamma(h) = "))
            yield [read(side) for side in sides], int(lags.split()[-1][:-1]) if lags else None


@pytest.mark.parametrize("is_correlation", [False, True])
@pytest.mark.parametrize(
    "model",
    [
        VARMA([0.5], [0.4, 0.1], 2),
        VARMA([0.5, 0.3]),
        VARMA([0.5, -0.3], [1, 1]),
        VARMA([-1, -0.5]),
        VARMA([0.3, 0.4], [0.5]),
        repeated_root("-1/2", 3),
        VARMA([1, -0.75, 0.25, -0.0625], [0.5]),
        VARMA([0.5, -0.6, 0.1], [0.3, 0.2, 0.4]),
        VARMA([0, 0, 0.5]),
        VARMA([1.5, -0.75, "0.125+2e-9"]),
        VARMA([0.123456789, 0.2345678912]),
        VARMA(["sqrt(2)/2", "-1/3"]),
        random_model(0, 4, 1, 1),
        random_model(1, 2, 4, 0),
    ],
)
def test_every_printed_equation_is_true_as_it_is_printed(model, is_correlation):
    choice = Choice(GammaView(is_correlation, True), (0, model.m - 1))
    exact = (varlib.autocorrelation if is_correlation else varlib.autocovariance)(model, 40)
    truth, first = exact[:, -1, 0], varlib.autocovariance_formula(model).first_lag
    blocks = [*formula.statement(model, choice), *formula_working.constants(model, choice)]
    blocks = [x._replace(latex=x.latex.replace("R_", r"\R_")) for x in blocks if type(x) is Formula]
    found = list(equations(blocks))
    named = {sides[0]: sides[1] for sides, _ in found if sides[0].is_Symbol}
    assert len(named) >= model.m * model.p
    for sides, start in found:
        for lag in range(first if start is None else start, 30, 3):
            values = [
                side.xreplace(named).subs(h, lag).replace(sympy.Function("G"), truth.__getitem__)
                for side in sides
            ]
            numbers = [float(sympy.N(value, 30)) for value in values]
            assert np.ptp(numbers) < 1e-3 * abs(truth).max(), (sides, lag)


def test_the_formula_and_the_values_come_before_the_folded_errors():
    app = page(LECTURE)
    shown = text(app)
    assert r"\frac{365}{91} & \frac{200}{273}" in shown
    assert shown.index("Γ(h) as a formula") < shown.index("The values") < shown.index("1.25")
    assert not figures(app) and "Correct digits" not in shown
    assert r"\frac{365}{91} & \frac{365}{273}" in text(
        put(app, "segmented_control", "Γ(h)", "lead")
    )


@pytest.mark.usefixtures("unfolded")
@pytest.mark.parametrize("view", ["panels", "overlay"])
def test_one_series_has_scalar_wording(view):
    app = page(VARMA([1, -0.5], [0.5]), view=view)
    labels = " ".join(x.label for x in (*app.main.segmented_control, *app.main.selectbox))
    assert not re.search(r"Gamma|Γ|\\det|Phi|[Ee]ntry|matri", text(app) + labels)
    assert "a damped wave, of period $8$" in text(app)


def test_correlations_of_one_series_are_exact():
    app = page(VARMA([0.5], [1]), scale="correlation", numbers="fractions")
    assert r"\rho(h) = \frac{3}{2}\,\left(\frac{1}{2}\right)^h" in text(app)
    assert r"\rho(2) = \frac{3}{8}" in text(app)
    assert r"\rho(h) = 1.5 \cdot 0.5^h" in text(put(app, "segmented_control", "Show", "acf"))


def test_a_root_whose_constant_is_zero_is_said_to_do_nothing():
    assert text(page(VARMA([0.3, 0.4], [0.5]))).count("nothing: its constant is 0") == 1
    assert "nothing" not in text(page(VARMA([0.3, 0.4], [0.4])))


def test_a_factor_that_cancels_gives_the_true_autocovariances():
    shown = text(page(VARMA([3.5, -1.5], [-3]), numbers="fractions"))
    assert r"{\gamma(0) = \frac{4}{3}}" in shown and r"{\gamma(1) = \frac{2}{3}}" in shown
    assert not re.search("meaningless|does not exist", shown)
    in_letters = text(page(at_values(Family([3.5, -1.5], [-3], "s"), s=2)))
    assert r"\gamma(h) = \frac{4}{3}\,s \cdot 0.5^h" in in_letters


@pytest.mark.parametrize("phi", [0.5, 2])
def test_letters_are_shown_with_their_condition_at_any_values(phi):
    family = Family(["phi"], sigma="sigma^2", intercept=["c"])
    shown = text(page(at_values(family, c=1, phi=phi, sigma=3)))
    assert r"\gamma(h) = \frac{\sigma^{2}}{1 - \phi^{2}}\,\phi^h" in shown
    assert r"\mu = \frac{c}{1 - \phi}" in shown
    assert r"\gamma(1) = \frac{\phi\,\sigma^{2}}{1 - \phi^{2}}" in shown
    assert r"stationary: $\phi < 1$ and $\phi > -1$" in shown and "fails" not in shown
    assert (r"\gamma(h) = 12 \cdot 0.5^h" in shown) == (phi == 0.5)


@pytest.mark.parametrize(("b", "do_meet"), [(-0.25, True), (-0.24, False)])
def test_the_page_says_when_the_roots_meet_at_the_sliders_values(b, do_meet):
    shown = text(page(at_values(Family(["a", "b"]), a=1, b=b)))
    assert "fails where two roots meet, at $4b + a^{2} = 0$" in shown
    assert ("fails at this point" in shown) == do_meet


def test_a_large_model_has_a_selector_and_one_past_the_limit_keeps_its_page():
    app = page(random_model(0, 4, 1, 0), view="overlay")
    assert r"\Gamma_{32}(h) \approx" in text(put(app, "selectbox", "Entry of", "3-2"))
    assert linked(app)["entry"] == "3-2"
    shown = text(page(VARMA([*[0] * 24, 0.5]))).replace("\\", "")
    assert "past the limit of m·p ≤ 24 for a formula" in shown and "The values" in shown


def test_the_pin_is_behind_every_panel():
    pin = write_link(Draft.of(VARMA([[[0, 0.5], [0, 0]]])))
    app = page(LECTURE, pin=pin, pin_label="Other", entry="1-2", lags=1, convention="lead")
    for panel in range(6):
        assert curves(app, panel)["Pinned: Other"]["values"] == [0.5, 0, 0]
    walk = page(LECTURE, pin=write_link(Draft.of(VARMA([np.eye(2)]))))
    assert "is not stationary, so it has no autocovariances" in text(walk).replace("\\", "")


@pytest.mark.parametrize(("c", "do_meet"), [(0.125, True), (0.12, False)])
def test_a_cubics_roots_are_seen_to_meet_and_no_constant_is_named_as_a_letter(c, do_meet):
    app = page(at_values(Family(["a", "b", "c"]), a=1.5, b=-0.75, c=c))
    assert ("fails at this point" in text(app)) == do_meet
    assert "k_{1}" in text(app) and "c_{1}" not in text(app)
