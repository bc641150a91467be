"""What Streamlit keeps for each user: our `Session`, and uploaded files."""

import sys

import streamlit as st
from starlette.formparsers import MultiPartParser
from streamlit.runtime.scriptrunner import get_script_run_ctx

from varapp.session.state import Session

# Streamlit's server would pass any upload over 1 MB through a temporary file.
MultiPartParser.spool_max_size = sys.maxsize


def release_uploads() -> None:
    """Free the uploaded files, which Streamlit would keep until the session ends."""
    if context := get_script_run_ctx():
        context.uploaded_file_mgr.remove_session_files(context.session_id)


def session() -> Session:
    return st.session_state["session"]
