"""A fit as the cells of the editor."""

from varlib.estimation import Fit
from varlib.formats.draft import Draft
from varlib.formats.rounding_warning import rounding_doubt
from varlib.rounding import roundings


def fitted_draft(found: Fit) -> Draft:
    """In the fewest digits that keep its verdict, and that leave no doubt about it."""
    for model in roundings(found):
        draft = Draft.of(model)
        if rounding_doubt(draft, model) is None:
            break
    return draft
