"""The bar that shows while a run waits for a worker."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from varapp.jobs import Progress, reporting_to

_QUIET_SECONDS = 0.5


@contextmanager
def shown() -> Iterator[None]:
    """Each report is also where Streamlit ends a run whose user has moved on."""
    place, begun = st.empty(), time.monotonic()

    def report(progress: Progress) -> None:
        seconds, limit = progress
        if time.monotonic() - begun < _QUIET_SECONDS:
            place.empty()
        elif seconds is None:
            place.progress(0, "Waiting to start. You can go on editing.")
        else:
            words = f"Working it out: {seconds:.0f} s of at most {limit}. You can go on editing."
            place.progress(min(seconds / limit, 1.0), words)

    with reporting_to(report):
        yield
    place.empty()
