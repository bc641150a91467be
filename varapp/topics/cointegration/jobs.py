"""The analysis of a model's unit roots."""

import varlib
from varapp.jobs.decorator import job
from varlib import VARMA
from varlib.errors import Result
from varlib.roots import Cointegration


@job
def cointegration(model: VARMA, normalise_on: int | None) -> Result[Cointegration]:
    """Every page has its own warning about rounding, which knows the digits that were typed."""
    found, cautions = varlib.cointegration.result(model, normalise_on)
    return Result(found, tuple(x for x in cautions if not isinstance(x, varlib.ReadingWarning)))
