"""The menu of pages."""

from typing import Any

import streamlit as st

from varapp.session.page_names import GROUPS
from varapp.ui import navigation as links


def menu() -> Any:
    """Draw the menu and return the page that was asked for."""
    pages = {group: list(map(links.page, names)) for group, names in GROUPS.items()}
    return st.navigation(pages, position="top")
