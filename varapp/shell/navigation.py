"""The menu of pages."""

from typing import Any

import streamlit as st

from varapp.components import links
from varapp.state import TITLES


def menu() -> Any:
    """Draw the menu and return the page that was asked for."""
    return st.navigation([links.page(name) for name in TITLES], position="top")
