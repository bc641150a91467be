"""What one user has typed and chosen, the jobs that all users share, and the app's own limits.

A `Session` is all that belongs to one user. Its `Sheet` is the editor's text, which changes, and
keeps cells that are out of view. A `Draft`, from varlib, is a frozen copy of the part in view: what
a link or a file holds, and what the model is built from.
"""

from varapp.state import (
    datasets,
    diagnostics,
    dragging,
    examples,
    fitting,
    last_values,
    limits,
    marked,
    origins,
    parsing,
    presentation,
    results,
    snapshots,
    spreading,
)
from varapp.state.diagnostics import Causality, Forms, Tests
from varapp.state.fitting import Estimate, Scatter
from varapp.state.last_values import LastValues
from varapp.state.offers import Offer
from varapp.state.origins import FromExercise, FromFit
from varapp.state.page_names import GROUPS, HOME, TITLES
from varapp.state.presentation import Presentation
from varapp.state.results import History, Inversion, Timed
from varapp.state.scale import Scale
from varapp.state.sessions import TOO_LARGE, Current, Session, session
from varapp.state.settings import LAST_VALUES, START, Settings
from varapp.state.sheet import Sheet
from varapp.state.slots import INTERCEPT, SIGMA, Slot
from varapp.state.widgets import RESTORE

__all__ = [
    "GROUPS", "HOME", "INTERCEPT", "LAST_VALUES", "RESTORE", "SIGMA", "START", "TITLES",
    "TOO_LARGE", "Causality", "Current", "Estimate", "Forms", "FromExercise", "FromFit", "History",
    "Inversion", "LastValues", "Offer", "Presentation", "Scale", "Scatter", "Session", "Settings",
    "Sheet", "Slot", "Tests", "Timed", "datasets", "diagnostics", "dragging", "examples", "fitting",
    "last_values", "limits", "marked", "origins", "parsing", "presentation", "results", "session",
    "snapshots", "spreading",
]  # fmt: skip
