"""The plots that the browser previews during an edit. Otherwise they show Python's results."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Literal

import sympy

from varapp.jobs.decorator import job
from varapp.session import limits, parsing
from varapp.session.state import Current, Session
from varapp.topics.stationarity import root_drag
from varapp.topics.stationarity.figures import (
    LAGS,
    PERIODS,
    SEED,
    SERIES_DRAWN,
    expression_tree,
    expression_trees,
    root_marks,
)
from varapp.topics.stationarity.jobs import autocorrelations, stationarity
from varapp.ui import components
from varapp.ui.figures.style import series_style
from varapp.ui.sliders import Parameter, letter_address
from varapp.ui.streamlit_state import session
from varlib import VARMA, VarlibError, dynamics
from varlib.algebra import Array
from varlib.dynamics import standard_normals
from varlib.letters import letters_in
from varlib.roots import RootAnalysis

_OUT_OF_DATE = "Dragging is off until the entry in the editor is corrected."


def is_active() -> bool:
    """Whether dragging is allowed. It is not while the editor has an error."""
    return session().current is not None


def enable_preview(
    current: Current,
    ar: Array | None = None,
    parameters: Mapping[sympy.Symbol, Parameter] | None = None,
) -> None:
    """Send the model to the browser, whose preview banner then covers this container.

    On Explore, `ar` is the AR part with the varied `parameters` as letters.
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
        values = {addresses[x]: parsing.number(draft.slider(x.name)) for x in family.parameters}
        if ar is not None and parameters:
            for letter in parameters.keys() - addresses.keys():
                addresses[letter] = parameters[letter].address
                values[addresses[letter]] = model.expressions.ar[ar == letter][0]
            entries = entries._replace(ar=ar)
        followed = {name: expression_trees(x, addresses) for name, x in entries._asdict().items()}
        followed |= {
            "values": {address: expression_tree(x, {}) for address, x in values.items()},
            "draws": standard_normals(PERIODS, model.m, SEED),
            "lags": LAGS if parameters else 0,
            "negated": draft.negated,
            "hasLetters": bool(letters_in(family.expressions.ar)),
        }
    version = f"{hash(draft):x}"
    components.draw("banner", sends=True, model=followed, version=version, reason=reason)


def readout() -> None:
    """Add the display of Φ that covers this container during a drag."""
    components.draw("readout", sends=True)


def draggable_roots(current: Current, as_eigenvalues: bool, height: int) -> None:
    (model, family, draft), state = current, session()
    reason = ""
    if not is_active():
        reason = _OUT_OF_DATE
    elif letters_in(family.expressions.ar):
        reason = "Φ has letters, so its roots cannot be dragged. Move the letters' sliders."
    state.widgets.listen("root", partial(_on_drop, state))
    ar = [] if reason else expression_trees(model.expressions.ar, {})
    dragging = {"ar": ar, "reason": reason, "isNegated": "ar" in draft.negated, "hasHandles": True}
    roots(stationarity(model).value, as_eigenvalues, height, "ar", **dragging)


def _on_drop(state: Session, message: str) -> None:
    state.notes = root_drag.drop_root(state.sheet, message)


def roots(
    analysis: RootAnalysis,
    as_eigenvalues: bool,
    height: int,
    of: Literal["ar", "ma"] = "ar",
    **more: Any,
) -> None:
    what = "Reciprocals of the roots" if as_eigenvalues else "Roots"
    sides = ", ".join(f"one near {root} is {root.position}" for root in analysis.roots[:4])
    data = {
        "description": f"{what} of det {'Φ' if of == 'ar' else 'Θ'}(z) against the unit circle. "
        f"Of the roots, {sides or 'there are none'}.",
        "roots": root_marks(analysis.roots),
        **{"ar": [], "locus": None, "reason": "", "hasHandles": False, "farthest": 4.5, **more},
    }
    components.draw(
        "roots", of, sends=True, of=of, asEigenvalues=as_eigenvalues, height=height, **data
    )


def path(model: VARMA, height: int) -> None:
    description = "A path from zero, with the same shocks for every model"
    values = partial(job(dynamics.path_from_zero), model, PERIODS, SEED)
    _series("path", "Path", description, model, values, PERIODS, height)


def correlations(model: VARMA, height: int) -> None:
    description = "Each series' autocorrelations, by lag"
    values = partial(autocorrelations, model, LAGS)
    _series("correlations", "Autocorrelation", description, model, values, LAGS + 1, height)


def _series(
    kind: str,
    title: str,
    description: str,
    model: VARMA,
    compute: Callable[[], Array | None],
    length: int,
    height: int,
) -> None:
    try:
        values, absence = compute(), "None: not stationary"
    except VarlibError:
        values, absence = None, "Too long to work out"
    names = model.names[:SERIES_DRAWN]
    components.draw(
        "series",
        kind,
        sends=True,
        kind=kind,
        title=title + (f", first {len(names)}" if len(names) < model.m else ""),
        description=description,
        series=[{"name": x, **series_style(i)._asdict()} for i, x in enumerate(names)],
        values=None if values is None else values[:, :SERIES_DRAWN],
        **{"absence": absence, "length": length, "height": height},
    )
