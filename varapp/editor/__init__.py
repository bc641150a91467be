"""The model editor in the sidebar."""

from varapp.editor import paste, preview, sidebar

__all__ = ["paste", "preview", "sidebar"]
