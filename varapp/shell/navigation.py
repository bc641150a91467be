"""The menu of pages."""

from typing import Any

import streamlit as st

from varapp.components import links
from varapp.state.page_names import GROUPS


def menu() -> Any:
    """Draw the menu and return the page that was asked for."""
    pages = {group: list(map(links.page, names)) for group, names in GROUPS.items()}
    return st.navigation(pages, position="top")
