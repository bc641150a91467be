"""Freeing a user's data once they have left.

Streamlit keeps a session for a while after its browser has gone, in case it comes back. But it
drops an old one only when another arrives, so on a quiet server data would stay for ever.
"""

import threading
import time
from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from varapp.session.state import Session

_POLL_SECONDS = 2

_lock = threading.Lock()
_watched: dict[str, Callable[[], None]] = {}
_started = threading.Event()


def watch(state: Session) -> None:
    context: Any = get_script_run_ctx()
    if not isinstance(server := runtime.exists() and runtime.get_instance(), runtime.Runtime):
        return
    # Pasted text is in the widgets' state too. Streamlit has no public way to that from outside.
    name, everything, files = (
        context.session_id,
        context.session_state._state,
        context.uploaded_file_mgr,
    )

    def forget() -> None:
        state.forget_data()
        # Its own clear() keeps each text box's first value.
        everything.__init__()
        files.remove_session_files(name)

    with _lock:
        _watched[name] = forget
        if not _started.is_set():
            _started.set()
            threading.Thread(target=_clean_up_forever, args=(server,), daemon=True).start()


def _clean_up_forever(server: runtime.Runtime) -> None:
    timeout, missed = st.get_option("server.disconnectedSessionTTL"), dict[str, float]()
    while True:
        time.sleep(_POLL_SECONDS)
        now = time.monotonic()
        with _lock:
            missed = {x: missed.get(x, now) for x in _watched if not server.is_active_session(x)}
            for name, since in missed.items():
                if now - since >= timeout:
                    _watched.pop(name)()
