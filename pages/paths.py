"""Responses to shocks, variance shares, simulated paths and their sample autocorrelations."""

from varapp.shell import frame
from varapp.topics.responses import view

view.show(frame.current())
