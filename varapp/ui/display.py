"""Putting blocks, figures and messages on the page."""

import zlib
from collections.abc import Callable, Iterable
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from varapp.ui import components
from varapp.ui.figures.description import Figure, HeatMaps
from varapp.ui.figures.heatmaps import heat_maps_to_plotly, plain_name
from varapp.ui.figures.renderers import to_plotly, to_svg
from varapp.ui.figures.style import (
    drawable,
)
from varapp.ui.streamlit_state import session
from varapp.ui.typesetting import model as model_latex
from varapp.ui.typesetting.blocks import LARGEST_TYPESET, Block, Matrices, Prose
from varapp.ui.typesetting.markdown import as_markdown, escaped
from varapp.ui.typesetting.model import reduced_form
from varlib import VARMA
from varlib.algebra import Array
from varlib.dynamics import first_overflow
from varlib.errors import Result

_ENTRIES_TYPESET = 220
_BOXES: dict[str, Callable[..., Any]] = {
    "aside": st.caption,
    "note": st.info,
    "good": st.success,
    "caution": st.warning,
    "bad": st.error,
}
_ICONS = {"good": "check_circle", "caution": "warning", "bad": "cancel"}
_BLANK = go.Figure(layout={"template": "none"})


def show(blocks: Iterable[Block]) -> None:
    """Put blocks on the page. Adjacent text is sent as one element, to keep long pages quick."""
    pending: list[str] = []

    def flush() -> None:
        if pending:
            st.markdown("\n\n".join(pending), anchors=False, width="stretch")
            pending.clear()

    for block in blocks:
        if isinstance(block, Prose) and block.tone != "plain":
            flush()
            icon = {"icon": f":material/{_ICONS[block.tone]}:"} if block.tone in _ICONS else {}
            _BOXES[block.tone](block.text, **icon)
        elif isinstance(block, Matrices) and not _is_small(block):
            flush()
            items = {plain_name(name): array for name, array in block.items.items()}
            figure(HeatMaps(items), f"Heat map of {', '.join(items)}")
        else:
            pending.append(as_markdown(block))
    flush()


def _is_small(block: Matrices) -> bool:
    arrays = block.items.values()
    is_short = all(len(array) <= LARGEST_TYPESET for array in arrays)
    return is_short and sum(array.size for array in arrays) <= _ENTRIES_TYPESET


def figure(described: Figure | HeatMaps, description: str) -> None:
    """Draw a figure, with its alternative text. A page has at most one that is drawn as SVG."""
    if isinstance(described, HeatMaps):
        _plotly_chart(heat_maps_to_plotly(described), description)
    elif described.renderer == "svg":
        components.draw("panels", description=description, **to_svg(described))
    else:
        _plotly_chart(to_plotly(described), description)


def _plotly_chart(spec: dict[str, Any], description: str) -> None:
    state = session()
    if state.has_plain_charts:
        key = f"chart-{state.next_number()}"
        st.plotly_chart(components.as_json(spec), alt=description, key=key)
        return
    if (number := state.next_number()) == 1:
        # Streamlit fetches Plotly for this chart, which is hidden, and the others borrow it.
        st.plotly_chart(_BLANK, theme=None, key="plotly-loader")
        state.widgets.listen("plain-charts", lambda _: setattr(state, "has_plain_charts", True))
    components.draw("chart", str(number), figure=spec, description=description)


def toolbar_and_picture() -> tuple[Any, Any]:
    """A toolbar, and a place for the main picture under it. On a phone the picture comes first."""
    with st.container(key="stage"):
        return toolbar(), st.container()


def _short_hash(text: str) -> str:
    return f"{zlib.crc32(text.encode()):x}"


def show_escaped(box: Callable[..., Any], text: str) -> None:
    """Show a message that may quote the user, in a box such as `st.error`."""
    box(escaped(text))


def on_demand(label: str, blocks: Callable[[], Iterable[Block]]) -> None:
    """An expander whose blocks are computed only once it is opened."""
    with (panel := expander(label)):
        if panel.open:
            show(blocks())


def show_or_fold(model: VARMA, label: str, blocks: Callable[[], Iterable[Block]]) -> None:
    """Show the blocks for a small model, and put them in an expander for a larger one."""
    if model.m <= 3:
        show(blocks())
    else:
        on_demand(label, blocks)


def warn_of_overflow(result: Result[Array], what: str) -> Array:
    """Show a result's warnings, and say if it is too large to draw. Returns its values."""
    said = [str(caution) for caution in result.cautions]
    if (stop := first_overflow(drawable(result.value))) is not None:
        said.insert(
            0, f"The {what} too large to draw after {stop:,} periods, on the way to overflow."
        )
    if said:
        st.warning(" ".join(said))
    return result.value


def expander(label: str) -> Any:
    """An expander that reruns the page when it is opened, so that `.open` is known."""
    return st.expander(label, key=f"open-{_short_hash(label)}", on_change="rerun")


def toolbar() -> Any:
    return st.container(horizontal=True, vertical_alignment="bottom")


def echo_model(model: VARMA) -> None:
    """Show the model as an equation, so that a misreading is seen at once."""
    show(model_latex.summary(model))
    if not model_latex.fits_on_a_line(model.expressions):
        what = "coefficients" if model.m == 1 else "matrices"
        on_demand(f"The {what}, as they were read", lambda: model_latex.matrices(model.expressions))
    if (reading := session().reading) and (form := reading.structure):
        on_demand("How your equations were reduced to this", lambda: reduced_form(form))
