"""The analysis of a model's unit roots."""

import varlib
from varapp.jobs.decorator import job
from varlib import VARMA
from varlib.errors import Result
from varlib.roots import Cointegration


@job
def cointegration(model: VARMA, normalise_on: int | None) -> Result[Cointegration]:
    """The analysis, without its warning on rounding, which the page's frame gives."""
    found, cautions = varlib.cointegration.result(model, normalise_on)
    return Result(found, tuple(x for x in cautions if not isinstance(x, varlib.ReadingWarning)))
