"""The line above every page that says what a fitted model was fitted to."""

import streamlit as st

from varapp.session.state import session
from varapp.topics.fit import provenance
from varapp.ui import navigation as links


def banner() -> None:
    state = session()
    if not (fit := state.fit):
        return
    holdings, tail = state.holdings, state.holdings.tails.get(fit.sample)
    tail = tail if fit.source == "file" else None
    title = provenance.file_title(tail.file_name, tail.choices) if tail else ""
    words = provenance.of_fit(fit, state.is_edited, title)
    # "How sure?" must never answer from other data.
    has_other_file = holdings.source and not (tail and tail.upload == holdings.uploads)
    is_at_hand = not has_other_file if fit.source == "file" else fit.is_reproducible
    with st.container(key="origin", horizontal=True, vertical_alignment="center"):
        only = " Verdicts are about these estimates." * (not state.is_edited)
        st.caption(f":material/monitoring: {words}{only}", width="stretch")
        if is_at_hand and not state.is_edited and st.button("How sure? →"):
            holdings.choices = tail.choices if tail else holdings.choices
            state.settings.take_fit(fit.choices)
            state.settings.values["stage"] = "sure"
            st.switch_page(links.page("data"))
