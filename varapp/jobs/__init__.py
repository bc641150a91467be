"""Cached calculations, and the worker processes that keep a slow one from holding up the server."""
