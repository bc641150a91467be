"""The export dialog: the link, the model as code, the saved file, the live page and the handout."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from urllib.parse import urlencode

import streamlit as st

from varapp.exports import handout, live_page
from varapp.jobs.decorator import job
from varapp.session import last_values, limits, result_options
from varapp.session.origins import link_token
from varapp.session.state import Current, Session
from varapp.ui import components, display, progress
from varapp.ui.streamlit_state import session
from varlib import VARMA, LimitError, VarlibError
from varlib.algebra import flint_cleanup
from varlib.formats import LANGUAGES, Draft, write_file

_TITLE = "Share, code and handout"
_TOO_LARGE = (
    f"This model is past the limit of {limits.MAX_LINK_LENGTH:,} characters for a link, "
    "so closing this tab would lose it. Save it as a file."
)

_HOSTING = (
    "The link above works only while this app runs. For one that lasts, download the web page and "
    "put it on any site, such as GitHub Pages. That one copy then shows any model."
)
_DATA_NOT_INCLUDED = (
    "**Your data stay behind.** The link, the saved model, the web page and the code hold none of "
    "them, so whoever opens the link needs the data as well to see Fit to data, or forecasts from "
    "their last values. The handout of a fit does print those last values."
)


def draw_button(draft: Draft) -> None:
    if link_token(draft) is None:
        st.warning(_TOO_LARGE)
        _save_button(draft, "save-large")
    st.button(
        _TITLE, icon=":material/ios_share:", width="stretch", on_click=_set_open, args=(True,)
    )


def draw_if_open(state: Session, draft: Draft) -> None:
    """Draw the dialog. Call it after the page, which puts its settings in the link."""
    if state.is_exporting and not state.is_importing:
        _dialog(state, draft)


def _set_open(is_open: bool) -> None:
    session().is_exporting = is_open


@st.dialog(_TITLE, width="large", on_dismiss=partial(_set_open, False))
def _dialog(state: Session, draft: Draft) -> None:
    # The dialog reruns on its own, outside the shell.
    with flint_cleanup(), progress.bar():
        if link_token(draft) is None:
            st.warning(_TOO_LARGE)
        else:
            query = urlencode(state.link)
            label = "A link to this page, with the model and the settings"
            components.draw("copy", "link", label=label, button="Copy the link", query=query)
        if state.user_data.source or (state.fit and not state.fit.is_reproducible):
            st.info(_DATA_NOT_INCLUDED, icon=":material/lock:")
        with display.toolbar():
            _save_button(draft, "save")
            hosted = ""
            if state.current is not None and not state.hides_results:
                hosted = _live_page_button(state, draft)
                _handout_button(state, state.current)
        if hosted:
            with st.expander("A link that works at home"):
                st.markdown(_HOSTING)
                label = "Add this to the web page's address"
                components.draw("copy", "hosted", label=label, button="Copy it", text=hosted)
        if state.current is None:
            st.info("The other downloads need a model that can be read. Correct it in the editor.")
        else:
            _show_code(state.current.model)


def _save_button(draft: Draft, key: str) -> None:
    try:
        text = write_file(draft)
    except VarlibError as error:
        display.show_escaped(st.error, str(error))
        return
    st.download_button("Save the model", text, "model.json", key=key, on_click="ignore")


def _live_page_button(state: Session, draft: Draft) -> str:
    """Returns what to add to a hosted page's address, or "" if the model is too large for that."""
    label = "Download as a web page"
    as_eigenvalues = state.settings.values.get("plane") == "eigenvalues"
    try:
        page = job(live_page.page_of)(draft, None, as_eigenvalues)
    except VarlibError as error:
        st.button(label, disabled=True)
        display.show_escaped(st.caption, str(error))
        return ""
    page = replace(page, has_spectrum=state.settings.values.get("beside") == "spectrum")
    if state.pin:
        try:
            page = live_page.with_pin(page, state.pin, job(live_page.parse_pin)(state.pin.draft))
        except VarlibError as error:
            display.show_escaped(st.caption, f"The web page is without the pin. {error}")
    purpose = "One file that is a working explorer, with no server or network."
    st.download_button(
        label, lambda: page.html, "var-explorer.html", "text/html", help=purpose, on_click="ignore"
    )
    with suppress(LimitError):
        return page.link
    return ""


def _show_code(model: VARMA) -> None:
    languages = list(LANGUAGES)
    language = st.segmented_control("Copy as", languages, default=languages[0], required=True)
    try:
        code = LANGUAGES[language](model)
    except VarlibError as error:
        display.show_escaped(st.error, str(error))
        return
    components.draw(
        "copy", "code", label=f"The model in {language}", button="Copy the code", text=code
    )


def _handout_button(state: Session, current: Current) -> None:
    model, family, _ = current
    options = result_options.Options.of(state.settings.values, model.m)
    try:
        last = last_values.current(state, model)
    except VarlibError as error:
        display.show_escaped(st.error, str(error))
        return
    request = handout.Request(model, options, last, state.fit, state.is_edited, family)
    st.download_button(
        "Download the handout",
        partial(handout.as_zip, request),
        "handout.zip",
        "application/zip",
        help="The worked solution, as LaTeX and as Markdown, with your settings from the pages.",
        on_click="ignore",
    )
