"""Taking the cells that the browser worked out when a root was dropped."""

import json

import numpy as np

from varapp.session import parsing
from varapp.session.sheet import Sheet
from varapp.session.slots import Slot
from varlib import VarlibError
from varlib.letters import letters_in


def drop_root(sheet: Sheet, message: str) -> tuple[str, ...]:
    """Write the new cells of Φ, and return any notes. The message is root_drag.js's DropMessage."""
    try:
        drop = json.loads(message)
        before, keeps_roots = np.array(drop["before"], float), drop["keepsRoots"]
        cells = {(int(k), int(i), int(j)): str(text) for k, i, j, text in drop["cells"]}
        if not cells.keys() <= set(np.ndindex(before.shape)):
            raise ValueError
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        raise VarlibError("The root's new place could not be read, so it was not moved.") from None
    draft = sheet.draft()
    if letters_in(parsing.family(draft).expressions.ar):
        raise VarlibError("Φ has letters in it now, so the root was not moved.")
    ar = parsing.model(draft).ar
    if ar.shape != before.shape or not np.allclose(ar, before, rtol=1e-12, atol=0):
        raise VarlibError("The model changed while the root was held, so the root was not moved.")
    for (k, i, j), text in cells.items():
        sheet.type_cell(Slot("ar", k + 1), i, j, text)
    if keeps_roots:
        return ()
    return (
        "Φ was rounded after the drag, and no short decimals keep every root where it was shown "
        "and on its side of the circle. The verdict is for the entries as they now stand.",
    )
