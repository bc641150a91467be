"""The pages, in menu order. A page's file name is its address, and links depend on it."""

from typing import Any

import streamlit as st

from varapp.launcher import SITE

HOME = "stationarity"
TITLES = {
    HOME: "Stationarity",
    "explore": "Explore",
    "autocovariances": "Autocovariances",
    "steps": "Step by step",
    "paths": "Shocks and paths",
    "inverse": "Inverse covariance",
    "check": "Check my answer",
}


def page(name: str) -> Any:
    return st.Page(SITE / "pages" / f"{name}.py", title=TITLES[name], default=name == HOME)


def menu() -> Any:
    """Draw the menu and return the page that was asked for."""
    return st.navigation([page(name) for name in TITLES], position="top")
