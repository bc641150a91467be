"""Taking the cells that the browser worked out when a root was dropped."""

import json

import numpy as np

from varapp.session import parsing
from varapp.session.sheet import Sheet
from varapp.session.slots import Slot
from varapp.topics.stationarity.figures import Part, as_ar, symbol_of
from varlib import VarlibError
from varlib.letters import letters_in


def drop_root(sheet: Sheet, message: str, part: Part = "ar") -> tuple[str, ...]:
    """Write the new cells, and return any notes. The message is root_drag.js's DropMessage."""
    try:
        drop = json.loads(message)
        before, keeps_roots = np.array(drop["before"], float), drop["keepsRoots"]
        cells = {(int(k), int(i), int(j)): str(text) for k, i, j, text in drop["cells"]}
        if not cells.keys() <= set(np.ndindex(before.shape)):
            raise ValueError
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        raise VarlibError("The root's new place could not be read, so it was not moved.") from None
    draft = sheet.draft()
    symbol = symbol_of(part, draft.m)
    if letters_in(as_ar(parsing.family(draft).expressions, part)):
        raise VarlibError(f"{symbol} has letters in it now, so the root was not moved.")
    now = as_ar(parsing.model(draft), part)
    if now.shape != before.shape or not np.allclose(now, before, rtol=1e-12, atol=0):
        raise VarlibError("The model changed while the root was held, so the root was not moved.")
    for (k, i, j), text in cells.items():
        sheet.type_cell(Slot(part, k + 1), i, j, text)
    if drop.get("isMet"):
        return (f"{symbol} was rounded too, as its root was irrational. The two are now equal.",)
    if keeps_roots:
        return ()
    return (
        f"{symbol} was rounded after the drag, and no short decimals keep every root where it was "
        "shown and on its side of the circle. The verdict is for the entries as they now stand.",
    )
