"""The sidebar in which the model is typed, and the ways to bring one in or take one out."""

from varapp.editor import paste, preview, sidebar, transfer

__all__ = ["paste", "preview", "sidebar", "transfer"]
