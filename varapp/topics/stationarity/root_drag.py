"""Dragging a root: how Φ follows each one, and the new cells after it is dropped."""

import cmath
from collections.abc import Iterator

import numpy as np

from varapp.jobs.decorator import job
from varapp.session import parsing
from varapp.session.sheet import Sheet
from varapp.session.slots import Slot
from varapp.topics.stationarity.jobs import stationarity
from varlib import VARMA, VarlibError
from varlib.grammar import cell_text
from varlib.letters import letters_in
from varlib.roots import RootMove, plan_root_move
from varlib.rounding import RoundedMove, move_and_round

# Rounding after an earlier drop leaves a root well within this of where the browser had it.
_SAME_ROOT = 0.02


@job
def root_moves(model: VARMA) -> Iterator[RootMove | str]:
    """For each root, how Φ follows it, or why it cannot be moved. A pair shares its move."""
    found: dict[complex, RootMove | str] = {}
    for root in stationarity(model).value.roots:
        if root.value.conjugate() not in found or not root.value.imag:
            try:
                found[root.value] = plan_root_move(model, root)
            except VarlibError as error:
                found[root.value] = str(error)
        yield found.get(root.value) or found[root.value.conjugate()]


@job
def _move_root(model: VARMA, start: complex, end: complex) -> RoundedMove:
    roots = stationarity(model).value.roots
    root = min(roots, key=lambda root: abs(root.eigenvalue - start), default=None)
    if root is None or abs(root.eigenvalue - start) > _SAME_ROOT * max(1, abs(start)):
        raise VarlibError("The model changed while the root was held, so the root was not moved.")
    if end.imag and not root.value.imag:
        raise VarlibError("The pair had already met on the real axis, so it was not moved again.")
    return move_and_round(model, root, end)


def drop_root(sheet: Sheet, message: str) -> tuple[str, ...]:
    """Write Φ with a root moved, and return any notes.

    The message has four numbers: the real and imaginary parts of 1/z, before and after.
    """
    start, end = _parse_message(message)
    draft = sheet.draft()
    if letters_in(parsing.family(draft).expressions.ar):
        raise VarlibError("Φ has letters in it now, so the root was not moved.")
    model = parsing.model(draft)
    ar, keeps_roots = _move_root(model, start, end)
    sign = -1 if "ar" in sheet.negated else 1
    changed = np.argwhere(ar != model.expressions.ar).tolist()
    texts = [cell_text(sign * ar[k, i, j]) for k, i, j in changed]
    for (k, i, j), text in zip(changed, texts, strict=True):
        sheet.type_cell(Slot("ar", k + 1), i, j, text)
    if keeps_roots:
        return ()
    return (
        "Φ was rounded after the drag, and no short decimals keep every root where it was shown "
        "and on its side of the circle. The verdict is for the entries as they now stand.",
    )


def _parse_message(message: str) -> tuple[complex, complex]:
    try:
        a, b, c, d = map(float, message.split())
    except ValueError:
        a = b = c = d = cmath.nan
    if not all(abs(part) < 1e150 for part in (a, b, c, d)):
        raise VarlibError("The root's new place could not be read, so it was not moved.")
    return complex(a, b), complex(c, d)
