"""Forecasts with their bands, who helps to forecast whom, and what each series does alone."""

from varapp.shell import frame
from varapp.topics.forecasts import view

view.show(frame.current())
