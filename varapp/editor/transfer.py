"""Models out: saved files, links, code and the handout."""

from functools import partial

import streamlit as st

from varapp.components import display
from varapp.state import Session, limits, results
from varapp.working import handout
from varlib import VARMA, VarlibError
from varlib.formats import LANGUAGES, Draft, write_file


def draw_export(state: Session, draft: Draft) -> None:
    is_linked = results.link_token(draft) is not None
    if not is_linked:
        st.warning(
            f"This model is past the limit of {limits.MAX_LINK_LENGTH:,} characters for a link, "
            "so a reload would lose it. Save it as a file."
        )
        _save_button(draft, "save-large")
    with (panel := display.folded("Share, code and handout")):
        if not panel.open:
            return
        if is_linked:
            st.caption("To share this page and model, copy the address bar.")
            _save_button(draft, "save")
        if state.current is not None:
            _code(state.current.model)
            if not state.is_hidden:
                _handout(state.current.model)


def _save_button(draft: Draft, key: str) -> None:
    try:
        text = write_file(draft)
    except VarlibError as error:
        display.plain(st.error, str(error))
        return
    st.download_button("Save the model", text, "model.json", key=key, on_click="ignore")


def _code(model: VARMA) -> None:
    languages = list(LANGUAGES)
    language = st.segmented_control("Copy as", languages, default=languages[0], required=True)
    try:
        st.code(LANGUAGES[language](model), language.lower(), height=200)
    except VarlibError as error:
        display.plain(st.error, str(error))


def _handout(model: VARMA) -> None:
    st.download_button(
        "Download the handout",
        partial(handout.archive, model),
        "handout.zip",
        "application/zip",
        help="The worked solution for this model, as LaTeX and as Markdown.",
        on_click="ignore",
    )
