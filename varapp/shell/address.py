"""The address bar: the whole model and the page's settings, read on arrival and kept current."""

from collections.abc import Mapping

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from varapp.state import (
    LAST_VALUES,
    START,
    TOO_LARGE,
    Session,
    Settings,
    Sheet,
    examples,
    last_values,
    origins,
)
from varlib import VarlibError
from varlib.formats import Draft, read_link

_MODEL_KEYS = ("model", "revealed", "undecided")
# What a link to a model means by leaving a setting out, where that is not the page's default.
_IMPLIED = {"autocovariances": {"view": "overlay"}}


def is_back_or_forward() -> bool:
    """Only then is the address newer than the session. Streamlit has no public word for it."""
    return getattr(get_script_run_ctx(), "is_history_navigation", False)


def read(session: Session, query: Mapping[str, str]) -> None:
    """Show what a link says, and nothing that was chosen before it."""
    try:
        _read_model(session, query)
    except VarlibError as error:
        _read_model(session, {})
        session.link_fault = f"{error} This page shows the first example instead."
    linked, settings, fit = _settings_in(query), Settings(), session.fit
    # On Fit to data, a link that names its data, or that predates fit.source, means what it says.
    if fit and not (session.page == "data" and ("source" in linked or not fit.choices)):
        settings.take_fit(fit.choices)
    if query.keys() & {"model", "example", "exercise"}:
        settings.take(session.page, _IMPLIED.get(session.page, {}))
    settings.unchecked = settings.take(session.page, linked)
    if linked.get(START) == "data":
        settings.drop([LAST_VALUES, START])
    session.settings = settings


def _settings_in(query: Mapping[str, str]) -> dict[str, str]:
    return {k: x for k, x in query.items() if k not in _MODEL_KEYS and not origins.is_key(k)}


def _read_model(session: Session, query: Mapping[str, str]) -> None:
    if query.get("model") == TOO_LARGE:
        raise VarlibError(
            "This model was too large for a link. Open its file with Paste or upload."
        )
    draft, origin = origins.from_link(
        query, read_link(query["model"]) if "model" in query else None
    )
    if draft is None:
        draft, origin = origins.example(examples.built_in()[0])
    session.load(Sheet.of(draft), origin)
    session.is_revealed = query.get("revealed") == "1"
    if query.get("undecided") == "1":
        session.sheet.letters.clear()


def write(session: Session, draft: Draft, is_complete: bool) -> None:
    """Update the address. Until the page has run, the settings already there are kept."""
    before = st.query_params.to_dict()
    query = _link(session, draft, session.settings.shown if is_complete else _settings_in(before))
    if query != before:
        st.query_params.from_dict(query)


def _link(session: Session, draft: Draft, settings: Mapping[str, str]) -> dict[str, str]:
    query, stored = dict(settings), session.settings.values
    if (typed := stored.get(LAST_VALUES, "")).strip():
        # They were typed, so a reload on a page that does not show them must not lose them.
        query.pop(START, None)
        if session.last_good:
            query[LAST_VALUES], _ = last_values.for_link(session, typed, session.last_good)
        query |= {START: stored[START]} if START in stored else {}
    elif session.fit:
        query[START] = "data"
    return query | session.model_link(draft)
