"""Prose and formulas about one model, as blocks, with one module for each topic.

Nothing here calls Streamlit, so the pages and the handout say the same.
"""

from varapp.working import (
    alone,
    causality,
    cointegration,
    comparison,
    evidence,
    evidence_tables,
    factors,
    fits,
    forecasts,
    handout,
    inverse,
    letters,
    marks,
    mean,
    model,
    no_autocovariances,
    provenance,
    reduction,
    refits,
    residuals,
    responses,
    roots,
    spreadsheet,
    steps,
    weights,
)

__all__ = [
    "alone", "causality", "cointegration", "comparison", "evidence", "evidence_tables", "factors",
    "fits", "forecasts", "handout", "inverse", "letters", "marks", "mean", "model",
    "no_autocovariances", "provenance", "reduction", "refits", "residuals", "responses", "roots",
    "spreadsheet", "steps", "weights",
]  # fmt: skip
