"""What puts things on a page: blocks, charts, settings and links."""

from varapp.components import (
    choices,
    display,
    history,
    links,
    live,
    parts,
    progress,
    settings,
    sliders,
    statement,
    varying,
)

__all__ = [
    "choices", "display", "history", "links", "live", "parts", "progress", "settings", "sliders",
    "statement", "varying",
]  # fmt: skip
