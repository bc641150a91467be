"""What one user has typed and chosen, and where it came from. Nothing here imports Streamlit.

A `Session` is all that belongs to one user. Its `Sheet` is the editor's text, which changes, and
keeps cells that are out of view. A `Draft`, from varlib, is a frozen copy of the part in view: what
a link or a file holds, and what the model is built from.
"""
