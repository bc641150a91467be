"""The model editor in the sidebar."""

from varapp.editor import paste, preview, sidebar
from varapp.editor.letters import decimal_slider

__all__ = ["decimal_slider", "paste", "preview", "sidebar"]
