"""Prose and formulas about one model, as blocks, with one module for each topic.

Nothing here calls Streamlit, so the pages and the handout say the same.
"""

from varapp.working import (
    comparison,
    handout,
    inverse,
    letters,
    marks,
    model,
    moments,
    reduction,
    roots,
    steps,
)
from varapp.working.model import equation, exercise_prompt

__all__ = [
    "comparison", "equation", "exercise_prompt", "handout", "inverse", "letters", "marks", "model",
    "moments", "reduction", "roots", "steps",
]  # fmt: skip
