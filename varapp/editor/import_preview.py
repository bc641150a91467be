"""Previews of the ways to read a text as a model, each with a button that loads it."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from varapp.jobs.decorator import job
from varapp.jobs.workers import Unfinished
from varapp.session import limits, parsing
from varapp.session.alternatives import ReadingChoice
from varapp.session.state import Session
from varapp.ui import display
from varapp.ui.typesetting import model as model_latex
from varapp.ui.typesetting.markdown import escaped
from varapp.ui.typesetting.model import reduced_form
from varlib import VARMA, VarlibError, formats
from varlib.formats import Draft, ModelReading


def draw_offer(state: Session, offer: ReadingChoice) -> None:
    """Ask the user to choose among the readings of an ambiguous text."""
    display.show_escaped(st.info, offer.question)
    draw(state, offer.options, "offer")


def draw(state: Session, options: Sequence[ModelReading], place: str) -> None:
    are_several = len(options) > 1
    with st.grid(min(len(options), 2), min_column_width=380):
        for number, reading in enumerate(options):
            with st.container(border=True):
                _draw_card(state, _in_context(state, reading), f"{place}-{number}", are_several)


def draw_notes(messages: Sequence[str]) -> None:
    """Show warnings in one box, so that several do not push the verdict off the screen."""
    if messages:
        bullet = "- " if len(messages) > 1 else ""
        st.warning("\n".join(bullet + escaped(message) for message in messages))


def rounding_warning(draft: Draft, model: VARMA, is_printed: bool) -> str | None:
    """The warning that rounding may decide the verdict, or that the check did not finish."""
    try:
        return job(formats.rounding_warning_text)(draft, model, is_printed)
    except Unfinished:
        return (
            "The entries of Φ may be rounded, and the check of whether that decides the verdict "
            "did not finish. Any verdict here is for the entries exactly as given."
        )


def _in_context(state: Session, reading: ModelReading) -> ModelReading:
    """Merge a lone Σ into the current model, and give bare matrices the current signs."""
    current = state.sheet.draft()
    if reading.is_sigma_only and reading.draft.m == current.m:
        draft = replace(
            current, sigma=state.sheet.in_order(reading.draft.sigma, reading.draft.names)
        )
        return replace(reading, draft=draft, description="Σ for the current model")
    if reading.is_matrices_only:
        return replace(reading, draft=replace(reading.draft, negated=current.negated))
    return reading


def _draw_card(state: Session, reading: ModelReading, key: str, is_one_of_several: bool) -> None:
    draft = reading.draft
    try:
        limits.check_size(draft)
    except VarlibError as error:
        display.show_escaped(st.error, str(error))
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**Read as {escaped(reading.description)}**", width="stretch")
        label = "Use this reading" if is_one_of_several else "Load this model"
        # A click that arrives with newer text must not load what was never shown.
        if st.button(label, key=f"use-{key}-{hash(draft):x}", type="primary"):
            _load(state, reading)
    # Under large matrices, the notes would be off the screen.
    first, second = st.container(), st.container()
    model_box, notes_box = (first, second) if draft.m <= 3 else (second, first)
    said = list(reading.notes)
    with model_box:
        try:
            family = parsing.family(draft)
            display.show(model_latex.preview(family.expressions, draft.names))
            if not family.parameters:
                said += filter(
                    None, [rounding_warning(draft, parsing.model(draft), reading.is_printed)]
                )
        except VarlibError as error:
            display.show_escaped(
                st.error, f"{error} It can be loaded, and corrected in the editor."
            )
    with notes_box:
        draw_notes(said)
    if reading.structure:
        display.show(reduced_form(reading.structure))


def _load(state: Session, reading: ModelReading) -> None:
    try:
        state.accept(reading)
    except Unfinished as error:
        display.show_escaped(st.error, str(error))
    else:
        st.rerun()
