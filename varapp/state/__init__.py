"""What one user has typed and chosen, the jobs that all users share, and the app's own limits.

A `Session` is all that belongs to one user. Its `Sheet` is the editor's text, which changes, and
keeps cells that are out of view. A `Draft`, from varlib, is a frozen copy of the part in view: what
a link or a file holds, and what the model is built from.
"""
