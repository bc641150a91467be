"""The plots that the browser previews during a drag. Between drags they show Python's results."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, Literal

import sympy

from varapp.jobs.decorator import job
from varapp.session import limits, parsing
from varapp.session.state import Current, Session
from varapp.topics.stationarity import root_drag
from varapp.topics.stationarity.figures import expression_trees, root_marks
from varapp.topics.stationarity.jobs import autocorrelations, stationarity
from varapp.ui import components
from varapp.ui.figures.style import series_style
from varapp.ui.sliders import Parameter, letter_address
from varapp.ui.streamlit_state import session
from varlib import VARMA, VarlibError, dynamics
from varlib.algebra import Array, to_float
from varlib.dynamics import standard_normals
from varlib.letters import letters_in
from varlib.roots import RootAnalysis, RootMove

_PERIODS, _SEED, _LAGS = 80, 1, 12
_MAX_SERIES = 3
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
    size, followed = model.m * max(model.p, model.q + 1), None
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
        values = {
            address: to_float(parsing.number(draft.slider(letter.name)))
            for letter, address in addresses.items()
        }
        sign = 0 if letters_in(entries.ar) else -1 if "ar" in draft.negated else 1
        if ar is not None and parameters:
            entries = entries._replace(ar=ar)
            addresses |= {letter: parameter.address for letter, parameter in parameters.items()}
            values |= {parameter.address: parameter.value for parameter in parameters.values()}
        followed = expression_trees(entries, addresses) | {
            "values": values,
            "draws": standard_normals(_PERIODS, model.m, _SEED),
            "lags": _LAGS if parameters else 0,
            "cellSign": sign,
        }
    version = f"{hash(draft):x}"
    components.draw("banner", sends=True, model=followed, version=version, reason=reason)


def readout() -> None:
    """Add the display of Φ that covers this container during a drag."""
    components.draw("readout", sends=True)


def draggable_roots(current: Current, as_eigenvalues: bool, height: int) -> None:
    model, state = current.model, session()
    analysis = stationarity(model).value
    moves = _moves(current, len(analysis.roots))
    hint = "Drag a root, or Tab to one and use the arrow keys."
    if not any(isinstance(move, RootMove) for move in moves):
        hint = str(next(iter(moves), "There are no roots to drag."))
    state.widgets.listen("root", partial(_on_drop, state))
    marks = root_marks(analysis.roots, moves)
    ar = model.ar.tolist() if any("move" in mark for mark in marks) else []
    roots(analysis, as_eigenvalues, height, hint=hint, roots=marks, ar=ar, hasHandles=True)


def _moves(current: Current, count: int) -> Sequence[RootMove | str]:
    if not is_active():
        return [_OUT_OF_DATE] * count
    if letters_in(current.family.expressions.ar):
        return ["Φ has letters, so its roots cannot be dragged. Move the letters' sliders."] * count
    try:
        return root_drag.root_moves(current.model)
    except VarlibError as error:
        return [str(error)] * count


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
    sides = ", ".join(f"{root} is {root.position}" for root in analysis.roots[:4])
    data = {
        "description": f"{what} of det {'Φ' if of == 'ar' else 'Θ'}(z) against the unit circle. "
        f"Of the roots, {sides or 'there are none'}.",
        "roots": root_marks(analysis.roots, [""] * len(analysis.roots)),
        **{"ar": [], "trails": [], "hint": "", "hasHandles": False, "farthest": 4.5, **more},
    }
    components.draw(
        "roots", of, sends=True, of=of, asEigenvalues=as_eigenvalues, height=height, **data
    )


def path(model: VARMA, height: int) -> None:
    description = "A path from zero, with the same shocks for every model"
    values = partial(job(dynamics.path_from_zero), model, _PERIODS, _SEED)
    _series("path", "Path", description, model, values, _PERIODS, height)


def correlations(model: VARMA, height: int) -> None:
    description = "Each series' autocorrelations, by lag"
    values = partial(autocorrelations, model, _LAGS)
    _series("correlations", "Autocorrelation", description, model, values, _LAGS + 1, height)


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
    names = model.names[:_MAX_SERIES]
    components.draw(
        "series",
        kind,
        sends=True,
        kind=kind,
        title=title + (f", first {len(names)}" if len(names) < model.m else ""),
        description=description,
        series=[{"name": x, **series_style(i)._asdict()} for i, x in enumerate(names)],
        values=None if values is None else values[:, :_MAX_SERIES],
        **{"absence": absence, "length": length, "height": height},
    )
