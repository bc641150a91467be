"""The model as it was read, typeset on every page."""

from varapp.ui import display
from varapp.ui.streamlit_state import session
from varapp.ui.typesetting import model as model_working
from varapp.ui.typesetting.model import reduced_form
from varlib import VARMA


def echo(model: VARMA) -> None:
    """Show the model as an equation, so that a misreading is seen at once."""
    display.show(model_working.summary(model))
    if not model_working.fits_on_a_line(model.expressions):
        display.on_demand(
            "The matrices, as they were read", lambda: model_working.matrices(model.expressions)
        )
    if (reading := session().reading) and (form := reading.structure):
        display.on_demand("How your equations were reduced to this", lambda: reduced_form(form))
