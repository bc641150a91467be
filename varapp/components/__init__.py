"""What puts things on a page: blocks, charts, settings and links."""

from varapp.components import (
    answers,
    choices,
    data_choice,
    diagnostic_choices,
    display,
    exercise_parts,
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
    "answers", "choices", "data_choice", "diagnostic_choices", "display", "exercise_parts",
    "fit_origin", "history", "links", "live", "parts", "progress", "settings", "sliders",
    "statement", "uploads", "varying",
]  # fmt: skip
