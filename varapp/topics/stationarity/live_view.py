"""The model as the browser previews it during an edit, and the plot of its roots."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import sympy

from varapp.session import limits
from varapp.session.state import Current, Session
from varapp.topics.stationarity import root_drag
from varapp.topics.stationarity.figures import (
    LAGS,
    PARTS,
    PERIODS,
    SEED,
    Part,
    as_ar,
    expression_tree,
    expression_trees,
    root_marks,
    symbol_of,
)
from varapp.topics.stationarity.jobs import invertibility, stationarity
from varapp.ui import components
from varapp.ui.pin import Pinned, left_out_on_error
from varapp.ui.sliders import Parameter, letter_address
from varapp.ui.streamlit_state import session
from varapp.ui.typesetting.notation import Notation
from varlib import VARMA
from varlib.algebra import Array
from varlib.dynamics import standard_normals
from varlib.letters import letters_in
from varlib.roots import Root

_OUT_OF_DATE = "Dragging is off until the entry in the editor is corrected."


def is_active() -> bool:
    """Whether dragging is allowed. It is not while the editor has an error."""
    return session().current is not None


def enable_preview(
    current: Current,
    has_spectrum: bool,
    freed: Mapping[Part, Array] | None = None,
    parameters: Mapping[sympy.Symbol, Parameter] | None = None,
) -> None:
    """Send the model to the browser, whose preview banner then covers this container.

    On Explore, `freed` has the AR or the MA part, with the varied `parameters` as letters.
    """
    model, family, draft = current
    size = model.m * max(model.p, model.q + 1)
    followed: dict[str, Any] | None = None
    if not is_active():
        reason = _OUT_OF_DATE
    elif size > limits.MAX_PREVIEWED_STATE:
        reason = (
            f"No preview for a model this large: its state has {size} values, and the limit is "
            f"{limits.MAX_PREVIEWED_STATE}."
        )
    else:
        reason, entries = "", family.expressions
        addresses = {letter: letter_address(letter) for letter in family.parameters}
        values = {addresses[x]: value for x, value in current.letter_values()}
        for part, lags in (freed or {}).items():
            for letter, parameter in (parameters or {}).items():
                if addresses.setdefault(letter, parameter.address) not in values:
                    values[parameter.address] = getattr(model.expressions, part)[lags == letter][0]
            entries = entries._replace(**{str(part): lags})
        followed = {name: expression_trees(x, addresses) for name, x in entries._asdict().items()}
        followed |= {
            "values": {address: expression_tree(x, {}) for address, x in values.items()},
            "draws": standard_normals(PERIODS, model.m, SEED),
            "lags": LAGS if parameters or has_spectrum else 0,
            "hasSpectrum": has_spectrum,
            "negated": draft.negated,
            "lettered": [x for x in PARTS if letters_in(as_ar(family.expressions, x))],
        }
    version, of = f"{hash(draft):x}", next(iter(freed or PARTS))
    components.draw("banner", sends=True, model=followed, version=version, reason=reason, of=of)


def readout() -> None:
    """Add the display of Φ and Θ that covers this container during a drag."""
    components.draw("readout", sends=True)


def draggable_roots(
    current: Current, pin: Pinned | None, as_eigenvalues: bool, height: int
) -> None:
    ar, ma = (_draggable(current, part) for part in PARTS)
    roots(current.model, pin, as_eigenvalues, height, ma, hasHandles=True, **ar)


def _draggable(current: Current, part: Part) -> dict[str, Any]:
    (model, family, draft), state, reason = current, session(), ""
    if not is_active():
        reason = _OUT_OF_DATE
    elif letters_in(as_ar(family.expressions, part)):
        symbol = symbol_of(part, model.m)
        reason = f"{symbol} has letters, so its roots cannot be dragged. Move the letters' sliders."
    state.widgets.listen(f"root-{part}", partial(_on_drop, state, part))
    lags = [] if reason else expression_trees(as_ar(model.expressions, part), {})
    return {"ar": lags, "reason": reason, "isNegated": (part in draft.negated) != (part == "ma")}


def _on_drop(state: Session, part: Part, message: str) -> None:
    state.notes = root_drag.drop_root(state.sheet, message, part)


def roots(
    model: VARMA,
    pin: Pinned | None,
    as_eigenvalues: bool,
    height: int,
    ma: Mapping[str, Any] | None = None,
    **more: Any,
) -> None:
    """`more` is about the plot and its AR roots, and `ma` about its MA roots."""
    found, ghost, fixed = _roots_of(model), None, {"ar": [], "reason": ""}
    if pin:
        with left_out_on_error():
            pinned = _roots_of(pin.model)
            ghost = {
                "name": pin.name,
                "ar": root_marks(pinned["ar"]),
                "ma": root_marks(pinned["ma"]),
            }
    data = {
        "description": _describe(model, found, as_eigenvalues),
        "roots": root_marks(found["ar"]),
        "ma": {"roots": root_marks(found["ma"]), **(ma or fixed)},
        **{**fixed, "ghost": ghost, "locus": None, "hasHandles": False, "farthest": 4.5, **more},
    }
    components.draw("roots", "ar", sends=True, asEigenvalues=as_eigenvalues, height=height, **data)


def _roots_of(model: VARMA) -> dict[Part, tuple[Root, ...]]:
    ma = invertibility(model).value.roots if model.q else ()
    return {"ar": stationarity(model).value.roots, "ma": ma}


def _describe(model: VARMA, found: Mapping[Part, tuple[Root, ...]], as_eigenvalues: bool) -> str:
    def sides(part: Part) -> str:
        each = (f"one near {root} is {root.position}" for root in found[part][:4])
        return ", ".join(each) or "there are none"

    what = "Reciprocals of the roots" if as_eigenvalues else "Roots"
    phi, theta = map(Notation(model.m).plain_determinant, ["Phi", "Theta"])
    if not found["ma"]:
        return f"{what} of {phi} against the unit circle. Of the roots, {sides('ar')}."
    return (
        f"{what} of {phi} and {theta} against the unit circle. Of the AR roots, {sides('ar')}. "
        f"Of the MA roots, {sides('ma')}."
    )
