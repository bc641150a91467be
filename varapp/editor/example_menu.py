"""The menu of examples, what to notice in the chosen one, and the button for an exercise."""

import secrets
from functools import partial

import streamlit as st

from varapp.session import examples
from varapp.session.origins import FromExercise
from varapp.session.page_names import TITLES
from varapp.session.state import Session
from varapp.ui import display, navigation
from varapp.ui.typesetting.markdown import escaped
from varlib.formats import Draft
from varlib.practice import TOPICS


def draw(state: Session, draft: Draft) -> None:
    listed, fault = examples.available()
    by_name = {example.name: example for example in listed}
    chosen = by_name.get(state.example.name) if state.example else None
    # After any change, even to a slider, the menu is cleared, so the example can be chosen again.
    shown = chosen.name if chosen and chosen.draft == draft else None
    st.selectbox(
        "Example",
        list(by_name),
        None if shown is None else list(by_name).index(shown),
        format_func=lambda name: f"{by_name[name].group}: {by_name[name].title}",
        key=state.widgets.bind("example", shown, partial(_load, state)),
        placeholder="Choose an example",
        label_visibility="collapsed",
    )
    with st.container(horizontal=True, gap="xsmall"):
        on_click = state.widgets.on_click(partial(_new_exercise, state))
        st.button("New exercise", on_click=on_click, width="stretch")
        if chosen and (chosen.notice or chosen.prompt):
            _lesson_popover(state, chosen)
    if fault:
        display.show_escaped(st.warning, fault)


def _lesson_popover(state: Session, example: examples.Example) -> None:
    # A new key closes the panel once its button has been used.
    with st.popover("What to notice", width="stretch", key=f"lesson-{state.lessons_opened}"):
        st.markdown(escaped(example.notice), width=420)
        if example.prompt:
            st.markdown(f"**Predict, then try.** {escaped(example.prompt)}", width=420)
            if st.button(f"Open {TITLES[example.page]}", type="primary"):
                state.settings.reset_views()
                state.settings.set_named(example.page, example.settings)
                state.lessons_opened += 1
                st.switch_page(navigation.page(example.page))
        if example.source:
            st.caption(escaped(example.source), width=420)


def _load(state: Session, name: str | None) -> None:
    for example in examples.available()[0]:
        if example.name == name:
            state.start_example(example)


def _new_exercise(state: Session) -> None:
    """Start a random exercise on the page's topic, or else on that of the last exercise."""
    last = state.origin.topic if isinstance(state.origin, FromExercise) else "roots"
    topic = state.page if state.page in TOPICS else last
    state.start_exercise(1 + secrets.randbelow(99_999), topic)
