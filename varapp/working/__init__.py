"""The working, as blocks of prose and formulas that the pages and the handout both show."""

from varapp.working import (
    comparison,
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
    "comparison", "equation", "exercise_prompt", "inverse", "letters", "marks", "model", "moments",
    "reduction", "roots", "steps",
]  # fmt: skip
