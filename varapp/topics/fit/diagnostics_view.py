"""What a problem sheet may ask of the tests on data. Each is folded away, with a default."""

import streamlit as st

from varapp.session import limits
from varapp.topics.fit import diagnostics, evidence
from varapp.topics.fit.diagnostics import Forms
from varapp.ui import display, settings
from varlib.estimation import MOST_ADF_LAGS, Fit

_TITLE = "Choices for the tests"


def of_residuals(found: Fit) -> tuple[int | None, int]:
    """The lags of the LM test, and those of the portmanteau test."""
    with st.expander(_TITLE), display.toolbar():
        lm = _lags("lm_lags", "LM test, to lag", "As usual", range(1, diagnostics.MOST_LM_LAGS + 1))
        usual, label = diagnostics.usual_portmanteau_lags(found), "Portmanteau, to lag"
        return lm, settings.integer("portmanteau_lags", label, 1, limits.MAX_LAGS, usual)


def of_roots(m: int) -> Forms:
    terms = {name: title.capitalize() for name, title in evidence.TERM_TITLES.items()}
    with st.expander(_TITLE), display.toolbar():
        forms = Forms(
            settings.menu("adf_terms", "ADF and KPSS terms", terms, width=220),
            _lags("adf_lags", "ADF lags", "By AIC", range(MOST_ADF_LAGS + 1)),
        )
        if m == 1:
            return forms
        chosen = settings.menu("johansen_terms", "Johansen's terms", terms, width=220)
        return forms._replace(johansen_terms=chosen)


def _lags(name: str, label: str, default: str, counts: range) -> int | None:
    options = {"auto": default} | {str(count): str(count) for count in counts}
    chosen = settings.menu(name, label, options, width=150)
    return None if chosen == "auto" else int(chosen)
