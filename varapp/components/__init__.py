"""What puts things on a page: blocks, charts, settings and links."""

from varapp.components import (
    choices,
    data_choice,
    diagnostic_choices,
    display,
    fit_origin,
    history,
    links,
    live,
    parts,
    progress,
    settings,
    sliders,
    statement,
    uploads,
    varying,
)

__all__ = [
    "choices", "data_choice", "diagnostic_choices", "display", "fit_origin", "history", "links",
    "live", "parts", "progress", "settings", "sliders", "statement", "uploads", "varying",
]  # fmt: skip
