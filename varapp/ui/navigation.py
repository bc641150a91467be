"""The pages as Streamlit knows them, for the menu and for links from one to another."""

from typing import Any

import streamlit as st

from varapp import SITE
from varapp.session.page_names import GROUPS, HOME, TITLES


def page(name: str) -> Any:
    return st.Page(SITE / "pages" / f"{name}.py", title=TITLES[name], default=name == HOME)


def menu() -> Any:
    """Draw the menu and return the page that was asked for."""
    pages = {group: list(map(page, names)) for group, names in GROUPS.items()}
    return st.navigation(pages, position="top")
