"""The address bar: the whole model and the page's settings, read on arrival and kept current."""

import re

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from varapp.state import Session, examples, last_values, results
from varapp.working import fits
from varlib import VarlibError
from varlib.errors import excerpt
from varlib.formats import Draft, read_link
from varlib.practice import TOPICS, exercise

_TOO_LARGE = "too-large"
_MODEL_KEYS = ("model", "example", "exercise", "topic", "revealed", "undecided", "start")
# What a link to a model means by leaving a setting out, where that is not the page's default.
_IMPLIED = {"autocovariances": {"view": "overlay"}}


def is_back_or_forward() -> bool:
    """Only then is the address newer than the session. Streamlit has no public word for it."""
    return getattr(get_script_run_ctx(), "is_history_navigation", False)


def read(session: Session, page: str, is_arrival: bool) -> None:
    query = st.query_params.to_dict()
    if is_arrival:
        first = examples.built_in()[0]
        session.load(first.draft, example=first.name)
    for name in session.shown_settings:
        session.settings.pop(name, None)
    linked = {name: text for name, text in query.items() if name not in _MODEL_KEYS}
    has_model = query.keys() & {"model", "example", "exercise"}
    session.settings |= (_IMPLIED.get(page, {}) if has_model else {}) | linked
    session.unchecked_settings = set(linked)
    try:
        _read_model(session, query)
    except VarlibError as error:
        shown = "the first example" if is_arrival else "the model as it was"
        session.link_fault = f"{error} This page shows {shown} instead."


def _read_model(session: Session, query: dict[str, str]) -> None:
    name, number = query.get("example"), query.get("exercise")
    if number is not None and not re.fullmatch(r"[0-9]{1,9}", number):
        raise VarlibError(f"The link's exercise, {excerpt(number)}, is not 1 to 9 digits long.")
    topic = "roots" if number is None else query.get("topic", "roots")
    if topic not in TOPICS:
        raise VarlibError(f"The link's topic, {excerpt(topic)}, is not one of {', '.join(TOPICS)}.")
    if query.get("model") == _TOO_LARGE:
        raise VarlibError(
            "This model was too large for a link. Open its file with Paste or upload."
        )
    if "model" in query:
        draft = read_link(query["model"])
    elif number is not None:
        draft = Draft.of(exercise(int(number), topic))
    elif name is not None:
        draft = examples.find(name).draft
    else:
        return
    session.load(draft, example=name, exercise=None if number is None else int(number), topic=topic)
    session.is_revealed = query.get("revealed") == "1"
    session.starts_from_data = query.get("start") == "data"
    if session.starts_from_data:
        session.settings.pop(last_values.SETTING, None)
        session.notes = (f"This model was fitted to data. {fits.ONLY_ESTIMATES}",)
    if query.get("undecided") == "1":
        session.sheet.letters.clear()


def write(session: Session, draft: Draft, is_complete: bool) -> None:
    """Update the address. Until the page has run, the settings already there are kept."""
    before = st.query_params.to_dict()
    kept = {name: text for name, text in before.items() if name not in _MODEL_KEYS}
    query = dict(session.shown_settings if is_complete else kept)
    if session.example:
        query["example"] = session.example
    if session.exercise is not None:
        query["exercise"] = str(session.exercise)
        query |= {"topic": session.topic} if session.topic != "roots" else {}
        query |= {"revealed": "1"} if session.is_revealed else {}
    if session.offer and session.offer.is_blocking:
        # Without this, an L or a B in a link is a letter.
        query["undecided"] = "1"
    if session.starts_from_data:
        query["start"] = "data"
    query["model"] = results.link_token(draft) or _TOO_LARGE
    if is_complete and session.last_good and (typed := session.settings.get(last_values.SETTING)):
        # They were typed, so a reload on a page that does not show them must not lose them.
        linked, _ = last_values.for_link(typed, session.last_good.model, query["model"])
        query[last_values.SETTING] = linked
    if query != before:
        st.query_params.from_dict(query)
