"""What the public functions accept as a model."""

from typing import Any

from varlib.errors import VarlibError
from varlib.model.varma import VARMA

ModelLike = Any
"""A `VARMA`, a fit from `varlib.fit`, or the result of statsmodels' `VAR(...).fit(...)`."""


def as_model(model: ModelLike) -> VARMA:
    """The `VARMA` that a caller means. Anything else is refused, with what to pass instead."""
    if isinstance(model, VARMA):
        return model
    if isinstance(getattr(model, "model", None), VARMA):
        return model.model
    raise VarlibError(f"The model is a {type(model).__name__}. Give a VARMA, or a fit.")
