"""One series is spoken of in scalars."""

import re

import pytest

import varlib
from tests.pages.driver import open_app, text
from tests.pages.test_pages import VIEWS
from varapp.ui import display
from varapp.ui.typesetting.notation import Notation
from varlib import VARMA, VarlibError

PAGES = ("stationarity", "steps", "paths", "forecasts", "cointegration", "inverse")
FOR_MATRICES = re.compile(
    r"\\(?:Phi|Theta|Psi|Gamma|Sigma|Pi)|[ΦΘΨΓΣΠ]|\\det(?! G)|Entry|transpose|adjugate|Cholesky|"
    r"Kronecker|companion matrix|matrices|\bblocks?\b|\brank\b"
)


@pytest.mark.slow
@pytest.mark.parametrize(
    "model",
    [
        VARMA(["0.5", "0.2"], [2], 4, [1]),
        VARMA(["0.5", "0.2", 0]),
        VARMA(["1.5", "-0.5"], ["0.3"], intercept=[1]),
        VARMA([2, -1]),
    ],
)
def test_no_view_has_the_symbols_or_words_of_matrices(model, monkeypatch):
    monkeypatch.setattr(display, "on_demand", lambda _, blocks: display.show(blocks()))
    for page, settings in VIEWS:
        if page in PAGES:
            assert FOR_MATRICES.findall(text(open_app(page, model, **settings))) == [], page


def test_only_the_maths_of_a_sentence_is_rewritten():
    sentence = r"I(1), \$\\Phi\$ and $\det\Phi(z) = I - \Psi_{s}' \Sigma M'$"
    assert (
        Notation(1).prose(sentence) == r"I(1), \$\\Phi\$ and $\phi(z) = 1 - \psi_{s} \sigma^2 M'$"
    )
    assert Notation(2).prose(sentence) == sentence


def test_one_series_name_has_no_index():
    assert "$x$ is `" in text(open_app(model=VARMA([0.5], names=["gdp"])))
    assert "$ is `" not in text(open_app(model=VARMA([0.5], names=["x"])))


def test_one_series_messages_have_no_matrices():
    assert "σ² is 0" in text(open_app("inverse", VARMA([0.5], sigma=0)))
    with pytest.raises(VarlibError, match=r"an AR\(1\) needs at least 4.*1 for σ². Use an order"):
        varlib.fit([1.0, 3, 2], 1)
