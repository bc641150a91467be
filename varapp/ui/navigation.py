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


def group_mark(name: str) -> str:
    """A style that marks this page's group in the menu, as Streamlit marks only a page itself."""
    entries = [[each] for each in GROUPS[""]] + [list(x) for group, x in GROUPS.items() if group]
    at = next(k for k, names in enumerate(entries, 1) if (name or HOME) in names)
    button = f'[data-testid="stTopNav"] > :nth-child({at}) [data-testid="stTopNavSection"]'
    return f"<style>{button} {{ background: #8882; }} {button} p {{ font-weight: 600; }}</style>"
