"""The editor's text for a cancelled model or an invertible twin. What need not change stays."""

from dataclasses import replace
from typing import NamedTuple

from varapp.jobs.decorator import job
from varapp.session import parsing
from varapp.topics.stationarity.jobs import cancellation, invertible_twin
from varlib import Family, VarlibError
from varlib.algebra import Array, expand_entries
from varlib.formats import Draft
from varlib.letters import letters_in
from varlib.model import Coefficients
from varlib.roots import cancel_in_letters

_AT_VALUES = (
    "This holds at the sliders' values, so numbers have taken the letters' place. The browser's "
    "Back button brings the letters back."
)
_TREND = "The trend that the intercept gave is left out. The browser's Back button brings it back."


class Revision(NamedTuple):
    draft: Draft
    notes: tuple[str, ...]


@job
def cancelled(draft: Draft) -> Revision:
    typed = parsing.family(draft).expressions
    if (found := cancellation(parsing.model(draft))) is None:
        return Revision(draft, ())
    new, notes = (
        found.model.expressions._replace(sigma=typed.sigma),
        [_TREND] * (found.level == "trend"),
    )
    if letters_in(typed.ar, typed.ma, typed.intercept):
        in_letters = cancel_in_letters(typed, found)
        new, notes = in_letters or new, notes + [_AT_VALUES] * (in_letters is None)
    return Revision(_rewritten(draft, typed, new), tuple(notes))


@job
def twinned(draft: Draft) -> Revision:
    """The twin of the model, after cancelling any common factor."""
    draft, notes = cancelled(draft)
    typed = parsing.family(draft).expressions
    if (twin := invertible_twin(parsing.model(draft))) is None:
        return Revision(draft, notes)
    sigma = expand_entries(typed.sigma * twin.scale)
    new = typed._replace(ma=twin.model.expressions.ma, sigma=sigma)
    return Revision(
        _rewritten(draft, typed, new), notes + (_AT_VALUES,) * bool(letters_in(typed.ma))
    )


def _rewritten(draft: Draft, typed: Coefficients, new: Coefficients) -> Draft:
    """The draft with new cells for the parts that differ, in the user's sign convention."""

    def signed(name: str, part: Array) -> Array:
        return -part if name in draft.negated else part

    try:
        fresh = Draft.of(Family(*map(signed, new._fields, new)))
        parts = zip(new._fields, typed, new, strict=True)
        changed = [name for name, old, part in parts if old.tolist() != part.tolist()]
        draft = replace(draft, **{name: getattr(fresh, name) for name in changed})
        parsing.model(draft)
    except VarlibError as error:
        raise VarlibError(
            "That model's entries are too long to write exactly in the editor, so nothing was "
            "changed."
        ) from error
    return draft
